"""Inequalities on a half-line, those that a formula's domain asks for, and whether pieces prove one."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from math import inf

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.core.exact import short
from aetcheck.formula.elementary import Primitive, elementary
from aetcheck.formula.tree import Expr, T, call, is_integer, nodes, substitute
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite, ball, evaluate
from aetcheck.prover.check.kinks import absolute, branches
from aetcheck.prover.check.pieces import Cover, Piece
from aetcheck.prover.check.rational import as_rational, is_nonnegative
from aetcheck.prover.check.signs import sign
from aetcheck.prover.check.taming import tamed
from aetcheck.prover.check.taylor import taylor


@dataclass(frozen=True)
class Inequality:
    """E ≥ 0 on (ξ, ∞), or E > 0 if `strict`. With `double_zero`, E(1) = E′(1) = 0 is known."""

    E: Expr
    strict: bool = False
    double_zero: bool = False


def holds(inequality: Inequality, piece: Piece, xi: Fraction) -> bool:
    """Whether the piece's method proves the inequality at each t > ξ of the closed piece."""
    E, strict = inequality.E, inequality.strict
    with suppress(Indefinite):
        if piece.method == "exact":
            return (piece.low, piece.high) == (xi, inf) and is_nonnegative(as_rational(E), xi, strict)
        if piece.method == "expansion":
            # The point of expansion is left out. Continuity gives E ≥ 0 there, but not E > 0.
            skips_a_point = piece.at in (piece.low, piece.high) and piece.at not in (xi, inf)
            return not (skips_a_point and strict) and asymptotic.is_positive(E, piece, strict)
        if piece.method == "taylor" and isinstance(piece.high, Fraction) and piece.order >= 4:
            span = piece.low, piece.high, piece.order
            if _holds_by_taylor(inequality, *span):
                return True
            # A branch has the double zero at 1 only if it is the one that holds there.
            cases = [Inequality(e) for e in branches(E)]
            return bool(cases) and all(_holds_by_taylor(case, *span) for case in cases)
    return False


def _holds_by_taylor(inequality: Inequality, low: Fraction, high: Fraction, order: int) -> bool:
    zero = 2 if inequality.double_zero and low <= 1 <= high else 0
    centre = Fraction(1) if zero else (low + high) / 2
    model = taylor(low, high, centre, order)
    with suppress(Indefinite):
        if model.lower(inequality.E, zero) > 0:
            return True
    with suppress(Indefinite):
        _, same_sign = tamed(inequality.E, centre)
        return same_sign is not inequality.E and bool(model.lower(same_sign, zero) > 0)
    return False


def is_positive_on(E: Expr, low: Fraction, high: Fraction) -> bool:
    """Whether one Taylor model proves that E is analytic and positive on [low, high]."""
    return _holds_by_taylor(Inequality(E), low, high, 8)


def check_cover(inequality: Inequality, pieces: Cover, xi: Fraction, name: str = "the claim") -> None:
    """Return if the pieces prove the inequality on (ξ, ∞). Otherwise raise InvalidCertificateError."""
    require(pieces and pieces[0].low == xi, f"the pieces of {name} do not begin at ξ")
    require(pieces[-1].high == inf, f"the pieces of {name} do not reach ∞")
    for before, after in pairwise(pieces):
        require(before.high == after.low, f"the pieces of {name} break at {short(before.high)}")
    for piece in pieces:
        if not (piece.low < piece.high and holds(inequality, piece, xi)):
            place = f"from {short(piece.low)} to {short(piece.high)}"
            raise InvalidCertificateError(f"{name} is not proved on the piece {place}")


@dataclass(frozen=True)
class Guard:
    """A part of the formula that restricts its domain: the base of a power, or else the argument of log."""

    base: Expr
    exponent: Expr | None
    in_integrand: bool = field(default=False, compare=False)

    @property
    def any_sign(self) -> bool:
        return self.exponent is not None and is_integer(self.exponent)

    @property
    def zero_fails(self) -> bool:
        """One point at which an integrand is not defined need not harm its integral."""
        is_pole = self.exponent is None or (not self.exponent.symbols and sign(self.exponent) == -1)
        return is_pole and not self.in_integrand

    @property
    def is_smooth(self) -> bool:
        """|u|³ is twice continuously differentiable also where u is 0."""
        return (parts := absolute(self.base, self.exponent)) is not None and parts[1] >= 3

    def holds_at(self, t: Fraction) -> bool | None:
        """True if this part is analytic at t, False if it is not a real number there, otherwise None."""
        way = sign(self.base, t)
        if way == 1 or (way == -1 and self.any_sign):
            return True
        if way == -1:
            whole = self.exponent is not None and evaluate(self.exponent, {T: ball(t)}).contains_integer()
            return None if whole else False
        return False if way == 0 and self.zero_fails else None

    def inequality(self) -> Inequality:
        """The interval contains 1, so a denominator must keep the sign that it has there."""
        return Inequality(-self.base if self.any_sign and sign(self.base) == -1 else self.base, strict=True)


def guards(tree: Expr, argument: Expr = T) -> Iterator[Guard]:
    """The guards of the tree at this argument. Each may assume those before it."""
    for e in nodes(tree):
        if e.op == "pow" and not (is_integer(e.args[1]) and e.args[1].value > 0):
            base, exponent = (substitute(part, {T: argument}) for part in e.args)
            yield Guard(base, exponent)
        elif e.op == "call" and elementary(e.value).needs_positive:
            yield Guard(substitute(e.args[0], {T: argument}), None)
        elif isinstance(e.value, Primitive):
            end = substitute(e.args[0], {T: argument})
            yield from guards(e.value.start)
            yield from (replace(guard, in_integrand=True) for guard in guards(e.value.integrand, end))
            # Those guards cover the path from the end at t = 1. The rest has a ball only if it is analytic.
            if (first := substitute(end, {T: 1})) is not e.value.start:
                yield Guard(call("exp", call(e.value, first)), None)
