"""The horizontal problem Qx + Rs = q in an arithmetic, with its Newton system (3.6)."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import cached_property

from aetcheck.arithmetic.base import Arithmetic, Matrix, PrecisionError, Scalar, SingularError
from aetcheck.cones.space import Space, Vector
from aetcheck.core.errors import AetcheckError, InputError
from aetcheck.core.exact import short
from aetcheck.problems import data
from aetcheck.problems.data import check_dimension
from aetcheck.problems.newton import Iterate, NewtonDirection, NewtonSystem


class HorizontalProblem:
    def __init__(self, exact: data.Complementarity, arithmetic: Arithmetic) -> None:
        check_dimension(exact.dimension)
        self.exact, self.arithmetic = exact, arithmetic
        self.space = Space(exact.cones, arithmetic)
        with arithmetic.working():
            self._pencil = arithmetic.pencil(self._matrix(exact.Q), self._matrix(exact.R))

    def _matrix(self, rows: data.Matrix) -> Matrix:
        # Entries that are one object are rounded once.
        distinct = {id(a): a for row in rows for a in row}
        ar = self.arithmetic
        scalars = {key: ar.number(a) if a else ar.zero for key, a in distinct.items()}
        return ar.matrix(len(rows), len(rows), [scalars[id(a)] for row in rows for a in row])

    def factor(self, point: Iterate) -> NewtonSystem:
        solve = self._for_d_x(point)

        def newton(p: Vector | None = None) -> NewtonDirection:
            p = (point.p_v if p is None else p) * point.root_mu
            d = solve(p)
            return NewtonDirection(point.scaling.half(d), point.scaling.inverse_half(p - d))

        return newton

    def _for_d_x(self, point: Iterate) -> Callable[[Vector], Vector]:
        """d_x from (3.6) with d_s = p − d_x: (Q·P(w)^½ − R·P(w)^(−½))·d_x = −R·P(w)^(−½)·p."""
        half, inverse_half = point.scaling.half, point.scaling.inverse_half
        solve = self._pencil.factor(half.matrix(), inverse_half.matrix())

        def d_x(p: Vector) -> Vector:
            b = self._pencil.times_R(self.arithmetic.column(inverse_half(p).coordinates())) * -1
            try:
                return self.space.from_scalars(solve(b))
            except SingularError:
                raise self._diagnosis(point) from None

        return d_x

    @cached_property
    def _finer(self) -> HorizontalProblem:
        return HorizontalProblem(self.exact, self.arithmetic.doubled())

    def newton_error(self, point: Iterate) -> Scalar:
        """The rounding error in d_x, measured against a solve with twice the digits. This is slow."""
        finer = self._finer
        with self.arithmetic.working():
            p, d_x = point.p_v.coordinates(), self._for_d_x(point)(point.p_v)
        with finer.arithmetic.working():
            twin = point.in_space(finer.space)
            if not twin.interior:
                raise PrecisionError("the iterate is within its rounding error of the cone's boundary")
            better = finer._for_d_x(twin)(finer.space.vector(p))
            return self.arithmetic.number((better - finer.space.vector(d_x.coordinates())).norm())

    def check_regular(self, point: Iterate) -> None:
        """Refuse a Newton system that is singular, even if rounding hides its zero pivot."""
        if not self._resolves(point):
            raise self._diagnosis(point)
        # The finer copy is large, and most runs never need it again.
        del self._finer

    def _probe(self, point: Iterate) -> list[Scalar] | None:
        """The solution for a fixed right side that lies in no special subspace."""
        ar, rng = self.arithmetic, random.Random(0)
        with ar.working():
            twin = point.in_space(self.space)
            if not twin.interior:
                return None
            b = ar.column([ar.number(rng.uniform(1, 2)) for _ in range(self.space.dimension)])
            A, B = twin.scaling.half.matrix(), twin.scaling.inverse_half.matrix()
            try:
                return self._pencil.factor(A, B)(b)
            except SingularError:
                return None

    def _resolves(self, point: Iterate) -> bool:
        """Whether twice the digits leave the leading digits of a solution as they are."""
        ar, coarse, fine = self.arithmetic, self._probe(point), self._finer._probe(point)
        if coarse is None or fine is None:
            return False
        with ar.working():
            change = max(ar.mid(abs(a - ar.number(b))) for a, b in zip(coarse, fine, strict=True))
            return bool(change * 1000 < max(map(abs, coarse)))

    def _diagnosis(self, point: Iterate) -> AetcheckError:
        if self._finer._resolves(point) or self._finer._finer._resolves(point):
            return PrecisionError("the Newton system is too ill-conditioned")
        return InputError(
            f"the Newton system (3.6) is singular at μ = {short(self.arithmetic.export(point.mu))} "
            f"(with {4 * self.arithmetic.dps} digits too), which cannot happen if (Q, R) is a P*(κ) pair"
        )
