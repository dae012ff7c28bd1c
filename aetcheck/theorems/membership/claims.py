"""The claims of a certificate in words, for `certify` and `verify` alike."""

from collections.abc import Mapping
from fractions import Fraction
from math import inf, isqrt

from aetcheck.core.exact import exact_text, rounded, short
from aetcheck.directions.direction import Direction
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.pieces import Point
from aetcheck.theorems.membership.answer import Closed, FailedInequality, Undecided
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Failure

CONDITION_NAMES = {
    "domain": "the domain condition",
    "increasing": "φ′ > 0",
    "AETa": "(AETa)",
    "AETb-lower": "the left side of (AETb)",
    "AETb-upper": "the right side of (AETb)",
}
RATIO_OF = {"L1": "h", "L2": "−g"}
LONGEST_FORMULA = 400
_RATIOS = {"AETa": "h = |f|/(2|1 − t²|)", "AETb-lower": "−g = 4(t² − 1 + t·f)/f²"}


def title(direction: Direction, xi: Fraction) -> str:
    return f"{direction},  ξ = {exact_text(xi)}"


def point_text(at: Point) -> str:
    return "∞" if at == inf else exact_text(Fraction(at))


def short_constant(bound: Bound) -> Fraction:
    """A constant with few digits that is still proved, and at most a tenth above the best one."""
    if bound.upper < Fraction(1, 1000) and not bound.lower:
        return Fraction(1, 1000) if bound.upper else Fraction(0)
    one = rounded(bound.upper, 1, "up")
    return one if one <= bound.upper * Fraction(11, 10) else rounded(bound.upper, 2, "up")


def square_free(n: int) -> tuple[int, int]:
    """a and b with n = a²·b, where b is 1 or no square, and has no small square factor."""
    outside = 1
    for k in range(2, 1000):
        while n % (k * k) == 0:
            n, outside = n // (k * k), outside * k
    return (outside * isqrt(n), 1) if isqrt(n) ** 2 == n else (outside, n)


def exact_value(bound: Bound) -> str | None:
    """The best constant as a formula, where that is known."""
    if bound.polynomial is None or len(bound.polynomial) > 3:
        return bound.exact
    if len(bound.polynomial) == 2:
        return str(Fraction(-bound.polynomial[0], bound.polynomial[1]))
    c, b, a = bound.polynomial
    centre, (outside, square) = Fraction(-b, 2 * a), square_free(b * b - 4 * a * c)
    size = Fraction(outside, 2 * a)
    root = f"{size.numerator}*" * (size.numerator != 1) + f"sqrt({square})"
    root += f"/{size.denominator}" * (size.denominator != 1)
    # The enclosure has just one root, and the polynomial rises through the larger.
    larger = (a * bound.upper + b) * bound.upper + c > 0
    return f"{centre} {'+' if larger else '-'} {root}" if centre else root


def polynomial_text(coefficients: tuple[int, ...]) -> str:
    powers = ["", "*L", *(f"*L**{k}" for k in range(2, len(coefficients)))]
    terms = [f"{c}{power}" for c, power in zip(coefficients, powers, strict=False) if c]
    return " + ".join(reversed(terms)).replace("+ -", "- ")


def _place(bound: Bound, xi: Fraction) -> str:
    """h or −g is proved to be at least `lower` there. That locates the supremum if the ends are close."""
    close = bound.exact is not None or (bound.upper - bound.lower) * 10**6 <= bound.lower
    if bound.t is not None:
        # Far out, the peak may be one of an endless row that only approaches the supremum.
        is_peak = close and 1e-15 < bound.t - xi < 1e15
        return f"{'reached near' if is_peak else 'no less than the value at'} t = {short(bound.t, 7)}"
    if bound.limit is None:
        return "the best value may be 0"
    verb = "approached as t →" if bound.limit in (xi, inf) else "reached at t ="
    return f"{verb if close else 'no less than the limit as t →'} {point_text(bound.limit)}"


def constant_rows(c: Certificate, closed: Mapping[str, Closed] | None = None) -> list[tuple[str, str]]:
    found = {name: (closed or {}).get(name, Closed()) for name in c.bounds}
    return [row for name, bound in c.bounds.items() for row in _bound_rows(name, bound, c.xi, found[name])]


