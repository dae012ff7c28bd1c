import os
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

from aetcheck.commands.compare.case import Case, Settings, run_case
from aetcheck.commands.compare.inputs import certified, read_directions, read_problems
from aetcheck.commands.compare.journal import Journal, default_path
from aetcheck.commands.compare.result import CompareResult, Direction, Outcome, Row
from aetcheck.commands.compare.tables import check_output, write_comparison
from aetcheck.commands.compare.workers import Workers, run_all, workers_for
from aetcheck.commands.solve.function import read_effort
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_JOBS
from aetcheck.problems.formats import Source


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
    progress: bool = False,
) -> CompareResult:
    """Certify each φ once, and solve each problem along each direction. A case that fails is a row.

    `problems` lists what `solve` takes, or maps names to that. `phi` lists texts "PHI@XI" or pairs (φ, ξ).
    After an interruption, the same call resumes. A `journal` file keeps the cases for later sweeps too.
    """
    settings = _read_settings(digits, steps, max_iterations, time_limit)
    workers = workers_for(read_count(jobs, "--jobs", 1, MAX_JOBS), scheduler, executor)
    outputs = [out] if isinstance(out, str | os.PathLike) else list(out)
    for path in outputs:
        check_output(path)
    directions = read_directions(phi, kernel)
    data = read_problems(problems)
    proofs = {direction: certified(direction) for direction in directions}

    # Each row has its outcome already, or else the key of the case that will give it.
    plan: dict[tuple[str, Direction], Outcome | str] = {}
    cases: dict[str, Case] = {}
    for name, problem in data.items():
        for direction, constants in proofs.items():
            if isinstance(constants, Outcome):
                plan[name, direction] = constants
            elif isinstance(problem, Outcome):
                plan[name, direction] = problem
            else:
                case = Case(constants, problem, settings)
                plan[name, direction] = key = case.key()
                cases[key] = case

    log = Journal(default_path(cases) if journal is None else journal)
    resumed = sum(entry in log.outcomes for entry in plan.values())
    outcomes = _sweep(cases, log, workers, progress and sys.stderr.isatty())
    rows = tuple(Row(*place, outcomes[v] if isinstance(v, str) else v) for place, v in plan.items())
    result = CompareResult(directions, rows, settings.digits, settings.steps, resumed)
    for path in outputs:
        write_comparison(result, path)
    if journal is None and log.outcomes.keys() >= cases.keys():
        log.path.unlink(missing_ok=True)
    return result


def _read_settings(
    digits: Number, steps: str, max_iterations: Number | None, time_limit: Number | None
) -> Settings:
    wanted, limit = read_effort(digits, steps, max_iterations)
    seconds = None if time_limit is None else read_number(time_limit, "--time-limit")
    if seconds is not None and seconds <= 0:
        raise InputError(f"--time-limit must be above 0, not {short(seconds)}")
    return Settings(wanted, steps, limit, seconds)


def _sweep(cases: dict[str, Case], log: Journal, workers: Workers, shows_bar: bool) -> dict[str, Outcome]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    left = {key: case for key, case in cases.items() if key not in log.outcomes}
    # A crash or a lost worker says nothing lasting about its case, so the journal does not get it.
    accidents = {}
    columns = "cases", BarColumn(), MofNCompleteColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not shows_bar)
    with bar, closing(run_all(run_case, left, workers)) as finished:
        task = bar.add_task("", total=len(cases), completed=len(cases) - len(left))
        for key, outcome in finished:
            if isinstance(outcome, Exception):
                accidents[key] = Outcome("error", note=f"{type(outcome).__name__}: {outcome}")
            else:
                log.record(key, outcome)
            bar.advance(task)
    return log.outcomes | accidents
