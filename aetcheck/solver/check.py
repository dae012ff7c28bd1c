"""Whether a candidate answers a program. Exact or ball arithmetic decides, on the program's own numbers.

Nothing here knows the standard form or the embedding. docs/solve.md states what each check guarantees.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from aetcheck.answers.membership import in_cone, in_dual_cone, real_matrix
from aetcheck.cones.cone import Cone
from aetcheck.core.exact import rounded
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.problems.rational import ONE, ZERO, combine, value_of
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.standard import Candidate


def decimals(values: Iterable[Exact], digits: int) -> list[Exact]:
    """The numbers as they will be printed. These, and not the iterates, are what is checked."""
    return [exact(rounded(fraction(value), digits)) if value else ZERO for value in values]


def largest(values: Iterable[Exact]) -> Exact:
    return max(map(abs, values), default=ZERO)


def unit(values: Iterable[Exact]) -> Exact:
    """1, or less if all of the values are small: a tolerance must shrink with the data."""
    return min(fmpq(1), largest(values) or fmpq(1))


def is_regular(cone: Cone, x: Sequence[Exact]) -> bool:
    """Whether a point of a Lorentz or semidefinite cone is off its boundary."""
    if cone.type == "lorentz":
        return bool(x[0] ** 2 > sum(a * a for a in x[1:]))
    return bool(fmpq_mat(real_matrix(cone, x)).rank() == cone.size)


def _slacks_inside(program: Inequalities, s: Sequence[Exact]) -> bool:
    return all(in_cone(cone, s[part]) if cone else not any(s[part]) for cone, part in program.spans())


def _multipliers_inside(program: Inequalities, z: Sequence[Exact]) -> bool:
    return all(in_dual_cone(cone, z[part]) for cone, part in program.spans() if cone)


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


def is_feasible(program: Inequalities, x: Sequence[Exact], constant: int = 1) -> bool:
    """Whether Gx + `constant`·h lies in the cones, exactly."""
    point = [*x, constant]
    return _slacks_inside(program, [value_of(row, point) for row in program.rows])


def is_farkas_ray(program: Inequalities, z: Sequence[Exact]) -> bool:
    """Whether Gᵀz = 0 and hᵀz < 0 with z in the dual cones. Then zᵀ(Gx + h) < 0 rules out every x."""
    total = combine(zip(z, program.rows, strict=True))
    return total.keys() == {ONE} and total[ONE] < 0 and _multipliers_inside(program, z)


def is_descent_ray(program: Inequalities, x: Sequence[Exact]) -> bool:
    """Whether cᵀx < 0 and Px = 0 with Gx in the cones, so that the objective falls without end along x."""
    flat = not any(value_of(row, x) for row in program.P.values())
    return value_of(program.c, [*x, 0]) < 0 and flat and is_feasible(program, x, constant=0)
