"""A case together with how one form of a statement fares on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from aetcheck.arithmetic.base import Scalar
from aetcheck.core.errors import UndecidedError
from aetcheck.methods.audit.case import StepCase
from aetcheck.methods.audit.runs import RUN_KEYS, RunCase
from aetcheck.methods.step import Step

Case = StepCase | RunCase


@dataclass(frozen=True)
class Witness:
    """The tightest conclusion, its sides, and the `distance` between them. An equation has no `ratio`."""

    case: Case
    conclusion: str
    left: Any
    right: Any
    distance: Any
    ratio: Any | None
    violated: bool

    def worse_than(self, other: Witness | None) -> bool:
        """A tie to nine digits goes to the other, since the earlier cases are the simpler."""
        return other is None or (self.violated, self.ratio or 0) > (
            other.violated,
            (other.ratio or 0) * (1 + 1e-9),
        )

    @property
    def clarity(self) -> float:
        """How far apart the sides of a violated conclusion are, as a share of the larger."""
        return float(self.distance / (max(abs(self.left), abs(self.right)) or 1))


def evaluate(case: Case, keys: list[str]) -> dict[str, Witness]:
    """The witness for each record whose hypothesis the case meets.

    A violation counts only if twice the digits leave the sides as far apart, which no rounding error does.
    """
    found = _evaluate(case, keys)
    suspects = [key for key, witness in found.items() if witness.violated]
    again = _evaluate(replace(case, dps=2 * case.dps), suspects) if suspects else {}
    for key in suspects:
        first, second = found[key], again.get(key)
        if not (second and second.violated and 2 * second.distance >= first.distance):
            del found[key]
    return found


def _evaluate(case: Case, keys: list[str]) -> dict[str, Witness]:
    with case.parameters.arithmetic.working():
        step = case.step() if isinstance(case, StepCase) else None
        witnesses = {key: _witness(case, step, key) for key in keys}
    return {key: witness for key, witness in witnesses.items() if witness is not None}


def _printable(value: Scalar) -> bool:
    """Neither NaN nor of a size such as exp(10¹⁰⁰), which an f that is not a member can reach."""
    return bool(value.mid().is_finite() and abs(value.mid().man_exp()[1]) < 100_000)


def _witness(case: Case, step: Step | None, key: str) -> Witness | None:
    p = case.parameters
    ar = p.arithmetic
    try:
        if isinstance(case, RunCase):
            sides, noise = case.sides(key) if key in RUN_KEYS else [], 256 * ar.epsilon
        else:
            record = case.record(key)
            if record is None or step is None or not (step.before.interior and record.hypothesis(step, p)):
                return None
            sides, noise = list(record.sides(step, p)), step.before.noise
    except UndecidedError:
        return None
    rated = [
        (ar.mid(side.ratio(noise)), side)
        for side in sides
        if _printable(side.left) and _printable(side.right)
    ]
    if not rated:
        return None
    ratio, side = max(rated, key=lambda pair: pair[0])
    shown = None if side.equation else ar.export(max(ratio, ar.zero))
    left, right, distance = map(ar.export, (side.left, side.right, abs(side.left - side.right)))
    return Witness(case, side.text, left, right, distance, shown, bool(ratio > 1))
