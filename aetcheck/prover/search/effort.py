"""How hard the search tries, and the two ways in which an attempt to prove an inequality ends badly."""

import time
from dataclasses import dataclass
from fractions import Fraction
from math import inf

from aetcheck.theorems.membership.certificate import Point


class Violated(Exception):
    """The inequality is false at t. `step` is the scale on which it was seen to vary there."""

    def __init__(self, t: Fraction, step: Fraction) -> None:
        self.t, self.step = t, step


class Stuck(Exception):
    """Neither a proof nor a violation was found on (low, high). `cause` is a key of `ADVICE`."""

    def __init__(self, low: Fraction, high: Point, cause: str) -> None:
        self.low, self.high, self.cause = low, high, cause


ADVICE = {
    "touching": "The two sides seem to touch there. If the formula can be simplified, try the simpler one.",
    "end": "No expansion with a definite sign was found there. Try a larger ξ, or a simpler formula.",
    "tail": "No expansion with a definite sign was found at ∞. Try a formula with a simpler tail.",
    "pieces": "It takes too many pieces, as fast oscillation does. Try a smoother formula.",
    "time": "The time ran out. Try a larger --time-limit, or fewer --digits.",
}


@dataclass(frozen=True)
class Effort:
    """`order` is that of the Taylor models, and `deadline` a time on the clock `time.monotonic`."""

    order: int = 10
    pieces: int = 8000
    deadline: float = inf

    def check_time(self, low: Fraction, high: Point) -> None:
        if time.monotonic() > self.deadline:
            raise Stuck(low, high, "time")
