"""Cholesky factors: of stacks of small matrices, and of one large sparse matrix.

They are much faster than `Arithmetic.cholesky`, which needs no numpy: see benchmarks/copies.py. All of them
raise `numpy.linalg.LinAlgError` if a pivot is not positive.
"""

import heapq
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from scipy.linalg import lapack

from aetcheck.solver.arrays import Array, from_matrix, midpoints, to_matrix

_PANEL = 28
# A column that is fuller than this is cheaper in FLINT's dense product than entry by entry.
_DENSE_SHARE = 0.3


def cholesky(A: Array) -> Array:
    """The lower factors of a stack of matrices."""
    if A.dtype != object:
        return np.linalg.cholesky(A)
    L = np.zeros(A.shape, dtype=object)
    for j in range(A.shape[1]):
        column = A[:, j:, j] - (L[:, j:, :j] @ L[:, j, :j, None])[:, :, 0] if j else A[:, :, 0]
        pivots = midpoints(column[:, :1])
        if not (pivots > 0).all():
            raise LinAlgError("a pivot is not positive")
        L[:, j:, j] = column * (1 / np.sqrt(pivots))
    return L


def minimum_degree(order: int, cliques: Iterable[set[int]]) -> tuple[list[int], list[Array]]:
    """An order of elimination for a matrix that is a sum of dense `cliques`, and its sparse columns.

    Item j of the second list holds the places below the diagonal of column j of the factor, in the new order.
    The list ends where the rest of the factor is best treated as dense. A test shows that scipy's
    Cuthill–McKee order costs more; its other orders come only with a numerical LU.
    """
    neighbours: dict[int, set[int]] = {i: {i} for i in range(order)}
    for clique in cliques:
        for i in clique:
            neighbours[i] |= clique
    queue = sorted((len(adjacent), i) for i, adjacent in neighbours.items())
    eliminated: dict[int, set[int]] = {}
    while queue:
        degree, i = heapq.heappop(queue)
        if i in eliminated or degree != len(neighbours[i]):
            continue
        if degree > _DENSE_SHARE * len(neighbours):
            break
        eliminated[i] = neighbours.pop(i) - {i}
        for j in eliminated[i]:
            neighbours[j] |= eliminated[i]
            neighbours[j].remove(i)
            heapq.heappush(queue, (len(neighbours[j]), j))
    sequence = [*eliminated, *neighbours]
    place = {i: k for k, i in enumerate(sequence)}
    return sequence, [
        np.array(sorted(place[j] for j in adjacent), dtype=int) for adjacent in eliminated.values()
    ]


class DoubleFactor:
    """Solves with a positive definite matrix of doubles, of which only the lower triangle is read."""

    def __init__(self, H: Array) -> None:
        self._L, failed = lapack.dpotrf(H, lower=True)
        if failed:
            raise LinAlgError("a pivot is not positive")

    def solve(self, r: Array) -> Array:
        solution: Array = lapack.dpotrs(self._L, r, lower=True)[0] if len(r) else r
        return solution


class ArbFactor:
    """The same for Arb numbers: first the sparse columns of `minimum_degree`, then dense panels."""

    def __init__(self, H: Array, sparse: Sequence[Array]) -> None:
        self._sparse = sparse
        self._columns = [self._eliminate(H, j, below) for j, below in enumerate(sparse)]
        self._panels: list[tuple[int, int, Any, Any]] = []
        first, order = len(sparse), len(H)
        edges = np.linspace(first, order, -(-(order - first) // _PANEL) + 1).round().astype(int).tolist()
        for start, end in pairwise(edges):
            panel = H[start:, start:end]
            if start > first:
                left = to_matrix(H[start:, first:start]) * to_matrix(H[start:end, first:start].T)
                panel = panel - from_matrix(left)
            L = to_matrix(cholesky(panel[None, : end - start])[0])
            # An upper triangle needs no row exchanges, which would spoil a graded matrix.
            inverse = L.transpose().solve(to_matrix(np.eye(end - start)), algorithm="approx")
            below = (to_matrix(panel[end - start :]) * inverse).mid()
            H[end:, start:end] = from_matrix(below)
            self._panels.append((start, end, inverse, below))

    @staticmethod
    def _eliminate(H: Array, j: int, below: Array) -> tuple[Any, Array]:
        pivot = H[j, j].mid()
        if not pivot > 0:
            raise LinAlgError("a pivot is not positive")
        column = H[below, j]
        ratios = column * (1 / pivot)
        i, k = np.nonzero(below[:, None] >= below)
        H[below[i], below[k]] -= column[i] * ratios[k]
        return pivot, ratios

    def solve(self, r: Array) -> Array:
        r = r.copy()
        columns = list(enumerate(zip(self._sparse, self._columns, strict=True)))
        for j, (places, (_, ratios)) in columns:
            r[places] -= ratios * r[j : j + 1]
        forward = []
        for start, end, inverse, below in self._panels:
            forward.append((to_matrix(r[None, start:end]) * inverse).mid())
            r[end:] -= from_matrix(below * forward[-1].transpose())[:, 0]
        for start, end, inverse, below in reversed(self._panels):
            rest = (forward.pop() - to_matrix(r[None, end:]) * below).mid()
            r[start:end] = from_matrix(inverse * rest.transpose())[:, 0]
        for j, (places, (pivot, ratios)) in reversed(columns):
            r[j] = r[j] / pivot - ratios.dot(r[places])
        return midpoints(r)
