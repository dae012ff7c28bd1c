import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any

from aetcheck.commands.compare.case import Case, Settings, run_case
from aetcheck.commands.compare.inputs import contender, named, read_directions, read_problems
from aetcheck.commands.compare.journal import Journal, default_path
from aetcheck.commands.compare.result import CompareResult, CompareRow, Contender, Outcome
from aetcheck.commands.compare.tables import TEXTS, write_comparison
from aetcheck.commands.compare.workers import Workers, run_all, workers_for
from aetcheck.commands.result import keeping
from aetcheck.core.arguments import read_digits, read_max_iterations
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_JOBS
from aetcheck.core.outputs import check_outputs
from aetcheck.core.status import SolveStatus
from aetcheck.directions.read import Values
from aetcheck.methods.catalogue import read_method
from aetcheck.problems.formats.source import Source
from aetcheck.render.plots.style import check_figure
from aetcheck.render.progress import progress_bar


def compare(
    problems: Iterable[Source] | Mapping[str, Source],
    phi: Any,
    *,
    digits: Number = 30,
    steps: str = "practical",
    max_iterations: Number | None = None,
    time_limit: Number | None = None,
    jobs: Number = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
    journal: FilePath | None = None,
    out: FilePath | Iterable[FilePath] = (),
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    progress: bool = False,
) -> CompareResult:
    """Solve each problem along each direction. A case that fails is a row.

    `problems` lists what `solve` takes, or maps names to that. `phi` lists texts "PHI[@XI]" or pairs (φ, ξ).
    After an interruption, the same call resumes. A `journal` file keeps the cases for later sweeps too.
    """
    settings = _read_settings(digits, steps, max_iterations, time_limit)
    workers = workers_for(read_count(jobs, "--jobs", 1, MAX_JOBS), scheduler, executor)
    outputs = [out] if isinstance(out, str | os.PathLike) else list(out)
    for path in outputs:
        check_figure(path, list(TEXTS))
    directions = read_directions(phi, kernel, form, set)
    data = read_problems(sources := named(problems))
    readings = {name: p.reading for name, p in data.items() if not isinstance(p, Outcome)}
    check_outputs([journal, *outputs], [*sources.values(), *(f for r in readings.values() for f in r.files)])
    proofs = dict(contender(read_method(steps), *pair) for pair in directions)

    # Each row has its outcome already, or else the key of the case that will give it.
    plan: dict[tuple[str, Contender], Outcome | str] = {}
    cases: dict[str, Case] = {}
    for name, problem in data.items():
        for direction, admissible in proofs.items():
            if isinstance(admissible, Outcome):
                plan[name, direction] = admissible
            elif isinstance(problem, Outcome):
                plan[name, direction] = problem
            else:
                case = Case(admissible, problem, settings)
                plan[name, direction] = key = case.key()
                cases[key] = case

    log = Journal(default_path(cases) if journal is None else journal)
    resumed = sum(entry in log.outcomes for entry in plan.values())
    outcomes = _sweep(cases, log, workers, progress)
    rows = tuple(CompareRow(*place, outcomes[v] if isinstance(v, str) else v) for place, v in plan.items())
    result = CompareResult(tuple(proofs), rows, settings.digits, settings.steps, resumed, readings)
    # Each output gets its turn, even after one has failed.
    with keeping(result), ExitStack() as stack:
        for path in reversed(outputs):
            stack.callback(write_comparison, result, path)
        if log.failure:
            raise log.failure
    if journal is None and log.outcomes.keys() >= cases.keys():
        log.path.unlink(missing_ok=True)
    return result


def _read_settings(
    digits: Number, steps: str, max_iterations: Number | None, time_limit: Number | None
) -> Settings:
    steps, limit, wanted = read_method(steps).name, read_max_iterations(max_iterations), read_digits(digits)
    seconds = None if time_limit is None else read_number(time_limit, "--time-limit")
    if seconds is not None and seconds <= 0:
        raise InputError(f"--time-limit must be above 0, not {short(seconds)}")
    return Settings(wanted, steps, limit, seconds)


def _sweep(cases: dict[str, Case], log: Journal, workers: Workers, shows_bar: bool) -> dict[str, Outcome]:
    left = {key: case for key, case in cases.items() if key not in log.outcomes}
    # A crash or a lost worker says nothing lasting about its case, so the journal does not get it.
    accidents = {}
    with (
        progress_bar("cases", len(cases), shows_bar) as advance,
        closing(run_all(run_case, left, workers)) as ended,
    ):
        for done, (key, outcome) in enumerate(ended, len(cases) - len(left) + 1):
            if isinstance(outcome, Exception):
                accidents[key] = Outcome(SolveStatus.ERROR, note=f"{type(outcome).__name__}: {outcome}")
            else:
                log.record(key, outcome)
            advance(done)
    return log.outcomes | accidents
