"""Conditions (S1) to (S6) of proofs/short-step.md on one cell, in the symbols of its section on cells.

Everything is divided by τ², so a full step keeps δ ≤ τ if its `total` is at most 1.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from aetcheck.core.rational import Exact
from aetcheck.formula.tree import HALF, ONE, ZERO, Expr, substitute, symbol
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.boxes import Box
from aetcheck.prover.check.spans import Span
from aetcheck.theorems.short_step.claim import FULL_STEP, KAPPA, N, Region, StepClaim
from aetcheck.theorems.short_step.parts import Partition

_K = symbol("K")  # 1 + κ


class Stage(NamedTuple):
    """One step of an iteration. Z/τ is `spread` times a number that depends on p and σ."""

    predicts: bool
    g: Expr
    gamma: Expr
    spread: Expr


class Parabola(NamedTuple):
    """a·ϱ² + 2b·ϱ + c, for ϱ from `low` to `high`, or from `low` on."""

    a: Exact
    b: Exact
    c: Exact
    low: Exact
    high: Exact | None

    def greatest(self, multiplier: Exact) -> Exact:
        """With λϱ² taken off."""
        a, b, c = self.a - multiplier, self.b, self.c
        if a < 0:
            points = [max(self.low, -b / a if self.high is None else min(-b / a, self.high))]
        elif self.high is None:
            raise Indefinite("(S5) cannot be confirmed")
        else:
            points = [self.low, self.high]
        return max((a * rho + 2 * b) * rho + c for rho in points)


@dataclass(frozen=True)
class StepBound:
    """The left side of (S6), but for the choice of λ."""

    parabolas: list[Parabola]
    radius: Exact
    fall: Exact

    def total(self, multiplier: Exact) -> Exact:
        return max(p.greatest(multiplier) for p in self.parabolas) + multiplier * self.radius**2 + self.fall


@lru_cache(64)
def _in_k(claim: StepClaim) -> tuple[Expr, Expr, tuple[Stage, ...]]:
    tau, theta = (substitute(e, {KAPPA: _K - 1}, tidy=False) for e in (claim.tau, claim.theta))
    weight, g = 4 * _K - 3, 1 / (1 - theta)
    if claim.method == FULL_STEP:
        return tau, theta, (Stage(False, g, theta * g, weight * tau * g),)
    gamma = theta**2 * g / 4
    corrector = Stage(False, ONE, ZERO, weight * tau)
    return tau, theta, (corrector, Stage(True, 1 + gamma, gamma, weight * gamma * N / tau))


class OnCell:
    """Each method raises Indefinite, with the condition that it cannot confirm."""

    def __init__(self, claim: StepClaim, parts: Partition, cell: Region) -> None:
        self._tau, theta, self.stages = _in_k(claim)
        last = cell.last if isinstance(cell.last, float) else Fraction(cell.last)
        sides = {N: (Fraction(cell.first), last), _K: (1 + cell.low, 1 + cell.high)}
        for mean_value in (False, True):
            self._box = Box(sides, mean_value)
            if all(map(self._box.is_positive, (self._tau, theta, 1 - theta))):
                break
        else:
            raise Indefinite("τ > 0 and 0 < θ < 1 cannot be confirmed")
        self.tau, self._parts = self._enclose(self._tau), parts
        if not parts.rim > self.tau.high:
            raise Indefinite("(S0) cannot be confirmed")

    def _enclose(self, e: Expr) -> Span:
        return self._box.enclose(e).rounded()

    def bound(self, stage: Stage, R: Exact) -> StepBound:
        """For a step from δ ≤ Rτ."""
        tau, zero = self.tau, fmpq(0)
        g, gamma, lift, beta, h, unit = map(
            self._enclose,
            (
                stage.g,
                stage.gamma,
                stage.gamma / self._tau,
                stage.gamma * N**HALF / self._tau,
                N**-HALF,
                self._tau * N**-HALF,
            ),
        )
        J = [part for part in self._parts.all if part.size.low <= R * tau.high]
        slopes = [g * part.A[stage.predicts] for part in J]
        sizes = [Span(part.size.low, min(part.size.high, R * tau.high)) for part in J]
        shares = [Span(s.low / tau.high, min(s.high / tau.low, R) if tau.low > 0 else R) for s in sizes]
        images = [slope * size + gamma for slope, size in zip(slopes, sizes, strict=True)]  # X − 1

        m = min((slope * share).low for slope, share in zip(slopes, shares, strict=True)) + lift.low
        if stage.predicts:
            Z = 1 + R * unit.high * max(zero, *(part.A[1].high for part in J))
        else:
            Z = R * R * max(part.B for part in J)
        Z *= self._enclose(stage.spread).high
        least, lowest = tau * Span.point(m), tau * Span.point(m - Z)
        whole = [*images, least, lowest]
        c = self._quartic(Span(min(y.low for y in whole), max(y.high for y in whole)))

        def W(y: Span) -> Span:
            meeting = self._parts.meeting(y)
            plain = Span(min(part.W.low for part in meeting), max(part.W.high for part in meeting))
            return plain + Span.point(c) * y**2 if c else plain

        parabolas = []
        for slope, size, share, image in zip(slopes, sizes, shares, images, strict=True):
            tops = [top / by for top, by in ((size.high, unit.low), (share.high, h.low)) if by > 0]
            rho, V = (size.low / unit.high, min(tops, default=None)), W(image).high
            # For ϱ ≥ 0, gAϱ + β lies between two lines. The lower one matters only if it can be negative.
            for a, b in [(slope.high, beta.high), (slope.low, beta.low)][
                : 1 + (slope.low < 0 or beta.low < 0)
            ]:
                parabolas.append(Parabola(V * a * a, V * a * b, V * b * b, *rho))
        return StepBound(parabolas, R, max(W(lowest).high * (m - Z) ** 2 - W(least).low * m * m, zero))

    def _quartic(self, y: Span) -> Exact:
        needed = [part.quartic for part in self._parts.meeting(y)]
        if any(c is None for c in needed):
            raise Indefinite("(S4) cannot be confirmed")
        return max(c for c in needed if c is not None)
