"""Values to draw. They are computed in Arb, because floats lose g near t = 1 and overflow on exp(t²)."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.numeric import cancelled_bits

POINTS = 400
# matplotlib's scales overflow well before floats do, so nothing larger is drawn.
LARGEST = 1e100
# Around a marked point the grid closes in on a peak as narrow as 10^−CLOSEST of its place.
CLOSEST = 30


def as_float(x: Fraction | float) -> float:
    """x, or NaN if it is too large to draw."""
    return float(x) if -LARGEST <= x <= LARGEST else math.nan


def grid(low: Fraction, high: Fraction, marks: Iterable[Fraction] = (), log: bool = True) -> list[Fraction]:
    """Points of (low, high], evenly spaced on the axis, and more of them around each mark."""
    shares = [k / POINTS for k in range(1, POINTS + 1)]
    points = {
        low * Fraction(float(high / low) ** s) if log else low + (high - low) * Fraction(s) for s in shares
    }
    points.add(low + (min(points) - low) / 20)
    for mark in marks:
        steps = (mark * size / 10**k for k in range(2, CLOSEST) for size in (1, 3))
        points.update([mark, *(mark + way * step for step in steps for way in (1, -1))])
    return sorted(t for t in points if low < t <= high)


def values(e: Expr, points: Iterable[Fraction], defined: Expr = T) -> list[float]:
    """e at each point, or NaN where it or `defined` has no real value."""
    guard = cancelled_bits(e)

    def at(t: Fraction) -> float:
        found = math.nan
        for bits in (128, 2048):
            try:
                with working(bits + guard):
                    known = {T: ball(t)}
                    evaluate(defined, known)
                    value = evaluate(e, known)
            except Indefinite:
                continue
            if value.is_finite() and value.rel_accuracy_bits() > 30:
                return as_float(float(value))
            # No precision gives an exact 0 any correct digits.
            found = 0.0 if abs(value) < 1 / LARGEST else math.nan
        return found

    return list(map(at, points))


def of_f(direction: Direction, e: Expr, points: Iterable[Fraction]) -> list[float]:
    """The values of an expression in f, on the domain of the formula as it was written."""
    return values(e, points, direction.in_t(direction.tree))


def pole_free(direction: Direction, points: Sequence[Fraction], drawn: Sequence[float]) -> list[float]:
    """`drawn`, with a gap wherever φ′ changes sign, so that no line crosses a pole of f."""
    slopes = values(direction.denominator, points)
    return [
        *drawn[:1],
        *(math.nan if a * b < 0 else y for (a, b), y in zip(pairwise(slopes), drawn[1:], strict=True)),
    ]


def kernel_values(direction: Direction, points: Sequence[Fraction]) -> list[float]:
    """ψ = −∫f of (3.9) by Simpson's rule, outwards from the point 1 and as far as f is finite."""
    if direction.psi:
        return values(direction.psi, points)
    ends = pole_free(direction, points, of_f(direction, direction.p, points))
    middles = of_f(direction, direction.p, ((a + b) / 2 for a, b in pairwise(points)))
    areas = [
        float(points[k + 1] - points[k]) * (ends[k] + 4 * middle + ends[k + 1]) / 6
        for k, middle in enumerate(middles)
    ]
    psi, one = [0.0] * len(points), points.index(Fraction(1))
    for k in range(one, len(areas)):
        psi[k + 1] = psi[k] - areas[k]
    for k in reversed(range(one)):
        psi[k] = psi[k + 1] + areas[k]
    return psi
