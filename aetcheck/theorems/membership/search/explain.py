"""What helps a reader but proves nothing: f as a formula, both sides at a witness, and a hint."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from aetcheck.core.errors import InputError
from aetcheck.core.exact import rounded, short
from aetcheck.core.limits import MAX_SYMPY_SECONDS
from aetcheck.core.rational import fraction
from aetcheck.directions.direction import Direction
from aetcheck.formula.calculus import derivative
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import ONE, Expr, T, mul, nodes, number, substitute
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.check.normal import normal
from aetcheck.prover.check.rational import Rational, polynomial_tree
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.agreement import hidden_identity
from aetcheck.prover.search.closed_form import closed_form, tidy_tree, written_size
from aetcheck.prover.search.effort import at_precision, deadline_for, remaining
from aetcheck.prover.search.points import as_fraction, plain_value, value
from aetcheck.theorems.membership.answer import Answer, FailedInequality, Question, Shown
from aetcheck.theorems.membership.certificate import Certificate, Failure
from aetcheck.theorems.membership.conditions import Conditions, derived
from aetcheck.theorems.membership.search.prove import attempts

_PRECISION = 256
_VAST = 10**30


def explained(question: Question) -> Iterator[Answer]:
    """The search, with explanations. Each item is the answer if the work is stopped there."""
    direction, deadline = question.direction, deadline_for(question.seconds)
    require_kernel(direction)
    advice = _identity_advice(direction, question.xi)
    for outcome in attempts(question):
        yield (answer := Answer(outcome, advice=advice))
    answer = replace(answer, rescaling=rescaling(direction))
    if isinstance(outcome, Certificate):
        yield (answer := replace(answer, sides=sides(outcome)))
    yield (answer := replace(answer, formulas=plain_formulas(direction)))
    if question.symbolic:
        yield from symbolic(answer, direction, question.xi, min(question.seconds / 6, remaining(deadline)))


def _identity_advice(direction: Direction, xi: Fraction) -> str | None:
    if not (found := hidden_identity(direction.written, xi)):
        return None
    part, twin = map(as_formula, found)
    return f"{part} seems to equal {twin}, which the checker may not see. If it does for all t, use that."


def symbolic(answer: Answer, direction: Direction, xi: Fraction, seconds: float) -> Iterator[Answer]:
    """Ever better answers, as far as sympy gets in this time."""
    deadline = time.monotonic() + min(seconds, MAX_SYMPY_SECONDS)
    if answer.formulas and not _has_vast_constant(answer.formulas["f"].tree):
        with suppress(ImportError):
            from aetcheck.theorems.membership.search.symbolic import improved

            yield from at_precision(_PRECISION, improved(answer, direction, xi, deadline))


def _has_vast_constant(e: Expr) -> bool:
    """sympy would work out such a number in one long call, which no timer can end."""
    with working(64):
        sizes = (plain_value(node.args[-1], Fraction(1)) for node in nodes(e) if node.op in ("call", "pow"))
        return any(abs(size) > _VAST for size in sizes)


def plain_formulas(direction: Direction) -> dict[str, Shown]:
    """f of (3.8), factored if it is rational, and h and g by their definitions."""
    with working(_PRECISION), suppress(Indefinite, ValueError):  # a number too long to print
        if r := Conditions(direction).rational:
            f = min(_factored(r), _expanded(r), key=lambda e: len(as_formula(e)))
        else:
            as_formula(f := _tidy(direction.numerator) / _tidy(direction.denominator))
        return {name: Shown(e) for name, e in derived(f).items()}
    return {}


def _tidy(e: Expr) -> Expr:
    with suppress(Indefinite):
        if written_size(normal(e).tree()) < 2 * written_size(e):
            return min(tidy_tree(normal(e)), e, key=lambda form: len(as_formula(form)))
    return e


def _expanded(r: Rational) -> Expr:
    scale = r.top.denom() * r.bottom.denom()
    common = (r.top * scale).numer().content().gcd((r.bottom * scale).numer().content())
    return polynomial_tree(r.top * scale / common, r.q) / polynomial_tree(r.bottom * scale / common, r.q)


def _factored(r: Rational) -> Expr:
    def product(p: fmpq_poly, way: int) -> Expr:
        size, factors = p.factor()
        factors.sort(key=lambda pair: pair[0].degree())
        return mul(
            fraction(size) ** way, *(polynomial_tree(factor, r.q) ** (way * k) for factor, k in factors)
        )

    return product(r.top, 1) * product(r.bottom, -1)


def sides(certificate: Certificate) -> FailedInequality | None:
    """Both sides of the inequality that fails at the witness, with enough digits to tell them apart."""
    failure, direction = certificate.failure, certificate.direction
    if not failure or failure.t is None or failure.between or failure.condition == "domain":
        return None
    with working(certificate.proof.precision):
        left, relation, right, a, b = _inequality(direction, failure)
    for digits in (8, 20, 60, 400):
        with suppress(Indefinite), working(certificate.proof.precision + 16 * digits):
            exactly = [sign(e, failure.t) == 0 for e in (a, b)]
            balls = [value(e, failure.t, 8 * digits) for e in (a, b)]
            if all(
                zero or x.rel_accuracy_bits() > 4 * digits for zero, x in zip(exactly, balls, strict=True)
            ):
                x, y = (
                    rounded(as_fraction(x * int(not z)), digits) for z, x in zip(exactly, balls, strict=True)
                )
                if x != y or all(exactly):
                    return FailedInequality(left, relation, right, x, y)
    return None


def _inequality(direction: Direction, failure: Failure) -> tuple[str, str, str, Expr, Expr]:
    f, L = direction.p, number(failure.constant or 0)
    middle, size = 1 - T**2 - T * f, f * (sign(f, failure.t or Fraction(1)) or 0)
    if failure.condition == "AETa":
        return "|f(t)|", "≤", "2·L1·|1 − t²|", size, 2 * L * (1 - T**2) * (1 if (failure.t or 0) < 1 else -1)
    if failure.condition == "AETb-lower":
        return "−L2·f(t)²/4", "≤", "1 − t² − t·f(t)", -L * f**2 / 4, middle
    if failure.condition == "AETb-upper":
        return "1 − t² − t·f(t)", "≤", "f(t)²/4", middle, f**2 / 4
    if not direction.phi:
        return "(t − 1)·ψ′(t)" if direction.psi else "(1 − t)·p(t)", ">", "0", (1 - T) * f, number(0)
    return "φ′(t²)", ">", "0", direction.denominator / T, number(0)


def require_kernel(direction: Direction) -> None:
    """Refuse a formula that is given as a kernel function or as a direction, and certainly is none."""
    if direction.psi:
        rule = "a kernel function has ψ(1) = ψ′(1) = 0 by (3.9)"
        zeros = {"ψ(1)": direction.psi, "ψ′(1)": -direction.p}
    else:
        rule, zeros = "a direction has p(1) = 0", {"p(1)": direction.p}
    with working(_PRECISION), suppress(Indefinite):
        if not direction.phi and Conditions(direction).defined_at(Fraction(1)):
            for name, e in zeros.items():
                if sign(e) in (1, -1):
                    raise InputError(f"{rule}, but here {name} = {_at_one(e)}")


def _at_one(e: Expr) -> str:
    return closed_form(substitute(e, {T: ONE})) or short(as_fraction(value(e, Fraction(1), 64)), 12)


def rescaling(direction: Direction) -> tuple[str, str] | None:
    """ψ″(1) = −p′(1), and the multiple of the formula for which it is 2, if it is positive and not 2."""
    second = -derivative(direction.p)
    with working(_PRECISION), suppress(Indefinite):
        defined = not direction.phi and Conditions(direction).defined_at(Fraction(1))
        if defined and sign(second) == 1 and sign(second - 2) in (1, -1):
            factor = tidy_tree(normal(2 / substitute(second, {T: ONE})))
            return _at_one(second), as_formula(Expr("mul", None, (factor, direction.written)))
    return None
