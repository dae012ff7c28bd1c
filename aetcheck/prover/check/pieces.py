"""The pieces that a proof of an inequality consists of."""

from dataclasses import dataclass
from fractions import Fraction

Point = Fraction | float  # the only float is math.inf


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
