"""A program restated as min cᵀx + ½xᵀPx with Gx + h in a product of cones. Its variables stay the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from aetcheck.cones.cone import RAY, Cone
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.problems.data import Bounds, Program, Vector
from aetcheck.problems.definite import rows_of, squares
from aetcheck.problems.rational import ONE, Terms, combine, value_of


@dataclass(frozen=True)
class Block:
    """The `rows` of Gx + h lie in `cone`, or are 0 if it is None. A row keeps its h in column ONE.

    `sources[k]` says which multiples of the program's own constraints add up to row k. These are numbered:
    first the variables, then `Program.rows`, then the coordinates of `Program.cone_constraints`.
    """

    cone: Cone | None
    rows: tuple[Terms, ...]
    sources: tuple[Terms, ...]


@dataclass(frozen=True)
class Inequalities:
    """`c` keeps the constant in column ONE. The program's own objective is `sign` times this one."""

    variables: int
    c: Terms
    P: dict[int, Terms]
    blocks: tuple[Block, ...]
    sources: int = 0
    sign: int = 1

    @cached_property
    def rows(self) -> list[Terms]:
        return [row for block in self.blocks for row in block.rows]

    @cached_property
    def height(self) -> int:
        """The decimal digits of the longest numerator or denominator."""
        rows = self.c, *self.P.values(), *self.rows
        return max((int(a.height_bits()) for row in rows for a in row.values()), default=0) * 3 // 10

    def spans(self) -> Iterator[tuple[Cone | None, slice]]:
        """Each block's cone, and where the block stands among `rows`."""
        start = 0
        for block in self.blocks:
            yield block.cone, slice(start, start := start + len(block.rows))

    def objective(self, x: Sequence[Exact]) -> Exact:
        point = [*x, 1]
        return (
            value_of(self.c, point) + sum((x[i] * value_of(row, x) for i, row in self.P.items()), fmpq()) / 2
        )

    def multipliers(self, z: Sequence[Exact], sign: int = 1) -> tuple[Vector, Vector]:
        """z as a multiplier for each variable of the program, and one for each of its other constraints."""
        total = combine(zip(z, (terms for block in self.blocks for terms in block.sources), strict=True))
        values = tuple(fraction(sign * total.get(k, fmpq())) for k in range(self.sources))
        return values[: self.variables], values[self.variables :]

    def stationarity(self) -> list[Terms]:
        """The equations Px + c − Gᵀz = 0, in the unknowns (x, z)."""
        equations = [dict(self.P.get(j, {})) for j in range(self.variables)]
        for column, row in (ONE, self.c), *enumerate(self.rows, self.variables):
            for j in row.keys() - {ONE}:
                equations[j][column] = row[j] if column == ONE else -row[j]
        return equations

    def without_objective(self) -> "Inequalities":
        return replace(self, c={}, P={})

    def linearised(self) -> "Inequalities":
        """The same optimum with a linear objective. New variables and blocks come after the old ones.

        With P = Σ d·llᵀ, each square (lᵀx)² becomes a variable t with (t + 1, t − 1, 2lᵀx) in a Lorentz cone.
        """
        c, blocks, t = dict(self.c), list(self.blocks), self.variables
        for d, l in squares(self.P):
            c[t] = d / 2
            rows = ({t: fmpq(1), ONE: fmpq(1)}, {t: fmpq(1), ONE: fmpq(-1)}, combine([(2, l)]))
            blocks.append(Block(Cone("lorentz", 3), rows, ({}, {}, {})))
            t += 1
        return Inequalities(t, c, {}, tuple(blocks))


def restate(program: Program) -> Inequalities:
    sign, n = -1 if program.maximise else 1, program.variables
    blocks = [b for j, bounds in enumerate(program.bounds) for b in _sides({j: fmpq(1)}, bounds, j)]
    for i, row in enumerate(program.rows):
        blocks += _sides({j: exact(value) for j, value in row.terms}, row.bounds, n + i)
    for variable in program.cone_variables:
        places = range(variable.start, variable.start + variable.cone.dimension)
        blocks.append(_cone_block(variable.cone, [{j: fmpq(1)} for j in places], variable.start))
    first = n + len(program.rows)
    for constraint in program.cone_constraints:
        rows: list[Terms] = [{} for _ in range(constraint.cone.dimension)]
        for k, j, value in (*constraint.A, *((k, ONE, value) for k, value in constraint.b)):
            rows[k][j] = exact(value)
        blocks.append(_cone_block(constraint.cone, rows, first))
        first += len(rows)
    P = rows_of((i, j, sign * exact(value)) for i, j, value in program.P)
    c = {j: sign * exact(value) for j, value in (*program.c, (ONE, program.constant)) if value}
    return Inequalities(n, c, P, tuple(blocks), first, sign)


def _sides(terms: Terms, bounds: Bounds, source: int) -> Iterator[Block]:
    is_equation = bounds.lower == bounds.upper
    for sign, end in ((1, bounds.lower), (-1, None if is_equation else bounds.upper)):
        if end is not None:
            row = combine([(sign, terms), (-sign, {ONE: exact(end)})])
            yield Block(None if is_equation else RAY, (row,), ({source: fmpq(sign)},))


def _cone_block(cone: Cone, rows: list[Terms], first: int) -> Block:
    sources = [{first + k: fmpq(1)} for k in range(len(rows))]
    if cone.type == "rotated":
        # 2ab = (a + b/2)² − (a − b/2)², which needs no √2.
        cone = Cone("lorentz", cone.size)
        for items in rows, sources:
            items[:2] = [combine([(1, items[0]), (fmpq(sign, 2), items[1])]) for sign in (1, -1)]
    return Block(cone, tuple(rows), tuple(sources))
