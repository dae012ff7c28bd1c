"""From a point or a ray that holds to many digits, to exact ones that may hold. `check` decides.

An interior-point method ends in the relative interior of a face of the cones. Once that face is guessed, its
equations are solved exactly, and what they leave free keeps its value and so its distance from the boundary.
"""

from collections.abc import Iterator, Sequence

from flint import fmpq

from aetcheck.cones.cone import Cone
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.problems.elimination import Elimination
from aetcheck.problems.rational import ONE, ZERO, Terms, combine, value_of
from aetcheck.solver.check import largest
from aetcheck.solver.inequalities import Inequalities

# Linear forms that must lie in a cone, or vanish if it is None.
Constraint = tuple[Cone | None, Sequence[Terms]]
Guesses = Iterator[list[Exact]]


def points(program: Inequalities, x: list[Exact], digits: int) -> Guesses:
    return _rounded([(block.cone, block.rows) for block in program.blocks], x, fmpq(1), digits)


def descent_rays(program: Inequalities, x: list[Exact], digits: int) -> Guesses:
    constraints: list[Constraint] = [(block.cone, block.rows) for block in program.blocks]
    return _rounded([*constraints, (None, list(program.P.values()))], x, ZERO, digits)


def farkas_rays(program: Inequalities, z: list[Exact], digits: int) -> Guesses:
    columns: dict[int, Terms] = {}
    for i, row in enumerate(program.rows):
        for j in row.keys() - {ONE}:
            columns.setdefault(j, {})[i] = row[j]
    constraints: list[Constraint] = [
        (cone, [{i: fmpq(1, weight)} for i, weight in enumerate(cone.weights, part.start)])
        for cone, part in program.spans()
        if cone
    ]
    return _rounded([*constraints, (None, list(columns.values()))], z, ZERO, digits)


def _rounded(constraints: list[Constraint], w: list[Exact], constant: Exact, digits: int) -> Guesses:
    """`constant` is 1 for a point and 0 for a ray. What vanishes in the limit is about 10^−digits by now."""
    point, tried = [*w, constant], []
    values = [[value_of(row, point) for row in rows] for _, rows in constraints]
    # On a curved cone, and in badly scaled data, fewer of the digits are right.
    for level in (digits // 4, digits // 2, 3 * digits // 4):
        dust, equations = largest(point) / 10**level, []
        for (cone, rows), found in zip(constraints, values, strict=True):
            face = _face(cone, found, dust, level)
            equations += [combine((a, rows[k]) for k, a in terms.items()) for terms in face]
        if equations not in tried:
            tried.append(equations)
            yield _solution(equations, w, constant)


def _face(cone: Cone | None, values: list[Exact], dust: Exact, digits: int) -> list[Terms]:
    """Equations in the coordinates of a block, for the face in which its values seem to lie."""

    def simple(value: Exact) -> Exact:
        return exact(fraction(value).limit_denominator(10 ** (digits // 3)))

    if cone is None or largest(values) <= dust or (cone.type != "psd" and values[0] <= dust):
        return [{k: fmpq(1)} for k in range(len(values))]
    if cone.type == "psd":
        indices, at = range(cone.size), cone.coordinate
        null = _near_kernel([[values[at(i, j)] for j in indices] for i in indices], dust)
        return [{at(i, j): simple(a) for j, a in v.items()} for v in null for i in indices]
    if values[0] ** 2 - sum(value**2 for value in values[1:]) > dust * values[0]:
        return []
    return [{k: fmpq(1), 0: -simple(values[k] / values[0])} for k in range(1, len(values))]


def _near_kernel(S: list[list[Exact]], dust: Exact) -> list[Terms]:
    """By LDLᵀ with the largest pivots first, until what is left is dust."""
    elimination = Elimination({i: {j: a for j, a in enumerate(row) if a} for i, row in enumerate(S)}, {})
    rest = elimination.rows
    while rest:
        k = max(rest, key=lambda i: rest[i].get(i, ZERO))
        if rest[k].get(k, ZERO) <= dust:
            break
        elimination.pivot(k, k)
    return [elimination.variables({k: fmpq(1)}) for k in rest]


def _solution(equations: list[Terms], w: list[Exact], constant: Exact) -> list[Exact]:
    """w with some entries changed so that the equations hold, if they can."""
    elimination = Elimination(dict(enumerate(equations)), {})
    elimination.eliminate(range(len(w)))
    solved = elimination.variables({**dict(enumerate(w)), ONE: constant})
    return [solved[j] for j in range(len(w))]
