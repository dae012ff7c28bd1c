import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from itertools import product
from typing import Any

from aetcheck.commands.compare.case import Case, run_case
from aetcheck.commands.compare.inputs import NamedProblem, contenders, named, read_directions, read_problems
from aetcheck.commands.compare.journal import Journal, default_path
from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.compare.rows import CompareRow, Contender, Outcome
from aetcheck.commands.compare.settings import Settings, read_blocks
from aetcheck.commands.compare.tables import TEXTS, write_comparison, write_gaps
from aetcheck.commands.compare.workers import Workers, run_all, workers_for
from aetcheck.commands.result import keeping
from aetcheck.core.exact import Number, read_count
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_JOBS, MAX_SEEDS
from aetcheck.core.outputs import check_outputs
from aetcheck.core.status import SolveStatus
from aetcheck.directions.read import Values, read_proximity
from aetcheck.problems.formats.source import Source, file_of_q
from aetcheck.problems.named import Instance
from aetcheck.render.plots.style import check_figure
from aetcheck.render.progress import progress_bar


def compare(
    problems: Iterable[Source] | Mapping[str, Source],
    phi: Any,
    *,
    digits: Number = 30,
    eps: Number | None = None,
    steps: str = "practical",
    max_iterations: Number | None = None,
    time_limit: Number | None = None,
    seeds: Number = 1,
    wide: bool = False,
    jobs: Number = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
    journal: FilePath | None = None,
    out: FilePath | Iterable[FilePath] = (),
    plot: FilePath | Iterable[FilePath] = (),
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
    tau: Any = None,
    theta: Any = None,
    rho: Number | None = None,
    line_search: bool = False,
    progress: bool = False,
) -> CompareResult:
    """Solve each problem along each direction, and with each θ if `theta` is a list. A failure is a row.

    `problems` lists what `solve` takes, or maps names to that. `phi` lists texts "[NAME:][FORM:]PHI[@XI]",
    pairs (φ, ξ) or triples (φ, ξ, form), or maps names to those. A random problem gets `seeds` instances.
    After an interruption, the same call resumes. A `journal` file keeps the cases for later sweeps too.
    """
    sigma = read_proximity(proximity, set)
    blocks = read_blocks(digits, eps, steps, max_iterations, time_limit, sigma, tau, theta, rho, line_search)
    count = read_count(seeds, "--seeds", 1, MAX_SEEDS)
    workers = workers_for(read_count(jobs, "--jobs", 1, MAX_JOBS), scheduler, executor)
    outputs, plots = _paths(out), _paths(plot)
    for path in outputs:
        check_figure(path, list(TEXTS))
    for path in plots:
        check_figure(path)
    directions = read_directions(phi, kernel, form, set)
    entries = read_problems(sources := named(problems), count)
    readings = {e.name: e.problem.reading for e in entries if not isinstance(e.problem, Outcome | Instance)}
    files: list[FilePath] = [file for reading in readings.values() for file in reading.files]
    unread = (sources[e.name] for e in entries if isinstance(e.problem, Outcome))
    files += [file_of_q(source) for source in unread if isinstance(source, str | os.PathLike)]
    check_outputs([journal, *outputs, *plots], [*sources.values(), *files])
    proofs = contenders(blocks[0], directions)

    # Each row has its outcome already, or else the key of the case that will give it.
    plan: list[tuple[Settings, NamedProblem, Contender, Outcome | str]] = []
    cases: dict[str, Case] = {}
    for settings, entry, (direction, admissible) in product(blocks, entries, proofs.items()):
        if isinstance(admissible, Outcome):
            plan.append((settings, entry, direction, admissible))
        elif isinstance(entry.problem, Outcome):
            plan.append((settings, entry, direction, entry.problem))
        else:
            case = Case(admissible, entry.problem, settings)
            plan.append((settings, entry, direction, key := case.key()))
            cases[key] = case

    log = Journal(default_path(cases) if journal is None else journal)
    resumed = sum(found in log.outcomes for *_, found in plan)
    outcomes = _sweep(cases, log, workers, progress)
    rows = tuple(
        CompareRow(e.name, d, outcomes[found] if isinstance(found, str) else found, s.theta, e.series)
        for s, e, d, found in plan
    )
    remarks = [note for settings in blocks for note in settings.chosen.notes]
    if count > 1 and not any(entry.series for entry in entries):
        remarks.append("None of the problems is random, so --seeds changes nothing.")
    wanted = blocks[0].digits if eps is None else None
    result = CompareResult(
        tuple(proofs), rows, wanted, blocks[0].steps, resumed, readings, blocks, bool(wide), tuple(remarks)
    )
    # Each output gets its turn, even after one has failed.
    with keeping(result), ExitStack() as stack:
        for path in reversed(plots):
            stack.callback(write_gaps, result, path)
        for path in reversed(outputs):
            stack.callback(write_comparison, result, path)
        if log.failure:
            raise log.failure
    if journal is None and log.outcomes.keys() >= cases.keys():
        log.path.unlink(missing_ok=True)
    return result


def _paths(given: FilePath | Iterable[FilePath]) -> list[FilePath]:
    return [given] if isinstance(given, str | os.PathLike) else list(given)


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
