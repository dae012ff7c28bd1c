"""Applying records to steps, and keeping count in constant memory."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate

# A measured error is an estimate, so it counts this many times.
SAFETY = 100
_VIOLATED = attrgetter("violated")


@dataclass(slots=True)
class Observation:
    """One record on one step. `sides` is empty if it was skipped. Equations have no `ratio`."""

    record: Record
    sides: Sequence[Sides] = ()
    ratio: Scalar | None = None
    violated: bool = False
    noise: Scalar | None = None


def examine(record: Record, step: Step, parameters: Parameters) -> Observation:
    """Test the hypothesis, and then the conclusions."""
    with parameters.arithmetic.working():
        return _examine(record, step, parameters)


def _examine(record: Record, step: Step, parameters: Parameters) -> Observation:
    if not record.hypothesis(step, parameters):
        return Observation(record)
    return _judge(record, record.sides(step, parameters), step.before.noise, parameters)


def _judge(record: Record, sides: Sequence[Sides], noise: Scalar, parameters: Parameters) -> Observation:
    mid, one, worst, violated = parameters.arithmetic.mid, parameters.arithmetic.one, None, False
    for conclusion in sides:
        ratio = mid(conclusion.ratio(noise))
        if not ratio <= one:
            # A NaN fails every comparison, and must pass neither for a success nor for a violation.
            if not ratio > 1:
                raise PrecisionError(f"{conclusion.text} could not be evaluated")
            violated = True
        if not conclusion.equation and (worst is None or ratio > worst):
            worst = ratio
    return Observation(record, sides, worst, violated, noise)


@dataclass(frozen=True)
class Tally:
    """How one statement fared. `worst_ratio` is an mpmath number, above 1 exactly if an inequality failed."""

    statement: str
    checked: int
    violated: int
    skipped: int
    worst_ratio: Any | None
    first_violation: int | None


class _Count:
    def __init__(self) -> None:
        self.checked = self.violated = self.skipped = 0
        self.worst: Scalar | None = None
        self.first: int | None = None

    def add(self, outcome: Observation, number: int) -> None:
        if not outcome.sides:
            self.skipped += 1
            return
        self.checked += 1
        if outcome.violated:
            self.violated += 1
            self.first = self.first or number
        if (ratio := outcome.ratio) is not None and (self.worst is None or ratio > self.worst):
            self.worst = ratio


class Monitor:
    """Applies the records to each step that it is shown.

    `newton_error` measures the rounding error of the problem's linear solve, which no estimate from x and s
    can foresee. It is asked only before a violation is counted. `unresolved` counts the checks that were
    skipped because they could not have failed at this precision.
    """

    def __init__(
        self,
        records: Iterable[Record],
        parameters: Parameters,
        newton_error: Callable[[Iterate], Scalar] | None = None,
    ) -> None:
        self.records, self.parameters, self._newton_error = tuple(records), parameters, newton_error
        self._counts = [_Count() for _ in self.records]
        self.unresolved = 0

    def observe(self, step: Step) -> list[Observation]:
        """Raises PrecisionError, and counts nothing, if rounding errors leave the outcome open."""
        p = self.parameters
        with p.arithmetic.working():
            outcomes, noise = [_examine(record, step, p) for record in self.records], step.before.noise
            if self._newton_error and any(map(_VIOLATED, outcomes)):
                noise = noise + SAFETY * self._newton_error(step.before)
                if not noise * SAFETY < (p.theta or abs(step.theta)) + step.before.p_norm / 2:
                    raise PrecisionError("the rounding errors of the Newton solve are as large as the step")
                outcomes = [_judge(o.record, o.sides, noise, p) if o.violated else o for o in outcomes]
            # The lemmas compare terms of the size of θ². Where those stand out, 0 ≤ 0 is a true finding.
            if not step.theta * step.theta > noise * (SAFETY * p.rank):
                outcomes = [self._resolved(outcome, step) for outcome in outcomes]
            for count, outcome in zip(self._counts, outcomes, strict=True):
                count.add(outcome, step.number)
        return outcomes

    def _resolved(self, outcome: Observation, step: Step) -> Observation:
        """The outcome, or a skip if its errors are larger than its sides and than θ²."""
        for sides in () if outcome.violated else outcome.sides:
            if sides.lost_in(outcome.noise) and step.theta**2 < outcome.noise * sides.sensitivity:
                self.unresolved += 1
                return Observation(outcome.record)
        return outcome

    def tallies(self) -> dict[str, Tally]:
        """A ratio below 0, where the left side is negative, is reported as 0."""
        ar = self.parameters.arithmetic
        return {
            record.name: Tally(
                record.statement,
                count.checked,
                count.violated,
                count.skipped,
                None if count.worst is None else ar.export(max(count.worst, ar.zero)),
                count.first,
            )
            for record, count in zip(self.records, self._counts, strict=True)
        }
