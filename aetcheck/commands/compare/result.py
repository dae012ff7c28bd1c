"""What `compare` found: one row for each problem and direction, and the performance profile."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.errors import InputError
from aetcheck.core.exact import as_json, exact_text, json_of, short
from aetcheck.core.status import SolveStatus
from aetcheck.directions.direction import Direction
from aetcheck.methods.catalogue import METHODS
from aetcheck.problems.data import Reading
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table

MEASURES = ("iterations", "seconds")
_SOLVED = (SolveStatus.OPTIMAL, SolveStatus.SOLVED, SolveStatus.INFEASIBLE, SolveStatus.UNBOUNDED)
_FACTORS = ("1", "1.1", "1.25", "1.5", "2", "4")
# What a measure of 0 counts as, since the profile divides by it.
_LEAST = {"iterations": Fraction(1), "seconds": Fraction(1, 10**6)}


@dataclass(frozen=True)
class Contender:
    function: Direction
    xi: Fraction

    def __str__(self) -> str:
        return f"{self.function.text}@{exact_text(self.xi)}"


@dataclass(frozen=True)
class Outcome:
    """`note` says why a case failed. `residual` is the largest of the residuals that `solve` checked."""

    status: SolveStatus
    iterations: int | None = None
    seconds: Fraction | None = None
    objective: Fraction | None = None
    residual: Fraction | None = None
    note: str | None = None

    @property
    def is_solved(self) -> bool:
        return self.status in _SOLVED

    def to_json(self) -> dict[str, Any]:
        return dict(as_json(self))

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Outcome":
        numbers = {key: None if fields[key] is None else Fraction(fields[key]) for key in _NUMBERS}
        return cls(SolveStatus(fields["status"]), fields["iterations"], note=fields["note"], **numbers)

    def cells(self) -> tuple[str, str, str, str]:
        """The status, iterations, seconds and residual, as a table shows them."""
        return (
            self.status,
            "" if self.iterations is None else str(self.iterations),
            "" if self.seconds is None else f"{float(self.seconds):.3f}",
            "" if self.residual is None else short(self.residual, 2, "up"),
        )


_NUMBERS = ("seconds", "objective", "residual")


@dataclass(frozen=True)
class CompareRow:
    problem: str
    direction: Contender
    outcome: Outcome

    def to_json(self) -> dict[str, Any]:
        phi, xi = self.direction.function.text, exact_text(self.direction.xi)
        return {"problem": self.problem, "phi": phi, "xi": xi, **self.outcome.to_json()}


@dataclass(frozen=True)
class CompareResult(Result):
    """`rows` go problem by problem. `resumed` counts those that an earlier sweep had finished."""

    directions: tuple[Contender, ...]
    rows: tuple[CompareRow, ...]
    digits: int
    steps: str
    resumed: int = 0
    readings: Mapping[str, Reading] = field(default_factory=dict, compare=False)

    @property
    def notes(self) -> list[str]:
        of_files = (f"{name}: {note}" for name, r in self.readings.items() for note in r.notes)
        return [*(f"{d}: {note}" for d in self.directions for note in d.function.notes), *of_files]

    @property
    def read(self) -> dict[str, str]:
        """How each file was read."""
        return {name: r.line for name, r in self.readings.items() if r.line}

    @property
    def exit_code(self) -> int:
        if any(row.outcome.status == SolveStatus.REFUTED for row in self.rows):
            return 1
        return 0 if all(row.outcome.is_solved for row in self.rows) else 3

    def ratios(self, measure: str = "iterations") -> dict[Contender, list[Fraction | float]]:
        """Each direction's cost on each problem over the least cost there, or ∞ where it failed."""
        if measure not in MEASURES:
            raise InputError(f"the measure is one of {', '.join(MEASURES)}, not {measure!r}")
        costs: dict[str, dict[Contender, Fraction]] = {row.problem: {} for row in self.rows}
        for row in self.rows:
            if row.outcome.is_solved:
                cost = Fraction(getattr(row.outcome, measure))
                costs[row.problem][row.direction] = max(cost, _LEAST[measure])
        return {
            d: [cost[d] / min(cost.values()) if d in cost else math.inf for cost in costs.values()]
            for d in self.directions
        }

    def profile(self, measure: str = "iterations") -> dict[Contender, list[tuple[Fraction, Fraction]]]:
        """The steps of the performance profile of Dolan and Moré.

        Each is a factor, and the share of the problems that the direction solves within it of the best.
        """
        return {
            direction: [
                (factor, Fraction(sum(ratio <= factor for ratio in ratios), len(ratios)))
                for factor in sorted({Fraction(1), *(r for r in ratios if isinstance(r, Fraction))})
            ]
            for direction, ratios in self.ratios(measure).items()
        }

    def profile_table(self) -> Table:
        """The profile of the iterations at a few factors, as numbers of problems."""
        rows = [
            (
                str(number),
                *(str(sum(ratio <= Fraction(factor) for ratio in ratios)) for factor in _FACTORS),
                str(sum(ratio < math.inf for ratio in ratios)),
            )
            for number, ratios in enumerate(self.ratios().values(), 1)
        ]
        return Table(("direction", *_FACTORS, "any"), rows, "r" * (len(_FACTORS) + 2))

    def case_table(self) -> Table:
        """Directions go by their number, and a problem is named in its first row only."""
        rows = []
        for row in self.rows:
            number = self.directions.index(row.direction) + 1
            rows.append((row.problem if number == 1 else "", str(number), *row.outcome.cells()))
        return Table(("problem", "direction", "status", "iterations", "seconds", "residual"), rows, "lrlrrr")

    def to_json(self) -> dict[str, Any]:
        profiles = {
            measure: {
                str(direction): [{"factor": exact_text(f), "share": exact_text(share)} for f, share in steps]
                for direction, steps in self.profile(measure).items()
            }
            for measure in MEASURES
        }
        rows = [row.to_json() for row in self.rows]
        return {"rows": rows, "profile": profiles, **json_of(self, "digits steps resumed read notes")}

    def _blocks(self) -> list[Block]:
        count = len(self.rows) // len(self.directions)
        names = (f"{d.function.text} with ξ = {exact_text(d.xi)}" for d in self.directions)
        blocks: list[Block] = [
            Heading("Directions"),
            Fields([(str(number), name) for number, name in enumerate(names, 1)]),
        ]
        blocks += [Heading("Read as"), Fields(list(self.read.items()))] if self.read else []
        blocks += [
            *map(Paragraph, self.notes),
            Heading(f"Solved to {self.digits} digits, with {self.steps} steps"),
            self.case_table(),
        ]
        if not METHODS[self.steps].short:
            blocks.append(Paragraph(f"The paper's iteration bound does not cover {self.steps} steps."))
        if self.resumed:
            blocks.append(Paragraph(f"{self.resumed} of these rows are from an earlier sweep."))
        blocks += [
            Heading(f"Problems, out of {count}, solved within a factor of the fewest iterations"),
            self.profile_table(),
        ]
        failures: dict[str, list[CompareRow]] = defaultdict(list)
        for row in self.rows:
            if not row.outcome.is_solved:
                failures[row.outcome.note or row.outcome.status].append(row)
        if failures:
            blocks += [Heading("Not solved"), *(Paragraph(_failure(*item)) for item in failures.items())]
        return blocks


def _failure(note: str, rows: list[CompareRow]) -> str:
    problems, directions = dict.fromkeys(r.problem for r in rows), dict.fromkeys(r.direction for r in rows)
    if rows[0].outcome.status in (SolveStatus.REFUTED, SolveStatus.UNCERTIFIED):
        return f"{', '.join(map(str, directions))}: {note}"
    return note if all(problem in note for problem in problems) else f"{', '.join(problems)}: {note}"
