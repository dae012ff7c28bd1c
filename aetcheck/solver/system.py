"""The Newton system of the self-dual embedding, solved by its Schur complement.

A point is x = (u, τ), s = (t, κ) and y. Its residuals bτ − Au, cτ − Aᵀy − Dt and κ + cᵀu − bᵀy are those of
the start times ⟨x, s⟩/r. That is the embedding of Ye, Todd and Mizuno (1994), with its θ eliminated. So a
step that lowers the gap by the share η lowers the residuals by the same share. Rounding errors join the
residuals, and fall with them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import ctx

from aetcheck.solver.arrays import Array, at, like, midpoints
from aetcheck.solver.schur import Pattern, Schur
from aetcheck.solver.stacks import QuadraticMap
from aetcheck.solver.standard import Standard


class Data:
    """A standard form at one precision. τ and κ are one more coordinate, in which A and c are 0."""

    def __init__(self, standard: Standard, pattern: Pattern, bits: int) -> None:
        self.bits, self.pattern = bits, pattern
        self.schur = Schur(pattern, bits)
        self.b = at(bits, [standard.b[i] for i in pattern.sequence])
        self.c = at(bits, [*standard.c, 0])
        self.weights = like(self.c, pattern.weights.astype(float))
        self.gradient = self.c / self.weights
        self.rank = sum(cone.rank * len(index) for cone, index in pattern.stacks.items())


@dataclass(frozen=True)
class Point:
    """Use it inside `flint.ctx.workprec(data.bits)`."""

    data: Data
    x: Array
    s: Array
    y: Array

    @cached_property
    def mu(self) -> Array:
        """⟨x, s⟩/r. Scalars are arrays of one item, which numpy multiplies faster with arrays of objects."""
        with ctx.workprec(self.data.bits):
            return midpoints(np.array([(self.x * self.data.weights) @ self.s / self.data.rank]))

    @cached_property
    def residuals(self) -> tuple[Array, Array]:
        """bτ − Au and D⁻¹(cτ − Aᵀy) − t."""
        data, tau = self.data, self.x[-1:]
        dual = data.gradient * tau - data.schur.adjoint @ self.y - self.s
        dual[-1] = 0
        return midpoints(data.b * tau - data.schur.A @ self.x), midpoints(dual)

    def on_equations(self) -> "Point":
        """Less μ times the start. Its residuals are rounding errors, but it may lie outside the cones."""
        if not self.x[-1] > 2 * self.mu[0]:
            return self
        with ctx.workprec(self.data.bits):
            shift = self.mu * like(self.x, self.data.pattern.identity)
            return Point(self.data, midpoints(self.x - shift), midpoints(self.s - shift), self.y)


class System:
    """Δx + P(w)Δs/μ = R within the embedding, where μ is the point's own and P(w)s/μ = x.

    Δy is taken as Δy′ + y·Δτ/τ, which avoids a cancellation of order 1/μ². Then Δy′ and Δs are linear in R, η
    and Δτ/τ, and the equation of κ fixes the last of these.
    """

    def __init__(self, point: Point, w: Array) -> None:
        self._point, self._schur = point, point.data.schur
        self._P = QuadraticMap(w, point.data.pattern.stacks)
        self._factor = self._schur.factor(self._P)
        self._primal, dual = point.residuals
        weights, s = point.data.weights, point.s / point.mu
        dual = dual / point.mu
        slack, image = s + dual, self._P(dual)
        self._by_R, self._by_ds = slack * weights, image * weights
        slack[-1] = 0
        self._by_eta = self._part(self._primal + self._schur.A @ image, dual)
        self._by_tau = self._part(point.data.b * point.x[-1:] + self._schur.A @ self._P(slack), slack)
        self._slope = midpoints(self._by_tau[2] + self._by_R @ point.x)

    def slack_by_tau(self) -> Array:
        """What Δτ/τ = 1 adds to Δs/μ, but for κ."""
        return self._by_tau[1]

    def slack_by_eta(self) -> tuple[Array, Array]:
        """What η = 1 adds to Δs/μ at a fixed τ, and what it adds to Δτ/τ."""
        return self._by_eta[1], (self._point.data.rank - self._by_eta[2]) / self._slope

    def _part(self, right: Array, dual: Any) -> tuple[Array, Array, Array]:
        """Δy′/μ and Δs/μ for one right side, and what they add to the equation of κ."""
        dy = self._factor.solve(right)
        ds = dual - self._schur.adjoint @ dy
        return dy, ds, np.array([self._primal @ dy + self._by_ds @ ds])

    def solve(self, R: Array, eta: Array | None) -> tuple[Array, Array, Array]:
        """Δy′/μ, Δs/μ and Δτ/τ, where η = −⟨s, R⟩/⟨x, s⟩, or None if that is 0."""
        point = self._point
        dy, ds, known = self._part(-(self._schur.A @ R), 0)
        if eta is not None:
            dy, ds = dy + eta * self._by_eta[0], ds + eta * self._by_eta[1]
            known = known + eta * (self._by_eta[2] - point.data.rank)
        growth = midpoints((self._by_R @ R - known) / self._slope)
        ds = ds + growth * self._by_tau[1]
        ds[-1:] = (R[-1:] / point.x[-1:] - growth) * point.s[-1:] / point.mu
        return dy + growth * self._by_tau[0], ds, growth

    def direction(self, R: Array, eta: Array) -> tuple[Array, Array, Array]:
        """Δx, Δs and Δy."""
        point = self._point
        dy, ds, growth = self.solve(R, eta)
        dx = R - self._P(ds)
        dx[-1:] = growth * point.x[-1:]
        return dx, ds * point.mu, dy * point.mu + growth * point.y
