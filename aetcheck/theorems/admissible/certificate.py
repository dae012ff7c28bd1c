"""What a method may assume of its direction."""

from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from math import inf

from aetcheck.directions.direction import HALF_OF_P, Direction, Proximity
from aetcheck.prover.check.pieces import Point


@dataclass(frozen=True)
class Admissible:
    """p and σ are defined on (ξ, `upper`), and p has the sign of 1 − t there."""

    direction: Direction
    xi: Fraction
    _: KW_ONLY
    upper: Point = inf
    proximity: Proximity = HALF_OF_P
    remarks: tuple[str, ...] = field(default=(), compare=False)

    @property
    def notes(self) -> tuple[str, ...]:
        return self.direction.notes + self.remarks
