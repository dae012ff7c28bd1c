"""What `solve` found. Its numbers are fractions: exactly the decimals that were checked."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.core.status import SolveStatus
from aetcheck.directions.forms import FORMS
from aetcheck.methods.catalogue import METHODS
from aetcheck.problems.data import Vector
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table
from aetcheck.solver.budget import Solution

SHOWN_ROWS = 12
SHOWN_DIGITS = 12

_MEANINGS = {
    SolveStatus.INFEASIBLE: "No point satisfies the constraints. An exact ray proves that; it is in --json.",
    SolveStatus.UNBOUNDED: "From the feasible x, the objective improves without end along an exact ray.",
}


@dataclass(frozen=True, kw_only=True)
class SolveResult(Solution, Result):
    """`seconds` leaves out reading the problem and certifying φ. `dps` is the highest precision used.

    If `eps` was given, no `digits` are claimed.
    """

    names: tuple[str, ...] | None
    iterations: int
    seconds: float
    digits: int | None
    dps: int
    phi: str
    xi: Fraction
    steps: str
    form: str = "phi"
    read: str | None = None
    notes: tuple[str, ...] = ()
    eps: Fraction | None = None

    @property
    def exit_code(self) -> int:
        return 3 if self.status in (SolveStatus.UNDECIDED, SolveStatus.STALLED) else 0

    def to_json(self) -> dict[str, Any]:
        return {
            **json_of(self, "status objective x s y ray"),
            **({} if self.names is None else {"names": list(self.names)}),
            "residuals": {name: short(value, 3, "up") for name, value in self.residuals.items()},
            "iterations": self.iterations,
            "seconds": f"{self.seconds:.6f}",
            **json_of(self, "digits eps dps phi form xi steps"),
            "steps_note": METHODS[self.steps].summary,
            **json_of(self, "note read notes"),
        }

    def _objective(self, value: Fraction) -> str:
        gap = self.residuals["gap"]
        if self.digits is None or self.status == SolveStatus.UNDECIDED:
            return f"{short(value, self.digits or SHOWN_DIGITS)} (not confirmed)"
        return (
            short(value, self.digits)
            if gap * 10**self.digits <= abs(value)
            else f"0 ± {short(abs(value) + gap, 1, 'up')}"
        )

    def _table(self, x: Vector) -> list[Block]:
        second = "ray" if self.s is None else "s"
        columns = [x, self.s or self.ray or ()]
        # What is below the tolerance reads better as 0.
        digits = self.digits or self.dps
        floor = min(Fraction(1), max(abs(value) for value in (*x, *columns[1]))) / 10**digits
        names = self.names or [str(j) for j in range(1, len(x) + 1)]
        rows = [
            (name, *(short(v, min(digits, SHOWN_DIGITS)) if abs(v) > floor else "0" for v in values))
            for name, *values in zip(names[:SHOWN_ROWS], *columns, strict=False)
        ]
        rest = f"{len(x) - len(rows)} more rows and all" if len(x) > len(rows) else "All"
        return [Table(("", "x", second), rows, "lrr"), Paragraph(f"{rest} digits are in --json or --out.")]

    def _blocks(self) -> list[Block]:
        rows = [] if self.objective is None else [("objective", self._objective(self.objective))]
        if self.residuals:
            residuals = (f"{name} {short(value, 2, 'up')}" for name, value in self.residuals.items())
            rows.append(("residuals", ", ".join(residuals)))
        precision = f", with up to {self.dps} digits" if self.dps else ""
        rows += [("read as", self.read)] if self.read else []
        rows += [
            ("direction", f"{FORMS[self.form].symbol} = {self.phi} with ξ = {exact_text(self.xi)}"),
            ("steps", METHODS[self.steps].summary),
            ("iterations", f"{self.iterations} in {self.seconds:.2f} s{precision}"),
        ]
        note = self.note or _MEANINGS.get(self.status)
        return [
            Heading(f"Status: {self.status}"),
            Fields(rows),
            *map(Paragraph, filter(None, [note, *self.notes])),
            *(self._table(self.x) if self.x else []),
        ]
