"""The bound of proofs/short-step.md in floating point, for many τ, θ, n and κ at once. It only guides.

A point t is held as d = t − 1 or y = t² − 1, and σ with the sign of d, so that nothing cancels near 1.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aetcheck.core.errors import UndecidedError
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import ball
from aetcheck.prover.numeric import tree_arb, tree_float
from aetcheck.theorems.short_step.claim import FULL_STEP

Floats = NDArray[np.float64]
_OFFSETS = np.exp2(np.concatenate([np.arange(-44, -9, 0.5), np.arange(-9, 6, 1 / 16)]))
# |σ|/Δ is sampled below and above 1/√n, where all eigenvalues could be together.
_BELOW, _ABOVE, _WHOLE = np.linspace(0, 1, 7), np.geomspace(1, 30, 10), np.linspace(0, 1, 9)[1:]


def _outwards(p: Expr, sigma: Expr, side: int) -> Iterator[tuple[float, float, float]]:
    """d, p/d and |σ/d|, for as long as |σ| rises and p seems to have no pole."""
    at_p, at_sigma, before = tree_arb(p), tree_arb(sigma), (0.0, 0.0, 0.0)
    for d in _OFFSETS if side > 0 else -_OFFSETS / (1 + _OFFSETS):
        t = ball(1 + Fraction(d))
        found = float(d), float(at_p(t)), float(at_sigma(t))
        steady = found[1] * before[1] >= 0 and found[2] * before[2] >= 0
        if not (steady and abs(before[2]) < abs(found[2]) < 1e30 and abs(found[1]) < 1e30):
            return
        yield found[0], found[1] / d, abs(found[2] / d)
        before = found


@dataclass(frozen=True)
class Estimate:
    """δ⁺/τ by the bound, and the least and greatest t − 1 that I must hold."""

    ratio: Floats
    low: Floats
    high: Floats


class FloatBound:
    def __init__(self, p: Expr, sigma: Expr, method: str) -> None:
        left, right = (list(_outwards(p, sigma, side)) for side in (-1, 1))
        if min(len(left), len(right)) < 4 or not right[0][2] > right[3][2] / 1.5:
            raise UndecidedError("the bound needs p and σ to be analytic at t = 1, with σ′(1) ≠ 0")
        self.method, self.slope, self.unit, self._sigma_tree = method, right[0][1], right[0][2], sigma
        self.d, self._p, self._sigma = np.array([*reversed(left), *right]).T
        self.size, self._y = self.d * self._sigma, self.d * (2 + self.d)
        k = 1 + self._p / 2
        self._A = k * (2 + k * self.d) / self._sigma, (2 + self.d) / self._sigma
        self._W = (self._sigma / (2 + self.d)) ** 2
        # The c of F, for a range that reaches from 1 to each sample.
        curvature = np.gradient(np.gradient(self._W * self._y**2, self._y), self._y)
        needed = np.where(np.abs(self.d) > 1e-9, np.maximum(-curvature, 0) / (12 * self._y**2), 0)
        inner, outer = needed[: len(left)], needed[len(left) :]
        self._c = np.append(np.maximum.accumulate(inner[::-1])[::-1], np.maximum.accumulate(outer))

    def below(self, margin: float) -> float:
        """A δ⁺/τ that leaves this share of the margin that a tiny τ and θ would leave."""
        return 1 - margin * max(1 - abs(1 + self.slope / 2), 0)

    def offset(self, size: Any) -> Floats:
        """The d at which σ has this size, or else the last sample."""
        size = np.clip(size, self.size[0], self.size[-1])
        return np.asarray(size / np.interp(size, self.size, self._sigma))

    def p(self, d: Floats) -> Floats:
        return np.asarray(d * np.interp(d, self.d, self._p))

    def W(self, y: Any) -> Floats:
        return np.asarray(np.interp(y, self._y, self._W, np.inf, np.inf))

    def elsewhere(self, tau: float) -> float | None:
        """A t outside the window at which |σ| ≤ τ too, if one is seen."""
        sigma, (low, high) = tree_float(self._sigma_tree), 1 + self.offset(np.array([-tau, tau]) * 1.01)
        # Where the samples end first, the window may go on.
        low, high = low * (-tau * 1.01 > self.size[0]), high if tau * 1.01 < self.size[-1] else math.inf
        points = (m * 10.0**k for k in sorted(range(-6, 7), key=abs) for m in (1, 2, 5))
        return next((t for t in points if not low <= t <= high and abs(sigma(t)) < tau), None)

    def estimate(self, tau: Any, theta: Any, n: Any, kappa: Any) -> Estimate:
        tau, theta, n, kappa = (x[..., None] for x in np.broadcast_arrays(tau, theta, n, kappa))
        with np.errstate(all="ignore"):
            g, weight, one = 1 / (1 - theta), 1 + 4 * kappa, np.ones(tau.shape)
            if self.method == FULL_STEP:
                stages = [self._stage(0, tau, n, one, g, theta * g, weight * tau * g)]
            else:
                stages, gamma = [self._stage(0, tau, n, one, one, 0 * one, weight * tau)], theta**2 * g / 4
                eta = np.maximum(stages[0].ratio, 1e-9)[..., None]
                stages.append(self._stage(1, tau, n, eta, 1 + gamma, gamma, weight * gamma * n / tau))
            fine = (stages[-1].ratio >= 0) & (theta[..., 0] < 1)
            low, high = np.min([s.low for s in stages], 0), np.max([s.high for s in stages], 0)
            return Estimate(np.where(fine, stages[-1].ratio, np.inf), low, high)

    def _stage(
        self, predicts: int, tau: Floats, n: Floats, R: Floats, g: Floats, gamma: Floats, spread: Floats
    ) -> Estimate:
        h, count = n**-0.5, len(_BELOW)
        s = R * np.concatenate([h * _BELOW, np.minimum(h * _ABOVE, 1), np.maximum(h, _WHOLE)], -1)
        signed = np.concatenate([-s, s], -1)
        A = np.interp(signed * tau, self.size, self._A[predicts], np.nan, np.nan)
        e = g * A * signed + gamma / tau  # (X − 1)/τ
        if predicts:
            Z = spread * (1 + R * tau * h * A.max(-1, keepdims=True))
        else:
            B = np.interp(signed * tau, self.size, (self._p / self._sigma) ** 2 / 4)
            Z = spread * R * R * B.max(-1, keepdims=True)
        m = e.min(-1, keepdims=True)
        ends = tau * np.concatenate([m - Z, e.max(-1, keepdims=True)], -1)
        c = np.interp(ends, self._y, self._c).max(-1, keepdims=True)

        def F(e: Floats) -> Floats:
            return np.asarray((self.W(tau * e) + c * (tau * e) ** 2) * e * e)

        # The best λ gives the highest chord of H over s², at s² = R²/n.
        H = np.maximum(*np.split(F(e), 2, -1))
        a, b = s[..., :count, None] ** 2, s[..., None, count:] ** 2
        share = np.where(b > a, (a[..., -1:, :] - a) / (b - a), 0)
        chords = H[..., :count, None] + share * np.maximum(H[..., None, count:] - H[..., :count, None], 0)
        total = n[..., 0] * chords.max((-1, -2)) + np.maximum(F(m - Z) - F(m), 0)[..., 0]
        reach = np.concatenate([ends / (1 + np.sqrt(1 + ends)), self.offset(signed * tau)], -1)
        return Estimate(np.sqrt(np.where(total < math.inf, total, np.nan)), reach.min(-1), reach.max(-1))
