"""Whether a rational point lies in a cone. True is a proof. False only says that there is none."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from flint import arb, ctx, fmpq_mat

from aetcheck.cones.cone import Cone
from aetcheck.cones.division import layout, unit_product
from aetcheck.core.rational import Exact
from aetcheck.problems.rational import ZERO

# Up to this order, the fractions of an exact elimination stay short.
_SMALL_ORDER = 4
_FIRST_BITS = 320

Matrix = list[list[Exact]]


def in_cone(cone: Cone, x: Sequence[Exact]) -> bool:
    if cone.type == "nonnegative":
        return all(a >= 0 for a in x)
    if cone.type == "lorentz":
        return bool(x[0] >= 0 and x[0] ** 2 >= _square(x[1:]))
    if cone.type == "rotated":
        return bool(x[0] >= 0 and x[1] >= 0 and 2 * x[0] * x[1] >= _square(x[2:]))
    if cone.type == "albert":
        return _in_albert_cone(x)
    return cone.type in ("psd", "hermitian", "quaternion") and is_semidefinite(real_matrix(cone, x))


def in_dual_cone(cone: Cone, y: Sequence[Exact]) -> bool:
    """Whether Σ xᵢyᵢ ≥ 0 for all x in the cone. Each cone is self-dual for Σ wᵢxᵢyᵢ, with its weights w."""
    return in_cone(cone, [a / weight for a, weight in zip(y, cone.weights, strict=True)])


def _square(x: Sequence[Exact]) -> Exact:
    return sum((a * a for a in x), ZERO)


def real_matrix(cone: Cone, x: Sequence[Exact]) -> Matrix:
    """Each entry of a Hermitian matrix becomes the matrix of its multiplication. The spectrum stays."""
    width = cone.width
    S = [[ZERO] * (cone.size * width) for _ in range(cone.size * width)]
    for (i, j, unit), a in zip(layout(cone.size, width), x, strict=True):
        for b in range(width):
            row, column = i * width + (unit ^ b), j * width + b
            S[row][column] = S[column][row] = a if unit_product(unit, b, width) > 0 else -a
    return S


def _in_albert_cone(x: Sequence[Exact]) -> bool:
    """The three eigenvalues are real, so they are nonnegative if their elementary symmetric functions are."""
    a, x12, x13, b, x23, c = x[0], x[1:9], x[9:17], x[17], x[18:26], x[26]
    n12, n13, n23 = map(_square, (x12, x13, x23))
    units = product(range(8), repeat=2)
    triple = sum(unit_product(p, q, 8) * x12[p] * x23[q] * x13[p ^ q] for p, q in units)
    determinant = a * b * c - a * n23 - b * n13 - c * n12 + 2 * triple
    return bool(a + b + c >= 0 and a * b + a * c + b * c >= n12 + n13 + n23 and determinant >= 0)


def is_semidefinite(S: Matrix) -> bool:
    """For a symmetric S."""
    if len(S) <= _SMALL_ORDER:
        return bool(_by_elimination(S))
    if (found := _in_balls(S, _FIRST_BITS)) is not None:
        return found
    # Balls cannot show that a pivot is 0. But S is congruent to its principal part on a basis of its columns,
    # padded with zeros, and that part is regular.
    reduced, rank = fmpq_mat(S).rref()
    basis = [next(j for j, a in enumerate(row) if a) for row in reduced.tolist()[:rank]]
    S = [[S[i][j] for j in basis] for i in basis]
    height = max((a.height_bits() for row in S for a in row), default=0)
    bits = _FIRST_BITS
    while (found := _in_balls(S, bits := 2 * bits)) is None and bits < 4 * (height + _FIRST_BITS + len(S)):
        pass
    return bool(found)


def _in_balls(S: Matrix, bits: int) -> bool | None:
    with ctx.workprec(bits):
        return _by_elimination([list(map(arb, row[: i + 1])) for i, row in enumerate(S)])


def _by_elimination(S: list[list[Any]]) -> bool | None:
    """Whether S ⪰ 0, from its lower triangle, by LDLᵀ from the last row. None if a ball leaves that open."""
    S = list(S)
    while S:
        *last, pivot = S.pop()[: len(S) + 1]
        if pivot > 0:
            for i, a in enumerate(last):
                if not a == 0:  # noqa: SIM201 (a ball that only may be 0 is not unequal to 0 either)
                    ratio = a / pivot
                    S[i] = [entry - ratio * b for entry, b in zip(S[i], last[: i + 1], strict=False)]
        elif pivot < 0 or (pivot == 0 and any(a != 0 for a in last)):
            return False
        elif not (pivot == 0 and all(a == 0 for a in last)):
            return None
    return True
