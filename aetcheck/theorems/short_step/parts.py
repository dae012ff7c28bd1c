"""Condition (S0) of proofs/short-step.md, and the enclosures on the parts of I that the others need."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from flint import arb, fmpq

from aetcheck.core.errors import require
from aetcheck.core.rational import Exact, exact
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, ball, coefficients, evaluate, interval
from aetcheck.prover.check.halving import confirm
from aetcheck.prover.check.inequality import guards, is_positive_on
from aetcheck.prover.check.signs import sign
from aetcheck.prover.check.spans import Span
from aetcheck.prover.check.taylor import Taylor, narrower
from aetcheck.theorems.short_step.claim import StepClaim

_ORDER, _NEAR = 5, 8
_ONE, _TWO, _HALF = Span.point(1), Span.point(2), Span.point(fmpq(1, 2))


def check_monotone(claim: StepClaim, a: Fraction, b: Fraction) -> None:
    """p and σ are analytic on [a, b] and vanish at 1, and σ is strictly monotone there."""
    require(0 < a <= 1 <= b, "the interval must be positive, and contain 1")
    direction, sigma = claim.direction, claim.sigma

    def confirm_positive(name: str, E: Expr) -> None:
        def decide(low: Fraction, high: Fraction) -> bool | None:
            return is_positive_on(E, low, high) or (False if sign(E, (low + high) / 2) in (0, -1) else None)

        confirm(name, decide, a, b)

    # The formula as written may have a smaller domain than p has.
    for guard in dict.fromkeys([*guards(direction.tree, direction.in_t(T)), *guards(direction.p + sigma)]):
        confirm_positive("“p and σ are analytic”", guard.inequality().E)
    require(sign(direction.p) == sign(sigma) == 0, "p(1) = σ(1) = 0 cannot be confirmed")
    slope = derivative(sigma)
    confirm_positive("“σ is strictly monotone”", (sign(slope) or 0) * slope)


@dataclass(frozen=True)
class Part:
    """Enclosures on an interval of t that lies on one side of 1, with x = t².

    `A` is that of a step along p and that of a predictor, `B` bounds p²/(4σ²), and `W` is σ²/(x − 1)².
    """

    y: Span  # x − 1
    size: Span  # |σ|
    A: tuple[Span, Span]
    B: Exact
    W: Span
    sigma: Expr
    model: Taylor
    t: arb

    @cached_property
    def quartic(self) -> Exact | None:
        """A c ≥ 0 that makes σ(√x)² + c(x − 1)⁴ convex on the part, if one is known.

        With G = σ², its second derivative in x is (t·G″ − G′)/(4t³) + 12c(x − 1)².
        """
        s0, s1, s2 = coefficients(evaluate(self.sigma, self.model.over_all), 2)
        if self.t * (s1 * s1 + 2 * s0 * s2) - s0 * s1 > 0:
            return fmpq(0)
        slope = derivative(self.sigma**2)
        with suppress(Indefinite):
            least = Span.of(self.model.lower((T * derivative(slope) - slope) / (4 * T**3))).low
            if least >= 0:
                return fmpq(0)
            if (distance := abs(self.y).low) > 0:
                return -least / (12 * distance**2)
        return None


def _part(claim: StepClaim, low: Fraction, high: Fraction) -> Part:
    model = Taylor(low, high, (low + high) / 2, _ORDER)
    near = max(low - 1, 1 - high) <= _NEAR * (high - low)
    about_one = Taylor(low, high, Fraction(1), 2 * _ORDER) if near else None

    def divided(e: Expr) -> Span:
        """e/(t − 1), where e(1) = 0."""
        found = model.range(e / (T - 1))
        return Span.of(narrower(found, about_one.range(e, zero=1)) if about_one else found)

    p, own = divided(claim.direction.p), claim.proximity.sigma
    sigma = abs((divided(own) if own else p) * Span.point(exact(claim.proximity.factor)))
    t, side = Span(exact(low), exact(high)), Span.point(1 if low >= 1 else -1)
    d, signed = t + Span.point(-1), side * sigma**-1
    k = _ONE + _HALF * p  # t + p/2 − 1 = k·(t − 1)
    return Part(
        y=t * t + Span.point(-1),
        size=abs(d) * sigma,
        A=((k * (_TWO + k * d) * signed).rounded(), ((t + _ONE) * signed).rounded()),
        B=(((p * sigma**-1) ** 2).rounded().high if own else 1 / exact(claim.proximity.factor) ** 2) / 4,
        W=((sigma * (t + _ONE) ** -1) ** 2).rounded(),
        sigma=claim.sigma,
        model=model,
        t=interval(low, high),
    )


class Partition:
    """I = [a, b] in 2^depth equal parts on each side of 1. `check_monotone` must have passed."""

    def __init__(self, claim: StepClaim, a: Fraction, b: Fraction, depth: int) -> None:
        require(a < 1 < b, "the interval must reach beyond 1 on both sides")
        count = 2**depth
        ends = [1 + k * ((b - 1) if k > 0 else (1 - a)) / count for k in range(-count, count + 1)]
        self.all = [_part(claim, low, high) for low, high in pairwise(ends)]
        self.rim = min(abs(Span.of(evaluate(claim.sigma, {T: ball(end)}))).low for end in (a, b))
        self._ends = [exact(end) ** 2 - 1 for end in ends]

    def meeting(self, y: Span) -> list[Part]:
        """The parts that cover these values of x − 1. Raises Indefinite unless (S3) holds for them."""
        if not self._ends[0] < y.low <= y.high < self._ends[-1]:
            raise Indefinite("(S3) cannot be confirmed")
        return self.all[bisect_left(self._ends, y.low) - 1 : bisect_right(self._ends, y.high)]
