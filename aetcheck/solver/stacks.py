"""Stacks of equal cones, and the quadratic representation P(w) on them. An array has a row for each cone."""

from copy import copy
from functools import cache
from typing import Any

import numpy as np

from aetcheck.cones.cone import Cone
from aetcheck.solver.arrays import Array, Congruence, Sparse


def stacks(cones: list[Cone]) -> dict[Cone, Array]:
    """For each kind and size of cone, the coordinates of all such blocks."""
    starts: dict[Cone, list[int]] = {}
    start = 0
    for cone in cones:
        starts.setdefault(cone, []).append(start)
        start += cone.dimension
    return {cone: np.add.outer(first, np.arange(cone.dimension)) for cone, first in starts.items()}


@cache
def triangle(dimension: int) -> tuple[Array, Array, Array]:
    """The row and column of each coordinate of a symmetric matrix, and the coordinate of each entry."""
    order = int((2 * dimension) ** 0.5)
    rows, columns = np.triu_indices(order)
    coordinate = np.empty((order, order), dtype=int)
    coordinate[rows, columns] = coordinate[columns, rows] = np.arange(dimension)
    return rows, columns, coordinate


def dot(a: Array, b: Array) -> Array:
    return np.asarray((a * b).sum(axis=-1, keepdims=True))


def reflect(a: Array) -> Array:
    return np.concatenate([a[..., :1], -a[..., 1:]], axis=-1)


class _Orthant:
    """`apply` is P(w). `entries` are twice those of P(w)D⁻¹, where D has the weights of the inner product."""

    def __init__(self, w: Array) -> None:
        self._squares = w * w

    def apply(self, s: Array) -> Array:
        return np.asarray(self._squares * s)

    def entries(self, block: Array, e: Array, f: Array) -> Array:
        return np.asarray(2 * self._squares[block, 0])


class _Lorentz:
    """P(w) = 2wwᵀ − det(w)·J."""

    def __init__(self, w: Array) -> None:
        self._w, self._determinant = w, dot(w, reflect(w))

    def apply(self, s: Array) -> Array:
        return np.asarray(2 * dot(self._w, s) * self._w - self._determinant * reflect(s))

    def entries(self, block: Array, e: Array, f: Array) -> Array:
        J = np.where(e == f, np.where(e == 0, 1, -1), 0)
        return np.asarray(2 * self._w[block, e] * self._w[block, f] - self._determinant[block, 0] * J)


class _Semidefinite:
    """P(W)S = WSW."""

    def __init__(self, w: Array) -> None:
        self._rows, self._columns, self._full = triangle(w.shape[1])
        self._W = w[:, self._full]
        self._by_W = Congruence(self._W)

    def apply(self, s: Array) -> Array:
        return self._by_W(s[:, self._full])[:, self._rows, self._columns]

    def extended(self, Vt: Sparse) -> "_Semidefinite":
        """With the `entries` of [I V]ᵀW[I V]. The rows of Vᵀ are for one block after another."""

        def times_Vt(X: Array) -> Array:
            return (Vt @ X.reshape(-1, X.shape[2])).reshape(len(X), -1, X.shape[2])

        twin, top = copy(self), np.concatenate([self._W, times_Vt(self._W).swapaxes(1, 2)], axis=2)
        twin._W = np.concatenate([top, times_Vt(top)], axis=1)
        return twin

    def entries(self, block: Array, e: Array, f: Array) -> Array:
        """Here e and f number the entries of the whole square."""
        W = self._W
        (p, q), (r, s) = np.divmod(e, W.shape[1]), np.divmod(f, W.shape[1])
        return np.asarray(W[block, p, r] * W[block, q, s] + W[block, p, s] * W[block, q, r])


_QUADRATICS: dict[str, Any] = {"nonnegative": _Orthant, "lorentz": _Lorentz, "psd": _Semidefinite}


class QuadraticMap:
    """P(w) on whole vectors. `parts` has it for each stack."""

    def __init__(self, w: Array, stacks: dict[Cone, Array]) -> None:
        self._indices = list(stacks.values())
        self.parts = [_QUADRATICS[cone.type](w[index]) for cone, index in stacks.items()]

    def __call__(self, s: Array) -> Array:
        image = np.empty_like(s)
        for part, index in zip(self.parts, self._indices, strict=True):
            image[index] = part.apply(s[index])
        return image
