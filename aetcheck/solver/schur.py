"""The Schur complement H = A·P(w)D⁻¹·Aᵀ of the Newton system, built from the nonzero entries of A.

A sparse row meets the other sparse rows entry by entry, so H is a fixed sparse map of a few entries of P(w).
For a full row it is cheaper to apply P(w) to the whole row.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from aetcheck.cones.cone import Cone
from aetcheck.problems.rational import Terms
from aetcheck.solver.arrays import DOUBLE, Array, Sparse, at
from aetcheck.solver.cholesky import ArbFactor, DoubleFactor, minimum_degree
from aetcheck.solver.stacks import QuadraticMap, stacks

# Each pair of entries holds a few Arb numbers, so this many take about 300 MB.
_MOST_PAIRS = 700_000


@dataclass(frozen=True)
class _Pairs:
    """In one stack of cones, H[row, column][place] gains A[left]·A[right]·P[block, e, f][entry]."""

    row: Array
    column: Array
    place: Array
    left: Array
    right: Array
    entry: Array
    block: Array
    e: Array
    f: Array


class Pattern:
    """What depends only on where A is nonzero. `sequence` reorders the rows to keep the factor sparse."""

    def __init__(self, A: Sequence[Terms], cones: list[Cone]) -> None:
        self.stacks = stacks(cones)
        self.weights = np.array([w for cone in cones for w in cone.weights])
        self.identity = np.zeros(len(self.weights))
        for cone, index in self.stacks.items():
            self.identity[index] = np.equal(cone.weights, 1) if cone.width else np.arange(cone.size) == 0
        owner = [k for k, cone in enumerate(cones) for _ in range(cone.dimension)]
        cliques: list[set[int]] = [set() for _ in cones]
        for i, row in enumerate(A):
            for j in row:
                cliques[owner[j]].add(i)
        self.sequence, self.sparse = minimum_degree(len(A), cliques)
        A = [A[i] for i in self.sequence]
        self.shape = len(A), len(owner)
        self.rows = np.repeat(np.arange(len(A)), [len(row) for row in A])
        self.columns = np.array([j for row in A for j in row], dtype=int)
        self.values = [value for row in A for value in row.values()]
        self.full_rows = self._full_rows([Counter(owner[j] for j in row) for row in A], cones)
        self.pairs = [self._pairs(index) for index in self.stacks.values()]

    def _full_rows(self, counts: list[Counter[int]], cones: list[Cone]) -> list[int]:
        """Costs are counted in operations on single Arb numbers; FLINT's products do about five for one."""
        m, n = self.shape
        congruences = sum(cone.size**3 // 2 + 5 * cone.dimension for cone in cones if cone.type == "psd")
        whole_row = 100 + 3 * n + congruences + min(2 * len(self.values), m * n // 3)
        met: Counter[int] = Counter()
        full, total = [], 0
        for i in sorted(range(m), key=lambda i: counts[i].total()):
            pairs = sum(count * (met[k] + count) for k, count in counts[i].items())
            if 3 * pairs > whole_row or total + pairs > _MOST_PAIRS:
                full.append(i)
            else:
                met.update(counts[i])
                total += pairs
        return full

    def _pairs(self, index: Array) -> _Pairs:
        m, width = self.shape[0], index.shape[1]
        local = np.full(self.shape[1], -1)
        local[index.ravel()] = np.arange(index.size)
        mine = np.flatnonzero((local[self.columns] >= 0) & ~np.isin(self.rows, self.full_rows))
        mine = mine[np.argsort(local[self.columns[mine]] // width, kind="stable")]
        block, e = np.divmod(local[self.columns[mine]], width)
        # Each entry meets those of its block up to the end of its own row: the lower triangle of H.
        key = block * m + self.rows[mine]
        first = np.searchsorted(block, block)
        count = np.searchsorted(key, key, side="right") - first
        left = np.repeat(np.arange(len(mine)), count)
        right = np.arange(len(left)) - np.repeat(np.cumsum(count) - count - first, count)
        target = self.rows[mine[left]] * m + self.rows[mine[right]]
        order = np.argsort(target, kind="stable")
        left, right = left[order], right[order]
        targets, place = np.unique(target[order], return_inverse=True)
        low, high = np.minimum(e[left], e[right]), np.maximum(e[left], e[right])
        entries, entry = np.unique((block[left] * width + low) * width + high, return_inverse=True)
        row, column = np.divmod(targets, max(m, 1))
        needed = np.unravel_index(entries, (len(index), width, width))
        return _Pairs(row, column, place, mine[left], mine[right], entry, *needed)


class Schur:
    """The matrix A, its transpose and its Schur complements, at one precision."""

    def __init__(self, pattern: Pattern, bits: int) -> None:
        self._pattern, self._bits = pattern, bits
        rows, columns = pattern.rows, pattern.columns
        values = at(bits, pattern.values)
        # The adjoint for the trace inner product is D⁻¹Aᵀ.
        self._weighted = values / pattern.weights[columns]
        order = np.argsort(columns, kind="stable")
        self.A = Sparse(pattern.shape, rows, columns, values)
        self.adjoint = Sparse(pattern.shape[::-1], columns[order], rows[order], self._weighted[order])
        halves = values / 2
        self._maps = [
            Sparse(
                (len(p.row), len(p.e)), p.place, p.entry, values[p.left] * halves[p.right], keep_sparse=True
            )
            for p in pattern.pairs
        ]

    def factor(self, P: QuadraticMap) -> DoubleFactor | ArbFactor:
        pattern, dtype = self._pattern, self._weighted.dtype
        m, n = pattern.shape
        H = np.zeros((m, m), dtype=dtype)
        for part, pairs, sums in zip(P.parts, pattern.pairs, self._maps, strict=True):
            H[pairs.row, pairs.column] += sums @ part.entries(pairs.block, pairs.e, pairs.f)
        for i in pattern.full_rows:
            row = np.zeros(n, dtype=dtype)
            mine = slice(*np.searchsorted(pattern.rows, [i, i + 1]))
            row[pattern.columns[mine]] = self._weighted[mine]
            H[i, :] = H[:, i] = self.A @ P(row)
        return DoubleFactor(H) if self._bits == DOUBLE else ArbFactor(H, pattern.sparse)
