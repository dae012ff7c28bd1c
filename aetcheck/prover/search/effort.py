"""How hard the search tries, and the two ways in which an attempt to prove an inequality ends badly."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TypeVar

from aetcheck.formula.elementary import Primitive
from aetcheck.formula.tree import Expr, nodes
from aetcheck.prover.check.balls import working
from aetcheck.prover.check.pieces import Point

Item = TypeVar("Item")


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
    "kink": "An absolute value has a zero. The checker can prove a jump of the derivative, or pass "
    "an odd power such as |u|³ away from t = 1, and neither applies.",
    "integral": "The formula needs the value of an integral towards an end, for which there is no expansion. "
    "Give the integral in closed form, or the direction as a kernel.",
    "pieces": "It takes too many pieces, as fast oscillation does. Try a smoother formula.",
    "time": "The time ran out. Try a larger --time-limit, or fewer --digits.",
}


_FAR = 100  # beyond this, the quadrature of an integral takes seconds and mostly fails


def has_integral(*trees: Expr) -> bool:
    return any(isinstance(e.value, Primitive) and e.symbols for e in nodes(*trees))


def is_worth_a_sample(e: Expr, t: Fraction) -> bool:
    return t <= _FAR or not has_integral(e)


def cause_of(stuck: Stuck, *trees: Expr) -> str:
    return "integral" if has_integral(*trees) and stuck.cause in ("end", "tail") else stuck.cause


@dataclass(frozen=True)
class Effort:
    """`order` is that of the Taylor models, and `deadline` a time on the clock `time.monotonic`."""

    order: int = 10
    pieces: int = 8000
    deadline: float = inf

    def check_time(self, low: Fraction, high: Point) -> None:
        if time.monotonic() > self.deadline:
            raise Stuck(low, high, "time")


def deadline_for(seconds: float) -> float:
    """Early enough for the last answer to arrive before the process is ended."""
    return time.monotonic() + 0.9 * seconds


def remaining(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0)


def share(deadline: float, part: float) -> float:
    """The time at which this part of what remains is used up."""
    return time.monotonic() + part * remaining(deadline)


def at_precision(bits: int, steps: Iterator[Item]) -> Iterator[Item]:
    """The items of `steps`. Arb's precision is global, so it is put back while the caller has control."""
    while True:
        with working(bits):
            item = next(steps, None)
        if item is None:
            return
        yield item
