"""The NT scaling (3.4) and (3.5) for stacks of equal cones. benchmarks/copies.py shows its gain on `cones`.

A scaling is an automorphism G of the cone with x = Gv and Gᵀs = v, so that GGᵀ = P(w). Only G needs many
digits. Near the central path v is well conditioned whatever x and s are, so doubles serve in the scaled
space. Every array has one row for each cone of the stack. Leaving the cone raises `numpy.linalg.LinAlgError`.
"""

from typing import Protocol

import numpy as np
from numpy.linalg import LinAlgError

from aetcheck.solver.arrays import Array, Congruence, like, midpoints, multiply
from aetcheck.solver.cholesky import cholesky
from aetcheck.solver.stacks import dot, reflect, triangle


class StackScaling(Protocol):
    eigenvalues: Array
    w: Array

    def __init__(self, x: Array, s: Array) -> None: ...

    def unscale(self, d: Array) -> Array:
        """Gd."""

    def scale(self, s: Array) -> Array:
        """Gᵀs."""

    def scale_all(self, s: Array) -> Array:
        """The same in doubles, for many s along a first axis."""

    def element(self, eigenvalues: Array) -> Array:
        """The element with these eigenvalues in the frame of v."""

    def quotient(self, a: Array, b: Array) -> Array:
        """The d with v∘d = a∘b."""

    def products(self, x: Array, s: Array) -> Array:
        """The eigenvalues of P(x)^½ s, for doubles."""


def _positive(a: Array) -> Array:
    a = midpoints(a)
    if not (a > 0).all():
        raise LinAlgError("the point is not inside the cone")
    return a


class OrthantScaling:
    def __init__(self, x: Array, s: Array) -> None:
        self.eigenvalues = np.sqrt(_positive((x * s).astype(float)))
        self.w = _positive(x / like(x, self.eigenvalues))

    def unscale(self, d: Array) -> Array:
        return np.asarray(self.w * d)

    scale = unscale

    def scale_all(self, s: Array) -> Array:
        return np.asarray(self.w.astype(float) * s)

    def element(self, eigenvalues: Array) -> Array:
        return eigenvalues

    def quotient(self, a: Array, b: Array) -> Array:
        return np.asarray(a * b / self.eigenvalues)

    def products(self, x: Array, s: Array) -> Array:
        return np.asarray(_positive(x) * s)


def _determinant(a: Array) -> Array:
    _positive(a[:, 0])
    return _positive(dot(a, reflect(a)))


class LorentzScaling:
    """P(a) = 2aaᵀ − J where det a = 1. G is β·P(u), and w is β·u²."""

    def __init__(self, x: Array, s: Array) -> None:
        x_size, s_size = np.sqrt(_determinant(x)), np.sqrt(_determinant(s))
        x_unit, s_unit = x / x_size, s / s_size
        w = midpoints((x_unit + reflect(s_unit)) / np.sqrt(2 * _positive(1 + dot(x_unit, s_unit))))
        self._u = np.concatenate([w[:, :1] + 1, w[:, 1:]], axis=1) / np.sqrt(2 * w[:, :1] + 2)
        self._beta = np.sqrt(x_size / s_size)
        self.w = self._beta * w
        self._v = v = self.scale(s).astype(float)
        radius = np.sqrt(dot(v[:, 1:], v[:, 1:]))
        self._axis = v[:, 1:] / np.where(radius > 0, radius, 1)
        self.eigenvalues = _positive(v[:, :1] + radius * [1, -1])

    def unscale(self, d: Array) -> Array:
        return np.asarray(self._beta * (2 * dot(self._u, d) * self._u - reflect(d)))

    scale = unscale

    def scale_all(self, s: Array) -> Array:
        u = self._u.astype(float)
        return np.asarray(self._beta.astype(float) * (2 * dot(u, s) * u - reflect(s)))

    def element(self, eigenvalues: Array) -> Array:
        high, low = eigenvalues[:, :1], eigenvalues[:, 1:]
        return np.concatenate([(high + low) / 2, (high - low) / 2 * self._axis], axis=1)

    def quotient(self, a: Array, b: Array) -> Array:
        v, rest = self._v, a[:, :1] * b[:, 1:] + b[:, :1] * a[:, 1:]
        first = (v[:, :1] * dot(a, b) - dot(v[:, 1:], rest)) / self.eigenvalues.prod(axis=1, keepdims=True)
        return np.concatenate([first, (rest - first * v[:, 1:]) / v[:, :1]], axis=1)

    def products(self, x: Array, s: Array) -> Array:
        mean, product = dot(x, s), _determinant(x) * _determinant(s)
        high = mean + np.sqrt(np.maximum(mean * mean - product, 0))
        return np.concatenate([high, product / high], axis=1)


class SemidefiniteScaling:
    """With X = LLᵀ and LᵀSL = QΛ²Qᵀ, G is the congruence by LQΛ^(−½), and v = Λ is diagonal."""

    def __init__(self, x: Array, s: Array) -> None:
        self._rows, self._columns, self._full = triangle(x.shape[1])
        L = cholesky(x[:, self._full])
        squares, Q = np.linalg.eigh(Congruence(L)(s[:, self._full], transposed=True).astype(float))
        self.eigenvalues = np.sqrt(_positive(squares))
        G = midpoints(multiply(L, like(x, Q / np.sqrt(self.eigenvalues)[:, None, :])))
        self.w = self._packed(multiply(G, G.swapaxes(1, 2)))
        self._G, self._by_G = G, Congruence(G)

    def _packed(self, matrices: Array) -> Array:
        return matrices[..., self._rows, self._columns]

    def unscale(self, d: Array) -> Array:
        return self._packed(self._by_G(d[:, self._full]))

    def scale(self, s: Array) -> Array:
        return self._packed(self._by_G(s[:, self._full], transposed=True))

    def scale_all(self, s: Array) -> Array:
        image, used = np.zeros_like(s), np.nonzero(s.any(axis=2))
        G = self._G.astype(float)[used[1] if len(self._G) > 1 else 0]
        image[used] = self._packed(G.swapaxes(-1, -2) @ s[used][:, self._full] @ G)
        return image

    def element(self, eigenvalues: Array) -> Array:
        return np.asarray(eigenvalues[:, self._rows] * (self._rows == self._columns))

    def quotient(self, a: Array, b: Array) -> Array:
        ab = a[:, self._full] @ b[:, self._full]
        sums = self.eigenvalues[:, :, None] + self.eigenvalues[:, None, :]
        return self._packed((ab + ab.swapaxes(1, 2)) / sums)

    def products(self, x: Array, s: Array) -> Array:
        L = np.linalg.cholesky(x[:, self._full])
        return np.linalg.eigvalsh(L.swapaxes(1, 2) @ s[:, self._full] @ L)


SCALINGS: dict[str, type[StackScaling]] = {
    "nonnegative": OrthantScaling,
    "lorentz": LorentzScaling,
    "psd": SemidefiniteScaling,
}
