"""The checker of a tuned step: conditions (T1) to (T4) of proofs/tuned-step.md, in that page's symbols.

(T2) and (T4) are exact. The others are proved cell by cell, halving a cell until an enclosure decides it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf

from flint import arb, ctx

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, ball, cached, interval, working
from aetcheck.prover.check.halving import confirm
from aetcheck.prover.check.inequality import is_positive_on
from aetcheck.prover.check.taylor import Taylor, narrower
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.tuned.certificate import Tuning

PRECISION = 384
_ORDER = 10


@dataclass(frozen=True)
class Ranges:
    f: arb
    h: arb
    g: arb


def check_tuning(c: Tuning, deadline: float = inf) -> None:
    """Return if the conditions are proved. Otherwise raise InvalidCertificateError.

    `deadline` is a value of `time.monotonic()`, after which a condition counts as not confirmed.
    """
    for condition, true in _exact_conditions(c):
        require(true, f"the condition {condition} fails")
    with working(PRECISION):
        try:
            # `ranges` presumes what the first pass proves.
            confirm(
                "φ′ > 0 on the window", partial(_is_defined, Conditions(c.direction)), c.w1, c.w2, deadline
            )
            confirm("(T1) or (T3)", partial(_meets_bounds, c), c.w1, c.w2, deadline)
        except Indefinite as error:
            raise InvalidCertificateError(f"f cannot be enclosed on the window: {error}") from None


def _exact_conditions(c: Tuning) -> Iterator[tuple[str, bool]]:
    yield "r ≥ 1, τ > 0 and 0 < θ < 1", c.rank >= 1 and c.tau > 0 and 0 < c.theta < 1
    yield "κ, G, E, m₀, m₊, m₋ ≥ 0", min(c.kappa, c.G, c.E, c.m0, c.m_plus, c.m_minus) >= 0
    yield "0 ≤ ξ < w₁ ≤ 1 ≤ w₂", 0 <= c.xi < c.w1 <= 1 <= c.w2
    yield "(T2), w₁² ≤ a²,", (1 - c.theta) * c.w1**2 <= 1 - c.B
    yield "(T2), b² ≤ w₂²,", (1 - c.theta) * c.w2**2 >= 1 + c.A
    yield "(T4)", c.rank * c.m0 + c.m_plus * c.A + c.m_minus * c.B <= c.tau**2


def _is_defined(conditions: Conditions, low: Fraction, high: Fraction) -> bool | None:
    if any(conditions.fails_at(name, (low + high) / 2) for name in ("domain", "increasing")):
        return False
    needed = [*conditions.domain, conditions.increasing]
    return all(is_positive_on(inequality.E, low, high) for inequality in needed) or None


def _meets_bounds(c: Tuning, low: Fraction, high: Fraction) -> bool | None:
    """True if (T1) and (T3) hold on the cell, False if one fails in it, and None if the cell is too wide."""
    found = ranges(c.direction, low, high)
    slacks = [ball(c.G - 1) + found.g, ball(c.E + 1) - found.g, *_slacks_in_t3(c, found, low, high)]
    if all(slack >= 0 for slack in slacks):
        return True
    return False if any(slack < 0 for slack in slacks) else None


def _slacks_in_t3(c: Tuning, found: Ranges, low: Fraction, high: Fraction) -> Iterator[arb]:
    """With h held fixed, f²/4 = h²(1 − t²)² is convex in y. So it is enough to look at the ends and at 0."""
    first, last = max((1 - c.theta) * low**2 - 1, -c.B), min((1 - c.theta) * high**2 - 1, c.A)
    for y in {first, last, Fraction(0)}:
        if first <= y <= last:
            bound = c.m0 + (c.m_plus if y > 0 else c.m_minus) * abs(y)
            yield ball(bound) - found.h * found.h * ball(((y + c.theta) / (1 - c.theta)) ** 2)


@cached(16)
def _trees(direction: Direction) -> tuple[Expr, Expr, bool]:
    conditions = Conditions(direction)
    N, D = conditions.f
    return N / D, 1 - T**2 - T * N / D, conditions.normalised


def ranges(direction: Direction, low: Fraction, high: Fraction) -> Ranges:
    """Balls that contain f, h and g on [low, high]. One that is not finite says nothing."""
    with working(max(ctx.prec, 128)):
        f, middle, normalised = _trees(direction)
        model = Taylor(low, high, (low + high) / 2, _ORDER)
        h, g = abs(model.range(f / (2 * (1 - T**2)))), model.range(4 * middle / f**2)
        if normalised and max(low - 1, 1 - high) <= 8 * (high - low):
            # At t = 1, f has a zero and the middle of (AETb) a double one. Both are divided out.
            about_one = Taylor(min(low, Fraction(1)), max(high, Fraction(1)), Fraction(1), _ORDER)
            slope = about_one.range(f, zero=1)
            h = narrower(h, abs(slope) / (2 * (1 + interval(low, high))))
            g = narrower(g, 4 * about_one.range(middle, zero=2) / slope / slope)
        return Ranges(model.range(f), h, g)
