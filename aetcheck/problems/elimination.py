"""Exact Gaussian elimination on sparse rows. Dense ones go to FLINT, in `rational.echelon`."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import fmpq, nmod_mat

from aetcheck.problems.rational import ONE, Terms

_COST = -1
_PRIME = 2**61 - 1
_MAX_MODULAR_ENTRIES = 4 * 10**6


@dataclass(frozen=True)
class _Pivot:
    row: int
    column: int
    terms: Terms
    # What multiple of this row was taken from each other row.
    multiples: Terms


class Elimination:
    """Sparse rows, and a cost row that is never a pivot, from which columns are eliminated one by one.

    `holders` has, for each column, the rows in which it is not 0.
    """

    def __init__(self, rows: Mapping[int, Terms], cost: Terms) -> None:
        self.rows = {i: dict(row) for i, row in rows.items()}
        self.cost = dict(cost)
        self._pivots: list[_Pivot] = []
        self.holders: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for j in row:
                self.holders[j].add(i)

    def eliminate(self, columns: Iterable[int]) -> None:
        """Remove these columns from all rows. Short columns and short rows go first, to keep the fill low."""
        queue = sorted((len(self.holders[j]), j) for j in columns)
        while queue:
            count, j = heapq.heappop(queue)
            holders = self.holders[j]
            if len(holders) > count:
                heapq.heappush(queue, (len(holders), j))
            elif holders:
                self.pivot(min(holders, key=lambda i: (len(self.rows[i].keys() - {ONE}), i)), j)

    def pivot(self, r: int, column: int) -> None:
        terms = self.rows.pop(r)
        for j in terms:
            self.holders[j].remove(r)
        targets = {i: self.rows[i] for i in self.holders[column]}
        if column in self.cost:
            targets[_COST] = self.cost
        multiples = {i: row[column] / terms[column] for i, row in targets.items()}
        for i, row in targets.items():
            for j, value in terms.items():
                row[j] = row.get(j, 0) - multiples[i] * value
                if not row[j]:
                    del row[j]
                    self.holders[j].discard(i)
                elif i != _COST:
                    self.holders[j].add(i)
        self._pivots.append(_Pivot(r, column, terms, multiples))

    def variables(self, x: Terms) -> Terms:
        """x with the eliminated variables worked out. x[ONE] is 1 for a point and absent for a ray."""
        x = dict(x)
        for pivot in reversed(self._pivots):
            x.pop(pivot.column, None)
            rest = sum((value * x[j] for j, value in pivot.terms.items() if j in x), fmpq(0))
            x[pivot.column] = -rest / pivot.terms[pivot.column]
        return x

    def multipliers(self, y: Terms, ray: bool) -> Terms:
        """Multipliers of the given rows with the same c − Aᵀy, or −Aᵀy, as y has on the present ones."""
        y = {**y, _COST: 0 if ray else -1}
        for pivot in reversed(self._pivots):
            y[pivot.row] = -sum((value * y[i] for i, value in pivot.multiples.items() if i in y), fmpq(0))
        del y[_COST]
        return y


def dependent_rows(rows: Mapping[int, Terms]) -> tuple[set[int], Terms | None]:
    """Rows that follow from the others; and, if the rows contradict each other, a y with Aᵀy = 0 < bᵀy."""
    if _independent_modulo_prime(rows):
        return set(), None
    elimination = Elimination(rows, {})
    elimination.eliminate({j for row in rows.values() for j in row} - {ONE})
    for i, row in elimination.rows.items():
        if row:
            return set(elimination.rows), elimination.multipliers({i: -row[ONE]}, ray=True)
    return set(elimination.rows), None


def _independent_modulo_prime(rows: Mapping[int, Terms]) -> bool:
    """A quick proof of independence, which spares dense rows the growth of exact numbers."""
    place = {j: k for k, j in enumerate({j for row in rows.values() for j in row} - {ONE})}
    if len(rows) * len(place) > _MAX_MODULAR_ENTRIES:
        return False
    matrix = nmod_mat(len(rows), len(place), _PRIME)
    for i, row in enumerate(rows.values()):
        for j, value in row.items():
            if value.q % _PRIME == 0:
                return False
            if j != ONE:
                matrix[i, place[j]] = value
    return bool(matrix.rank() == len(rows))
