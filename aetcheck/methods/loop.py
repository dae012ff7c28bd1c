"""The loop of Algorithm 4.1. It knows no cone, no file format and no lemma."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Protocol

from aetcheck.core.errors import UndecidedError
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem


class BreakdownError(UndecidedError):
    """No step can be taken from the iterate."""


class StallError(BreakdownError):
    """Steps can be taken, but they no longer lower the gap."""


class StepRule(Protocol):
    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        """The step from `point`, inside `arithmetic.working()`. Raises BreakdownError or PrecisionError.

        A rule may aim at a μ of its own with `point.at(mu)`, solve `problem.factor(point)` for any
        right sides, and try several lengths `alpha` by looking at each `Step.after`.
        """


def follow(
    problem: NewtonProblem, rule: StepRule, start: Iterate, done: Callable[[Iterate], bool]
) -> Iterator[Step]:
    """The steps from `start`, until `done` accepts an iterate. No precision stays set between them."""
    point = start
    for number in count(1):
        with point.arithmetic.working():
            if done(point):
                return
            step = rule.step(problem, point, number)
        yield step
        point = step.after
