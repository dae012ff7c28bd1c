"""What a certificate says. docs/certificates.md describes each field."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from aetcheck.directions.direction import Function

Point = Fraction | float  # the only float is math.inf
Verdict = Literal["member", "not_member", "undecided"]

CONDITIONS = ("domain", "increasing", "AETa", "AETb-lower", "AETb-upper")
# The condition in which each constant stands.
CONDITION_OF = {"L1": "AETa", "L2": "AETb-lower"}


@dataclass(frozen=True)
class Piece:
    """An interval, and the method that proves an inequality on it: "exact", "taylor" or "expansion".

    An expansion is about the point `at`. `turns` divides one period of its leading oscillation.
    """

    low: Fraction
    high: Point
    method: str
    order: int = 0
    at: Point | None = None
    turns: tuple[Fraction, ...] = ()


Cover = tuple[Piece, ...]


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

    With `between`, it fails at some point of that interval, for which `t` is an approximation.
    With `constant`, it fails for that value of L1 or L2; without, for every value.
    """

    condition: str
    t: Fraction | None = None
    limit: Point | None = None
    between: tuple[Fraction, Fraction] | None = None
    constant: Fraction | None = None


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
    function: Function
    xi: Fraction
    verdict: Verdict
    proof: Proof
    L1: Bound | None = None
    L2: Bound | None = None
    failure: Failure | None = None
