import json
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from aetcheck.answers.answer import OptimumBounds, fingerprint
from aetcheck.answers.file import FORMAT
from aetcheck.commands.result import keeping
from aetcheck.commands.solve.result import SolveResult
from aetcheck.commands.solve.steps import method_of
from aetcheck.core.arguments import read_goal, read_max_iterations
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_proximity
from aetcheck.methods.choices import Choices
from aetcheck.methods.method import Method
from aetcheck.methods.step import Step
from aetcheck.problems.data import Problem, Program
from aetcheck.problems.formats.source import Source, model_of, read_problem
from aetcheck.render.progress import progress_bar
from aetcheck.solver.budget import DEFAULT_PHI, DEFAULT_XI, Budget, Solution, default_direction
from aetcheck.solver.lcp import solve_complementarity
from aetcheck.solver.nearby import nearby_notes
from aetcheck.solver.program import solve_program
from aetcheck.solver.proofs import accepted, one_sided, prove_complementarity, prove_program
from aetcheck.theorems.admissible.certificate import Admissible

# With fewer digits, a badly scaled or barely infeasible LP passes for optimal. These cost a step or two.
LEAST_POLYHEDRAL_DIGITS = 15


@locked
def solve(
    problem: Source,
    phi: Any = None,
    xi: Number | None = None,
    *,
    digits: Number = 30,
    eps: Number | None = None,
    steps: str = "practical",
    max_iterations: Number | None = None,
    out: FilePath | None = None,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
    tau: Any = None,
    theta: Any = None,
    rho: Number | None = None,
    line_search: bool = False,
    progress: bool = False,
) -> SolveResult:
    """Solve the problem to `digits` digits along the direction of `phi`. The default is φ = t.

    `problem` is a file, a name such as "csizmadia:10", a pair (M, q), a dict with the keys of a problem file
    or of `scipy.optimize.linprog`, or a CVXPY problem, which gets its values and its status. With `eps`, it
    takes the steps of `run` to that gap, and claims nothing more. `out` gets the result as JSON, for
    `verify`. `progress` counts the iterations on standard error, if that is a terminal.
    """
    if phi is None and (kernel or form not in (None, "phi") or set):
        raise InputError(
            f"{'--kernel' if kernel else '--form' if form else '--set'} needs the function, as --phi"
        )
    method = method_of(steps, Choices.read(tau, theta, rho, line_search))
    limit, (wanted, gap) = read_max_iterations(max_iterations), read_goal(digits, eps)
    model = model_of(problem)
    data = read_problem(model.program if model else problem)
    check_outputs([out], data.reading.files)
    if phi is None and xi is None and proximity is None and method.along_arcs:
        admissible = default_direction()
    else:
        from aetcheck.methods.admit import admitted

        if phi is None:
            phi, xi = DEFAULT_PHI, DEFAULT_XI if xi is None and not method.widest else xi
        admissible = admitted(
            method, read_direction(phi, kernel, form, set), xi, read_proximity(proximity, set)
        )
    with progress_bar("iterations", None, progress) as advance:
        result = solve_with(admissible, data, wanted, method, limit, lambda k, _: advance(k), gap, prove=True)
        notes = nearby_notes(data, result, lambda nearby: solve_with(admissible, nearby, max(wanted, 30)))
    result = replace(result, notes=(*result.notes, *notes), problem=fingerprint(data))
    if model:
        model.fill(result.status, result.objective, result.x, result.y)
    if out is not None:
        with keeping(result):
            write_text(out, json.dumps({"format": FORMAT, **result.to_json()}, indent=1) + "\n")
    return result


def solve_with(
    admissible: Admissible,
    problem: Problem,
    digits: int = 30,
    steps: str | Method = "practical",
    max_iterations: int | None = None,
    watch: Callable[[int, Step], None] | None = None,
    eps: Fraction | None = None,
    prove: bool = False,
) -> SolveResult:
    """`solve`, once its arguments are read and its direction is admitted. `watch` sees each step.

    Only with `prove` does it look for bounds and for an exact solution.
    """
    method = method_of(steps)
    if not method.short and max_iterations is None and eps is None:
        max_iterations = 500 + 20 * digits
    polyhedral = isinstance(problem, Program) and not (problem.cone_variables or problem.cone_constraints)
    checked = max(digits, LEAST_POLYHEDRAL_DIGITS) if polyhedral and not method.short else digits
    budget = Budget(admissible, checked, max_iterations, method, watch)
    began = time.perf_counter()
    if eps is None:
        answer = _answer(problem, budget, prove)
    else:
        from aetcheck.commands.solve.gap import solve_to_gap

        answer = solve_to_gap(problem, budget, eps, _kappa(problem, method))
    if isinstance(problem, Program) and answer.bounds is None:
        answer = replace(answer, bounds=OptimumBounds())
    if prove:
        answer = accepted(problem, answer, digits)
    return SolveResult(
        **vars(answer),
        names=problem.names if isinstance(problem, Program) else None,
        iterations=budget.iterations,
        seconds=time.perf_counter() - began,
        digits=digits if eps is None else None,
        eps=eps,
        dps=budget.dps,
        phi=admissible.direction.text,
        xi=admissible.xi,
        steps=method.name,
        form=admissible.direction.form.name,
        read=problem.reading.line,
        proposed=budget.proposed,
        notes=(*admissible.notes, *method.chosen.notes, *budget.notes, *problem.reading.notes),
    )


def _answer(problem: Problem, budget: Budget, prove: bool) -> Solution:
    if isinstance(problem, Program):
        answer, path = solve_program(problem, budget)
        answer = prove_program(answer, path, budget) if prove else answer
        return one_sided(problem, answer) if problem.convexified else answer
    answer = solve_complementarity(problem, budget, _kappa(problem, budget.method))
    return prove_complementarity(problem, answer, budget) if prove else answer


def _kappa(problem: Problem, method: Method) -> Fraction:
    """A κ for which the problem is P*(κ), or 0 if the method does not look at it."""
    if isinstance(problem, Program) or not method.needs_kappa:
        return Fraction(0)
    if problem.kappa is not None:
        return problem.kappa
    from aetcheck.problems.handicap.bounds import proved_kappa

    return proved_kappa(problem)
