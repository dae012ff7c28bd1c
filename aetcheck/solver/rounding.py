"""From a point or a ray that holds to many digits, to exact ones that may hold. `check` decides.

An interior-point method ends in the relative interior of a face of the cones. Once that face is guessed, its
equations are solved exactly, and what they leave free keeps its value and so its distance from the boundary.
"""

from collections.abc import Iterator, Sequence
from math import lcm

import numpy as np
from flint import arb, ctx, fmpq

from aetcheck.cones.cone import Cone
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.problems.rational import ZERO, Terms, combine, value_of
from aetcheck.solver.arrays import at, midpoints
from aetcheck.solver.check import decimals, largest
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.projection import Projection

# Linear forms that must lie in a cone, or vanish if it is None.
Constraint = tuple[Cone | None, Sequence[Terms]]
Guesses = Iterator[list[Exact]]


def constraints(program: Inequalities) -> list[Constraint]:
    return [(block.cone, block.rows) for block in program.blocks]


def dual_constraints(program: Inequalities) -> list[Constraint]:
    """In the unknowns (x, z)."""
    cones: list[Constraint] = [
        (
            cone,
            [{i: fmpq(1, weight)} for i, weight in enumerate(cone.weights, program.variables + part.start)],
        )
        for cone, part in program.spans()
        if cone
    ]
    return [*cones, (None, program.stationarity())]


def points(program: Inequalities, x: list[Exact], digits: int) -> Guesses:
    return _rounded(constraints(program), x, 1, digits)


def descent_rays(program: Inequalities, x: list[Exact], digits: int) -> Guesses:
    return _rounded([*constraints(program), (None, list(program.P.values()))], x, 0, digits)


def level_rays(program: Inequalities, x: list[Exact], digits: int) -> Guesses:
    """Directions of recession along which cᵀx is constant."""
    level: Constraint = None, [program.c]
    return _rounded([*constraints(program), level], decimals(x, digits), 0, digits)


def farkas_rays(program: Inequalities, z: list[Exact], digits: int) -> Guesses:
    n = program.variables
    return (w[n:] for w in _rounded(dual_constraints(program.without_objective()), [ZERO] * n + z, 0, digits))


def _rounded(constraints: list[Constraint], w: list[Exact], constant: int, digits: int) -> Guesses:
    """`constant` is 1 for a point and 0 for a ray."""
    return (Projection(face)(w, constant) for face in faces(constraints, [*w, fmpq(constant)], digits))


def faces(constraints: Sequence[Constraint], point: list[Exact], digits: int) -> Iterator[list[Terms]]:
    """Guesses of the equations of the point's face. What vanishes in the limit is about 10^−digits by now."""
    values = [[value_of(row, point) for row in rows] for _, rows in constraints]
    tried = []
    # On a curved cone, and in badly scaled data, fewer of the digits are right.
    for level in (digits // 2, 3 * digits // 4, digits // 4):
        dust, equations = largest(point) / 10**level, []
        for (cone, rows), found in zip(constraints, values, strict=True):
            face = _face(cone, found, dust, level)
            equations += [combine((a, rows[k]) for k, a in terms.items()) for terms in face]
        if equations not in tried:
            tried.append(equations)
            yield equations


def _face(cone: Cone | None, values: list[Exact], dust: Exact, digits: int) -> list[Terms]:
    """Equations in the coordinates of a block, for the face in which its values seem to lie."""

    def simple(value: Exact) -> Exact:
        return exact(fraction(value).limit_denominator(10 ** (digits // 3)))

    if cone is None or largest(values) <= dust or (cone.type != "psd" and values[0] <= dust):
        return [{k: fmpq(1)} for k in range(len(values))]
    if cone.type == "psd":
        indices, place = range(cone.size), cone.coordinate
        null = _near_kernel([[values[place(i, j)] for j in indices] for i in indices], dust, 4 * digits)
        null = [{j: b for j, a in v.items() if (b := simple(a))} for v in null]
        # An irrational kernel shows as denominators that have nothing in common.
        if any(lcm(*(int(a.q) for a in v.values())) > 10**digits for v in null):
            return []
        return [{place(i, j): a for j, a in v.items()} for v in null for i in indices]
    if values[0] ** 2 - sum(value**2 for value in values[1:]) > dust * values[0]:
        return []
    return [{k: fmpq(1), 0: -simple(values[k] / values[0])} for k in range(1, len(values))]


def _near_kernel(S: list[list[Exact]], dust: Exact, digits: int) -> list[Terms]:
    """By Gauss–Jordan steps on the largest diagonal entries, until what is left of those is dust."""
    rest, bits = list(range(len(S))), 4 * digits + 128
    with ctx.workprec(bits):
        A, least = midpoints(at(bits, S)), arb(dust).mid()
        while rest and A[(k := max(rest, key=lambda i: A[i, i])), k] > least:
            rest.remove(k)
            row = midpoints(A[k, rest] / A[k, k])
            A[:, rest] = midpoints(A[:, rest] - np.outer(A[:, k], row))
            A[k, rest] = row
    pivots = sorted(set(range(len(S))) - set(rest))
    return [{k: fmpq(1), **{i: -A[i, k].fmpq() for i in pivots}} for k in rest]
