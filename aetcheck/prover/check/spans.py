"""Closed intervals with exact ends. A product of wide balls is far wider than its range; these are not."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from aetcheck.core.rational import Exact
from aetcheck.prover.check.balls import Indefinite

_BITS = 40  # more would only lengthen the fractions


@dataclass(frozen=True, slots=True)
class Span:
    low: Exact
    high: Exact

    @staticmethod
    def point(x: Exact | int) -> Span:
        return Span(fmpq(x), fmpq(x))

    @staticmethod
    def of(*balls: arb) -> Span:
        """One that contains them all."""
        if not all(x.is_finite() for x in balls):
            raise Indefinite("an enclosure is not finite")
        if not all(x == 0 or abs(x).upper().log().abs_upper() < 10**5 for x in balls):
            raise Indefinite("a number is too large or too small to write out")
        with ctx.workprec(_BITS):
            return Span(min(x.lower().fmpq() for x in balls), max(x.upper().fmpq() for x in balls))

    def __add__(self, other: Span) -> Span:
        return Span(self.low + other.low, self.high + other.high)

    def __mul__(self, other: Span) -> Span:
        if self.low >= 0 and other.low >= 0:
            return Span(self.low * other.low, self.high * other.high)
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Span(min(corners), max(corners))

    def __abs__(self) -> Span:
        return Span(max(self.low, -self.high, fmpq(0)), max(self.high, -self.low))

    def __pow__(self, q: Exact | int) -> Span:
        """Raises Indefinite unless the power is defined throughout."""
        q = fmpq(q)
        if (q < 0 and self.low <= 0 <= self.high) or (q.q != 1 and self.low < 0):
            raise Indefinite("a power may not be defined")
        base = abs(self) if q.p % 2 == 0 else self
        ends = [_power(end, q) for end in (base.low, base.high)]
        return Span(min(end.low for end in ends), max(end.high for end in ends))

    def rounded(self) -> Span:
        """Outwards, to ends that are short to write."""
        return Span.of(arb(self.low), arb(self.high))

    def ball(self) -> arb:
        return arb(self.low).union(arb(self.high))


def _power(x: Exact, q: Exact) -> Span:
    if x in (0, 1):
        return Span.point(x if q else 1)
    if q.q != 1:
        return Span.of(arb(x) ** arb(q))
    return Span.point(x ** int(q)) if x.height_bits() * abs(q) < 4096 else Span.of(arb(x) ** int(q))
