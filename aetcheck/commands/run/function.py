from contextlib import nullcontext
from typing import Any

from aetcheck.commands.result import Interrupted, keeping
from aetcheck.commands.run.execute import execute
from aetcheck.commands.run.plan import make_plan
from aetcheck.commands.run.result import RunResult
from aetcheck.commands.run.settings import read_options
from aetcheck.core.exact import Number, count_text
from aetcheck.core.files import FilePath
from aetcheck.core.outputs import LineFile, check_outputs
from aetcheck.core.status import RunStatus
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_proximity
from aetcheck.methods.admit import admitted
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import Choices
from aetcheck.methods.lemmas.monitor import Observation
from aetcheck.methods.lemmas.trace import trace_line
from aetcheck.methods.step import Step
from aetcheck.problems.formats.source import Source
from aetcheck.render.progress import progress_bar, tell


@locked
def run(
    phi: Any,
    xi: Number | None = None,
    *,
    problem: Source | None = None,
    cones: Any = None,
    seed: Number = 0,
    kappa: Number | None = None,
    eps: Number = "1e-8",
    dps: Number = 50,
    steps: str = "paper",
    max_iterations: Number | None = None,
    trace: FilePath | None = None,
    backend: str = "flint",
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
    tau: Any = None,
    theta: Any = None,
    rho: Number | None = None,
    line_search: bool = False,
    progress: bool = False,
) -> RunResult:
    """Follow the central path along a direction until the gap ⟨x, s⟩ is at most `eps`.

    Only the steps that need a member need `xi`. `form`, `kernel` and `set` are as in `certify`.
    `problem` is a file, or a dict with the keys of a problem file. Without one, a problem is generated on
    `cones`, such as "lorentz:4,psd:3". `progress` writes the predicted number of iterations to standard
    error, and a bar if that is a terminal. After Ctrl-C, the trace holds the finished iterations, and the
    KeyboardInterrupt has the partial `result`.
    """
    method = read_method(steps, Choices.read(tau, theta, rho, line_search))
    options = read_options(problem, cones, seed, kappa, eps, dps, method, max_iterations, backend)
    check_outputs([trace], options.reading.files)
    plan = make_plan(
        admitted(
            options.method,
            read_direction(phi, kernel, form, set),
            xi,
            read_proximity(proximity, set),
            L1=L1,
            L2=L2,
            unchecked=unchecked,
        ),
        options,
    )
    total = min((n for n in (plan.predicted, options.max_iterations) if n is not None), default=None)
    if progress and plan.predicted is not None:
        stop = f"; stopping after {total}" if total != plan.predicted else ""
        tell(f"about {count_text(plan.predicted)} iterations predicted{stop}")
    with (
        progress_bar("iterations", total, progress) as advance,
        nullcontext() if trace is None else LineFile(trace) as lines,
    ):

        def observe(step: Step, seen: list[Observation]) -> None:
            if lines:
                lines.add(trace_line(step, seen, plan.parameters) + "\n")
            advance(step.number)

        result = execute(plan, observe)
        if lines:
            lines.add("")  # a run that took no step has an empty trace
    if result.status == RunStatus.INTERRUPTED:
        raise Interrupted(result)
    if lines and lines.failure:
        with keeping(result):
            raise lines.failure
    return result
