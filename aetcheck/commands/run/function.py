from contextlib import ExitStack
from typing import Any

from aetcheck.commands.constants import constants_for
from aetcheck.commands.run.execute import Interrupted, execute
from aetcheck.commands.run.plan import make_plan
from aetcheck.commands.run.result import RunResult
from aetcheck.commands.run.settings import read_options
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath, check_writable, replacing
from aetcheck.problems.formats import Source
from aetcheck.render.progress import progress_bar


def run(
    phi: Any,
    xi: Number,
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
    progress: bool = False,
) -> RunResult:
    """Certify φ, and follow the central path with it until the gap ⟨x, s⟩ is at most `eps`.

    `problem` is a file, or a dict with the keys of a problem file. Without one, a problem is generated on
    `cones`, such as "lorentz:4,psd:3". `progress` writes the predicted number of iterations to standard
    error, and a bar if that is a terminal. After Ctrl-C, the trace holds the finished iterations, and the
    KeyboardInterrupt has the partial `result`.
    """
    options = read_options(problem, cones, seed, kappa, eps, dps, steps, max_iterations, backend)
    if trace is not None:
        check_writable(trace)
    plan = make_plan(constants_for(phi, xi, L1=L1, L2=L2, unchecked=unchecked, kernel=kernel), options)
    with ExitStack() as stack:
        lines = advance = None
        if trace is not None:
            draft = stack.enter_context(replacing(trace))
            lines = stack.enter_context(draft.open("w", encoding="utf-8", newline="\n"))
        if progress:
            advance = stack.enter_context(progress_bar(plan.predicted, options.max_iterations))
        result = execute(plan, lines, advance)
    if result.status == "interrupted":
        raise Interrupted(result)
    return result
