"""Covers (ξ, ∞) with pieces that prove one inequality: exactly if it can, otherwise by branch and bound."""

from collections import deque
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import inf

from flint import ctx

from aetcheck.core.exact import rounded
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import T
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.check.inequality import Inequality, holds
from aetcheck.prover.check.pieces import Cover, Piece
from aetcheck.prover.check.rational import Rational, as_rational, is_nonnegative, roots
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.ends import by_expansion, end_piece, oscillates
from aetcheck.prover.search.points import as_fraction, middle, simplest

_ONE = Fraction(1)
# A few powers of a higher root of t make a polynomial of high degree, for which bisection is the quicker.
_SPARSE = 12


def cover(inequality: Inequality, xi: Fraction, effort: Effort) -> Cover:
    """Pieces that prove the inequality on (ξ, ∞). Raises Violated or Stuck if there are none to be found."""
    with suppress(Indefinite):
        r = as_rational(inequality.E)
        if r.q > _SPARSE:
            with suppress(Stuck):
                return _Bisection(inequality, xi, replace(effort, pieces=300)).run()
        if not is_nonnegative(r, xi, inequality.strict):
            raise _between_roots(inequality, r, xi)
        return (Piece(xi, inf, "exact"),)
    return _Bisection(inequality, xi, effort).run()


def _between_roots(inequality: Inequality, r: Rational, xi: Fraction) -> Violated | Stuck:
    if r.top.is_zero():
        return Violated(_ONE, _ONE)
    for doubling in range(4):
        with working(ctx.prec << doubling):
            found = [(as_fraction(t.lower()), as_fraction(t.upper())) for t, _ in roots(r.top, r.q, xi)]
        ends = [xi, *(end for pair in found for end in pair)]
        for low, high in zip(ends[::2], [*ends[1::2], 4 * ends[-1] + 4], strict=True):
            if low < high and sign(inequality.E, t := middle(low, high)) == -1:
                return Violated(t, min(t - low, high - t) / 4)
    if not found:
        raise Indefinite("no point with the wrong sign was found")
    return Stuck(rounded(found[0][0], 40, "down"), rounded(found[0][1], 40, "up"), "touching")


class _Bisection:
    """Breadth first, so that a plain violation is met before a hard spot uses up the effort."""

    def __init__(self, inequality: Inequality, xi: Fraction, effort: Effort) -> None:
        self.inequality, self.xi, self.effort = inequality, xi, effort
        self.pieces: list[Piece] = []
        self.stuck: Stuck | None = None
        self.tail: Piece | None = None
        self.oscillating = False

    def run(self) -> Cover:
        E, xi = self.inequality.E, self.xi
        low = xi if self.is_plain_at(xi) else Fraction(self.end(xi, 1 - xi).high)
        self.tail = self.end(inf, _ONE)
        self.oscillating = oscillates(E, self.tail)
        left = right = _ONE
        if self.inequality.double_zero and sign(derivative(derivative(E))) == 0:
            left, right = self.end(_ONE, low - 1).low, Fraction(self.end(_ONE, self.tail.low - 1).high)
        todo = deque([(low, left), (right, self.tail.low)])
        while todo:
            low, high = todo.popleft()
            self.effort.check_time(low, high)
            if len(self.pieces) + len(todo) > self.effort.pieces:
                raise Stuck(min(low, *(a for a, _ in todo)), max(high, *(b for _, b in todo)), "pieces")
            if piece := self.attempt(low, high):
                self.pieces.append(piece)
            else:
                todo += self.divided(low, high)
        if self.stuck:
            raise self.stuck
        return tuple(sorted(self.pieces, key=lambda piece: piece.low))

    def is_plain_at(self, t: Fraction) -> bool:
        with suppress(Indefinite):
            E = self.inequality.E
            return (
                t > 0 and evaluate(E, {T: ball(t)}) > 0 and evaluate(derivative(E), {T: ball(t)}).is_finite()
            )
        return False

    def end(self, at: Fraction | float, offset: Fraction) -> Piece:
        try:
            self.pieces.append(end_piece(self.inequality, at, offset, self.xi, self.effort))
        except Stuck as stuck:
            if stuck.cause == "time":
                raise
            # The rest may still hold a violation, which says more than this.
            self.stuck = self.stuck or stuck
            self.effort = replace(self.effort, pieces=min(self.effort.pieces, len(self.pieces) + 400))
            return Piece(Fraction(20), inf, "") if at == inf else Piece(stuck.low, stuck.high, "")
        return self.pieces[-1]

    def attempt(self, low: Fraction, high: Fraction) -> Piece | None:
        piece = Piece(low, high, "taylor", self.effort.order)
        if high <= 4 * low and holds(self.inequality, piece, self.xi):
            return piece
        # Where the formula has a fast oscillation or a steep exponential, Taylor models must be very short.
        laborious = (self.oscillating or len(self.pieces) > 40) and (high - low) * 32 > low
        if self.tail and self.tail.method and low >= 2 and (high > 4 * low or laborious):
            return by_expansion(self.inequality, replace(self.tail, low=low, high=high, turns=()), self.xi)
        return None

    def divided(self, low: Fraction, high: Fraction) -> list[tuple[Fraction, Fraction]]:
        """What is left to prove of an interval on which the attempt has failed."""
        E, cut = self.inequality.E, middle(low, high)
        way = sign(E, cut)
        if way == -1 or (way == 0 and self.inequality.strict):
            raise Violated(cut, min(cut - low, high - cut) / 2)
        plain = cut if way == 0 else simplest(low, high)
        suspect = way == 0 or plain.denominator**2 * (high - low) * 1000 < 1
        known = plain == self.xi or (plain == 1 and self.inequality.double_zero)
        if suspect and not known and sign(E, plain) == 0:
            if self.inequality.strict:
                raise Violated(plain, high - low)
            left = self.end(plain, low - plain).low if low < plain else low
            right = Fraction(self.end(plain, high - plain).high) if plain < high else high
            return [(a, b) for a, b in ((low, left), (right, high)) if a < b]
        if (high - low) * 2 ** (ctx.prec * 2 // 3) < high or (way is None and (high - low) * 1000 < high):
            raise Stuck(low, high, "touching")
        return list(pairwise((low, cut, high)))
