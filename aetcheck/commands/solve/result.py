"""What `solve` found. Its numbers are fractions: exactly those that were checked."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.answers.answer import OptimumBounds
from aetcheck.answers.file import proof_json
from aetcheck.commands.result import Result
from aetcheck.commands.solve.optimum import proof_rows, proved_digits
from aetcheck.commands.solve.steps import method_of
from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.core.status import SolveStatus
from aetcheck.directions.forms import FORMS
from aetcheck.problems.data import Vector
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table
from aetcheck.solver.budget import Solution

SHOWN_ROWS = 12
SHOWN_DIGITS = 12
# Of a value with no proof. JSON has them all.
_UNPROVED_DIGITS = 6

_MEANINGS = {
    SolveStatus.INFEASIBLE: "No point satisfies the constraints. An exact ray proves that; it is in --json.",
    SolveStatus.UNBOUNDED: "From the feasible x, the objective improves without end along an exact ray.",
}


@dataclass(frozen=True, kw_only=True)
class SolveResult(Solution, Result):
    """`seconds` leaves out reading the problem and certifying φ. `dps` is the highest precision used.

    If `eps` was given, no `digits` are claimed. `problem` is the fingerprint of its numbers.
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
    problem: str | None = None
    proposed: tuple[str, ...] = field(default=(), repr=False)  # τ and θ, if the method chose one

    @property
    def exit_code(self) -> int:
        return 3 if self.status in (SolveStatus.UNDECIDED, SolveStatus.STALLED) else 0

    def to_json(self) -> dict[str, Any]:
        proved = proof_json(self)
        return {
            **json_of(self, "status objective"),
            **{key: proved[key] for key in ("bounds", "exact")},
            **json_of(self, "x s y ray"),
            **({} if self.names is None else {"names": list(self.names)}),
            "residuals": {name: short(value, 3, "up") for name, value in self.residuals.items()},
            "iterations": self.iterations,
            "seconds": f"{self.seconds:.6f}",
            **json_of(self, "digits eps dps phi form xi steps"),
            "steps_note": method_of(self.steps).summary,
            **json_of(self, "note read notes problem"),
            "proof": proved["proof"],
        }

    def _optimum(self) -> list[tuple[str, str]]:
        if self.objective is None:
            return [("exact", "x and s are rounded from an exact solution, the proof")] * bool(self.proof)
        if self.digits is None:
            return [("objective", f"{short(self.objective, SHOWN_DIGITS)} (not confirmed)")]
        value = proved_digits(self.bounds or OptimumBounds(), self.digits)
        if value is None:
            doubt = "not confirmed" if self.status == SolveStatus.UNDECIDED else "only to a tolerance"
            resolved = self.status == SolveStatus.UNDECIDED or self.residuals["gap"] < abs(self.objective)
            value = f"about {short(self.objective, _UNPROVED_DIGITS) if resolved else 0} ({doubt})"
        return [("objective", value), *proof_rows(self.bounds, self.exact, self.digits)]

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
        rows = self._optimum()
        if self.residuals:
            residuals = (f"{name} {short(value, 2, 'up')}" for name, value in self.residuals.items())
            rows.append(("residuals", ", ".join(residuals)))
        precision = f", with up to {self.dps} digits" if self.dps else ""
        rows += [("read as", self.read)] if self.read else []
        rows += [
            ("direction", f"{FORMS[self.form].symbol} = {self.phi} with ξ = {exact_text(self.xi)}"),
            ("steps", method_of(self.steps).summary),
            ("iterations", f"{self.iterations} in {self.seconds:.2f} s{precision}"),
        ]
        note = self.note or _MEANINGS.get(self.status)
        return [
            Heading(f"Status: {self.status}"),
            Fields(rows),
            *map(Paragraph, filter(None, [note, *self.notes])),
            *(self._table(self.x) if self.x else []),
        ]
