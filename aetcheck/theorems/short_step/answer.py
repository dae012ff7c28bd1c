"""What `prove` is asked, and what it finds."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction, Proximity
from aetcheck.formula.tree import Expr
from aetcheck.theorems.short_step.certificate import StepCertificate
from aetcheck.theorems.short_step.claim import Region, StepClaim

RatioAt = tuple[float, int, Fraction]  # δ⁺/τ in floating point, at a rank and a κ


@dataclass(frozen=True)
class ClaimQuestion:
    """A τ or θ that is None is to be found."""

    direction: Direction
    proximity: Proximity
    method: str
    tau: Expr | None
    theta: Expr | None
    region: Region

    @property
    def claim(self) -> StepClaim | None:
        if self.tau and self.theta:
            return StepClaim(self.direction, self.proximity, self.method, self.tau, self.theta, self.region)
        return None


@dataclass(frozen=True)
class ClaimAnswer:
    """`reason` says how a witness fails, or why there is no verdict. Only `certificate`, the `nearest` claims
    and `limit` are proved: that is a factor that makes θ too large, with the rank and κ of a witness.

    `bound` is the greatest δ⁺/τ that the bound gave at a sample. `outside` is a t outside the window,
    with |σ| ≤ τ.
    """

    question: ClaimQuestion
    claim: StepClaim | None
    certificate: StepCertificate | None = field(default=None, repr=False)
    reason: str | None = None
    bound: float | None = None
    outside: float | None = None
    fails_at: RatioAt | None = None
    worst_step: RatioAt | None = None
    nearest: tuple[StepClaim, ...] = ()
    limit: tuple[Fraction, int, Fraction] | None = None

    @property
    def verdict(self) -> Verdict:
        return self.certificate.verdict if self.certificate else Verdict.UNDECIDED

    @property
    def proposed(self) -> str:
        """Those of τ and θ that were found and not given."""
        given = {"τ": self.question.tau, "θ": self.question.theta}
        return " and ".join(name for name, e in given.items() if self.claim and not e)

    @property
    def is_proved(self) -> bool:
        return self.verdict == Verdict.PROVED


class Mark(NamedTuple):
    """A constant τ and θ√n that have passed the checker, with a proof or with a witness."""

    tau: Fraction
    theta: Fraction
    proved: bool


@dataclass(frozen=True)
class Pairs:
    """`frontier` has, for some τ, the largest θ√n that the bound gives in floating point."""

    region: Region
    frontier: tuple[tuple[float, float], ...]
    marks: tuple[Mark, ...] = ()
