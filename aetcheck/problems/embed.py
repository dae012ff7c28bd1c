"""Larger problems that have a known start on their central path, and from which the answer can be read."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar, ScalarFunction
from aetcheck.cones.space import Space
from aetcheck.problems.data import Problem, Program, Vector
from aetcheck.problems.newton import Direction, Iterate


@dataclass(frozen=True)
class Original:
    """An iterate in the variables of the given problem. It is not checked. `note` is a warning, if any."""

    x: Vector
    s: Vector
    objective: Fraction | None = None
    note: str | None = None


class Embedding(ABC):
    """A `NewtonProblem` with a start. Programs become monotone, and complementarity problems keep their κ."""

    name: str
    space: Space

    @abstractmethod
    def start(self, f: ScalarFunction) -> Iterate:
        """A point with v = e."""

    @abstractmethod
    def newton(self, point: Iterate) -> Direction:
        """The direction of (3.6). Raises PrecisionError."""

    @abstractmethod
    def original(self, point: Iterate) -> Original:
        """What the iterate says about the given problem."""

    @abstractmethod
    def using(self, arithmetic: Arithmetic) -> Embedding:
        """The same embedding in another arithmetic."""

    def newton_error(self, point: Iterate) -> Scalar:
        """The rounding error in d_x and d_s, measured against a solve with twice the digits. This is slow."""
        ar = point.arithmetic
        finer = self.using(ar.doubled())
        twin = transfer(point, finer.space, lambda t: finer.space.arithmetic.number(point.f(ar.number(t))))
        with ar.working():
            coarse = self.newton(point)
        with twin.arithmetic.working():
            if not twin.interior:
                raise PrecisionError("the iterate is within its rounding error of the cone's boundary")
            fine, scaling = finer.newton(twin), twin.scaling
            in_x = scaling.inverse_half(fine.dx - finer.space.vector(coarse.dx.coordinates()))
            in_s = scaling.half(fine.ds - finer.space.vector(coarse.ds.coordinates()))
            return ar.number((in_x.norm() + in_s.norm()) / twin.root_mu)


def transfer(point: Iterate, space: Space, f: ScalarFunction) -> Iterate:
    """The same iterate in the arithmetic of `space`."""
    number = space.arithmetic.number
    x, s = space.vector(point.x.coordinates()), space.vector(point.s.coordinates())
    return Iterate.of(x, s, f, number(point.mu), tuple(map(number, point.free)))


def embed(problem: Problem, arithmetic: Arithmetic) -> Embedding:
    """The embedding for this kind of problem. Raises InputError if none is known."""
    if isinstance(problem, Program):
        from aetcheck.solver.embedding import SelfDual
        from aetcheck.solver.inequalities import restate

        return SelfDual(restate(problem), arithmetic)
    from aetcheck.problems.artificial import Artificial

    return Artificial(problem, arithmetic)
