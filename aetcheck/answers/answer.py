"""What an answer claims, the points that prove it, and the problem that it belongs to."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Complementarity, Problem, Vector


class OptimumBounds(NamedTuple):
    """lower ≤ the optimum ≤ upper. A side with no proof is infinite, and is the only kind of float."""

    lower: Fraction | float = -inf
    upper: Fraction | float = inf

    @property
    def is_finite(self) -> bool:
        return self.lower != -inf and self.upper != inf

    def is_within(self, digits: int) -> bool:
        """Whether the sides agree to so many digits, or both are 0 to so many places."""
        if not self.is_finite:
            return False
        lower, upper = Fraction(self.lower), Fraction(self.upper)
        least, most = sorted((abs(lower), abs(upper)))
        tolerance = Fraction(10) ** -digits
        return upper - lower <= tolerance * least or most <= tolerance


@dataclass(frozen=True)
class ExactPoints:
    """Exact points. For a program, x is feasible, and y is dual feasible for the tangent at w, or else at x.

    For a complementarity problem, x and s solve it.
    """

    x: Vector | None = None
    y: Vector | None = None
    w: Vector | None = None
    s: Vector | None = None


@dataclass(frozen=True)
class ClaimedSolution:
    """For a program, s has a multiplier for each variable and y one for each other constraint."""

    status: SolveStatus
    x: Vector | None = None
    s: Vector | None = None
    y: Vector | None = None
    ray: Vector | None = None
    objective: Fraction | None = None
    bounds: OptimumBounds | None = field(default=None, kw_only=True)
    # These may have more digits than Python will print.
    exact: Fraction | None = field(default=None, kw_only=True, repr=False)
    proof: ExactPoints | None = field(default=None, kw_only=True, repr=False)


def fingerprint(problem: Problem) -> str:
    """SHA-256 of the problem's numbers, with no name or start. Stored answers hold it: it must not change."""
    parts: tuple[Any, ...]
    if isinstance(problem, Complementarity):
        nonzero = [[(j, a) for j, a in enumerate(row) if a] for row in (*problem.Q, *problem.R)]
        parts = "complementarity", problem.cones, nonzero, problem.q
    else:
        parts = (
            "maximise" if problem.maximise else "minimise",
            (problem.c, problem.P, problem.constant),
            [(bounds.lower, bounds.upper) for bounds in problem.bounds],
            [(row.terms, row.bounds.lower, row.bounds.upper) for row in problem.rows],
            [(block.cone, block.start) for block in problem.cone_variables],
            [(block.cone, block.A, block.b) for block in problem.cone_constraints],
        )
    return hashlib.sha256(" ".join(_words(parts)).encode()).hexdigest()


def _words(items: Any) -> Iterator[str]:
    for item in items:
        if isinstance(item, tuple | list):
            yield f"({' '.join(_words(item))})"
        elif isinstance(item, int | Fraction):
            yield f"{item.numerator:x}/{item.denominator:x}"  # Python prints any length in hexadecimal
        else:
            yield str(item)
