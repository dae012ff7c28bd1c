"""Enclosures of f, h and g over one bounded interval on which φ is defined and increasing."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb, ctx

from aetcheck.directions.direction import Function
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, cached, interval, working
from aetcheck.prover.check.taylor import Taylor
from aetcheck.theorems.membership.conditions import Conditions

_ORDER = 10


@dataclass(frozen=True)
class Ranges:
    f: arb
    h: arb
    g: arb


@cached(16)
def _trees(function: Function) -> tuple[Expr, Expr, bool]:
    conditions = Conditions(function)
    N, D = conditions.f
    return N / D, 1 - T**2 - T * N / D, conditions.normalised


def _range(model: Taylor, e: Expr, zero: int = 0) -> arb:
    try:
        return model.lower(e, zero).union(-model.lower(-e, zero))
    except Indefinite:
        return arb.nan()


def _narrower(a: arb, b: arb) -> arb:
    return b if not a.is_finite() or b.rad() < a.rad() else a


def ranges(function: Function, low: Fraction, high: Fraction) -> Ranges:
    """Balls that contain f, h and g on [low, high]. One that is not finite says nothing."""
    with working(max(ctx.prec, 128)):
        f, middle, normalised = _trees(function)
        model = Taylor(low, high, (low + high) / 2, _ORDER)
        h, g = abs(_range(model, f / (2 * (1 - T**2)))), _range(model, 4 * middle / f**2)
        if normalised and max(low - 1, 1 - high) <= 8 * (high - low):
            # At t = 1, f has a zero and the middle of (AETb) a double one. Both are divided out.
            about_one = Taylor(min(low, Fraction(1)), max(high, Fraction(1)), Fraction(1), _ORDER)
            slope = _range(about_one, f, zero=1)
            h = _narrower(h, abs(slope) / (2 * (1 + interval(low, high))))
            g = _narrower(g, 4 * _range(about_one, middle, zero=2) / slope / slope)
        return Ranges(_range(model, f), h, g)
