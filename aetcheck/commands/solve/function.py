import json
import time
from collections.abc import Callable
from contextlib import nullcontext
from fractions import Fraction
from typing import Any

from aetcheck.commands.constants import constants_for
from aetcheck.commands.run.regimes import regime_for
from aetcheck.commands.run.settings import STEPS
from aetcheck.commands.solve.result import SolveResult
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count
from aetcheck.core.files import FilePath, check_writable, write_text
from aetcheck.core.limits import MAX_DIGITS
from aetcheck.methods.loop import StepRule
from aetcheck.methods.parameters import Parameters
from aetcheck.problems.data import Problem, Program
from aetcheck.problems.formats import Source, read_problem
from aetcheck.problems.newton import Iterate
from aetcheck.render.progress import progress_bar
from aetcheck.solver.effort import Effort
from aetcheck.solver.lcp import solve_complementarity
from aetcheck.solver.program import solve_program
from aetcheck.theorems.membership.constants import Constants

DEFAULT_PHI, DEFAULT_XI = "t", "0.1"
FORMAT = 1
# With fewer digits, a badly scaled or barely infeasible LP passes for optimal. These cost a step or two.
LEAST_POLYHEDRAL_DIGITS = 15


def solve(
    problem: Source,
    phi: Any = None,
    xi: Number | None = None,
    *,
    digits: Number = 30,
    steps: str = "practical",
    max_iterations: Number | None = None,
    out: FilePath | None = None,
    kernel: bool = False,
    progress: bool = False,
) -> SolveResult:
    """Certify φ, and solve the problem to `digits` digits along its direction. The default is φ = t, ξ = 0.1.

    `problem` is a file, a pair (M, q), or a dict with the keys of a problem file. `out` gets the result as
    JSON. `progress` counts the iterations on standard error, if that is a terminal.
    """
    if phi is None and kernel:
        raise InputError("--kernel needs the kernel function, as --phi")
    if phi is not None and xi is None:
        raise InputError("--phi needs --xi, the left end of the domain of f; `aetcheck explore` finds one")
    wanted, limit = read_effort(digits, steps, max_iterations)
    if out is not None:
        check_writable(out)
    data = read_problem(problem)
    constants = constants_for(
        DEFAULT_PHI if phi is None else phi, DEFAULT_XI if xi is None else xi, kernel=kernel
    )
    with progress_bar(None, None) if progress else nullcontext() as advance:
        result = solve_with(
            constants, data, digits=wanted, steps=steps, max_iterations=limit, advance=advance
        )
    if out is not None:
        write_text(out, json.dumps({"format": FORMAT, **result.to_json()}, indent=1) + "\n")
    return result


def read_effort(digits: Number, steps: str, max_iterations: Number | None) -> tuple[int, int | None]:
    """The digits and the limit on iterations, once `steps` is seen to be known."""
    if steps not in STEPS:
        raise InputError(f"--steps must be one of {', '.join(STEPS)}, not {steps!r}")
    limit = None if max_iterations is None else read_count(max_iterations, "--max-iterations", 0, 2**63)
    return read_count(digits, "--digits", 1, MAX_DIGITS), limit


def solve_with(
    constants: Constants,
    problem: Problem,
    *,
    digits: int = 30,
    steps: str = "practical",
    max_iterations: int | None = None,
    advance: Callable[[int], None] | None = None,
) -> SolveResult:
    """`solve`, once its arguments are read and φ is certified."""

    def short_steps(start: Iterate, kappa: Fraction) -> StepRule:
        parameters = Parameters.of(constants, kappa, start.space.rank, start.arithmetic)
        with start.arithmetic.working():
            return regime_for(steps, constants, kappa, parameters).rule

    practical = steps == "practical"
    if practical and max_iterations is None:
        max_iterations = 500 + 20 * digits
    polyhedral = isinstance(problem, Program) and not (problem.cone_variables or problem.cone_constraints)
    checked = max(digits, LEAST_POLYHEDRAL_DIGITS) if practical and polyhedral else digits
    effort = Effort(constants, checked, max_iterations, None if practical else short_steps, advance)
    began = time.perf_counter()
    if isinstance(problem, Program):
        answer = solve_program(problem, effort)
    else:
        kappa = Fraction(0) if practical else problem.kappa
        if kappa is None:
            from aetcheck.problems.handicap import proved_kappa

            kappa = proved_kappa(problem)
        answer = solve_complementarity(problem, effort, kappa)
    return SolveResult(
        status=answer.status,
        objective=answer.objective,
        x=answer.x,
        s=answer.s,
        y=answer.y,
        ray=answer.ray,
        names=problem.names if isinstance(problem, Program) else None,
        residuals=answer.residuals,
        iterations=effort.iterations,
        seconds=time.perf_counter() - began,
        digits=digits,
        dps=effort.dps,
        phi=constants.function.text,
        xi=constants.xi,
        steps=steps,
        note=answer.note,
    )
