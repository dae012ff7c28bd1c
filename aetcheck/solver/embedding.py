"""The self-dual embedding of a program, as a monotone problem for the loop. It starts at x = s = e."""

from __future__ import annotations

from copy import copy
from itertools import groupby
from typing import Any

import numpy as np
from flint import ctx, fmpq

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, PrecisionError
from aetcheck.cones.cone import RAY, Cone
from aetcheck.cones.space import Space, Vector
from aetcheck.core.rational import Exact, fraction
from aetcheck.problems.newton import (
    CompiledDirection,
    Embedding,
    Iterate,
    NewtonDirection,
    NewtonSystem,
    Original,
)
from aetcheck.solver.arrays import DOUBLE, Array, midpoints, to_balls
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.scaling import SCALINGS
from aetcheck.solver.schur import Pattern
from aetcheck.solver.standard import Candidate, Standard
from aetcheck.solver.system import Data, Point, System


class SelfDual(Embedding):
    """Its x is (u, τ), its s is (t, κ), and its free variables are y, all of the `standard` form."""

    name = "the self-dual embedding"

    def __init__(self, program: Inequalities, arithmetic: Arithmetic) -> None:
        self.program, self.standard = program, Standard(program)
        simple = [*self.standard.cones, RAY]
        self._pattern = Pattern(self.standard.A, simple)
        self._cones: list[Cone] = []
        for cone, run in groupby(simple):
            count = len(list(run))
            self._cones += [Cone(RAY.type, count)] if cone == RAY else [cone] * count
        self.space = Space(self._cones, arithmetic)
        self._data: Data | None = None

    def using(self, arithmetic: Arithmetic) -> SelfDual:
        twin = copy(self)
        twin.space = Space(self._cones, arithmetic)
        return twin

    def feasibility(self, dual: bool) -> SelfDual:
        """The embedding whose x need only be feasible, or whose z need only be feasible for the dual."""
        twin = copy(self)
        twin.standard, twin._data = self.standard.feasibility(dual), None
        return twin

    def may_be_inside(self, point: Point, dual: bool) -> bool:
        """False if doubles show that the slack, or the `dual`'s multiplier, is not inside `on_equations`."""
        half, e = point.x if self.standard.is_u(dual) else point.s, self._pattern.identity
        try:
            for cone, index in self._pattern.stacks.items() if point.data.bits == DOUBLE else ():
                # A little more than μ, or a point on the boundary would pass by rounding.
                SCALINGS[cone.type](half[index] - 1.25 * point.mu * e[index], e[index])
        except np.linalg.LinAlgError:
            return False
        return True

    def data(self, bits: int) -> Data:
        if self._data is None or self._data.bits != bits:
            with ctx.workprec(bits):
                self._data = Data(self.standard, self._pattern, bits)
        return self._data

    def start(self, direction: CompiledDirection) -> Iterate:
        ar, e = self.space.arithmetic, self.space.identity
        return Iterate.of(e, e, direction, ar.one, (ar.zero,) * len(self.standard.A))

    def _array(self, scalars: Any) -> Array:
        ar = self.space.arithmetic
        if ar.name != "flint":
            scalars = list(map(arithmetic_for("flint", ar.dps).number, scalars))
        return midpoints(np.array(scalars, dtype=object))

    def vector(self, coordinates: Array) -> Vector:
        """Doubles or Arb numbers as an element of `space`."""
        ar = self.space.arithmetic
        scalars = to_balls(coordinates).tolist()
        return self.space.from_scalars(scalars) if ar.name == "flint" else self.space.vector(scalars)

    def point(self, iterate: Iterate) -> Point:
        parts = iterate.x.coordinates(), iterate.s.coordinates(), iterate.free
        return Point(self.data(self.space.arithmetic.bits), *map(self._array, parts))

    def factor(self, point: Iterate) -> NewtonSystem:
        ar, mine, w = self.space.arithmetic, self.point(point), self._array(point.scaling.w.coordinates())
        try:
            with ctx.workprec(ar.bits):
                system = System(mine, midpoints(w * np.sqrt(mine.mu)))
        except np.linalg.LinAlgError:
            raise PrecisionError("the Schur complement is singular to working precision") from None

        def newton(p: Vector | None = None) -> NewtonDirection:
            right = point.unscaled(p)
            R, eta = self._array(right.coordinates()), self._array([-point.s.inner(right) / point.gap])
            with ctx.workprec(ar.bits):
                dx, ds, dy = system.direction(R, eta)
            return NewtonDirection(self.vector(dx), self.vector(ds), tuple(map(ar.number, midpoints(dy))))

        return newton

    def candidate(self, point: Point, ray: bool = False) -> Candidate:
        """The point divided by τ, or as a ray by κ, in the terms of the program."""
        with ctx.workprec(point.data.bits):
            unit = point.s[-1:] if ray else point.x[-1:]
            u, t, y = ([_rational(a) for a in part / unit] for part in (point.x[:-1], point.s[:-1], point.y))
        by_row = dict(zip(self._pattern.sequence, y, strict=True))
        return self.standard.candidate(u, t, [by_row[i] for i in range(len(y))], ray)

    def original(self, point: Iterate) -> Original:
        mine = self.point(point)
        found = self.candidate(mine)
        s, _ = self.program.multipliers(found.z, self.program.sign)
        note = None
        if not mine.x[-1] > mine.s[-1] or any(self.standard.exact_rays()):
            note = "The program may be infeasible or unbounded, so x says little; `aetcheck solve` decides."
        objective = self.program.sign * self.program.objective(found.x)
        return Original(tuple(map(fraction, found.x)), s, fraction(objective), note)


def _rational(value: Any) -> Exact:
    return fmpq(*value.as_integer_ratio()) if isinstance(value, float) else value.mid().fmpq()
