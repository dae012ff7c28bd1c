"""What `verify` found in an answer of `solve`."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.answers.answer import ClaimedSolution, OptimumBounds
from aetcheck.answers.file import Stored, proof_json
from aetcheck.commands.result import Result
from aetcheck.commands.solve.optimum import proof_rows, proved_digits
from aetcheck.core.exact import json_of
from aetcheck.core.status import SolveStatus, Verdict
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph

# The keys that say something about the problem, and not about the run.
_CLAIMS = "status", "objective", "x", "s", "y", "ray", "residuals", "note", "notes"
# These serve the check, and claim nothing of their own.
_MEANS = "problem", "proof", "digits", "bounds"


@dataclass(frozen=True)
class VerifiedAnswer(Result):
    """`checked` has the keys that are proved. `status`, `bounds` and `exact` are None if they are not."""

    checked: tuple[str, ...]
    notes: tuple[str, ...]
    _objection: str | None = field(repr=False)
    _stored: Stored = field(repr=False)

    @property
    def valid(self) -> bool:
        return bool(self.checked)

    @property
    def verdict(self) -> Verdict:
        return Verdict.PROVED if self.valid else Verdict.UNDECIDED

    @property
    def reason(self) -> str | None:
        return None if self.valid else self._objection or "the answer holds no proof"

    @property
    def unchecked(self) -> tuple[str, ...]:
        return tuple(key for key in self._stored.keys if key not in (*self.checked, *_MEANS))

    @property
    def status(self) -> SolveStatus | None:
        return self._stored.answer.status if "status" in self.checked else None

    @property
    def bounds(self) -> OptimumBounds | None:
        return self._stored.answer.bounds if "bounds" in self.checked else None

    @property
    def exact(self) -> Fraction | None:
        return self._stored.answer.exact if "exact" in self.checked else None

    @property
    def digits(self) -> int | None:
        """To how many the objective, and the x, s and y of a solution, are checked."""
        return self._stored.digits if {"objective", "s"} & set(self.checked) else None

    @property
    def exit_code(self) -> int:
        return 0 if self.valid else 1 if self._objection else 3

    def to_json(self) -> dict[str, Any]:
        proved = proof_json(ClaimedSolution(SolveStatus.UNDECIDED, bounds=self.bounds, exact=self.exact))
        return {
            **json_of(self, "valid verdict reason status"),
            **{key: proved[key] for key in ("bounds", "exact")},
            **json_of(self, "checked digits unchecked notes"),
        }

    def _blocks(self) -> list[Block]:
        if self._objection:
            return [Heading("The answer is not valid"), Paragraph(f"It is rejected: {self._objection}.")]
        stated, digits = self._stored.answer.status, self._stored.digits
        if not self.valid:
            advice = "`aetcheck solve --out` stores a proof where it finds one."
            said = f"Its status is {stated}, and none of its claims is checked. {advice}"
            return [Heading("The answer holds no proof"), Paragraph(said)]
        optimum = self.bounds and proved_digits(self.bounds, digits)
        others = ", ".join(key for key in self.unchecked if key in _CLAIMS)
        rows = [
            ("status", self.status or f"{stated}, which is not proved"),
            *([("optimum", optimum)] if optimum else []),
            *proof_rows(self.bounds, self.exact, digits),
            ("checked", ", ".join(self.checked)),
            *[("digits", f"{digits}, to which the answer's decimals are checked")] * bool(self.digits),
            ("not checked", f"{others}, and the record of the run".removeprefix(", and ")),
        ]
        heading = "The answer is valid" if self.status else "The answer's bounds are valid"
        return [Heading(heading), Fields(rows), *map(Paragraph, self.notes)]
