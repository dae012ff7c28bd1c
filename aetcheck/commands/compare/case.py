"""One direction on one problem. A case holds all its data, so a worker needs none of the user's files."""

import hashlib
import time
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from aetcheck import __version__
from aetcheck.commands.compare.result import Outcome
from aetcheck.commands.solve.function import solve_with
from aetcheck.core.errors import AetcheckError
from aetcheck.core.exact import rounded
from aetcheck.core.status import SolveStatus
from aetcheck.core.threads import LOCK
from aetcheck.methods.step import Step
from aetcheck.problems.data import Bounds, Problem, Program, Row
from aetcheck.theorems.admissible.certificate import Admissible


@dataclass(frozen=True)
class Settings:
    digits: int
    steps: str
    max_iterations: int | None
    time_limit: Fraction | None


@dataclass(frozen=True)
class Case:
    admissible: Admissible
    problem: Problem
    settings: Settings

    def key(self) -> str:
        """Changes with anything that could change the outcome, and not with the name of the file."""
        direction = self.admissible.direction
        # The keys of stored journals have a flag for the first two forms.
        form = direction.to_json().get("form", direction.kernel)
        facts = __version__, direction.text, form, self.admissible.xi, self.settings, self.problem
        return hashlib.sha256(repr(facts).encode()).hexdigest()


class _OutOfTime(Exception):
    """Its argument is the number of finished iterations."""


def run_case(case: Case) -> Outcome:
    with LOCK:
        _warm_up(case.admissible)
        settings, began = case.settings, time.perf_counter()

        def watch(iterations: int, step: Step) -> None:
            if settings.time_limit is not None and time.perf_counter() - began > settings.time_limit:
                raise _OutOfTime(iterations)

        try:
            digits, limit = settings.digits, settings.max_iterations
            result = solve_with(case.admissible, case.problem, digits, settings.steps, limit, watch)
        except _OutOfTime as stop:
            seconds = _microseconds(time.perf_counter() - began)
            return Outcome(SolveStatus.TIME_LIMIT, stop.args[0], seconds, note="stopped by --time-limit")
        except AetcheckError as error:
            return Outcome(SolveStatus.ERROR, note=str(error))
    residual = rounded(max(result.residuals.values()), 3, "up") if result.residuals else None
    seconds = _microseconds(result.seconds)
    return Outcome(result.status, result.iterations, seconds, result.objective, residual, result.note)


@cache
def _warm_up(admissible: Admissible) -> None:
    """Pay for imports and for compiling f now, or the first case would look slow."""
    one = Fraction(1)
    program = Program(
        (Bounds(one),) * 2, ((0, one), (1, one)), (Row(((0, one), (1, -one)), Bounds(one, one)),)
    )
    with suppress(AetcheckError):
        solve_with(admissible, program, max_iterations=50)


def _microseconds(seconds: float) -> Fraction:
    return Fraction(round(seconds * 10**6), 10**6)
