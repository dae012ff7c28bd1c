"""What a run of the algorithm found. Its numbers are mpmath numbers, or fractions where they are exact."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from aetcheck.arithmetic.base import number_text
from aetcheck.commands.result import Result
from aetcheck.core.exact import count_text, exact_text, json_of, ratio_text, read_number, short
from aetcheck.core.status import RunStatus, Verdict
from aetcheck.directions.forms import FORMS
from aetcheck.methods.catalogue import METHODS
from aetcheck.methods.lemmas.monitor import Tally
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table

SHOWN_COORDINATES = 6


@dataclass(frozen=True)
class RunResult(Result):
    """`tau`, `theta` and `iteration_bound` are None for practical steps, and `L1` and `L2` for a non-member.

    `notes` say how the problem and κ were obtained, and why a run stopped early.
    """

    phi: str
    kernel: bool
    xi: Fraction
    L1: Fraction | None
    L2: Fraction | None
    proved: bool
    cones: str
    rank: int
    kappa: Fraction | None
    steps: str
    backend: str
    dps: int
    eps: Fraction
    tau: Any | None
    theta: Any | None
    status: RunStatus
    iterations: int
    iteration_bound: int | None
    start_delta: Any | None
    max_delta: Any | None
    gap: Any
    x: tuple[Any, ...]
    s: tuple[Any, ...]
    objective: Any | None
    lemmas: Mapping[str, Tally]
    kappa_refuted: bool
    notes: tuple[str, ...] = ()
    read: str | None = None
    form: str = "phi"
    proximity: str | None = None
    steps_verdict: Verdict | None = None
    outer_iterations: int | None = None

    @property
    def inner_iterations(self) -> int | None:
        return None if self.outer_iterations is None else self.iterations

    @property
    def violations(self) -> int:
        return sum(tally.violated for tally in self.lemmas.values())

    @property
    def exit_code(self) -> int:
        return 1 if self.violations or self.kappa_refuted else 0 if self.status == RunStatus.CONVERGED else 3

    def _text(self, value: Any | None) -> str | None:
        return number_text(value, self.dps)

    def to_json(self) -> dict[str, Any]:
        return {
            **json_of(self, "phi kernel xi L1 L2 eps kappa proved cones rank steps backend dps"),
            **json_of(self, "status iterations kappa_refuted iteration_bound"),
            **{
                key: self._text(getattr(self, key))
                for key in ("tau", "theta", "start_delta", "max_delta", "gap")
            },
            "x": list(map(self._text, self.x)),
            "s": list(map(self._text, self.s)),
            "objective": self._text(self.objective),
            "lemmas": {
                name: json_of(tally, "checked violated skipped")
                | {
                    "worst_ratio": ratio_text(tally.worst_ratio, self.dps),
                    "first_violation": tally.first_violation,
                }
                for name, tally in self.lemmas.items()
            },
            **json_of(self, "notes read form proximity steps_verdict outer_iterations inner_iterations"),
        }

    @property
    def _verdict(self) -> str:
        return {0: "no violation", 1: "1 violation"}.get(self.violations, f"{self.violations} violations")

    def _table(self) -> Table:
        def ratio(value: Any | None) -> str:
            if value is None:
                return "-"
            if value > 1:
                return short(value, 4, "up")
            return f"{math.floor(read_number(value, 'a ratio') * 10**4) / 10**4:.4f}"

        return Table(
            ("lemma", "statement", "checked", "violated", "skipped", "worst"),
            [
                (name, t.statement, str(t.checked), str(t.violated), str(t.skipped), ratio(t.worst_ratio))
                for name, t in self.lemmas.items()
            ],
            "llrrrr",
        )

    def confirmation_blocks(self) -> list[Block]:
        """The short form that `certify` prints. It has the table only if that shows a violation."""
        where = self.cones
        if self.start_delta is not None and self.tau is not None:
            where += f" from δ = {short(self.start_delta / self.tau, 2)}τ"
        table = self._table()
        worst = ", ".join(f"{row[-1][:4]} in {row[0]}" for row in table.rows if row[-1] != "-")
        return [
            Heading(f"Confirmation (empirical, not part of the proof): {self._verdict}"),
            Paragraph(f"{self.iterations} iterations on {where}, r = {self.rank}"),
            table if self.violations else Paragraph(f"Left side over right side, at its largest: {worst}"),
            *map(Paragraph, self.notes),
        ]

    def _blocks(self) -> list[Block]:
        constants = "none"
        if self.L1 is not None:
            constants = f"L1 = {short(self.L1, 12, 'up')}, L2 = {short(self.L2, 12, 'up')}"
            constants += " (proved)" if self.proved else " (not checked)"
        title = "Algorithm 4.1" if METHODS[self.steps].needs_member else f"The {self.steps} method"
        symbol = FORMS[self.form].symbol
        kappa = "unknown" if self.kappa is None else f"= {short(self.kappa)}"
        setting = [
            ("constants", constants),
            *([("δ", f"‖σ(v)‖ with σ = {self.proximity}")] if self.proximity else []),
            ("problem", f"{_cones(self.cones)}; r = {self.rank}, κ {kappa}"),
            *([("read as", self.read)] if self.read else []),
            ("steps", METHODS[self.steps].summary + METHODS[self.steps].remark),
        ]
        if self.tau is not None:
            proved = f" ({self.steps_verdict})" if self.steps_verdict else ""
            setting.append(("τ, θ", f"{short(self.tau, 12)}, {short(self.theta, 12)}{proved}"))
        bound = "" if self.iteration_bound is None else f" (the bound is {count_text(self.iteration_bound)})"
        outer = "" if self.outer_iterations is None else f" inner, in {self.outer_iterations} outer ones"
        outcome = [
            ("iterations", f"{self.iterations}{outer}{bound}"),
            ("gap", f"{short(self.gap, 7)} (ε = {short(self.eps)})"),
            *([] if self.max_delta is None else [("largest δ", short(self.max_delta, 8))]),
            *([] if self.objective is None else [("objective", short(self.objective, 10))]),
            ("x", _coordinates(self.x)),
            ("s", _coordinates(self.s)),
        ]
        return [
            Heading(f"{title} for {symbol} = {self.phi} with ξ = {exact_text(self.xi)}"),
            Fields([*setting, ("arithmetic", f"{self.backend}, {self.dps} digits")]),
            Heading(f"Status: {self.status.replace('_', ' ')}"),
            Fields(outcome),
            *map(Paragraph, self.notes),
            Heading(f"Along the iterates (empirical): {self._verdict}"),
            self._table(),
            Paragraph("worst is the largest ratio of left side to right side; above 1 is a violation."),
        ]


def _cones(text: str) -> str:
    runs = ((cone, len(list(copies))) for cone, copies in groupby(text.split(",")))
    return ", ".join(cone if count == 1 else f"{count} × {cone}" for cone, count in runs)


def _coordinates(vector: tuple[Any, ...]) -> str:
    shown = ", ".join(short(entry) for entry in vector[:SHOWN_COORDINATES])
    return shown if len(vector) <= SHOWN_COORDINATES else f"{shown}, … ({len(vector)} in --json)"
