"""What `prove` is asked, and what it finds."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, read_number
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction, Proximity
from aetcheck.directions.read import read_formula
from aetcheck.formula.tree import Expr
from aetcheck.theorems.short_step.certificate import StepCertificate
from aetcheck.theorems.short_step.claim import Claim, Region, parse_parameter

RatioAt = tuple[float, int, Fraction]  # δ⁺/τ in floating point, at a rank and a κ


def read_pair(tau: Any, theta: Any, notes: list[str]) -> tuple[Expr | None, Expr | None]:
    """Each is a text, a number or a sympy expression, or None."""

    def read(value: Any, option: str, tau: Expr | None = None) -> Expr | None:
        if value is None:
            return None
        if not (isinstance(value, str) or hasattr(value, "free_symbols")):
            value = exact_text(read_number(value, option))
        own: list[str] = []
        try:
            text = read_formula(value, ("n", "r", "kappa", "κ", "tau"))
        except InputError as error:
            raise InputError(f"{option}: {error}") from None
        tree = parse_parameter(text, option, tau, own)
        notes.extend(f"{option}: {note}" for note in own if isinstance(value, str))
        return tree

    return (first := read(tau, "--tau")), read(theta, "--theta", first)


@dataclass(frozen=True)
class Question:
    """A τ or θ that is None is to be found."""

    direction: Direction
    proximity: Proximity
    method: str
    tau: Expr | None
    theta: Expr | None
    region: Region

    @property
    def claim(self) -> Claim | None:
        if self.tau and self.theta:
            return Claim(self.direction, self.proximity, self.method, self.tau, self.theta, self.region)
        return None


@dataclass(frozen=True)
class Answer:
    """`reason` says how a witness fails, or why there is no verdict. Only `certificate`, the `nearest` claims
    and `limit` are proved: that is a factor that makes θ too large, with the rank and κ of a witness.

    `bound` is the greatest δ⁺/τ that the bound gave at a sample. `outside` is a t outside the window, with |σ| ≤ τ.
    """

    question: Question
    claim: Claim | None
    certificate: StepCertificate | None = field(default=None, repr=False)
    reason: str | None = None
    bound: float | None = None
    outside: float | None = None
    fails_at: RatioAt | None = None
    worst_step: RatioAt | None = None
    nearest: tuple[Claim, ...] = ()
    limit: tuple[Fraction, int, Fraction] | None = None

    @property
    def verdict(self) -> Verdict:
        return self.certificate.verdict if self.certificate else Verdict.UNDECIDED

    @property
    def is_proved(self) -> bool:
        return self.verdict == Verdict.PROVED
