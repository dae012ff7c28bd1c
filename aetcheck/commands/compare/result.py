"""What `compare` found: one row for each case, the wide table, and the performance profile."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import Any

from aetcheck import __version__
from aetcheck.commands.compare import wide as table
from aetcheck.commands.compare.rows import CompareRow, Contender, labels
from aetcheck.commands.compare.settings import Settings
from aetcheck.commands.compare.wide import MEASURES, TableCell
from aetcheck.commands.result import Result
from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, json_of
from aetcheck.core.status import SolveStatus
from aetcheck.formula.tree import Expr
from aetcheck.methods.catalogue import METHODS
from aetcheck.problems.data import Reading
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Strong, Table
from aetcheck.render.html import as_html
from aetcheck.theorems.short_step.claim import pair_text, parse_parameter

_WIDTH = 80  # of a terminal
_FACTORS = ("1", "1.1", "1.25", "1.5", "2", "4")
# What a measure of 0 counts as, since the profile divides by it.
_LEAST = {"iterations": Fraction(1), "seconds": Fraction(1, 10**6)}


@dataclass(frozen=True)
class CompareResult(Result):
    """`rows` go θ by θ, and then problem by problem. `resumed` counts those of an earlier sweep.

    `settings` has an item for each θ. With --eps, no `digits` are claimed.
    """

    directions: tuple[Contender, ...]
    rows: tuple[CompareRow, ...]
    digits: int | None
    steps: str
    resumed: int = 0
    readings: Mapping[str, Reading] = field(default_factory=dict, compare=False)
    settings: tuple[Settings, ...] = ()
    wide: bool = False
    remarks: tuple[str, ...] = ()

    @property
    def notes(self) -> list[str]:
        of_files = (f"{name}: {note}" for name, r in self.readings.items() for note in r.notes)
        of_directions = (f"{d}: {note}" for d in self.directions for note in d.function.notes)
        return [*of_directions, *self.remarks, *of_files]

    @property
    def cells(self) -> list[list[TableCell]]:
        """The wide table: a list for each θ and problem, with an item for each direction."""
        return table.lines_of(self.rows)

    @property
    def options(self) -> dict[str, Any]:
        """Those of eps, tau, theta, rho, line_search and proximity that have a value. `theta` is a list."""
        shared = self.settings[0].extra if self.settings else {}
        return shared | ({"theta": [s.theta for s in self.settings]} if "theta" in shared else {})

    @property
    def precision(self) -> str | None:
        """The working precision, as a phrase."""
        if not (used := {row.outcome.dps for row in self.rows if row.outcome.dps}):
            return None
        return f"{'up to ' * (len(used) > 1 or self.digits is not None)}{max(used)} digits"

    @property
    def unchecked(self) -> str | None:
        """What a reader of the table of cases must know about the status `converged`."""
        is_there = any(row.outcome.is_unchecked for row in self.rows)
        return f"A case that is only converged {table.UNCHECKED}" if is_there else None

    def proposal(self, direction: Contender, show: Callable[[Expr, Expr], str]) -> str:
        """A clause on the τ and θ that the method chose for this direction, if it chose any."""
        own = (row.outcome for row in self.rows if row.direction == direction)
        pairs = {(o.proposed_tau, o.proposed_theta) for o in own if o.proposed_tau and o.proposed_theta}
        if len(pairs) != 1:
            return ", and parameters that are proposed for each problem" * bool(pairs)
        return ", " + show(*(parse_parameter(text, "the journal") for text in pairs.pop()))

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
        costs: dict[object, dict[Contender, Fraction]] = {(row.line, row.problem): {} for row in self.rows}
        for row in self.rows:
            if row.outcome.is_solved:
                cost = Fraction(getattr(row.outcome, measure))
                costs[row.line, row.problem][row.direction] = max(cost, _LEAST[measure])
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
            name = row.problem + f", θ = {row.theta}" * (len(self.settings) > 1)
            rows.append((name if number == 1 else "", str(number), *row.outcome.cells()))
        return Table(("problem", "direction", "status", "iterations", "seconds", "residual"), rows, "lrlrrr")

    def to_json(self) -> dict[str, Any]:
        profiles = {
            measure: {
                str(direction): [{"factor": exact_text(f), "share": exact_text(share)} for f, share in steps]
                for direction, steps in self.profile(measure).items()
            }
            for measure in MEASURES
        }
        return {
            "rows": [row.to_json() for row in self.rows],
            "table": [cell.to_json() for line in self.cells for cell in line],
            "profile": profiles,
            **json_of(self, "digits steps options resumed read notes"),
            "version": __version__,
        }

    def __repr__(self) -> str:
        return f"<CompareResult: {len(self.rows)} cases along {', '.join(map(str, self.directions))}>"

    def _repr_html_(self) -> str:
        return as_html(self._blocks(bold=True))

    def _blocks(self, bold: bool = False) -> list[Block]:
        keys = labels(self.directions) if self.wide else map(str, range(1, len(self.directions) + 1))
        names = (
            f"{d.name}: " * bool(d.name and not self.wide) + d.definition + self.proposal(d, pair_text)
            for d in self.directions
        )
        blocks: list[Block] = [Heading("Directions"), Fields(list(zip(keys, names, strict=True)))]
        blocks += [Heading("Read as"), Fields(list(self.read.items()))] if self.read else []
        blocks += [*map(Paragraph, self.notes), Heading(self._title())]
        blocks += self._wide_tables(bold) if self.wide else [self.case_table()]
        if self.unchecked and not self.wide:
            blocks.append(Paragraph(self.unchecked))
        if not METHODS[self.steps].short:
            blocks.append(Paragraph(f"The paper's iteration bound does not cover {self.steps} steps."))
        if self.resumed:
            blocks.append(Paragraph(f"{self.resumed} of these cases are from an earlier sweep."))
        if not self.wide:
            count = len(self.rows) // len(self.directions)
            title = f"Problems, out of {count}, solved within a factor of the fewest iterations"
            blocks += [Heading(title), self.profile_table()]
        failures = list(map(Paragraph, self._failures()))
        return [*blocks, Heading("Not solved"), *failures] if failures else blocks

    def _title(self) -> str:
        options = self.options | {"theta": self.settings[0].theta if len(self.settings) == 1 else None}
        goal = f"⟨x, s⟩ ≤ {options['eps']}" if self.digits is None else f"{self.digits} digits"
        symbols = {"tau": "τ", "theta": "θ", "rho": "ρ", "proximity": "σ"}
        values = [f"{symbol} = {options[name]}" for name, symbol in symbols.items() if options.get(name)]
        values += ["a line search"] * ("line_search" in options)
        return ", ".join([f"Solved to {goal}", f"with {self.steps} steps", *values])

    def _wide_tables(self, bold: bool) -> list[Block]:
        """A terminal has no bold and no scroll bar, so it gets stars, and as many tables as it needs."""
        lines, names = self.cells, labels(self.directions)
        first, *rest = table.column_widths(lines)
        widths = [
            max(len(name), a + 1) + b + 4 for name, a, b in zip(names, rest[::2], rest[1::2], strict=True)
        ]
        blocks: list[Block] = []
        for part in table.side_by_side(widths, math.inf if bold else _WIDTH - max(first, 8) - 2):
            header = ["problem", *(text for name in names[part] for text in (name, "s"))]
            rows = []
            for theta, block in groupby(lines, lambda line: line[0].theta):
                rows += [[f"θ = {theta}", *[""] * (len(header) - 1)]] * (len(self.settings) > 1)
                rows += [row for line in block for row in table.as_rows(line[part])]
            if not bold:
                rows = [[f"*{text}" if isinstance(text, Strong) else text for text in row] for row in rows]
            blocks += [Paragraph("")] * bool(blocks) + [Table(header, rows, "l" + "r" * (len(header) - 1))]
        explanation = table.explanation(lines, "in bold" if bold else "starred")
        precision = f" The working precision is {self.precision}." if self.precision else ""
        return [
            *blocks,
            Paragraph(f"Each direction has its iterations and seconds. {explanation}{precision}"),
        ]

    def _failures(self) -> Iterator[str]:
        """Each note once. Stalls differ only in their figures, so a direction shows its first."""
        failures: dict[str, list[CompareRow]] = defaultdict(list)
        stalls: Counter[Contender] = Counter()
        for row in self.rows:
            stalls[row.direction] += (stalled := row.outcome.status == SolveStatus.STALLED)
            if not (row.outcome.is_solved or (stalled and stalls[row.direction] > 1)):
                failures[row.outcome.note or row.outcome.status].append(row)
        yield from (self._failure(*item) for item in failures.items())
        if more := sum(count - 1 for count in stalls.values() if count):
            yield f"Further cases that stall: {more}. Their notes are in --json."

    def _failure(self, note: str, rows: list[CompareRow]) -> str:
        problems = dict.fromkeys(row.problem for row in rows)
        directions = dict.fromkeys(row.direction for row in rows)
        along = ", ".join(map(str, directions))
        if rows[0].outcome.status in (SolveStatus.REFUTED, SolveStatus.UNCERTIFIED):
            return f"{along}: {note}"
        if all(problem in note for problem in problems):
            return note
        thetas = dict.fromkeys(str(row.theta) for row in rows)
        where = ", ".join(problems) + f" along {along}" * (len(directions) < len(self.directions))
        return where + f" with θ = {', '.join(thetas)}" * (len(thetas) < len(self.settings)) + f": {note}"
