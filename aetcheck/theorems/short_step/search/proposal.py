"""Pairs τ = 1/(a + bκ) and θ = 1/((c + dκ)√n) with plain numbers, the best first.

A pair is as good as the share that it reaches, at each κ, of the largest θ√n that any τ allows there.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from aetcheck.core.exact import rounded
from aetcheck.formula.tree import HALF, Expr, number
from aetcheck.theorems.short_step.claim import KAPPA, N, StepClaim
from aetcheck.theorems.short_step.search.model import FloatBound, Floats
from aetcheck.theorems.short_step.search.scan import kappas, parameter

_MARGIN, _SPARE = 0.02, 0.96  # in δ⁺/τ and in θ; with less, a proof takes many cells
_NOT_WHOLE = 0.94  # a number that is not whole must gain more than this costs
_LEADING = [Fraction(k, 10) for k in (10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90)]
Line = tuple[Fraction, Fraction]  # a and b, or c and d


def _reciprocal(a: Fraction, b: Fraction) -> Expr:
    scale = math.lcm(a.denominator, b.denominator)
    return scale / Expr("add", None, (number(a * scale), b * scale * KAPPA)) if b else number(1 / a)


def _plainness(*lines: Line) -> float:
    scales = (math.lcm(*(x.denominator for x in line)) for line in lines)
    return math.prod(_NOT_WHOLE ** min(math.log2(scale), 2) for scale in scales)


def _near(x: float, ratio: float) -> list[Fraction]:
    decades = range(math.floor(math.log10(x / ratio)), math.ceil(math.log10(x * ratio)))
    return [y for k in decades for m in _LEADING if x / ratio <= (y := m * Fraction(10) ** k) <= x * ratio]


def _above(x: float) -> set[Fraction]:
    """Plain numbers from x on."""
    if x <= 0:
        return {Fraction(0)}
    close = rounded(Fraction(x), 2, "up")
    return {Fraction(math.ceil(close)), Fraction(math.ceil(2 * close), 2) if x > 1 else close}


class Proposer:
    """`claim` has the region, and whichever of τ and θ is given."""

    def __init__(self, claim: StepClaim, model: FloatBound) -> None:
        first = claim.region.first
        self.claim, self.model, self._kappas = claim, model, kappas(claim.region)
        some = first, first + 1, 2 * first + 2, 10 * first, 300 * first, 10**12 * first
        self._ranks = [n for n in some if n <= claim.region.last]
        self.n, self.kappa = np.array(self._ranks, float), np.array(self._kappas, float)

    def _given(self, name: str, e: Expr) -> Floats:
        return np.array([[parameter(name, e, n, kappa) for n in self._ranks] for kappa in self._kappas])

    def _ratio(self, tau: Floats, theta: Floats) -> Floats:
        """The last two axes are for κ and n. The result is the worst over n."""
        return np.asarray(self.model.estimate(tau, theta, self.n, self.kappa[:, None]).ratio.max(-1))

    def frontier(self, taus: Floats) -> Floats:
        """The largest θ√n that the bound allows with each constant τ, or 0."""
        return np.asarray(self._largest(taus[:, None, None] + 0 * self.kappa[:, None], 0, 1).min(-1))

    def _largest(self, tau: Floats, margin: float = _MARGIN, spare: float = _SPARE) -> Floats:
        """The largest θ√n for each τ and κ, or 0."""
        low = tau.min(-1) / self.model.unit * 1e-5
        high, found = low * 0 + self.n[0] ** 0.5, np.zeros(low.shape, bool)
        for _ in range(13):
            middle = np.sqrt(low * high)
            fine = self._ratio(tau, middle[..., None] / np.sqrt(self.n)) <= self.model.below(margin)
            low, high, found = np.where(fine, middle, low), np.where(fine, high, middle), found | fine
        return np.where(found, low * spare, 0)

    def _taus(self, theta: Expr | None) -> Iterator[tuple[Line, Floats, Floats]]:
        """Each a and b, with their merit at each κ and the best merit there: θ√n, or τ/δ⁺ if θ is given."""
        for scale in (1, 1e-3, 1e-6):
            sizes = np.geomspace(0.002, 3, 36)[:, None] * scale * self.model.unit
            tau = (sizes / (1 + 2 * abs(self.model.slope) * self.kappa))[..., None]
            merit = self._largest(tau) if theta is None else 1 / self._ratio(tau, self._given("θ", theta))
            if (best := merit.max(0)).min() > 0:
                break
        else:
            return
        peak = 1 / tau[merit.argmax(0), range(len(self.kappa)), 0]
        slopes = [
            Fraction(0),
            *(_near(max(peak[-1] - peak[0], peak[0] / 9) / self.kappa[-1], 4) if self.kappa[-1] else []),
        ]
        for a, b in product(_near(peak[0], 3), slopes):
            at = np.log(1 / (float(a) + float(b) * self.kappa))
            found = [np.interp(x, np.log(tau[:, k, 0]), merit[:, k], 0, 0) for k, x in enumerate(at)]
            yield (a, b), np.array(found), best

    def _thetas(self, largest: Floats, best: Floats) -> Iterator[tuple[float, Line]]:
        """Each c and d that stay below `largest`, with their worth."""
        if largest.min() > 0:
            for c in {c for more in (1, 1.1, 1.25, 1.5) for c in _above(more / largest[0])}:
                for d in _above(max((1 / largest[1:] - float(c)) / self.kappa[1:], default=0)):
                    shares = 1 / (float(c) + float(d) * self.kappa) / best
                    yield float(shares.min() + shares.mean()), (c, d)

    def _with_theta(self, claim: StepClaim, line: Line) -> StepClaim:
        return replace(claim, theta=_reciprocal(*line) * N**-HALF)

    def pairs(self) -> Iterator[StepClaim]:
        found = [
            (worth * _plainness(tau, theta), tau, theta)
            for tau, largest, best in self._taus(None)
            for worth, theta in self._thetas(largest, best)
        ]
        # Among equals, the widest neighbourhood comes first.
        for _, tau, theta in sorted(found, key=lambda row: (-row[0], row[1])):
            yield self._with_theta(replace(self.claim, tau=_reciprocal(*tau)), theta)

    def for_tau(self) -> Iterator[StepClaim]:
        largest = self._largest(self._given("τ", self.claim.tau))
        if largest.min() > 0 and largest[-1] * (1 + self.kappa[-1]) > largest[0] * 1e-3:
            for _, line in sorted(
                ((-w * _plainness(line), line) for w, line in self._thetas(largest, largest))
            ):
                yield self._with_theta(self.claim, line)
        # A τ that falls faster than 1/κ, or with n, takes θ with it.
        for c in _near(3 * self.model.unit, 30):
            yield replace(self.claim, theta=self.claim.tau / c * N**-HALF)

    def for_theta(self) -> Iterator[StepClaim]:
        found = [(merit.min(), line) for line, merit, _ in self._taus(self.claim.theta)]
        for _, line in sorted(found, key=lambda row: (-min(row[0] - 1, 0.2) * _plainness(row[1]), row[1])):
            yield replace(self.claim, tau=_reciprocal(*line))
