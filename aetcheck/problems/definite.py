"""Rational symmetric matrices: whether they are positive semidefinite, and their LDLᵀ, both exactly."""

import heapq
from collections.abc import Iterable, Iterator
from math import lcm

from flint import fmpq, fmpz_mat

from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.limits import MAX_ELIMINATION_BITS
from aetcheck.core.rational import Exact
from aetcheck.problems.elimination import Elimination
from aetcheck.problems.rational import ZERO, Terms, echelon

# Orders at which a floating-point guess with an exact check beats elimination.
_GUESSED = range(12, 2001)

# The rows of a symmetric matrix, with both triangles and no zero.
Rows = dict[int, Terms]


def negative_direction(A: Rows) -> Terms | None:
    """A sparse x with xᵀAx < 0, or None if A ⪰ 0."""
    if not (weak := {i for i, row in A.items() if 2 * row.get(i, 0) < sum(map(abs, row.values()))}):
        return None  # it is diagonally dominant
    for members in filter(weak.intersection, components({(i, j) for i in A for j in A[i]}, max(A) + 1)):
        block = {i: A[i] for i in members}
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


def components(edges: set[tuple[int, int]], order: int) -> list[list[int]]:
    """The connected components of an undirected graph on the vertices below `order`."""
    neighbours: list[set[int]] = [set() for _ in range(order)]
    for i, j in edges:
        neighbours[i].add(j)
        neighbours[j].add(i)
    # scipy has this search too, but takes longer to import than a small problem takes to solve.
    found, seen = [], set[int]()
    for start in filter(lambda vertex: vertex not in seen, range(order)):
        members, new = set(), {start}
        while new:
            members |= new
            new = set().union(*(neighbours[i] for i in new)) - members
        seen |= members
        found.append(sorted(members))
    return found


def _by_guess(A: Rows) -> tuple[bool, Terms | None]:
    """Floats propose a basis T of eigenvectors. If TᵀAT is strictly diagonally dominant, then A ≻ 0."""
    import numpy

    scale = lcm(*{int(value.q) for row in A.values() for value in row.values()})
    if scale.bit_length() > 40_000:
        return False, None
    names = list(A)
    B = [[int((A[i][j] * scale).p) if j in A[i] else 0 for j in names] for i in names]
    # A symmetric matrix is congruent to its principal part on a basis of its columns, padded with zeros.
    if fmpz_mat(B).rank() < len(B):
        basis = list(echelon(B, len(B)))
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
    elimination = Elimination(A, {})
    for k, row in _pivots(elimination):
        if k not in row:
            j = next(iter(row))
            diagonal = elimination.rows[j].get(j, ZERO)
            return elimination.variables({k: -(abs(diagonal) + 1) / row[j], j: fmpq(1)})
        if row[k] < 0:
            return elimination.variables({k: fmpq(1)})
    return None


def squares(A: Rows) -> Iterator[tuple[Exact, Terms]]:
    """The pairs (d, l) with A = Σ d·llᵀ and d > 0."""
    for k, row in _pivots(Elimination(A, {})):
        if row.get(k, ZERO) <= 0:
            raise InputError("the objective is not convex")
        yield row[k], {j: value / row[k] for j, value in row.items()}


def _pivots(elimination: Elimination) -> Iterator[tuple[int, Terms]]:
    """LDLᵀ, shortest row first: each index with its row. The caller must stop unless the pivot is above 0."""
    rest, bits = elimination.rows, 0
    queue = sorted((len(row), i) for i, row in rest.items())
    while queue:
        length, k = heapq.heappop(queue)
        if length and len(row := rest.get(k, {})) == length:
            yield k, row
            bits += (length - 1) ** 2 * (200 + row[k].height_bits())
            if bits > MAX_ELIMINATION_BITS:
                raise UndecidedError("the quadratic form is too large for an exact LDLᵀ")
            elimination.pivot(k, k)
            for i in row.keys() - {k}:
                heapq.heappush(queue, (len(rest[i]), i))
