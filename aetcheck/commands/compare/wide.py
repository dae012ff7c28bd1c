"""The table of a numerical section: a line for each problem, and two columns for each direction."""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from aetcheck.commands.compare.rows import CompareRow, Contender, Outcome
from aetcheck.core.exact import exact_text, short
from aetcheck.core.status import SolveStatus
from aetcheck.render.blocks import Strong

MEASURES = ("iterations", "seconds")
SPREAD, FAILED, DAGGER = "± s.d.", "failed", "†"
UNCHECKED = (
    "has an answer that is not checked. A problem with no start is run on an embedding, whose rank and gap "
    "then count."
)
_FAILURES = {SolveStatus.STALLED: "stalled", SolveStatus.TIME_LIMIT: "time"}


@dataclass(frozen=True)
class TableCell:
    """One direction on the instances of one problem. Means and spreads are over those that it solved."""

    problem: str
    theta: str | None
    direction: Contender
    outcomes: tuple[Outcome, ...]
    best: bool = False

    @property
    def failures(self) -> int:
        return sum(not outcome.is_solved for outcome in self.outcomes)

    @property
    def unchecked(self) -> int:
        return sum(outcome.is_unchecked for outcome in self.outcomes)

    def _values(self, measure: str) -> list[Fraction]:
        return [Fraction(getattr(outcome, measure)) for outcome in self.outcomes if outcome.is_solved]

    def mean(self, measure: str = "iterations") -> Fraction | None:
        return statistics.mean(values) if (values := self._values(measure)) else None

    def spread(self, measure: str = "iterations") -> float | None:
        """The standard deviation of the sample."""
        values = list(map(float, self._values(measure)))
        return statistics.stdev(values) if len(values) > 1 else None

    def to_json(self) -> dict[str, Any]:
        found = {"problem": self.problem, "theta": self.theta, "direction": str(self.direction)}
        numbers: dict[str, Any] = {"instances": len(self.outcomes), "failures": self.failures}
        numbers["unchecked"] = self.unchecked
        for measure in MEASURES:
            mean, spread = self.mean(measure), self.spread(measure)
            numbers[measure] = None if mean is None else exact_text(mean)
            numbers[f"{measure}_spread"] = None if spread is None else short(spread)
        return {**found, **numbers, "best": self.best}


def lines_of(rows: Iterable[CompareRow]) -> list[list[TableCell]]:
    """The best of a line have the fewest failures, and among those the fewest iterations."""
    outcomes: dict[tuple[str | None, str], dict[Contender, list[Outcome]]] = {}
    for row in rows:
        outcomes.setdefault(row.line, defaultdict(list))[row.direction].append(row.outcome)
    lines = []
    for (theta, problem), found in outcomes.items():
        cells = [TableCell(problem, theta, direction, tuple(own)) for direction, own in found.items()]
        least = min(((c.failures, mean) for c in cells if (mean := c.mean()) is not None), default=None)
        lines.append([replace(c, best=(c.failures, c.mean()) == least) for c in cells])
    return lines


def as_rows(line: Sequence[TableCell]) -> list[list[str]]:
    """A line as text, with the best counts `Strong`. Spreads and failures go below the means."""
    name = line[0].problem + DAGGER * any(cell.unchecked for cell in line)
    rows = [[name, *(text for cell in line for text in _means(cell))]]
    if (count := len(line[0].outcomes)) > 1:
        rows.append([SPREAD, *(text for cell in line for text in _spreads(cell))])
        if any(cell.failures for cell in line):
            rows.append([FAILED, *(text for cell in line for text in (f"{cell.failures}/{count}", ""))])
    return rows


def _means(cell: TableCell) -> tuple[str, str]:
    iterations, seconds = map(cell.mean, MEASURES)
    if iterations is None or seconds is None:
        words = {_FAILURES.get(outcome.status, FAILED) for outcome in cell.outcomes}
        return words.pop() if len(words) == 1 else FAILED, ""
    count = f"{float(iterations):.1f}" if len(cell.outcomes) > 1 else str(iterations)
    return Strong(count) if cell.best else count, f"{float(seconds):.3f}"


def _spreads(cell: TableCell) -> tuple[str, str]:
    iterations, seconds = map(cell.spread, MEASURES)
    return ("", "") if iterations is None else (f"{iterations:.1f}", f"{seconds:.3f}")


def side_by_side(widths: Sequence[float], line_width: float) -> Iterator[slice]:
    """The directions of each table, where columns of these widths do not all fit in one."""
    for tables in range(1, len(widths) + 1):
        size = -(-len(widths) // tables)
        parts = [slice(start, start + size) for start in range(0, len(widths), size)]
        if size == 1 or all(sum(widths[part]) <= line_width for part in parts):
            yield from parts
            return


def column_widths(lines: Sequence[Sequence[TableCell]]) -> list[int]:
    """In characters: of the names, and then of each direction's iterations and seconds."""
    rows = [row for line in lines for row in as_rows(line)]
    return [max(map(len, column)) for column in zip(*rows, strict=True)]


def explanation(lines: Sequence[Sequence[TableCell]], mark: str) -> str:
    """How to read the table. `mark` is how the best stand out."""
    text = f"The fewest iterations of each row are {mark}."
    if (count := max(len(line[0].outcomes) for line in lines)) > 1:
        text = (
            f"A random problem has {count} instances: its figures are the mean and the standard deviation "
            "over those solved. The fewest iterations, among the directions with the fewest failures, are "
            f"{mark}."
        )
    return text + f" A row with {DAGGER} {UNCHECKED}" * any(cell.unchecked for line in lines for cell in line)
