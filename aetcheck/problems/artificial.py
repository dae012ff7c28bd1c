"""The artificial problem of Kojima, Megiddo, Noma and Yoshise (1991) for s = Mx + q, on any cones.

It has the matrix [[M, I], [−I, 0]], which keeps κ: s = Mx + y + q is complementary to x, and t = u − x to y.
A solution with y = 0 solves the given problem. There is one if the bound u is above some solution x.
"""

from __future__ import annotations

from copy import copy
from fractions import Fraction
from typing import Any

from flint import fmpq_mat

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, SingularError
from aetcheck.cones.space import Space, Vector
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.rational import exact, fraction
from aetcheck.problems import data
from aetcheck.problems.data import check_dimension
from aetcheck.problems.newton import (
    CompiledDirection,
    Embedding,
    Iterate,
    NewtonDirection,
    NewtonSystem,
    Original,
)

# The bound is in the way if t has fallen to this share of it.
_TOUCHING = Fraction(1, 10**6)


def solved_for(problem: data.Complementarity) -> tuple[data.Matrix, data.Vector, bool] | None:
    """M and q with s = Mx + q; or with x = Ms + q, and then True. None if both Q and R are singular."""
    if problem.M is not None:
        return problem.M, problem.q, False
    for Q, R, swapped in (problem.Q, problem.R, False), (problem.R, problem.Q, True):
        right = fmpq_mat([[*(-exact(a) for a in row), exact(q)] for row, q in zip(Q, problem.q, strict=True)])
        try:
            rows = fmpq_mat([list(map(exact, row)) for row in R]).solve(right).tolist()
        except ZeroDivisionError:
            continue
        M = tuple(tuple(map(fraction, row[:-1])) for row in rows)
        return M, tuple(fraction(row[-1]) for row in rows), swapped
    return None


def _negated_sum(a: Any, b: Any) -> Any:
    """Of two blocks of a `BlockDiagonal`."""
    return [-(p + q) for p, q in zip(a, b, strict=True)] if isinstance(a, list) else (a + b) * -1


class Artificial(Embedding):
    """Its x is (x, y), and its s is (s, t). The start has x = `size`·e, so u is about twice that."""

    name = "the artificial problem of Kojima et al."

    def __init__(self, problem: data.Complementarity, arithmetic: Arithmetic) -> None:
        check_dimension(problem.dimension)
        if (form := solved_for(problem)) is None:
            raise InputError(
                "no embedding is known for Qx + Rs = q with Q and R both singular; "
                'give a start as "x0" and "s0"'
            )
        self._cones, (self._M, self._q, self._swapped) = problem.cones, form
        lengths = [max(map(abs, row)) for row in self._M]
        ratios = [abs(q) / length for q, length in zip(self._q, lengths, strict=True) if q and length]
        self.size = 10 * max(ratios, default=Fraction(1))
        self._prepare(arithmetic)

    def _prepare(self, ar: Arithmetic) -> None:
        self.space, self._half = Space(self._cones * 2, ar), Space(self._cones, ar)
        n = len(self._q)
        with ar.working():
            M = ar.matrix(n, n, [ar.number(a) if a else ar.zero for row in self._M for a in row])
            self._pencil = ar.pencil(M, ar.block_diagonal([[ar.one] * n]))

    def using(self, arithmetic: Arithmetic) -> Artificial:
        twin = copy(self)
        twin._prepare(arithmetic)
        return twin

    def enlarged(self, factor: int) -> Artificial:
        twin = copy(self)
        twin.size *= factor
        return twin

    def _join(self, first: Vector, second: Vector) -> Vector:
        return Vector(self.space, [*first.blocks, *second.blocks]).tidy()

    def _halves(self, z: Vector) -> tuple[Vector, Vector]:
        count = len(self._cones)
        return Vector(self._half, z.blocks[:count]), Vector(self._half, z.blocks[count:])

    def _times_M(self, x: Vector) -> Vector:
        image = self._pencil.Q * self.space.arithmetic.column(x.tidy().coordinates())
        return self._half.from_scalars(image.entries())

    def start(self, direction: CompiledDirection) -> Iterate:
        ar, e = self.space.arithmetic, self._half.identity
        with ar.working():
            size = ar.number(self.size)
            rest = (self._times_M(e * size) + self._half.vector(self._q)).tidy().spectrum()
            top = ar.mid(max(map(abs, rest.values)))
            level = 4 * top if top > 0 else size
            y = [level - value for value in rest.values]
            t = rest.compose([size * level / value for value in y])
            return Iterate.of(self._join(e * size, rest.compose(y)), self._join(e * level, t), direction)

    def factor(self, point: Iterate) -> NewtonSystem:
        """Δt = −Δx leaves one system of the given order: (M + P(w₁)⁻¹ + P(w₂))Δx = P(w₁)⁻¹r₁ − r₂."""
        ar = self.space.arithmetic
        root, _ = self._halves(point.scaling.inverse_root)
        inverse, w = root.product(root), self._halves(point.scaling.w)[1]
        pairs = zip(inverse.quadratic_matrix(), w.quadratic_matrix(), strict=True)
        identity = [[ar.one] * factor.dimension for factor in self._half.factors]
        solve = self._pencil.factor(identity, [_negated_sum(a, b) for a, b in pairs])

        def newton(p: Vector | None = None) -> NewtonDirection:
            r1, r2 = self._halves(point.unscaled(p))
            right = ar.column((inverse.quadratic(r1) - r2).tidy().coordinates())
            try:
                dx = self._half.from_scalars(solve(right)).tidy()
            except SingularError:
                raise PrecisionError("the Newton system is singular to working precision") from None
            dy = r2 + w.quadratic(dx)
            return NewtonDirection(self._join(dx, dy), self._join(self._times_M(dx) + dy, -dx))

        return newton

    def bound_is_active(self, point: Iterate) -> bool:
        ar = self.space.arithmetic
        with ar.working():
            t = self._halves(point.s)[1]
            return bool(min(t.spectrum().values) < ar.number(self.size * _TOUCHING))

    def original(self, point: Iterate) -> Original:
        export = self.space.arithmetic.export
        x, s = (
            tuple(read_number(export(c), "an iterate") for c in self._halves(z)[0].coordinates())
            for z in ((point.s, point.x) if self._swapped else (point.x, point.s))
        )
        warning = (
            "The artificial bound on x is in the way, so this is no solution; `aetcheck solve` enlarges it."
        )
        return Original(x, s, note=warning if self.bound_is_active(point) else None)
