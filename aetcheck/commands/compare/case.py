"""One direction on one problem. A case holds all its data, so a worker needs none of the user's files."""

import hashlib
import time
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from aetcheck import __version__
from aetcheck.arithmetic.base import Scalar
from aetcheck.commands.compare.rows import Gaps, Outcome
from aetcheck.commands.compare.settings import Settings
from aetcheck.commands.solve.function import solve_with
from aetcheck.core.errors import AetcheckError, RefutedError
from aetcheck.core.exact import read_number, rounded
from aetcheck.core.status import SolveStatus
from aetcheck.core.threads import LOCK
from aetcheck.methods.step import Step
from aetcheck.problems.data import Bounds, Problem, Program, Row
from aetcheck.problems.named import Instance
from aetcheck.theorems.admissible.certificate import Admissible

# Of a longer run, every second gap is kept, then every fourth, and so on.
_MOST_GAPS = 256
_built = lru_cache(1)(Instance.build)


@dataclass(frozen=True)
class Case:
    admissible: Admissible
    problem: Problem | Instance
    settings: Settings

    def key(self) -> str:
        """Changes with anything that could change the outcome, and not with the name of the file."""
        direction, extra = self.admissible.direction, self.settings.extra
        # The keys of stored journals have a flag for the first two forms, and nothing after the problem.
        form = direction.to_json().get("form", direction.kernel)
        facts = __version__, direction.text, form, self.admissible.xi, self.settings, self.problem
        return hashlib.sha256(repr((*facts, *extra.items())).encode()).hexdigest()


class _OutOfTime(Exception):
    pass


class _Watch:
    """The clock and the gaps of one case."""

    def __init__(self, time_limit: Fraction | None) -> None:
        self._limit, self._began, self._stride = time_limit, time.perf_counter(), 1
        self._kept: list[tuple[int, Scalar]] = []
        self.iterations = 0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def __call__(self, iterations: int, step: Step) -> None:
        if iterations == 1:
            self._kept, self._stride = [(0, step.before.gap)], 1
        self.iterations, self._last = iterations, step
        if iterations % self._stride == 0:
            self._kept.append((iterations, step.after.gap))
        if len(self._kept) > _MOST_GAPS:
            self._kept, self._stride = self._kept[::2], 2 * self._stride
        if self._limit is not None and self.seconds > self._limit:
            raise _OutOfTime

    def gaps(self) -> Gaps:
        kept = dict(self._kept) | {self.iterations: self._last.after.gap} if self._kept else {}
        return tuple((k, rounded(read_number(gap, "a gap"), 4)) for k, gap in kept.items())


def run_case(case: Case) -> Outcome:
    with LOCK:
        s, admissible = case.settings, case.admissible
        problem = _built(case.problem) if isinstance(case.problem, Instance) else case.problem
        _warm_up(admissible, s.eps is not None or not s.method.along_arcs)
        if s.method.short or s.chosen.line_search:
            # These prove something about their τ and θ first, and keep it. That is no time of the run.
            with suppress(AetcheckError):
                solve_with(admissible, problem, s.digits, s.method, 1, eps=s.eps)
        watch = _Watch(s.time_limit)
        try:
            result = solve_with(admissible, problem, s.digits, s.method, s.max_iterations, watch, s.eps)
        except _OutOfTime:
            seconds, note = _microseconds(watch.seconds), "stopped by --time-limit"
            return Outcome(SolveStatus.TIME_LIMIT, watch.iterations, seconds, note=note, gaps=watch.gaps())
        except AetcheckError as error:
            status = SolveStatus.REFUTED if isinstance(error, RefutedError) else SolveStatus.ERROR
            return Outcome(status, note=str(error))
        return Outcome(
            result.status,
            result.iterations,
            _microseconds(result.seconds),
            result.objective,
            rounded(max(result.residuals.values()), 3, "up") if result.residuals else None,
            result.note,
            result.dps or None,
            watch.gaps(),
            *result.proposed,
        )


@cache
def _warm_up(admissible: Admissible, as_in_run: bool) -> None:
    """Pay for imports and for compiling f now, or the first case would look slow."""
    one = Fraction(1)
    program = Program(
        (Bounds(one),) * 2, ((0, one), (1, one)), (Row(((0, one), (1, -one)), Bounds(one, one)),)
    )
    with suppress(AetcheckError):
        solve_with(admissible, program, max_iterations=50)
    if as_in_run:
        with suppress(AetcheckError):
            solve_with(admissible, Instance("sdp", 7).build(), steps="damped", max_iterations=1, eps=one)


def _microseconds(seconds: float) -> Fraction:
    return Fraction(round(seconds * 10**6), 10**6)
