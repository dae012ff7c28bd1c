"""A question and its answer. These records cross between processes, and import nothing slow."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

from aetcheck.directions.direction import Direction
from aetcheck.prover.check.pieces import Point
from aetcheck.theorems.membership.certificate import Certificate


@dataclass(frozen=True)
class Question:
    """`digits` = 0 asks for membership alone. `given` has a user's own "L1" or "L2", to be tested."""

    direction: Direction
    xi: Fraction
    digits: int = 12
    given: Mapping[str, Fraction] = field(default_factory=dict)
    seconds: float = inf
    precision: int | None = None  # fixes the bits, which otherwise rise as needed


@dataclass(frozen=True)
class Undecided:
    """The condition that is neither proved nor refuted on (low, high), why, and what to try."""

    condition: str
    low: Fraction
    high: Point
    reason: str


@dataclass(frozen=True)
class FailedInequality:
    """The inequality `left relation right`, which fails at the witness, and its two sides there, rounded."""

    left: str
    relation: str
    right: str
    left_value: Fraction
    right_value: Fraction


@dataclass(frozen=True)
class Answer:
    """`rescaling` has ψ″(1) and the multiple of the kernel ψ for which that is 2."""

    outcome: Certificate | Undecided
    f: str | None = None
    sides: FailedInequality | None = None
    rescaling: tuple[str, str] | None = None
