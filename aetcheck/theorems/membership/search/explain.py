"""What helps a reader but proves nothing: f as a formula, both sides at a witness, and a hint."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from aetcheck.core.errors import InputError
from aetcheck.core.exact import rounded, short
from aetcheck.core.rational import fraction
from aetcheck.directions.direction import Direction
from aetcheck.formula.calculus import derivative
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import ONE, Expr, T, mul, number, substitute
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.check.normal import normal
from aetcheck.prover.check.rational import Rational, polynomial_tree
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.closed_form import closed_form, tidy_tree, written_size
from aetcheck.prover.search.points import as_fraction, value
from aetcheck.theorems.membership.answer import Answer, FailedInequality, Question
from aetcheck.theorems.membership.certificate import Certificate, Failure
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.prove import attempts

_PRECISION = 256


def explained(question: Question) -> Iterator[Answer]:
    """The search, with explanations. Each item is the answer if the work is stopped there."""
    direction = question.direction
    require_kernel(direction)
    for outcome in attempts(question):
        yield Answer(outcome)
    answer = Answer(outcome, rescaling=rescaling(direction))
    if isinstance(outcome, Certificate):
        yield (answer := replace(answer, sides=sides(outcome)))
    with suppress(Indefinite, ValueError):  # a number too long to print
        yield replace(answer, f=f_text(direction))


def f_text(direction: Direction) -> str:
    """f of (3.8), factored if it is rational."""
    with working(_PRECISION):
        if r := Conditions(direction).rational:
            return min(as_formula(_factored(r)), as_formula(_expanded(r)), key=len)
        return as_formula(_tidy(direction.numerator) / _tidy(direction.denominator))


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
        return "(t − 1)·ψ′(t)", ">", "0", (1 - T) * f, number(0)
    return "φ′(t²)", ">", "0", direction.denominator / T, number(0)


def require_kernel(direction: Direction) -> None:
    """Refuse a formula that is given as a kernel function, and certainly is none."""
    with working(_PRECISION), suppress(Indefinite):
        if direction.psi and Conditions(direction).defined_at(Fraction(1)):
            for name, e in (("ψ(1)", direction.tree), ("ψ′(1)", derivative(direction.tree))):
                if sign(e) in (1, -1):
                    found = f"{name} = {_at_one(e)}"
                    raise InputError(f"a kernel function has ψ(1) = ψ′(1) = 0 by (3.9), but here {found}")


def _at_one(e: Expr) -> str:
    return closed_form(substitute(e, {T: ONE})) or short(as_fraction(value(e, Fraction(1), 64)), 12)


def rescaling(direction: Direction) -> tuple[str, str] | None:
    """ψ″(1), and the multiple of ψ for which it is 2, if it is positive and not 2 already."""
    second = derivative(derivative(direction.tree))
    with working(_PRECISION), suppress(Indefinite):
        defined = direction.psi and Conditions(direction).defined_at(Fraction(1))
        if defined and sign(second) == 1 and sign(second - 2) in (1, -1):
            factor = tidy_tree(normal(2 / substitute(second, {T: ONE})))
            return _at_one(second), as_formula(Expr("mul", None, (factor, direction.tree)))
    return None
