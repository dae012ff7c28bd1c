"""A question and its answer. These records cross between processes, and import nothing slow."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr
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
    symbolic: bool = False  # sympy is asked for short formulas and closed forms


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
class Shown:
    """A formula for f, h or g, and how it was checked against the one that the proof used."""

    tree: Expr
    checked: str = "exactly"


@dataclass(frozen=True)
class Closed:
    """A best constant as a `value` within its enclosure, which the checker has `proved` or not.

    Otherwise it is the value of h or −g near `t`, where `equation` is 0.
    """

    value: Expr | None = None
    proved: bool = False
    t: Fraction | None = None
    equation: Expr | None = None


@dataclass(frozen=True)
class Answer:
    """`rescaling` has −p′(1), which is ψ″(1), and the multiple of the formula for which that is 2.

    `advice` is what to try if the outcome is undecided, where the formula itself suggests something.
    """

    outcome: Certificate | Undecided
    formulas: Mapping[str, Shown] = field(default_factory=dict)
    closed: Mapping[str, Closed] = field(default_factory=dict)
    sides: FailedInequality | None = None
    rescaling: tuple[str, str] | None = None
    advice: str | None = None
