"""Lower bounds on a closed interval, from Taylor's theorem with Lagrange's remainder."""

from fractions import Fraction

from flint import arb

from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import (
    Indefinite,
    Values,
    ball,
    best_lower,
    cached,
    coefficients,
    evaluate,
    interval,
    variable,
)


class Taylor:
    """Series in t − centre, at the centre and over the hull of it and [low, high].

    Instead of t, the series can run in `scale`·t as the value of `symbol`, with `fixed` balls for the others.
    """

    def __init__(
        self,
        low: Fraction,
        high: Fraction,
        centre: Fraction,
        order: int,
        symbol: Expr = T,
        scale: arb | int = 1,
        fixed: Values | None = None,
    ) -> None:
        self.order = order
        self.ends = ball(low - centre), ball(high - centre)
        self.at_centre = {**(fixed or {}), symbol: variable(ball(centre) * scale, order, scale)}
        hull = interval(min(low, centre), max(high, centre))
        self.over_all = {**(fixed or {}), symbol: variable(hull * scale, order, scale)}

    def lower(self, e: Expr, zero: int = 0) -> arb:
        """A lower bound of e/(t − centre)^zero. The caller knows that e has a zero of that order there."""
        c = coefficients(evaluate(e, self.at_centre), self.order)[zero:]
        wide = coefficients(evaluate(e, self.over_all), self.order)[zero:]
        x = self.ends[0].union(self.ends[1])
        # e = c₀ + c₁x + … + q·x^k, where q lies in wide[k] by Lagrange, and also in c[k] + x·(the next q).
        q = wide[-1]
        for k in range(len(c) - 2, 1, -1):
            q = _meet(c[k] + x * q, wide[k])
        slope = _meet(c[1] + x * q, wide[1])
        return best_lower(wide[0], c[0] + x * slope, self._parabola(c[0], c[1], q.lower()))

    def range(self, e: Expr, zero: int = 0) -> arb:
        """A ball for the same quotient. One that is not finite says nothing."""
        try:
            return self.lower(e, zero).union(-self.lower(-e, zero))
        except Indefinite:
            return arb.nan()

    def _parabola(self, c0: arb, c1: arb, q: arb) -> arb:
        """The minimum of c₀ + c₁x + q·x², which keeps the bound sharp at a minimum of e."""
        left, right = self.ends
        if q <= 0 or c1 + 2 * q * left > 0 or c1 + 2 * q * right < 0:
            return (c0 + (c1 + q * left) * left).min(c0 + (c1 + q * right) * right)
        return c0 - c1 * c1 / (4 * q) if q > 0 else arb.nan()


def narrower(a: arb, b: arb) -> arb:
    return b if not a.is_finite() or b.rad() < a.rad() else a


def _meet(a: arb, b: arb) -> arb:
    if a.is_finite() and b.is_finite():
        return a.intersection(b)
    return a if a.is_finite() else b


@cached(1024)
def taylor(low: Fraction, high: Fraction, centre: Fraction, order: int) -> Taylor:
    """One model for all the conditions, which share most of their parts."""
    return Taylor(low, high, centre, order)
