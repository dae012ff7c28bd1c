"""Problems as a file states them: exact, immutable, and with no arithmetic of their own.

A vector lists its blocks one after another. A Lorentz block starts with its axis coordinate. A matrix block
is its upper triangle, row by row, with no factor √2; an entry off the diagonal takes 1, 2, 4 or 8 real
numbers, the real part first. All indices count from 0.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from aetcheck.cones.cone import RAY, Cone
from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_RUN_DIMENSION

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]
# Sparse data is sorted by index, names each index once and holds no zero.
SparseVector = tuple[tuple[int, Fraction], ...]
SparseMatrix = tuple[tuple[int, int, Fraction], ...]


@dataclass(frozen=True)
class Reading:
    """How a problem was read: from which files, in one line, and with notes where a choice was made.

    It is no part of a problem's `repr`, from which a journal's keys are made.
    """

    files: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def line(self) -> str | None:
        return "; ".join(self.facts) or None


@dataclass(frozen=True)
class Complementarity:
    """(SCHLCP): find x and s in the cones with Qx + Rs = q and ⟨x, s⟩ = 0.

    `M` is set if the problem was given as s = Mx + q; then Q = −M and R = I. `x0` and `s0` are both set or
    both None. Readers check the sizes, but not that the start is feasible or interior. A generator may
    give `weights`, one for each coordinate, with which Σ weightᵢ·xᵢ·sᵢ ≥ 0 should prove its `kappa`.
    """

    cones: tuple[Cone, ...]
    Q: Matrix
    R: Matrix
    q: Vector
    M: Matrix | None = None
    x0: Vector | None = None
    s0: Vector | None = None
    kappa: Fraction | None = None
    reading: Reading = field(default=Reading(), repr=False, compare=False)
    weights: Vector | None = field(default=None, repr=False, compare=False)

    @classmethod
    def standard(
        cls,
        cones: tuple[Cone, ...],
        M: Matrix,
        q: Vector,
        x0: Vector | None = None,
        s0: Vector | None = None,
        kappa: Fraction | None = None,
    ) -> "Complementarity":
        """The problem s = Mx + q. `s0` follows from `x0` unless it is given."""
        n, zero = len(q), (Fraction(0),)
        # Entries that are one object in M stay one in Q.
        negated = {key: -m for key, m in {id(m): m for row in M for m in row}.items()}
        Q = tuple(tuple(negated[id(m)] for m in row) for row in M)
        R = tuple((*zero * i, Fraction(1), *zero * (n - i - 1)) for i in range(n))
        if x0 is not None and s0 is None:
            s0 = tuple(
                sum((m * x for m, x in zip(row, x0, strict=True) if m), qi)
                for row, qi in zip(M, q, strict=True)
            )
        return cls(cones, Q, R, q, M, x0, s0, kappa)

    @property
    def dimension(self) -> int:
        return len(self.q)

    @property
    def rank(self) -> int:
        return sum(cone.rank for cone in self.cones)

    def simple_blocks(self) -> Iterator[tuple[Cone, range]]:
        """Each simple cone with its coordinates. An orthant is so many rays."""
        start = 0
        for cone in self.cones:
            for part in [RAY] * cone.size if cone.type == RAY.type or cone.dimension == 1 else [cone]:
                yield part, range(start, start := start + part.dimension)


@dataclass(frozen=True)
class Bounds:
    """lower ≤ · ≤ upper, where None is no bound. Equal ends make an equation; crossed ones are infeasible."""

    lower: Fraction | None = None
    upper: Fraction | None = None


@dataclass(frozen=True)
class Row:
    """The constraint that Σ value·x[variable], over (variable, value) in `terms`, is within `bounds`.

    `terms` may be empty. At least one bound is finite.
    """

    terms: SparseVector
    bounds: Bounds
    name: str | None = None


@dataclass(frozen=True)
class ConeVariable:
    """x[start : start + cone.dimension] lies in the cone. These variables have no other `Bounds`."""

    cone: Cone
    start: int


@dataclass(frozen=True)
class ConeConstraint:
    """Ax + b lies in the cone. A holds (coordinate, variable, value) and b holds (coordinate, value)."""

    cone: Cone
    A: SparseMatrix
    b: SparseVector


@dataclass(frozen=True)
class Program:
    """Minimise, or maximise, cᵀx + ½·xᵀPx + constant, in the file's own variables x.

    - `bounds` has one item for each variable. Orthants are always stated through `bounds` and `rows`, so the
      cones here are "lorentz" (size ≥ 2), "rotated" (size ≥ 3) and "psd" (size ≥ 2). `cone_variables` are
      sorted and do not overlap.
    - Every sum is a plain sum over coordinates. A PSD variable X is its upper triangle, so ⟨F, X⟩ has the
      coefficient 2·Fᵢⱼ on Xᵢⱼ for i < j. A PSD constraint's coordinate for (i, j) is that entry itself.
    - P is symmetric and lists both triangles. Readers have proved that P ⪰ 0, or P ⪯ 0 if `maximise`.
      If they had to enlarge its diagonal for that, it is `convexified`: the objective that was given is then
      no worse at any x, so a feasible point still bounds its optimum, and a dual point does not.
    - SDPA's primal, min cᵀx with Σ Fᵢxᵢ − F₀ ⪰ 0, has free variables, `rows` for its diagonal blocks and
      `cone_constraints` for the others. CBF's scalar variables come first, and then its PSD variables.
    """

    bounds: tuple[Bounds, ...]
    c: SparseVector
    rows: tuple[Row, ...] = ()
    cone_variables: tuple[ConeVariable, ...] = ()
    cone_constraints: tuple[ConeConstraint, ...] = ()
    P: SparseMatrix = ()
    constant: Fraction = Fraction(0)
    maximise: bool = False
    names: tuple[str, ...] | None = None
    reading: Reading = field(default=Reading(), repr=False, compare=False)
    convexified: bool = field(default=False, repr=False)

    @property
    def variables(self) -> int:
        return len(self.bounds)


Problem = Complementarity | Program


def check_dimension(dimension: int, dps: int = 0) -> None:
    limit = math.isqrt(MAX_RUN_DIMENSION**2 * 100 // max(dps, 100))
    if dimension > limit:
        raise InputError(
            f"the problem has {dimension} coordinates, which is past the limit of {limit} for a dense Newton "
            f"system{f' at {dps} digits' if limit < MAX_RUN_DIMENSION else ''}"
        )
