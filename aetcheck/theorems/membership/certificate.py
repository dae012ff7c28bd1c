"""What a certificate says. docs/certificates.md describes each field."""

from dataclasses import dataclass, field
from fractions import Fraction

from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction
from aetcheck.prover.check.pieces import Cover, Piece, Point
from aetcheck.theorems.admissible.certificate import Admissible

CONDITIONS = ("domain", "increasing", "AETa", "AETb-lower", "AETb-upper")
# The condition in which each constant stands.
CONDITION_OF = {"L1": "AETa", "L2": "AETb-lower"}


@dataclass(frozen=True)
class Bound:
    """An enclosure of the best L1 or L2. `upper` is a constant for which the condition is proved.

    h or −g is at least `lower` at the point `t`, or in the limit at `limit`. The best constant equals the
    formula `exact`, and is the only root in the enclosure of `polynomial` (constant term first).
    """

    lower: Fraction
    upper: Fraction
    exact: str | None = None
    polynomial: tuple[int, ...] | None = None
    t: Fraction | None = None
    limit: Point | None = None


@dataclass(frozen=True)
class Failure:
    """A condition that fails: at the point `t`, or because h or −g grows too large towards `limit`.

    With `between`, it fails at some point of that interval, for which `t` is an approximation. There the
    formula has a pole, φ′ a zero, or with `kink` the formula has no derivative.
    With `constant`, it fails for that value of L1 or L2; without, for every value.
    """

    condition: str
    t: Fraction | None = None
    limit: Point | None = None
    between: tuple[Fraction, Fraction] | None = None
    constant: Fraction | None = None
    kink: bool = False


@dataclass(frozen=True)
class Proof:
    """`covers` has, for each condition, one cover of (ξ, ∞) for each of its inequalities.

    `limits` has the expansion behind the `limit` of "L1", "L2" or "failure".
    """

    precision: int
    covers: dict[str, tuple[Cover, ...]] = field(default_factory=dict)
    limits: dict[str, Piece] = field(default_factory=dict)


@dataclass(frozen=True)
class Certificate:
    direction: Direction
    xi: Fraction
    verdict: Verdict
    proof: Proof
    L1: Bound | None = None
    L2: Bound | None = None
    failure: Failure | None = None

    @property
    def bounds(self) -> dict[str, Bound]:
        return {name: bound for name, bound in (("L1", self.L1), ("L2", self.L2)) if bound}


@dataclass(frozen=True)
class Constants(Admissible):
    """L1 and L2 for which (AETa) and (AETb) hold on (ξ, ∞), unless `proved` is false.

    L2 = 0 means that any positive number works.
    """

    L1: Fraction
    L2: Fraction
    proved: bool = True

    @property
    def L3(self) -> Fraction:
        return max(self.L2, Fraction(1))

    @property
    def L4(self) -> Fraction:
        return max(self.L1, Fraction(1, 4))

    def K(self, kappa: Fraction) -> Fraction:
        """L3 + 2 + 4κ, the factor in Lemmas 5.6, 5.9 and 5.10."""
        return self.L3 + 2 + 4 * kappa