def _bound_rows(name: str, bound: Bound, xi: Fraction, closed: Closed) -> list[tuple[str, str]]:
    if not bound.upper:
        return [(f"best {name}", "0: any positive number works")]
    exact = as_formula(closed.value) if closed.value and closed.proved else exact_value(bound)
    where = _place(bound, xi)
    is_fraction = exact is not None and exact.replace("/", "", 1).isdecimal()
    if exact and is_fraction and len(exact) < 40:
        decimal = f" ≈ {short(exact, 13)}" if "/" in exact else ""
        return [(f"best {name}", f"{exact}{decimal} exactly, {where}")]
    ends = [exact_text(bound.lower), exact_text(bound.upper)]
    if is_fraction:
        ends, exact = (
            [short(bound.lower, 14, "down"), short(bound.upper, 14, "up")],
            "a long fraction, as the JSON shows",
        )
    rows = [(f"best {name}", f"in [{ends[0]}, {ends[1]}], {where}")]
    if exact:
        rows.append(("", f"exactly {exact}"))
    elif bound.polynomial:
        text = polynomial_text(bound.polynomial)
        degree = f"an algebraic number of degree {len(bound.polynomial) - 1}"
        rows.append(("", f"the root there of {text}" if len(text) < 46 else f"{degree}, as the JSON shows"))
    if closed.value and not exact:
        rows.append(("", f"{fitting(closed.value)} lies there, but is not proved to be the best"))
    elif closed.t:
        equation = fitting(closed.equation) if closed.equation else f"{RATIO_OF[name].lstrip('−')}′(t)"
        rows.append(("", f"{RATIO_OF[name]}(t*), where t* ≈ {short(closed.t, 12)} solves {equation} = 0"))
    return rows


def fitting(e: Expr) -> str:
    return text if len(text := as_formula(e)) < LONGEST_FORMULA else "… (too long; it is in the JSON)"


def _opening(condition: str) -> str:
    return CONDITION_NAMES[condition].replace("the ", "The ", 1)


def failure_text(failure: Failure, direction: Direction, sides: FailedInequality | None = None) -> str:
    condition, t = failure.condition, failure.t
    name = _opening(condition)
    if condition == "increasing" and not direction.phi:
        name = "The sign condition"
    if failure.constant is not None:
        constant = next(key for key, value in CONDITION_OF.items() if value == condition)
        name += f" with {constant} = {exact_text(failure.constant)}"
    if t is None:
        size = "tends to ∞" if failure.constant is None else "has a larger limit"
        return f"{name} fails: {_RATIOS[condition]} {size} as t → {point_text(failure.limit or 0)}."
    subject, argument = direction.form.symbol, direction.form.argument.replace("^2", "²")
    if failure.between:
        what = f"{subject} as written has a pole" if condition == "domain" else "φ′ is 0"
        what = f"{subject} has a kink, and so no derivative," if failure.kink else what
        return f"{name} fails: {what} at {argument} for some t ≈ {short(t, 14)}."
    text = f"{name} fails at t = {exact_text(t)}"
    if condition == "domain":
        return f"{text}: {subject}({argument}), as written, is not a real number."
    if not sides:
        return f"{text}."
    left, right = exact_text(sides.left_value), exact_text(sides.right_value)
    if sides.right == "0":
        return f"{text}, where {sides.left} = {left}."
    return f"{text}: {sides.left} = {left} is above {sides.right} = {right}."


def undecided_text(undecided: Undecided) -> str:
    low, high = undecided.low, undecided.high
    if high < inf and (high - low) * 10**6 < high:
        place = f"near t = {short(low, 12)}"
    else:
        place = f"for t in ({short(low, 8, 'down')}, {'∞' if high == inf else short(high, 8, 'up')})"
    return f"{_opening(undecided.condition)} is neither proved nor refuted {place}. {undecided.reason}"


def rescaling_text(direction: Direction, second: str, kernel: str) -> str:
    if not direction.psi:
        return f"Every member has −p′(1) = 2, and here it is {second}. The rescaled direction is {kernel}."
    return f"Every member has ψ″(1) = 2, and here it is {second}. The rescaled kernel is {kernel}."
