"""The best L1 = sup h and the best L2 = max(0, sup −g).

A guess comes from the limits at the two ends and from climbing. The attempt to prove it either succeeds, or
runs into a point that beats the guess, and then the climb goes on from there.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import inf

from flint import arb

from aetcheck.core.exact import rounded
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import ZERO, Expr, number
from aetcheck.prover.check.algebraic import attained_value
from aetcheck.prover.check.balls import Indefinite, ball, constant
from aetcheck.prover.check.pieces import Cover, Piece, Point
from aetcheck.prover.check.rational import as_quotient
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.closed_form import closed_form
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.ends import find_limit
from aetcheck.prover.search.points import (
    TEN,
    as_fraction,
    climb,
    grid,
    roundest,
    simplest,
    tidied,
    towards,
    value,
)
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Failure
from aetcheck.theorems.membership.checker import proved_limit
from aetcheck.theorems.membership.conditions import Conditions

_MAX_ROUNDS = 40
_MAX_DEGREE = 8


@dataclass(frozen=True)
class Found:
    bound: Bound
    cover: Cover
    limits: dict[str, Piece]


@dataclass(frozen=True)
class _Guess:
    """A value that is reached at `t`, or in the limit at `limit`, where it is the constant `closed`."""

    value: arb
    t: Fraction | None = None
    limit: Point | None = None
    closed: Expr | None = None


class Supremum:
    """The search for the constant `name`, "L1" or "L2"."""

    def __init__(self, conditions: Conditions, name: str, xi: Fraction) -> None:
        self.conditions, self.name, self.xi = conditions, name, xi
        self.condition = CONDITION_OF[name]
        A, B = conditions.ratio(self.condition)
        self.ratio = A / B
        self.ends = {at: end for at in (xi, inf) if (end := self._limit(at))}

    def _limit(self, at: Point) -> tuple[Expr | float, Piece] | None:
        return find_limit(partial(proved_limit, self.conditions, self.condition), at, 1 - self.xi)

    def divergence(self) -> Piece | None:
        return next((piece for limit, piece in self.ends.values() if limit == inf), None)

    def enclose(self, digits: int, effort: Effort) -> Found:
        """An enclosure to `digits`, or any at all if that is 0. Raises Stuck if none is found."""
        bits = (digits + 5) * 10 // 3
        best = self._first_guess(digits, bits)
        for _ in range(_MAX_ROUNDS):
            best = self._at_plain_point(best, digits) if digits > 5 else best
            try:
                if best.closed is not None and digits and (text := closed_form(best.closed)):
                    with suppress(Stuck):
                        return self._prove_exact(
                            best, text, digits, replace(effort, pieces=effort.pieces // 4)
                        )
                return self._prove_rounded(best, digits, effort)
            except Violated as violation:
                last = violation
                height, t = climb(self.ratio, violation.t, violation.step, self.xi, bits)
                best = _Guess(height, t) if height > best.value else replace(best, closed=None)
        raise Stuck(last.t, last.t + last.step, "pieces")

    def _first_guess(self, digits: int, bits: int) -> _Guess:
        best = _Guess(arb(0), closed=ZERO)
        for at, (limit, _) in self.ends.items():
            if isinstance(limit, Expr) and (sign(limit) == 0 == best.value or constant(limit) > best.value):
                best = _Guess(constant(limit), None, at, limit)
        points = grid(self.xi)
        heights = [value(self.ratio, t, bits) for t in points]
        peaks = [
            k
            for k, y in enumerate(heights)
            if y.is_finite() and not any(other > y for other in heights[max(k - 1, 0) : k + 2])
        ]
        starts = [
            (points[k], (points[k] - (points[k - 1] if k else self.xi)) / 2)
            for k in sorted(peaks, key=lambda k: -heights[k].mid())[:3]
            if best.limit is None or not abs(heights[k] - best.value) * 2**bits < abs(best.value) + 1
        ]
        # Where there is no limit, the peaks of an oscillation may rise for ever, so look far out as well.
        for far in (TEN ** (digits + 6), TEN ** (2 * digits + 9)):
            starts += [(far, far / 9)] * (inf not in self.ends)
            starts += [(self.xi + 1 / far, 1 / far / 9)] * (self.xi not in self.ends)
        for start, step in starts:
            height, t = climb(self.ratio, start, step, self.xi, bits)
            best = _Guess(height, t) if height > best.value else best
        return best

    def _at_plain_point(self, best: _Guess, digits: int) -> _Guess:
        """A maximum that is very close to a plain fraction, such as t = 1, may be exactly there."""
        if best.t is None:
            return best
        radius = TEN ** -(digits // 2)
        plain = simplest(best.t - radius, best.t + radius)
        if plain > self.xi and plain.denominator <= 20 and plain <= 1000 and plain not in self.ends:
            end = self._limit(plain)
            if end and isinstance(end[0], Expr) and not constant(end[0]) < best.value:
                self.ends[plain] = end
                return _Guess(constant(end[0]), None, plain, end[0])
        return best

    def _found(self, best: _Guess, bound: Bound, L: Expr, effort: Effort) -> Found:
        pieces = cover(self.conditions.bounded(self.condition, L), self.xi, effort)
        limits = {} if best.limit is None else {self.name: self.ends[best.limit][1]}
        return Found(replace(bound, limit=best.limit), pieces, limits)

    def _prove_exact(self, best: _Guess, text: str, digits: int, effort: Effort) -> Found:
        L = parse(text)
        lower, upper = (L.value, L.value) if L.op == "number" else _around(constant(L), digits)
        return self._found(best, Bound(lower, upper, text), L, effort)

    def _prove_rounded(self, best: _Guess, digits: int, effort: Effort) -> Found:
        lower, upper = _around(best.value, digits)
        best = best if lower else _Guess(best.value)
        t = best.t and tidied(best.t, lambda s: s > self.xi and self._beats(lower, s))
        found = self._found(best, Bound(lower, upper, t=t), number(upper), effort)
        if t and digits and self.conditions.rational:
            with suppress(Indefinite, Violated, Stuck):
                return self._with_polynomial(found, effort)
        return found

    def _with_polynomial(self, found: Found, effort: Effort) -> Found:
        bound, ends = found.bound, [self.ends[at][0] for at in (self.xi, inf) if at in self.ends]
        if len(ends) < 2 or not all(isinstance(e, Expr) and sign(e - bound.lower) == -1 for e in ends):
            return found
        p = attained_value(as_quotient(*self.conditions.ratio(self.condition)), bound.lower, bound.upper)
        if len(p) > _MAX_DEGREE + 1 or max(map(abs, p)) > 10**100:
            return found
        limits = {f"{self.name}-xi": self.ends[self.xi][1], f"{self.name}-inf": self.ends[inf][1]}
        if len(p) == 2:
            bound = replace(bound, upper=Fraction(-p[0], p[1]))
            found = self._found(_Guess(ball(bound.upper)), bound, number(bound.upper), effort)
        return Found(replace(bound, polynomial=p), found.cover, limits)

    def _beats(self, L: Fraction, t: Fraction) -> bool:
        return t != 1 and sign(self.conditions.bounded(self.condition, number(L)).E, t) == -1

    def refute(self, L: Fraction, bound: Bound) -> tuple[Failure, dict[str, Piece]] | None:
        """A witness against the constant L, from where the bound is reached."""
        points = [bound.t] if bound.t else towards(bound.limit) if bound.limit is not None else grid(self.xi)
        for t in points:
            if self._beats(L, t):
                plain = tidied(t, lambda s: s > self.xi and self._beats(L, s))
                return Failure(self.condition, plain, constant=L), {}
        if bound.limit is not None:
            limit, piece = self.ends[bound.limit]
            if isinstance(limit, Expr) and sign(limit - L) == 1:
                return Failure(self.condition, limit=bound.limit, constant=L), {"failure": piece}
        return None


def _around(x: arb, digits: int) -> tuple[Fraction, Fraction]:
    """Short decimals on both sides of x ≥ 0, with a margin. With no digits, the upper one is twice x."""
    tiny = TEN ** -(digits + 1)
    if x < ball(tiny) / 2:
        return Fraction(0), tiny
    low, high = max(as_fraction(x.lower()), Fraction(0)), as_fraction(x.upper())
    margin = tiny / 1000
    upper = rounded(high * (1 + margin), digits + 2, "up") if digits else roundest(high * 3 / 2, high * 3)
    return rounded(low * (1 - margin), digits + 2, "down"), upper
