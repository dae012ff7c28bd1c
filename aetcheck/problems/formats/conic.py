"""Constraints of the form Ax + b ∈ K, gathered entry by entry and put in the form that `Program` asks for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from aetcheck.cones.cone import Cone
from aetcheck.problems.data import Bounds, ConeConstraint, Row
from aetcheck.problems.formats.lines import sparse_matrix, sparse_vector

ZERO = Fraction(0)
# Cones that are products of intervals. Only the readers know the first three.
_INTERVALS = {
    "free": Bounds(),
    "zero": Bounds(ZERO, ZERO),
    "nonpositive": Bounds(None, ZERO),
    "nonnegative": Bounds(ZERO, None),
}


def interval(cone: Cone) -> Bounds | None:
    """The bounds on each coordinate, if these describe the cone."""
    if cone.size <= (2 if cone.type == "rotated" else 1):
        return _INTERVALS.get(cone.type, _INTERVALS["nonnegative"])
    return _INTERVALS.get(cone.type)


@dataclass
class Affine:
    """Ax + b ∈ cone, with A by (coordinate, variable) and b by coordinate."""

    cone: Cone
    A: dict[tuple[int, int], Fraction] = field(default_factory=dict)
    b: dict[int, Fraction] = field(default_factory=dict)


def constraints(blocks: Iterable[Affine]) -> tuple[tuple[Row, ...], tuple[ConeConstraint, ...]]:
    rows: list[Row] = []
    cones: list[ConeConstraint] = []
    for block in blocks:
        bounds = interval(block.cone)
        if bounds is None:
            cones.append(ConeConstraint(block.cone, sparse_matrix(block.A), sparse_vector(block.b)))
        elif bounds != Bounds():
            rows += _rows(block, bounds)
    return tuple(rows), tuple(cones)


def _rows(block: Affine, bounds: Bounds) -> Iterable[Row]:
    terms: dict[int, dict[int, Fraction]] = defaultdict(dict)
    for (i, j), value in block.A.items():
        terms[i][j] = value
    # A coordinate with no entry says 0 ∈ K, which is no constraint.
    for i in sorted({*terms, *block.b}):
        side = -block.b.get(i, ZERO)
        lower, upper = (None if end is None else side for end in (bounds.lower, bounds.upper))
        yield Row(sparse_vector(terms[i]), Bounds(lower, upper))
