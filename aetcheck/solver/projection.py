"""The exact solution of sparse linear equations that keeps as many entries of a given point as it can.

Cheap pivots are taken one by one, and FLINT solves the dense rest. Floats choose large pivots, so that a
point that nearly solves the equations changes little.
"""

import math
from collections import deque
from collections.abc import Collection, Sequence

import numpy as np
from flint import fmpq, fmpq_mat, nmod_mat

from aetcheck.core.rational import Exact
from aetcheck.problems.elimination import Elimination
from aetcheck.problems.rational import ONE, ZERO, Terms, combine, log2

# Limits on Markowitz's count of the fill, in rounds. Past the last, FLINT's p-adic lifting is cheaper.
_FILLS = (0, 4, 16, 64, 256)
# A pivot is within this many bits of the largest entry of its row.
_THRESHOLD = 8
_PRIME = 2**61 - 1


class Projection:
    """Each equation is Σ value·x[column] = 0. The columns in `first` change in preference to all others."""

    def __init__(self, equations: Sequence[Terms], first: Collection[int] = ()) -> None:
        self._sparse = Elimination(dict(enumerate(equations)), {})
        self._sparse.eliminate(first)
        for fill in _FILLS:
            self._take_pivots(fill)
        rows = [row for row in self._sparse.rows.values() if row.keys() - {ONE}]
        self._rows, self._columns = _basis(rows)
        self._square = fmpq_mat([[row.get(j, ZERO) for j in self._columns] for row in self._rows])

    def _take_pivots(self, fill: int) -> None:
        rows, holders = self._sparse.rows, self._sparse.holders
        queue = deque(sorted(rows, key=lambda i: len(rows[i])))
        waiting = set(queue)
        while queue:
            waiting.remove(i := queue.popleft())
            columns = [j for j in rows[i] if j != ONE]
            cheap = [j for j in columns if (len(columns) - 1) * (len(holders[j]) - 1) <= fill]
            if not cheap:
                continue
            sizes = {j: log2(rows[i][j]) for j in columns}
            least = max(sizes.values()) - _THRESHOLD
            if not (large := [j for j in cheap if sizes[j] >= least]):
                continue
            column = min(large, key=lambda j: (len(holders[j]), -sizes[j]))
            changed = holders[column].union(*(holders[j] for j in columns if len(holders[j]) == 2)) - {i}
            self._sparse.pivot(i, column)
            queue += sorted(changed - waiting)
            waiting |= changed

    def __call__(self, w: Sequence[Exact], constant: int = 1) -> list[Exact]:
        """w with some entries changed so that the equations hold, if they can. A ray has `constant` 0."""
        x: Terms = {**dict(enumerate(w)), ONE: fmpq(constant)}
        if self._rows:
            x |= dict.fromkeys(self._columns, ZERO)
            right = fmpq_mat([[-sum(a * x[j] for j, a in row.items())] for row in self._rows])
            x |= zip(self._columns, self._square.solve(right).entries(), strict=True)
        x = self._sparse.variables(x)
        return [x[j] for j in range(len(w))]


def _basis(rows: list[Terms]) -> tuple[list[Terms], list[int]]:
    """Rows and columns that are regular modulo a prime, and so are regular. No more rows are, as a rule."""
    # With whole numbers that have no common factor, a row has its residues.
    rows = [combine([(1 / _content(row), row)]) for row in rows]
    columns = _by_size(rows)
    place = {j: k for k, j in enumerate(columns)}
    matrix = nmod_mat(len(rows), len(columns), _PRIME)
    for i, row in enumerate(rows):
        for j in row.keys() - {ONE}:
            matrix[i, place[j]] = row[j].p
    kept = _leading(matrix)
    if len(kept) < len(rows):
        rows = [rows[i] for i in _leading(matrix.transpose())]
    return rows, [columns[k] for k in kept]


def _content(row: Terms) -> Exact:
    values = [a for j, a in row.items() if j != ONE]
    return fmpq(math.gcd(*(int(a.p) for a in values)), math.lcm(*(int(a.q) for a in values)))


def _leading(matrix: nmod_mat) -> list[int]:
    reduced, rank = matrix.rref()
    found, j = [], 0
    for i in range(rank):
        while not int(reduced[i, j]):
            j += 1
        found.append(j)
    return found


def _by_size(rows: list[Terms]) -> list[int]:
    """The columns, with those first that elimination in floats takes as the largest of their rows."""
    columns = sorted({j for row in rows for j in row} - {ONE})
    place = {j: k for k, j in enumerate(columns)}
    A = np.zeros((len(rows), len(columns)))
    for i, row in enumerate(rows):
        largest = max(abs(a) for j, a in row.items() if j != ONE)
        for j in row.keys() - {ONE}:
            A[i, place[j]] = row[j] / largest
    chosen = []
    for i, row_of_A in enumerate(A):
        if abs(row_of_A[k := int(abs(row_of_A).argmax())]) > 1e-13:
            below = i + 1 + np.flatnonzero(A[i + 1 :, k])
            A[below] -= np.outer(A[below, k] / row_of_A[k], row_of_A)
            chosen.append(columns[k])
    return list(dict.fromkeys(chosen + columns))
