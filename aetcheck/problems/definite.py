"""Rational symmetric matrices: whether they are positive semidefinite, and their LDLᵀ, both exactly."""

import heapq
from collections.abc import Iterable, Iterator, Mapping
from math import lcm

from flint import fmpq, fmpz_mat

from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.limits import MAX_ELIMINATION_BITS
from aetcheck.problems.rational import ZERO, Exact, Terms

# Orders at which a floating-point guess with an exact check beats elimination.
_GUESSED = range(12, 2001)

# The rows of a symmetric matrix, with both triangles and no zero.
Rows = dict[int, Terms]


def negative_direction(A: Rows) -> Terms | None:
    """A sparse x with xᵀAx < 0, or None if A ⪰ 0."""
    for members in components(A):
        block = {i: A[i] for i in members}
        if all(2 * row.get(i, 0) >= sum(map(abs, row.values())) for i, row in block.items()):
            continue
        decided, x = _by_guess(block) if len(block) in _GUESSED else (False, None)
        if x := x if decided else by_elimination(block):
            return x
    return None


def rows_of(entries: Iterable[tuple[int, int, Exact]]) -> Rows:
    """From the entries (i, j, value) of both triangles."""
    A: Rows = {}
    for i, j, value in entries:
        if value:
            A.setdefault(i, {})[j] = value
    return A


def components(neighbours: Mapping[int, Iterable[int]]) -> Iterator[list[int]]:
    """The connected components of an undirected graph."""
    seen: set[int] = set()
    for root in neighbours:
        if root not in seen:
            seen.add(root)
            members = [root]
            for i in members:
                members += (fresh := set(neighbours[i]) - seen)
                seen |= fresh
            yield members


def _by_guess(A: Rows) -> tuple[bool, Terms | None]:
    """Floats propose a basis T of eigenvectors. If TᵀAT is strictly diagonally dominant, then A ≻ 0."""
    import numpy

    scale = lcm(*{int(value.q) for row in A.values() for value in row.values()})
    if scale.bit_length() > 40_000:
        return False, None
    names = list(A)
    B = [[int((A[i][j] * scale).p) if j in A[i] else 0 for j in names] for i in names]
    # A symmetric matrix is congruent to its principal part on a basis of its columns, padded with zeros.
    if (rank := fmpz_mat(B).rank()) < len(B):
        echelon = fmpz_mat(B).rref()[0].tolist()
        basis = [next(j for j, value in enumerate(row) if value) for row in echelon[:rank]]
        names, B = [names[i] for i in basis], [[B[i][j] for j in basis] for i in basis]
    largest = max(abs(value) for row in B for value in row)
    values, vectors = numpy.linalg.eigh([[value / largest for value in row] for row in B])
    lengths = numpy.sqrt(numpy.maximum(abs(values), 1e-30))
    T = fmpz_mat([[int(t) for t in row] for row in vectors / lengths * 2.0**60])
    C = (T.transpose() * fmpz_mat(B) * T).tolist()
    if C[0][0] < 0:
        return True, {name: fmpq(T[i, 0]) for i, name in enumerate(names)}
    return all(2 * row[i] > sum(map(abs, row)) for i, row in enumerate(C)), None


def by_elimination(A: Rows) -> Terms | None:
    """`negative_direction` by LDLᵀ alone. A negative direction of a Schur complement extends to one of A."""
    done: list[tuple[int, Terms]] = []
    for k, pivot, row, rest in _pivots(A):
        if pivot > 0:
            done.append((k, {j: value / pivot for j, value in row.items()}))
            continue
        x = {k: fmpq(1)}
        if pivot == 0:
            j = next(iter(row))
            x = {k: -(abs(rest[j].get(j, ZERO)) + 1) / row[j], j: fmpq(1)}
        for i, factors in reversed(done):
            x[i] = -sum((factor * x.get(j, 0) for j, factor in factors.items()), ZERO)
        return x
    return None


def squares(A: Rows) -> Iterator[tuple[Exact, Terms]]:
    """The pairs (d, l) with A = Σ d·llᵀ and d > 0."""
    for k, pivot, row, _ in _pivots(A):
        if pivot <= 0:
            raise InputError("the objective is not convex")
        yield pivot, {k: fmpq(1), **{j: value / pivot for j, value in row.items()}}


def _pivots(A: Rows) -> Iterator[tuple[int, Exact, Terms, Rows]]:
    """LDLᵀ, shortest row first: each index with its pivot, the rest of its row, and the rows that are left.

    The caller must stop at a pivot that is not positive.
    """
    rest = {i: dict(row) for i, row in A.items()}
    queue = sorted((len(row), i) for i, row in rest.items())
    bits = 0
    while queue:
        length, k = heapq.heappop(queue)
        if k not in rest or len(rest[k]) != length or not length:
            continue
        row = rest.pop(k)
        pivot = row.pop(k, ZERO)
        yield k, pivot, row, rest
        bits += len(row) ** 2 * (200 + pivot.height_bits())
        if bits > MAX_ELIMINATION_BITS:
            raise UndecidedError("the quadratic form is too large for an exact LDLᵀ")
        for i, entry in row.items():
            factor, target = entry / pivot, rest[i]
            del target[k]
            for j, value in row.items():
                if updated := target.get(j, 0) - factor * value:
                    target[j] = updated
                else:
                    del target[j]
            heapq.heappush(queue, (len(target), i))
