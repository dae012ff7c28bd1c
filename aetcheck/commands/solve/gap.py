"""`solve --eps`: the iterations of `run`, without its lemmas, until the gap ⟨x, s⟩ is at most ε."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar, digits_below_one
from aetcheck.commands.run.plan import Plan, make_plan
from aetcheck.commands.run.settings import Options
from aetcheck.core.exact import read_number, rounded, short
from aetcheck.core.limits import MAX_DPS
from aetcheck.core.rational import exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.methods.loop import BreakdownError, StallError
from aetcheck.problems.data import Complementarity, Problem, Vector
from aetcheck.problems.newton import Embedding, Iterate
from aetcheck.solver.budget import Budget, Solution
from aetcheck.solver.complementarity import constraints, solution

# The default of `run`. The condition of the Newton system grows as 1/ε², so a small ε gets more.
_LEAST_DPS, _SPARE_DIGITS = 50, 30
# A run that is out of digits starts again with twice as many, up to this many times the first.
_MOST_GROWTH = 8


def solve_to_gap(problem: Problem, budget: Budget, eps: Fraction, kappa: Fraction) -> Solution:
    """The count is that of `run` at the precision that `budget.dps` ends with."""
    lost = digits_below_one(arithmetic_for("flint", _LEAST_DPS).number(eps))
    first = budget.dps = min(max(_LEAST_DPS, 2 * lost + _SPARE_DIGITS), MAX_DPS)
    while True:
        ar = arithmetic_for("flint", budget.dps)
        try:
            options = Options(problem, ar, 0, kappa, eps, budget.method, budget.max_iterations)
            return _follow(make_plan(budget.admissible, options), budget)
        except PrecisionError as error:
            if 2 * ar.dps > min(_MOST_GROWTH * first, MAX_DPS):
                return Solution(SolveStatus.UNDECIDED, note=f"Even with {ar.dps} digits, {error}.")
            budget.dps *= 2


def _follow(plan: Plan, budget: Budget) -> Solution:
    point, budget.iterations = plan.start, 0
    budget.record(plan.algorithm)
    try:
        for step in plan.steps():
            budget.count(step)
            point = step.after
    except BreakdownError as error:
        status = SolveStatus.STALLED if isinstance(error, StallError) else SolveStatus.UNDECIDED
        return replace(_reached(plan, point), status=status, note=f"The run cannot go on: {error}.")
    if plan.converged(point):
        return _reached(plan, point)
    note = f"{budget.iterations} iterations were not enough; raise --max-iterations."
    return replace(_reached(plan, point), status=SolveStatus.UNDECIDED, note=note)


def _reached(plan: Plan, point: Iterate) -> Solution:
    """The point in the problem's own variables, with the status that it has if its gap is at most ε."""
    ar, eps, given = point.arithmetic, plan.options.eps, plan.options.source
    stopped = f"The run stopped at ⟨x, s⟩ ≤ {short(eps)}"
    residuals = {"gap": _decimals([point.gap], ar)[0]}
    if isinstance(plan.problem, Embedding):
        found = plan.problem.original(point)
        x, s = _decimals(found.x, ar), _decimals(found.s, ar)
        objective = None if found.objective is None else rounded(found.objective, ar.dps)
        note = f"{stopped} on {plan.problem.name}, and its answer is not checked; without --eps it is."
        if found.note:
            note = f"{stopped} on {plan.problem.name}, at no solution. Without --eps, `solve` goes further."
        status = SolveStatus.UNDECIDED if found.note else SolveStatus.CONVERGED
        return Solution(status, x, s, objective=objective, residuals=residuals, note=note)
    assert isinstance(given, Complementarity)
    x, s = _decimals(point.x.coordinates(), ar), _decimals(point.s.coordinates(), ar)
    checked = solution(given, constraints(given), list(map(exact, x)), list(map(exact, s)), exact(eps))
    residuals = {"primal": fraction(checked.equations), "gap": fraction(checked.gap)}
    status = SolveStatus.SOLVED if checked.within else SolveStatus.CONVERGED
    note = f"{stopped}. That does not say how far x and s are from a solution."
    return Solution(status, x, s, residuals=residuals, note=note)


def _decimals(values: Iterable[Scalar | Fraction], ar: Arithmetic) -> Vector:
    return tuple(rounded(read_number(ar.export(value), "an iterate"), ar.dps) for value in values)
