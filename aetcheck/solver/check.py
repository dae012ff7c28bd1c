"""Whether a candidate answers a program. Exact or ball arithmetic decides, on the program's own numbers.

Nothing here knows the standard form or the embedding. docs/solve.md states what each check guarantees.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from flint import ctx, fmpq

from aetcheck.cones.cone import Cone
from aetcheck.core.exact import rounded
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.problems.rational import ONE, ZERO, Terms, combine, value_of
from aetcheck.solver.arrays import at
from aetcheck.solver.cholesky import cholesky
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.stacks import triangle
from aetcheck.solver.standard import Candidate


def decimals(values: Iterable[Exact], digits: int) -> list[Exact]:
    """The numbers as they will be printed. These, and not the iterates, are what is checked."""
    return [exact(rounded(fraction(value), digits)) if value else ZERO for value in values]


def largest(values: Iterable[Exact]) -> Exact:
    return max(map(abs, values), default=ZERO)


def unit(values: Iterable[Exact]) -> Exact:
    """1, or less if all of the values are small: a tolerance must shrink with the data."""
    return min(fmpq(1), largest(values) or fmpq(1))


def inside(cone: Cone, values: Sequence[Exact]) -> bool:
    """True only if the values are proved to lie in the cone. A semidefinite block must be definite, or 0."""
    if cone.type == "nonnegative":
        return all(value >= 0 for value in values)
    if cone.type == "lorentz":
        return bool(values[0] >= 0 and values[0] ** 2 >= sum(value * value for value in values[1:]))
    if not any(values):
        return True
    bits = min(max(value.height_bits() for value in values), 20_000) + 64 + 3 * cone.size
    with ctx.workprec(bits):
        try:
            cholesky(at(bits, values)[None, triangle(len(values))[2]], rigorous=True)
        except np.linalg.LinAlgError:
            return False
    return True


def _slacks_inside(program: Inequalities, s: Sequence[Exact]) -> bool:
    return all(inside(cone, s[part]) if cone else not any(s[part]) for cone, part in program.spans())


def _multipliers_inside(program: Inequalities, z: Sequence[Exact]) -> bool:
    return all(
        inside(cone, [value / weight for value, weight in zip(z[part], cone.weights, strict=True)])
        for cone, part in program.spans()
        if cone
    )


@dataclass(frozen=True)
class Optimality:
    """The largest entries of Gx + h − s and of Px + c − Gᵀz, and a gap that counts what they may hide."""

    objective: Exact
    primal: Exact
    dual: Exact
    gap: Exact
    holds: bool


def optimality(program: Inequalities, found: Candidate, tolerance: Exact) -> Optimality:
    rows, x, point = program.rows, found.x, [*found.x, 1]
    primal = [value_of(row, point) - slack for row, slack in zip(rows, found.s, strict=True)]
    parts = [(1, program.c), *((x[i], row) for i, row in program.P.items())]
    parts += [(-z, row) for z, row in zip(found.z, rows, strict=True)]
    dual = {j: value for j, value in combine(parts).items() if j != ONE}
    gap = abs(sum((z * s for z, s in zip(found.z, found.s, strict=True)), ZERO))
    gap += sum(abs(z * r) for z, r in zip(found.z, primal, strict=True))
    gap += sum(abs(x[j] * r) for j, r in dual.items())
    objective = program.objective(x)

    def close() -> bool:
        columns: dict[int, list[Exact]] = {}
        for terms in program.c, *program.P.values(), *rows:
            for j, value in terms.items():
                columns.setdefault(j, []).append(value)
        return all(abs(r) <= tolerance * unit(columns[j]) for j, r in dual.items()) and all(
            abs(r) <= tolerance * unit(row.values()) for r, row in zip(primal, rows, strict=True)
        )

    # An optimum of 0 has no significant digits. It is settled once it is negligible beside the data.
    settled = gap <= tolerance * abs(objective) or abs(objective) + gap <= tolerance * _least_term(program)
    holds = settled and close() and _slacks_inside(program, found.s) and _multipliers_inside(program, found.z)
    return Optimality(objective, largest(primal), largest(dual.values()), gap, holds)


def _least_term(program: Inequalities) -> Exact:
    """A size below that of any term that the objective is likely to have, and at most 1."""
    cost = min([1, *(abs(v) for terms in (program.c, *program.P.values()) for v in terms.values())])
    size = min([1, *(abs(row[ONE]) / largest(row.values()) for row in program.rows if ONE in row)])
    return cost * size ** (2 if program.P else 1)


def _linear(terms: Terms) -> Terms:
    return {j: value for j, value in terms.items() if j != ONE}


def _sizes(terms: Terms) -> Terms:
    return {j: abs(value) for j, value in terms.items() if j != ONE}


def _by_block(program: Inequalities, values: Sequence[Exact]) -> list[Exact]:
    """For each row, the largest of the values in its block."""
    return [top for _, part in program.spans() for top in [largest(values[part])] * len(values[part])]


def infeasibility(program: Inequalities, z: Sequence[Exact], tolerance: Exact) -> Exact | None:
    """The largest entry of Gᵀz, over −hᵀz > 0, if z is a ray that shows the constraints to have no solution.

    Each entry must also be negligible beside its own terms. Otherwise a program whose solutions are merely
    huge would pass.
    """
    residual = combine(zip(z, program.rows, strict=True))
    gain = -residual.pop(ONE, ZERO)
    if not (gain > 0 and largest(residual.values()) <= tolerance * gain):
        return None
    terms = combine(zip(_by_block(program, z), map(_sizes, program.rows), strict=True))
    if all(abs(r) <= tolerance * terms[j] for j, r in residual.items()) and _multipliers_inside(program, z):
        return largest(residual.values()) / gain
    return None


def descent(program: Inequalities, x: Sequence[Exact], s: Sequence[Exact], tolerance: Exact) -> Exact | None:
    """The largest entry of Gx − s and Px, over −cᵀx > 0, if x is a ray along which the objective falls."""
    gain = -value_of(_linear(program.c), x)
    rows = [*map(_linear, program.rows), *program.P.values()]
    slacks = [*s, *[ZERO] * len(program.P)]
    residual = [value_of(row, x) - slack for row, slack in zip(rows, slacks, strict=True)]
    if not (gain > 0 and largest(residual) <= tolerance * gain):
        return None
    magnitudes = list(map(abs, x))
    terms = [value_of(_sizes(row), magnitudes) for row in rows]
    terms[: len(s)] = _by_block(program, terms)
    if all(abs(r) <= tolerance * size for r, size in zip(residual, terms, strict=True)):
        return largest(residual) / gain if _slacks_inside(program, s) else None
    return None


def without_dust(program: Inequalities, ray: Candidate, share: Exact) -> Candidate:
    """The ray with 0 for the variables and blocks that are below this share of the largest."""

    def cleaned(values: list[Exact], sizes: list[Exact], top: Exact) -> list[Exact]:
        return [value if size > share * top else ZERO for value, size in zip(values, sizes, strict=True)]

    primal = largest([*ray.x, *ray.s])
    return Candidate(
        cleaned(ray.x, list(map(abs, ray.x)), primal),
        cleaned(ray.s, _by_block(program, ray.s), primal),
        cleaned(ray.z, _by_block(program, ray.z), largest(ray.z)),
    )
