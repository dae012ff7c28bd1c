"""Cholesky factors: of stacks of small matrices, and of one large sparse matrix.

They are much faster than `Arithmetic.cholesky`, which needs no numpy: see benchmarks/copies.py. All of them
raise `numpy.linalg.LinAlgError` if a pivot is not positive.
"""

import heapq
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError

from aetcheck.solver.arrays import Array, from_matrix, midpoints, to_matrix

_PANEL = 24
# FLINT's product is four times as fast once all sizes are above 60, which repays wide panels from this order.
_WIDE_PANEL, _LARGE_ORDER = 62, 240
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


class Level:
    """Sparse columns of which none changes another, so that one operation on arrays serves them all.

    Their entries are in these `rows`. Each has its `owner` among the `pivots`.
    """

    def __init__(self, pivots: list[int], columns: Sequence[Array]) -> None:
        lengths = [len(columns[j]) for j in pivots]
        self.pivots, self.rows = np.array(pivots), np.concatenate([columns[j] for j in pivots])
        self.owner = np.repeat(np.arange(len(pivots)), lengths)
        starts = accumulate(lengths, initial=0)
        # The pairs of entries of one column that meet on or below the diagonal.
        self.pairs = np.hstack(
            [np.add(np.tril_indices(n), start) for n, start in zip(lengths, starts, strict=False)]
        )


def levels(columns: Sequence[Array]) -> list[Level]:
    """The sparse columns of `minimum_degree`, by their height in the elimination tree."""
    height = [0] * len(columns)
    members: dict[int, list[int]] = {}
    for j, below in enumerate(columns):
        members.setdefault(height[j], []).append(j)
        if len(below) and (parent := below[0]) < len(columns):
            height[parent] = max(height[parent], height[j] + 1)
    return [Level(members[k], columns) for k in sorted(members)]


class DoubleFactor:
    """Solves with a positive definite matrix of doubles, of which only the lower triangle is read."""

    def __init__(self, H: Array) -> None:
        # numpy has no triangular solve, and scipy takes longer to import than a small program to solve.
        L = self._L = np.linalg.cholesky(H)
        parts = (slice(start, start + _PANEL) for start in range(0, len(H), _PANEL))
        self._panels = [(part, np.linalg.inv(L[part, part].T)) for part in parts]

    def solve(self, r: Array) -> Array:
        L, r = self._L, r.copy()
        for part, inverse in self._panels:
            r[part] = (r[part] - L[part, : part.start] @ r[: part.start]) @ inverse
        for part, inverse in reversed(self._panels):
            r[part] = inverse @ r[part]
            r[: part.start] -= r[part] @ L[part, : part.start]
        return r


class ArbFactor:
    """The same for Arb numbers: first the `levels` of the sparse columns, then dense panels."""

    def __init__(self, H: Array, levels: Sequence[Level]) -> None:
        self._levels = [(level, *self._eliminate(H, level)) for level in levels]
        self._panels: list[tuple[int, int, Any, Any]] = []
        first, order = sum(len(level.pivots) for level in levels), len(H)
        dense = order - first
        count = dense // _WIDE_PANEL if dense >= _LARGE_ORDER else -(-dense // _PANEL)
        edges = np.linspace(first, order, count + 1).round().astype(int).tolist()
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
    def _eliminate(H: Array, level: Level) -> tuple[Array, Array]:
        pivots = midpoints(H[level.pivots, level.pivots])
        if not (pivots > 0).all():
            raise LinAlgError("a pivot is not positive")
        entries = H[level.rows, level.pivots[level.owner]]
        ratios = entries * (1 / pivots)[level.owner]
        i, k = level.pairs
        np.subtract.at(H, (level.rows[i], level.rows[k]), entries[i] * ratios[k])
        return pivots, ratios

    def solve(self, r: Array) -> Array:
        r = r.copy()
        for level, _, ratios in self._levels:
            np.subtract.at(r, level.rows, ratios * r[level.pivots][level.owner])
        forward = []
        for start, end, inverse, below in self._panels:
            forward.append((to_matrix(r[None, start:end]) * inverse).mid())
            r[end:] -= from_matrix(below * forward[-1].transpose())[:, 0]
        for start, end, inverse, below in reversed(self._panels):
            rest = (forward.pop() - to_matrix(r[None, end:]) * below).mid()
            r[start:end] = from_matrix(inverse * rest.transpose())[:, 0]
        for level, pivots, ratios in reversed(self._levels):
            mine = r[level.pivots] / pivots
            np.subtract.at(mine, level.owner, ratios * r[level.rows])
            r[level.pivots] = mine
        return midpoints(r)
