"""The Schur complement H = A·P(w)D⁻¹·Aᵀ of the Newton system, built from the nonzero entries of A.

A sparse row meets the other sparse rows entry by entry, so H is a fixed sparse map of a few entries of P(w).
For a full row it is cheaper to apply P(w) to the whole row.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aetcheck.cones.cone import Cone
from aetcheck.core.rational import Exact
from aetcheck.problems.rational import Terms
from aetcheck.solver.arrays import DOUBLE, Array, Sparse, at
from aetcheck.solver.cholesky import ArbFactor, DoubleFactor, levels, minimum_degree
from aetcheck.solver.stacks import QuadraticMap, stacks, triangle
from aetcheck.solver.stars import Basis, Entries

# Each pair of entries holds a few Arb numbers, so this many take about 300 MB.
_MOST_PAIRS = 700_000
_MOST_DOUBLES = 5_000_000
# So many operations on doubles take as long as three on Arb numbers.
_FLOPS = 4000
_LEAST_ORDER_FOR_STARS = 8
# So many full rows share one product with A.
_BATCH = 64


@dataclass(frozen=True)
class _Stack:
    """The entries of A in one stack of cones. Each has a `row`, a `block` and a place `e` below `width`.

    In a semidefinite block, e numbers the entries of a square matrix, which has a row for each vector of
    the `bases` too.
    """

    row: Array
    block: Array
    e: Array
    values: Array
    width: int
    bases: Sequence[Basis] = ()


@dataclass(frozen=True)
class _Pairs:
    """In a stack, H[row, column][place] gains values[left]·values[right]·P[block, e, f][entry]."""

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
    """What is the same at every precision. `sequence` reorders the rows to keep the factor sparse."""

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
        self.levels = levels(self.sparse)
        A = [A[i] for i in self.sequence]
        self.shape = m, n = len(A), len(owner)
        self.rows = np.repeat(np.arange(m), [len(row) for row in A])
        self.columns = np.array([j for row in A for j in row], dtype=int)
        self.values = np.array([value for row in A for value in row.values()], dtype=object)
        # Costs are counted in operations on single Arb numbers; FLINT's products do about five for one.
        congruences = sum(cone.size**3 // 2 + 5 * cone.dimension for cone in cones if cone.type == "psd")
        self._whole_row = 100 + 3 * n + congruences + min(2 * len(self.values), m * n // 8)
        self.parts = [self._stack(cone, index) for cone, index in self.stacks.items()]
        self.full_rows = self._plan(self.parts)[0]
        self.pairs = list(map(self._pairs, self.parts))

    @cached_property
    def dense_adjoint(self) -> Array | None:
        """The columns of D⁻¹Aᵀ as rows of doubles, if their QR costs less than a few solves in Arb."""
        m, n = self.shape
        cubes = sum(cone.size**3 * len(index) for cone, index in self.stacks.items() if cone.type == "psd")
        solve = 2 * self._whole_row + 10 * n + (m - len(self.sparse)) ** 2 // 2
        if m * n > _MOST_DOUBLES or 4 * m * (m * n + cubes) > _FLOPS * solve:
            return None
        A = np.zeros(self.shape)
        try:
            A[self.rows, self.columns] = self.values
        except OverflowError:
            return None
        return np.asarray(A / self.weights)

    def _stack(self, cone: Cone, index: Array) -> _Stack:
        local = np.full(self.shape[1], -1)
        local[index.ravel()] = np.arange(index.size)
        mine = np.flatnonzero(local[self.columns] >= 0)
        block, e = np.divmod(local[self.columns[mine]], cone.dimension)
        if cone.type != "psd":
            return _Stack(self.rows[mine], block, e, self.values[mine], cone.dimension)
        p, q, _ = triangle(cone.dimension)
        plain = _Stack(self.rows[mine], block, p[e] * cone.size + q[e], self.values[mine], cone.size**2)
        if cone.size < _LEAST_ORDER_FOR_STARS or (cost := self._plan([plain])[1]) <= 30 * len(mine):
            return plain
        starred = _with_stars(plain, [Basis(cone.size) for _ in index])
        entries = sum(len(v) for basis in starred.bases for v in basis.vectors)
        return (
            starred if entries and self._plan([starred])[1] + entries * starred.width**0.5 < cost else plain
        )

    def _plan(self, parts: list[_Stack]) -> tuple[list[int], int]:
        """The rows that count as full, and the cost of a Schur complement."""
        counts: list[Counter[tuple[int, int]]] = [Counter() for _ in range(self.shape[0])]
        for k, part in enumerate(parts):
            for i, block in zip(part.row.tolist(), part.block.tolist(), strict=True):
                counts[i][k, block] += 1
        met: Counter[tuple[int, int]] = Counter()
        full, total = [], 0
        for i in sorted(range(len(counts)), key=lambda i: counts[i].total()):
            pairs = sum(count * (met[k] + count) for k, count in counts[i].items())
            if 3 * pairs > self._whole_row or total + pairs > _MOST_PAIRS:
                full.append(i)
            else:
                met.update(counts[i])
                total += pairs
        return full, 3 * total + len(full) * self._whole_row

    def _pairs(self, stack: _Stack) -> _Pairs:
        m, width = self.shape[0], stack.width
        mine = np.flatnonzero(~np.isin(stack.row, self.full_rows))
        mine = mine[np.argsort(stack.block[mine], kind="stable")]
        rows, block, e = stack.row[mine], stack.block[mine], stack.e[mine]
        # Each entry meets those of its block up to the end of its own row: the lower triangle of H.
        key = block * m + rows
        first = np.searchsorted(block, block)
        count = np.searchsorted(key, key, side="right") - first
        left = np.repeat(np.arange(len(mine)), count)
        right = np.arange(len(left)) - np.repeat(np.cumsum(count) - count - first, count)
        target = rows[left] * m + rows[right]
        order = np.argsort(target, kind="stable")
        left, right = left[order], right[order]
        targets, place = np.unique(target[order], return_inverse=True)
        low, high = np.minimum(e[left], e[right]), np.maximum(e[left], e[right])
        entries, entry = np.unique((block[left] * width + low) * width + high, return_inverse=True)
        row, column = np.divmod(targets, max(m, 1))
        needed = entries // width**2, entries // width % width, entries % width
        return _Pairs(row, column, place, mine[left], mine[right], entry, *needed)


def _with_stars(plain: _Stack, bases: list[Basis]) -> _Stack:
    matrices: dict[tuple[int, int], Entries] = defaultdict(dict)
    for i, block, e, a in zip(
        *(v.tolist() for v in (plain.row, plain.block, plain.e, plain.values)), strict=True
    ):
        matrices[i, block][divmod(e, bases[0].order)] = a
    terms = [
        (i, block, *place, a)
        for (i, block), entries in matrices.items()
        for place, a in bases[block].shortened(entries).items()
    ]
    rows, blocks, p, q, values = map(np.array, zip(*terms, strict=True))
    order = max(basis.order + len(basis.vectors) for basis in bases)
    return _Stack(rows, blocks, p * order + q, values, order**2, bases)


def _star_vectors(bases: Sequence[Basis], bits: int) -> Sparse | None:
    """Vᵀ for all blocks, as a block diagonal matrix. Each has as many rows as the one with the most."""
    if not bases:
        return None
    n, count = bases[0].order, max(len(basis.vectors) for basis in bases)
    entries: list[tuple[int, int, Exact]] = [
        (block * count + column - n, block * n + k, a)
        for block, basis in enumerate(bases)
        for vector, column in basis.vectors.items()
        for k, a in vector
    ]
    rows, columns, values = map(np.array, zip(*entries, strict=True))
    return Sparse((len(bases) * count, len(bases) * n), rows, columns, at(bits, values))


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
        self._vectors = [_star_vectors(stack.bases, bits) for stack in pattern.parts]
        self._maps = []
        for stack, p in zip(pattern.parts, pattern.pairs, strict=True):
            values = at(bits, stack.values)
            products = values[p.left] * (values / 2)[p.right]
            self._maps.append(Sparse((len(p.row), len(p.e)), p.place, p.entry, products, keep_sparse=True))

    def factor(self, P: QuadraticMap) -> DoubleFactor | ArbFactor:
        pattern, dtype = self._pattern, self._weighted.dtype
        m, n = pattern.shape
        H = np.zeros((m, m), dtype=dtype)
        for part, V, pairs, sums in zip(P.parts, self._vectors, pattern.pairs, self._maps, strict=True):
            entries = (part if V is None else part.extended(V)).entries(pairs.block, pairs.e, pairs.f)
            H[pairs.row, pairs.column] += sums @ entries
        for start in range(0, len(pattern.full_rows), _BATCH):
            batch = pattern.full_rows[start : start + _BATCH]
            images = np.zeros((n, len(batch)), dtype=dtype)
            for image, i in zip(images.T, batch, strict=True):
                mine = slice(*np.searchsorted(pattern.rows, [i, i + 1]))
                image[pattern.columns[mine]] = self._weighted[mine]
                image[:] = P(image)
            H[:, batch] = columns = self.A @ images
            H[batch, :] = columns.T
        return DoubleFactor(H) if self._bits == DOUBLE else ArbFactor(H, pattern.levels)
