"""What `kappa` returns."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.problems.data import Vector
from aetcheck.problems.handicap.bounds import Handicap
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph

_PROOFS = {
    "monotone": "⟨x, s⟩ ≥ 0 wherever Qx + Rs = 0, in exact arithmetic",
    "convex": "the optimality conditions of a convex program are monotone",
    "cases": "every sign pattern of the products, in exact arithmetic",
    "scaling": "scaling the blocks makes the problem monotone, in exact arithmetic",
}
_LONGEST_VECTOR = 300


@dataclass(frozen=True)
class KappaResult(Handicap, Result):
    """`claimed` is the κ that the problem file states."""

    claimed: Fraction | None = None
    read: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def monotone(self) -> bool:
        return self.upper == 0

    @property
    def sufficient(self) -> bool | None:
        """Whether some κ works, or None if that is undecided."""
        return False if self.lower == math.inf else True if self.upper is not None else None

    @property
    def _claim_is_false(self) -> bool:
        return self.claimed is not None and self.claimed < self.lower

    @property
    def exit_code(self) -> int:
        return 1 if self.sufficient is False or self._claim_is_false else 0 if self.sufficient else 3

    def to_json(self) -> dict[str, Any]:
        return json_of(self, "lower upper witness witness_s transposed monotone sufficient proof read notes")

    def _blocks(self) -> list[Block]:
        rows = [("handicap", self._enclosure())]
        if self.witness and self.witness_s:
            rows += [("witness x", _vector(self.witness)), ("witness s", _vector(self.witness_s))]
        if self.proof:
            rows.append(("upper bound", _PROOFS[self.proof]))
        rows += [("read as", self.read)] if self.read else []
        blocks: list[Block] = [Heading(self._verdict()), Fields(rows)]
        if self.sufficient is False:
            equation = "s = Mᵀx (for Q and R: x = Rᵀy, s = −Qᵀy)" if self.transposed else "Qx + Rs = 0"
            blocks.append(Paragraph(f"The witness has {equation}, no product above 0 and one below."))
        elif self.sufficient is None:
            blocks.append(Paragraph("If you know a κ that works, give it to `run` with --kappa."))
        if self.claimed is not None and self._claim_is_false:
            blocks.append(Paragraph(f"The problem states κ = {short(self.claimed)}, which is too small."))
        return [*blocks, *map(Paragraph, self.notes)]

    def _verdict(self) -> str:
        if self.monotone:
            return "Proved: the problem is monotone"
        if self.upper is not None:
            return f"Proved: the problem is P*(κ) for κ = {short(self.upper, 10, 'up')}, and not monotone"
        if self.sufficient is None:
            return "Undecided: the problem is not monotone, and no upper bound is proved"
        side = "row" if self.transposed else "column"
        return f"Refuted: the problem is not {side} sufficient, so no κ works"

    def _enclosure(self) -> str:
        if isinstance(self.lower, float):
            return "∞"
        if self.lower == self.upper:
            return f"{exact_text(self.lower)}, exactly"
        lower = short(self.lower, 10, "down")
        return f"at least {lower}" if self.upper is None else f"from {lower} to {short(self.upper, 10, 'up')}"


def _vector(values: Vector) -> str:
    text = ", ".join(map(exact_text, values))
    return f"({text})" if len(text) <= _LONGEST_VECTOR else "too long to show here; --json has it"
