"""Whether a problem is infeasible or unbounded only within the rounding of its data."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Space
from aetcheck.core.exact import short
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Bounds, Complementarity, Problem, Program, Vector
from aetcheck.problems.floats import within_rounding
from aetcheck.solver.budget import Solution

# Problems, each with how it differs from the given one.
_Nearby = Iterator[tuple[Problem, str]]


def nearby_notes(problem: Problem, answer: Solution, solve: Callable[[Problem], Solution]) -> list[str]:
    nearby: _Nearby = iter(())
    if answer.status == SolveStatus.INFEASIBLE:
        nearby = _relaxed(problem) if isinstance(problem, Program) else _shifted(problem)
    elif answer.status == SolveStatus.UNBOUNDED and isinstance(problem, Program) and answer.ray:
        nearby = _dearer(problem, answer.ray)
    for other, change in nearby:
        if (found := solve(other)).status in (SolveStatus.OPTIMAL, SolveStatus.SOLVED):
            value = found.objective
            outcome = "it has a solution" if value is None else f"the optimum is {short(value, 10)}"
            return [f"It is {answer.status} only within rounding of the data. With {change}, {outcome}."]
    return []


def _identity(cones: tuple[Cone, ...]) -> list[Fraction]:
    if cones[0].type == "rotated":
        return [Fraction(k < 2) for k in range(cones[0].size)]
    return [Fraction(float(c)) for c in Space(cones, arithmetic_for("flint", 15)).identity.coordinates()]


def _shifted(problem: Complementarity) -> _Nearby:
    """s may leave the cones by δe, which in terms of s + δe changes q alone."""
    numbers, e = [*problem.q, *chain(*problem.Q)], _identity(problem.cones)
    if not (delta := within_rounding(numbers, max(map(abs, numbers)), problem.dimension + 1)):
        return
    rows = zip(problem.R, problem.q, strict=True)
    q = tuple(q + delta * sum(r for r, one in zip(row, e, strict=True) if one and r) for row, q in rows)
    change = f"q + {short(delta)}·{'Re' if problem.M is None else 'e'} in place of q"
    yield replace(problem, q=q, x0=None, s0=None), change


def _relaxed(program: Program) -> _Nearby:
    def ends(bounds: Bounds) -> list[Fraction]:
        return [end for end in (bounds.lower, bounds.upper) if end is not None]

    rows = [[*ends(row.bounds), *(a for _, a in row.terms)] for row in program.rows]
    cones = [[*(a for _, _, a in k.A), *(b for _, b in k.b)] for k in program.cone_constraints]
    numbers = chain(*rows, *cones, *map(ends, program.bounds))
    if not (share := within_rounding(numbers, Fraction(1), program.variables + 1)):
        return

    def wider(bounds: Bounds, sizes: list[Fraction]) -> Bounds:
        step, low, high = share * max(map(abs, sizes), default=0), bounds.lower, bounds.upper
        return Bounds(None if low is None else low - step, None if high is None else high + step)

    constraints = []
    for constraint, sizes in zip(program.cone_constraints, cones, strict=True):
        b, step = dict(constraint.b), share * max(map(abs, sizes), default=0)
        moved = ((k, b.get(k, 0) + step * one) for k, one in enumerate(_identity((constraint.cone,))))
        constraints.append(replace(constraint, b=tuple((k, value) for k, value in moved if value)))
    relaxed = replace(
        program,
        bounds=tuple(wider(bounds, ends(bounds)) for bounds in program.bounds),
        rows=tuple(replace(r, bounds=wider(r.bounds, s)) for r, s in zip(program.rows, rows, strict=True)),
        cone_constraints=tuple(constraints),
    )
    yield relaxed, f"each constraint relaxed by {short(share)} of its largest number"


def _dearer(program: Program, ray: Vector) -> _Nearby:
    """Costs with which the objective is constant along the ray, and then ones with which it gets worse."""
    terms = [c * ray[j] for j, c in program.c]
    level = -sum(terms) / Fraction(sum(map(abs, terms)))
    numbers = chain((c for _, c in program.c), (a for row in program.rows for _, a in row.terms))
    most = within_rounding(numbers, Fraction(1), program.variables)
    for share in (level, most if level > 0 else -most) if abs(level) <= most else ():
        costs = tuple((j, c + share * abs(c) * ((ray[j] > 0) - (ray[j] < 0))) for j, c in program.c)
        yield replace(program, c=costs), f"each cost changed by at most {short(abs(share), 2, 'up')} of it"
