"""Why a condition fails: at a witness, at a zero between two points, or in a limit."""

from math import inf

from aetcheck.core.exact import rounded
from aetcheck.core.rational import fraction
from aetcheck.render.document import TRUST
from aetcheck.render.latex import decimal, display, formula, point, polynomial, quotient
from aetcheck.theorems.membership.certificate import Certificate, Failure
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.latex.assisted import derivative_of
from aetcheck.theorems.membership.search.explain import sides

_MIDDLE = "1 - t^2 - t f(t)"
_SIDES = {
    "AETa": ("|f(t)|", "2 L_1 |1 - t^2|"),
    "AETb-lower": ("-L_2 f(t)^2/4", _MIDDLE),
    "AETb-upper": (_MIDDLE, "f(t)^2/4"),
}
_RATIOS = {"AETa": r"\frac{|f(t)|}{2\,|1 - t^2|}", "AETb-lower": r"\frac{4\,(t^2 - 1 + t f(t))}{f(t)^2}"}


def _approach(certificate: Certificate) -> str:
    """The point of the failing limit, with the one side from which the certificate proves it."""
    piece = certificate.proof.limits["failure"]
    if piece.at == inf:
        return point(inf)
    at, side = (piece.low, "+") if piece.at == piece.low else (piece.high, "-")
    return f"{{{point(at)}}}^{side}"


def finding(certificate: Certificate, failure: Failure) -> str:
    """What fails and where, as a clause."""
    direction = certificate.direction
    what = {
        "domain": f"${direction.form.latex}({direction.form.argument})$ is not a real number",
        "increasing": r"$\varphi'(t^2) \le 0$"
        if direction.phi
        else "$f(t)$ does not have the sign of $1 - t$",
        "AETa": "(AETa) fails",
        "AETb-lower": "the left side of (AETb) fails",
        "AETb-upper": "the right side of (AETb) fails",
    }[failure.condition]
    what = what.replace("a real number", "differentiable") if failure.kink else what
    constant = "L_1" if failure.condition == "AETa" else "L_2"
    if failure.constant is not None:
        what += f" with ${constant} = {decimal(failure.constant)}$"
    if failure.t is None:
        every = f" for every ${constant}$" if failure.constant is None else ""
        return f"{what}{every} as $t \\to {_approach(certificate)}$"
    if failure.between:
        low, high = rounded(failure.between[0], 12, "down"), rounded(failure.between[1], 12, "up")
        return f"{what} at some $t > \\xi$ between ${decimal(low)}$ and ${decimal(high)}$"
    return f"{what} at $t = {decimal(failure.t)}$"


def refutation_proof(certificate: Certificate, failure: Failure) -> str:
    conditions = Conditions(certificate.direction)
    if failure.condition == "domain":
        return _outside(conditions, failure)
    lines = [derivative_of(certificate.direction), *_rational_f(conditions, failure)]
    if failure.t is None:
        piece = certificate.proof.limits["failure"]
        limit = r"= \infty" if failure.constant is None else f"> {decimal(failure.constant)}"
        where = (
            f"t > {point(piece.low)}"
            if piece.high == inf
            else f"{point(piece.low)} < t < {point(piece.high)}"
        )
        return "\n".join(
            [
                *lines,
                "For $t \\ne 1$, the condition says that the following quotient is at most the constant. But",
                display(rf"\lim_{{t \to {_approach(certificate)}}} {_RATIOS[failure.condition]} {limit}."),
                "This follows by comparing the leading terms of its numerator and denominator. The"
                " certificate does so by an"
                f" expansion with a proved remainder, valid for ${where}$.",
                TRUST,
            ]
        )
    if failure.between:
        return "\n".join([*lines, f"Between these points $\\varphi'(t^2)$ {_ZERO}", TRUST])
    found = sides(certificate)
    if found is None:
        return "\n".join([*lines, "Evaluating the condition at this point shows that it fails.", TRUST])
    if failure.condition == "increasing":
        name = r"\varphi'(t^2)" if certificate.direction.phi else "(1 - t) f(t)"
        relation = r"\approx" if found.left_value else "="
        values = f"{name} {relation} {decimal(found.left_value)}."
    else:
        left, right = _SIDES[failure.condition]
        values = (
            rf"{left} \approx {decimal(found.left_value)} > {decimal(found.right_value)} \approx {right}."
        )
    checked = "The comparison was made exactly or in ball arithmetic, and the figures are rounded."
    return "\n".join([*lines, f"At $t = {decimal(failure.t)} > \\xi$,", display(values), checked])


def _rational_f(conditions: Conditions, failure: Failure) -> list[str]:
    if failure.condition == "increasing" or not (f := conditions.rational):
        return []
    scale = f.top.denom().lcm(f.bottom.denom())
    top, bottom = (
        polynomial([fraction(c) for c in (p * scale).coeffs()], "t" if f.q == 1 else "u")
        for p in (f.top, f.bottom)
    )
    opening = "Hence" if f.q == 1 else f"Hence, with $u = t^{{1/{f.q}}}$,"
    return [opening, display(f"f(t) = {top if bottom == '1' else quotient(top, bottom)}.")]


_ZERO = (
    "has a zero. The certificate shows this by a change of sign in ball arithmetic or, for a rational"
    " function, by exact root isolation."
)


def _outside(conditions: Conditions, failure: Failure) -> str:
    if failure.kink:
        return (
            "Between these points the argument of an absolute value has a simple zero, and the derivatives"
            f" from its two sides differ. The certificate shows both in ball arithmetic.\n{TRUST}"
        )
    if failure.between or failure.t is None:
        return f"Between these points, a denominator or the argument of a logarithm {_ZERO}\n{TRUST}"
    guard = next(guard for guard in conditions.guards if guard.holds_at(failure.t) is False)
    if guard.exponent is None:
        role, fault = "the logarithm of", "not positive"
    elif guard.any_sign:
        role, fault = "the reciprocal of", "$0$"
    else:
        role, fault = "a fractional power of", "not positive, and the power is not a real number"
    shown = display(f"{formula(guard.base)}.")
    return f"The formula takes {role}\n{shown}\nAt $t = {decimal(failure.t)} > \\xi$ this is {fault}."
