"""From the end of the path to an exact solution, on polyhedral cones. `answers.checker` decides.

The path ends in the relative interior of the set of solutions. So the point shows which of each pair of
complementary quantities vanishes, and those equations with the problem's own describe that set.
"""

from collections.abc import Sequence

from flint import fmpq

from aetcheck.core.rational import Exact
from aetcheck.problems.data import Complementarity
from aetcheck.problems.rational import Terms, value_of
from aetcheck.solver.check import decimals
from aetcheck.solver.complementarity import equations_of
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.projection import Projection
from aetcheck.solver.standard import Candidate

_ROUNDS = 6
# Where the solution is not unique, the entries that are free are first tried with so many digits.
_SHORT = 6

Pair = tuple[list[Exact], list[Exact]]


def exact_optimum(given: Inequalities, found: Candidate) -> Pair | None:
    """x and z with Gx + h ≥ 0, z ≥ 0, Px + c = Gᵀz and zᵀ(Gx + h) = 0. All blocks must be single rows."""
    n = given.variables
    equations, pairs = given.stationarity(), []
    for i, block in enumerate(given.blocks):
        if block.cone is None:
            equations += block.rows
        else:
            pairs.append((block.rows[0], {n + i: fmpq(1)}, found.s[i] < found.z[i]))
    point = _complementary(equations, pairs, [*found.x, *found.z])
    return None if point is None else (point[:n], point[n:])


def exact_solution(problem: Complementarity, x: list[Exact], s: list[Exact]) -> Pair | None:
    """x ≥ 0 and s ≥ 0 with Qx + Rs = q and xᵀs = 0."""
    n = problem.dimension
    pairs = [({i: fmpq(1)}, {n + i: fmpq(1)}, x[i] < s[i]) for i in range(n)]
    point = _complementary(equations_of(problem), pairs, x + s)
    return None if point is None else (point[:n], point[n:])


def _complementary(
    equations: Sequence[Terms], pairs: list[tuple[Terms, Terms, bool]], near: list[Exact]
) -> list[Exact] | None:
    """A solution of the equations with both forms of each pair nonnegative, and one of them 0.

    A pair says whether that is the first. If both vanish on all solutions, the other may come out negative,
    and is then set to 0 as well.
    """
    zero = [*equations, *(a if first else b for a, b, first in pairs)]
    others = [b if first else a for a, b, first in pairs]
    for _ in range(_ROUNDS):
        project = Projection(zero)
        for start in decimals(near, _SHORT), near:
            point = [*project(start), 1]
            if any(value_of(row, point) for row in zero):
                return None
            if not (negative := [row for row in others if value_of(row, point) < 0]):
                return point[:-1]
        zero += negative
    return None
