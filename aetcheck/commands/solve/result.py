"""What `solve` found. Its numbers are fractions: exactly the decimals that were checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, short
from aetcheck.problems.data import Vector
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table

SHOWN_ROWS = 12
SHOWN_DIGITS = 12

_STEPS = {
    "paper": "full steps with the paper's τ and θ",
    "tuned": "full steps with a tuned τ and θ",
    "practical": "long steps, which the paper's iteration bound does not cover",
}
_MEANINGS = {
    "infeasible": "No point satisfies the constraints. The checked ray is in --json.",
    "unbounded": "From the feasible x, the objective improves without end along the checked ray.",
}


@dataclass(frozen=True)
class SolveResult(Result):
    """`status` is optimal, solved (a complementarity problem), infeasible, unbounded or undecided.

    For a program, s has a multiplier for each variable and y one for each other constraint. If undecided, the
    vectors are the last ones reached, and `note` says why it stopped. `seconds` leaves out reading the
    problem and certifying φ. `dps` is the highest working precision that was used.
    """

    status: str
    objective: Fraction | None
    x: Vector | None
    s: Vector | None
    y: Vector | None
    ray: Vector | None
    names: tuple[str, ...] | None
    residuals: Mapping[str, Fraction]
    iterations: int
    seconds: float
    digits: int
    dps: int
    phi: str
    xi: Fraction
    steps: str
    note: str | None = None

    @property
    def exit_code(self) -> int:
        return 3 if self.status == "undecided" else 0

    def to_json(self) -> dict[str, Any]:
        vectors = {"x": self.x, "s": self.s, "y": self.y, "ray": self.ray}
        return {
            "status": self.status,
            "objective": None if self.objective is None else exact_text(self.objective),
            **{key: None if v is None else list(map(exact_text, v)) for key, v in vectors.items()},
            **({} if self.names is None else {"names": list(self.names)}),
            "residuals": {name: short(value, 3, "up") for name, value in self.residuals.items()},
            "iterations": self.iterations,
            "seconds": f"{self.seconds:.6f}",
            "digits": self.digits,
            "dps": self.dps,
            "phi": self.phi,
            "xi": exact_text(self.xi),
            "steps": self.steps,
            "steps_note": _STEPS[self.steps],
            "note": self.note,
        }

    def _objective(self, value: Fraction) -> str:
        gap = self.residuals["gap"]
        if self.status == "undecided":
            return f"{short(value, self.digits)} (not confirmed)"
        return (
            short(value, self.digits)
            if gap * 10**self.digits <= abs(value)
            else f"0 ± {short(abs(value) + gap, 1, 'up')}"
        )

    def _table(self, x: Vector) -> list[Block]:
        second = "ray" if self.s is None else "s"
        columns = [x, self.s or self.ray or ()]
        # What is below the tolerance reads better as 0.
        floor = min(Fraction(1), max(abs(value) for value in (*x, *columns[1]))) / 10**self.digits
        names = self.names or [str(j) for j in range(1, len(x) + 1)]
        rows = [
            (name, *(short(v, min(self.digits, SHOWN_DIGITS)) if abs(v) > floor else "0" for v in values))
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
        rows += [
            ("direction", f"{self.phi} with ξ = {exact_text(self.xi)}"),
            ("steps", _STEPS[self.steps]),
            ("iterations", f"{self.iterations} in {self.seconds:.2f} s{precision}"),
        ]
        note = self.note or _MEANINGS.get(self.status)
        return [
            Heading(f"Status: {self.status}"),
            Fields(rows),
            *([Paragraph(note)] if note else []),
            *(self._table(self.x) if self.x else []),
        ]
