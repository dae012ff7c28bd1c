"""A statement about one step, as data: its hypothesis, and the two sides of each of its conclusions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from aetcheck.arithmetic.base import Scalar
from aetcheck.methods.parameters import Parameters


@dataclass(slots=True)
class Sides:
    """One conclusion, left ≤ right, arranged so that right ≥ 0 and left/right says how tight it is.

    An error of η in v and the directions moves the sides apart by at most about η·`sensitivity`. An
    `equation` fails in both directions. A conclusion is `broken` if it fails whatever the sides say.
    """

    text: str
    left: Scalar
    right: Scalar
    sensitivity: Scalar = 1
    equation: bool = False
    broken: bool = False

    def ratio(self, noise: Scalar) -> Scalar:
        """Above 1 exactly if the conclusion fails by more than an error of `noise` explains."""
        allowance = noise * (abs(self.right) + self.sensitivity)
        if self.equation:
            return abs(self.left - self.right) / allowance
        ratio = self.left / (self.right + allowance)
        return max(ratio, 1 + noise) if self.broken else ratio

    def lost_in(self, noise: Scalar) -> bool:
        """Whether both sides are smaller than their errors, so that no constant could make it fail."""
        return bool(max(abs(self.left), abs(self.right)) < noise * self.sensitivity)


@dataclass(frozen=True)
class Record:
    """`sides` is called only where `hypothesis` holds. Both take a step of the record's method, and run
    inside `arithmetic.working()`.

    `name` is the key in JSON. `statement` fits a table, in 34 characters. A record that needs more constants
    than `Parameters` has closes over them.
    """

    name: str
    statement: str
    hypothesis: Callable[[Any, Parameters], bool]
    sides: Callable[[Any, Parameters], Sequence[Sides]]
    needs_kappa: bool = False

    @property
    def skipped(self) -> "Record":
        """The record where it does not apply. It is still listed."""
        return replace(self, hypothesis=lambda step, p: False)
