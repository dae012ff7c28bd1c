"""One row of a comparison: a direction, a problem, and what came of the two."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.core.exact import as_json, exact_text, short
from aetcheck.core.status import SolveStatus
from aetcheck.directions.direction import Direction

_SOLVED = (
    SolveStatus.OPTIMAL,
    SolveStatus.SOLVED,
    SolveStatus.CONVERGED,
    SolveStatus.INFEASIBLE,
    SolveStatus.UNBOUNDED,
)
_NUMBERS = ("seconds", "objective", "residual")
# Pairs of an iteration and the gap after it.
Gaps = tuple[tuple[int, Fraction], ...]


@dataclass(frozen=True)
class Contender:
    function: Direction
    xi: Fraction
    name: str | None = None

    def __str__(self) -> str:
        return self.name or f"{self.function.text}@{exact_text(self.xi)}"

    @property
    def definition(self) -> str:
        new_type = " of the new type" * bool(self.function.form.remark)
        return f"{self.function}{new_type} with ξ = {short(self.xi, 14)}"


@dataclass(frozen=True)
class Outcome:
    """`note` says why a case failed. `residual` is the largest of the residuals that `solve` reports.

    `dps` is the highest precision used, and the method may have proposed τ and θ. The first release stored
    none of these, nor `gaps`.
    """

    status: SolveStatus
    iterations: int | None = None
    seconds: Fraction | None = None
    objective: Fraction | None = None
    residual: Fraction | None = None
    note: str | None = None
    dps: int | None = None
    gaps: Gaps = field(default=(), repr=False)
    proposed_tau: str | None = None
    proposed_theta: str | None = None

    @property
    def is_solved(self) -> bool:
        return self.status in _SOLVED

    @property
    def is_unchecked(self) -> bool:
        return self.status == SolveStatus.CONVERGED

    def to_json(self) -> dict[str, Any]:
        return dict(as_json(self))

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Outcome":
        seconds, objective, residual = (None if fields[k] is None else Fraction(fields[k]) for k in _NUMBERS)
        iterations, dps = (None if n is None else int(n) for n in (fields["iterations"], fields.get("dps")))
        gaps = tuple((int(k), Fraction(gap)) for k, gap in fields.get("gaps", ()))
        status = SolveStatus(fields["status"])
        if status in _SOLVED and None in (iterations, seconds):
            raise ValueError("a solved case has its iterations and its seconds")
        proposed = (str(fields[k]) if fields.get(k) else None for k in ("proposed_tau", "proposed_theta"))
        return cls(status, iterations, seconds, objective, residual, fields["note"], dps, gaps, *proposed)

    def cells(self) -> tuple[str, str, str, str]:
        """The status, iterations, seconds and residual, as a table shows them."""
        return (
            self.status,
            "" if self.iterations is None else str(self.iterations),
            "" if self.seconds is None else f"{float(self.seconds):.3f}",
            "" if self.residual is None else short(self.residual, 2, "up"),
        )


@dataclass(frozen=True)
class CompareRow:
    """With --seeds, `problem` is one of the instances of the name `series`."""

    problem: str
    direction: Contender
    outcome: Outcome
    theta: str | None = None
    series: str | None = None

    @property
    def line(self) -> tuple[str | None, str]:
        """The θ and the name of its line in the wide table."""
        return self.theta, self.series or self.problem

    def to_json(self) -> dict[str, Any]:
        function, xi = self.direction.function, exact_text(self.direction.xi)
        further = {"name": self.direction.name, "form": function.form.name, "theta": self.theta}
        return {"problem": self.problem, "phi": function.text, "xi": xi, **self.outcome.to_json(), **further}


def labels(directions: Sequence[Contender]) -> list[str]:
    """Each direction's name, or else its number."""
    return [d.name or f"({number})" for number, d in enumerate(directions, 1)]
