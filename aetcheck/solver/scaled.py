"""The scaled space (3.5) at one point of the self-dual embedding, in doubles.

The scale is the point's own μ = ⟨x, s⟩/r, so the squares of the eigenvalues of v have the mean 1. Whatever
shows that the point's precision is too low raises `numpy.linalg.LinAlgError`.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.linalg import LinAlgError

from aetcheck.solver.arrays import DOUBLE, Array, like, midpoints
from aetcheck.solver.scaling import SCALINGS, StackScaling
from aetcheck.solver.system import Point, System

# How far from 0 the ⟨dx, ds⟩ of this skew-symmetric problem may come out, against ‖dx + ds‖².
_SKEWNESS = 1e-6
# How far a step may miss the equations, against the μ that it reaches.
_DRIFT = 1e-3
# With a scaled row this near to the span of the others, doubles leave about three digits of a projection.
# The tangent of an arc needs more than its further terms.
_LEAST_SINE, _LEAST_SINE_FOR_TANGENT = 1e-12, 1e-8


class Scaled:
    def __init__(self, point: Point) -> None:
        self.point = point
        stacks, s = point.data.pattern.stacks, point.s / point.mu
        self._parts = [
            (SCALINGS[cone.type](point.x[index], s[index]), index) for cone, index in stacks.items()
        ]
        self.eigenvalues = np.concatenate([scaling.eigenvalues.ravel() for scaling, _ in self._parts])
        self.v = self.element(self.eigenvalues)
        self.weights = point.data.pattern.weights
        self.takes_shortcut, self._sine = False, 0.0

    def _blockwise(self, method: Callable[[StackScaling], Callable[..., Array]], *vectors: Array) -> Array:
        result = np.empty_like(vectors[0])
        for scaling, index in self._parts:
            result[index] = method(scaling)(*(vector[index] for vector in vectors))
        return result

    def element(self, eigenvalues: Sequence[float] | Array) -> Array:
        """The element with these eigenvalues in the frame of v."""
        result, start = np.empty(len(self.point.x)), 0
        for scaling, index in self._parts:
            mine = np.asarray(eigenvalues[start : (start := start + scaling.eigenvalues.size)])
            result[index] = scaling.element(mine.reshape(scaling.eigenvalues.shape))
        return result

    def quotient(self, a: Array, b: Array) -> Array:
        """The d with v∘d = a∘b."""
        return self._blockwise(lambda scaling: scaling.quotient, a, b)

    def products(self, dx: Array, ds: Array) -> Array | None:
        """The eigenvalues of P(v + dx)^½(v + ds), or None outside the cone."""
        x, s = self.v + dx, self.v + ds
        try:
            return np.concatenate([scaling.products(x[at], s[at]).ravel() for scaling, at in self._parts])
        except LinAlgError:
            return None

    @cached_property
    def _system(self) -> System:
        w = np.empty_like(self.point.x)
        for scaling, index in self._parts:
            w[index] = scaling.w
        return System(self.point, w)

    def _eta(self, p: Array) -> float:
        return float(-(self.v * self.weights) @ p / self.point.data.rank)

    def _right_side(self, p: Array) -> tuple[Array, Array]:
        R = self._blockwise(lambda scaling: scaling.unscale, like(self.point.x, p))
        return R, like(R, np.array([self._eta(p)]))

    def _scaled_slack(self, slack: Array) -> Array:
        return self._blockwise(lambda scaling: scaling.scale, slack).astype(float)

    def solve(self, p: Array, keeps_gap: bool = False) -> tuple[Array, Array]:
        """The dx and ds of (3.6) with dx + ds = p. `keeps_gap` promises that ⟨v, p⟩ = 0."""
        if self.takes_shortcut and (keeps_gap or self._sine > _LEAST_SINE_FOR_TANGENT):
            ds = self._shortcut(p)
            if not keeps_gap:
                slack, growth = self._system.slack_by_eta()
                by_eta = self._scaled_slack(slack) + float(growth[0]) * self._by_tau
                ds += self._eta(p) * by_eta
        else:
            R, eta = self._right_side(p)
            ds = self._scaled_slack(self._system.solve(R, None if keeps_gap else eta)[1])
        if not abs(((p - ds) * self.weights) @ ds) <= _SKEWNESS * (p @ p):
            raise LinAlgError("the Newton system has lost its digits")
        return p - ds, ds

    def try_shortcut(self, sigma: float) -> None:
        """From now on, solve in doubles, where that is cheap, and accurate enough for a step to σ."""
        pattern = self.point.data.pattern
        if self.point.data.bits == DOUBLE or pattern.dense_adjoint is None:
            return
        B = np.empty_like(pattern.dense_adjoint)
        for scaling, index in self._parts:
            B[:, index] = scaling.scale_all(pattern.dense_adjoint[:, index])
        B *= np.sqrt(self.weights)
        self._basis, R = np.linalg.qr((B / np.linalg.norm(B, axis=1, keepdims=True)).T)
        self._sine = float(abs(R.diagonal()).min(initial=1))
        self.takes_shortcut = self._sine * sigma**0.5 > _LEAST_SINE

    @cached_property
    def _by_tau(self) -> Array:
        t = self._scaled_slack(self._system.slack_by_tau())
        t[-1] = -self.v[-1]
        return t

    def _shortcut(self, p: Array) -> Array:
        """For Δτ = 0, ds is the projection of p on the scaled rows of A and on κ. ⟨dx, ds⟩ = 0 fixes Δτ.

        The condition of those rows is only the root of that of the Schur complement.
        """
        root = np.sqrt(self.weights)
        t = self._by_tau * root
        ds = self._basis @ (p * root @ self._basis)
        ds[-1] = p[-1]
        return np.asarray((ds + (p * root - 2 * ds) @ t / (t @ t) * t) / root)

    def moved(self, p: Array) -> Point:
        """The point after the step with dx + ds = p, with all the digits that keep it in the embedding."""
        point = self.point
        R, eta = self._right_side(p)
        changes = zip((point.x, point.s, point.y), self._system.direction(R, eta), strict=True)
        after = Point(point.data, *(midpoints(value + change) for value, change in changes))
        drift = (after.residuals[0] - (1 - eta) * point.residuals[0]) / after.mu
        if not np.abs(drift.astype(float)).max(initial=0) <= _DRIFT:
            raise LinAlgError("the step has left the equations")
        return after
