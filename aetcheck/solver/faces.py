"""One step of facial reduction, in exact arithmetic.

Suppose that a direction d of the variables costs nothing, and changes only one semidefinite block S, by an
F ⪰ 0. Then every multiplier of S is singular and the central path crawls. But a long step along d makes S
definite as soon as VᵀSV is, where the columns of V span the kernel of F. So that smaller block takes the
place of S.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

from flint import fmpq

from aetcheck.answers.membership import in_cone, real_matrix
from aetcheck.cones.cone import Cone
from aetcheck.core.rational import Exact
from aetcheck.problems.definite import negative_direction, rows_of
from aetcheck.problems.rational import ZERO, Terms, combine, echelon, kernel, log2, value_of
from aetcheck.solver.check import is_feasible, is_regular, largest, unit
from aetcheck.solver.inequalities import Block, Inequalities
from aetcheck.solver.standard import Candidate

# Forming VᵀSV takes the square of this many products.
_MOST_ENTRIES_OF_V = 1500


@dataclass(frozen=True)
class Face:
    """The `direction` d is decimal, as x is, and gives that `block` its F. V is as `kernel` gives it."""

    given: Inequalities
    block: int
    cone: Cone
    direction: Terms
    V: dict[int, Terms]

    @cached_property
    def _congruence(self) -> dict[int, Terms]:
        """Each entry of VᵀSV as a sum of entries of S, under the entry of S that it alone holds."""
        at = self.cone.coordinate
        return {
            at(i, j): combine((a, {at(k, m): b for m, b in right.items()}) for k, a in left.items())
            for i, left in self.V.items()
            for j, right in self.V.items()
            if i <= j
        }

    @cached_property
    def reduced(self) -> Inequalities:
        blocks = list(self.given.blocks)
        S = blocks[self.block].rows
        rows = tuple(combine((a, S[k]) for k, a in terms.items()) for terms in self._congruence.values())
        blocks[self.block] = Block(Cone("psd", len(self.V)), rows, ({},) * len(rows))
        return replace(self.given, blocks=tuple(blocks))

    def has_inside(self, x: list[Exact]) -> bool:
        """Whether x satisfies the reduced program exactly, with VᵀSV definite."""
        point = [*x, 1]
        slack = [value_of(row, point) for row in self.reduced.blocks[self.block].rows]
        return is_feasible(self.reduced, x) and is_regular(Cone("psd", len(self.V)), slack)

    def lift(self, found: Candidate, digits: int) -> Candidate:
        """A point of the reduced program, good to so many digits, as one of the given program."""
        x, S = self._far(found.x, found.s[self._part], digits)
        s, z = list(found.s), self.lift_multipliers(found.z)
        # A definite multiplier is quicker to check than a singular one.
        shift = fmpq(10) ** (log2(unit(found.z[self._part]) / largest([fmpq(1), *x, *S])) * 3 // 10 - digits)
        for i in range(self.cone.size):
            z[self._part.start + self.cone.coordinate(i, i)] += shift
        s[self._part] = S
        return Candidate(x, s, z)

    def lift_point(self, x: list[Exact], digits: int) -> list[Exact]:
        """An x for which VᵀSV is definite, as one for which S is."""
        point = [*x, 1]
        return self._far(x, [value_of(row, point) for row in self.reduced.rows[self._part]], digits)[0]

    def lift_multipliers(self, z: list[Exact]) -> list[Exact]:
        """Z becomes VZVᵀ."""
        terms, z = combine(zip(z[self._part], self._congruence.values(), strict=True)), list(z)
        z[self._part] = [terms.get(k, ZERO) for k in range(self.cone.dimension)]
        return z

    @cached_property
    def _part(self) -> slice:
        return list(self.reduced.spans())[self.block][1]

    def _far(self, x: list[Exact], slack: list[Exact], digits: int) -> tuple[list[Exact], list[Exact]]:
        """An x + far·d for which S is definite, and that S. The `slack` stands for VᵀSV."""
        rows, point = self.given.blocks[self.block].rows, [*x, 1]
        base = [value_of(row, point) for row in rows]
        for k, row, entry in zip(self._congruence, self.reduced.rows[self._part], slack, strict=True):
            base[k] += entry - value_of(row, point)
        d = [self.direction.get(j, ZERO) for j in range(len(point))]
        F = [value_of(row, d) for row in rows]
        for far in 1, 10**digits, 100**digits:
            if in_cone(self.cone, S := [a + far * b for a, b in zip(base, F, strict=True)]):
                break
        return [a + far * b for a, b in zip(x, d, strict=False)], S


def face_along(given: Inequalities, direction: Terms) -> Face | None:
    """The face that this direction shows, if it is such a d."""
    scale = lcm(*(int(a.q) for a in direction.values()))
    scale = fmpq(scale, 10 ** max(log2(scale * largest(direction.values())) * 3 // 10, 0))
    direction = {j: a * scale for j, a in direction.items() if a}

    def change(row: Terms) -> Exact:
        return sum((row[j] * direction[j] for j in row.keys() & direction.keys()), ZERO)

    changes = [list(map(change, block.rows)) for block in given.blocks]
    moved = [number for number, F in enumerate(changes) if any(F)]
    if len(moved) != 1 or any(map(change, (given.c, *given.P.values()))):
        return None
    cone, F = given.blocks[moved[0]].cone, changes[moved[0]]
    if cone is None or cone.type != "psd" or not in_cone(cone, F):
        return None
    V = kernel(echelon(real_matrix(cone, F), cone.size), cone.size)
    is_useful = len(V) > 1 and sum(map(len, V.values())) <= _MOST_ENTRIES_OF_V
    return Face(given, moved[0], cone, direction, V) if is_useful else None


def find_face(given: Inequalities) -> Face | None:
    """Along a single variable, which the data show at once."""
    uses = Counter(j for block in given.blocks for j in {j for row in block.rows for j in row})
    idle = {j for j in range(given.variables) if uses[j] == 1 and j not in given.c and j not in given.P}
    for block in given.blocks:
        if block.cone is None or block.cone.type != "psd":
            continue
        indices = range(block.cone.size)
        places = ((i, k) for i in indices for k in indices[i:])
        matrices: dict[int, list[tuple[int, int, fmpq]]] = {}
        for (i, k), row in zip(places, block.rows, strict=True):
            for j in idle.intersection(row):
                matrices.setdefault(j, []).extend([(i, k, row[j]), (k, i, row[j])])
        for j, entries in matrices.items():
            sign = next((1 if a > 0 else -1 for i, k, a in entries if i == k), 0)
            F = rows_of((i, k, sign * a) for i, k, a in entries)
            if F and negative_direction(F) is None and (face := face_along(given, {j: fmpq(sign)})):
                return face
    return None
