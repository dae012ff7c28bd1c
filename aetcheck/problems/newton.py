"""What the loop and a problem exchange: an iterate goes in, and its Newton direction comes out."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import repeat
from operator import truediv
from typing import Protocol

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar
from aetcheck.cones.lazy import lazy
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space, Spectrum, Vector
from aetcheck.directions.direction import HALF_OF_P, Direction, Proximity


class CompiledDirection:
    """p and σ as functions on the scalars of one arithmetic. σ is `factor` times `sigma`."""

    def __init__(
        self, direction: Direction, arithmetic: Arithmetic, proximity: Proximity = HALF_OF_P
    ) -> None:
        self.direction, self.arithmetic, self.proximity = direction, arithmetic, proximity
        self.p = arithmetic.compile(direction.p)
        self.sigma = arithmetic.compile(proximity.sigma) if proximity.sigma else self.p
        self.factor, self.weight = arithmetic.number(proximity.factor), arithmetic.number(proximity.factor**2)

    def delta_squared(self, eigenvalues: list[Scalar]) -> Scalar:
        values = self.arithmetic.apply(self.sigma, eigenvalues)
        return self.arithmetic.dot(values, values) * self.weight

    @lazy
    def slope(self) -> Scalar:
        """|p′(1)|."""
        return abs(self.arithmetic.compile(self.direction.slope)(self.arithmetic.one))


@dataclass(frozen=True, eq=False, init=False)
class Iterate:
    """(x, s; μ) with a direction p. Each derived quantity is computed once, when it is first asked for.

    `free` holds a problem's variables that lie in no cone; a step moves them along with x and s.
    All that involves v needs `interior`, and all that involves p needs λmin(v) > ξ.
    """

    scaling: Scaling
    mu: Scalar
    direction: CompiledDirection
    free: Sequence[Scalar] = ()

    x: Vector = field(init=False)
    s: Vector = field(init=False)
    space: Space = field(init=False)
    arithmetic: Arithmetic = field(init=False)

    def __init__(
        self, scaling: Scaling, mu: Scalar, direction: CompiledDirection, free: Sequence[Scalar] = ()
    ) -> None:
        # The last four are read some fifty times an iteration, too often for properties.
        self.__dict__.update(scaling=scaling, mu=mu, direction=direction, free=free)
        self.__dict__.update(x=scaling.x, s=scaling.s, space=scaling.x.space, arithmetic=scaling.arithmetic)

    @classmethod
    def of(
        cls,
        x: Vector,
        s: Vector,
        direction: CompiledDirection,
        mu: Scalar | None = None,
        free: Sequence[Scalar] = (),
    ) -> Iterate:
        """The iterate at μ, which is ⟨x, s⟩/r unless it is given."""
        ar = x.space.arithmetic
        with ar.working():
            mu = x.inner(s) / x.space.rank if mu is None else mu
            return cls(Scaling(x, s), ar.mid(mu), direction, free)

    def at(self, mu: Scalar) -> Iterate:
        """The same x and s with another μ. The two share their spectral decompositions."""
        return Iterate(self.scaling, self.arithmetic.mid(mu), self.direction, self.free)

    def in_space(self, space: Space) -> Iterate:
        """The same iterate in the arithmetic of `space`."""
        ar, x, s = space.arithmetic, space.vector(self.x.coordinates()), space.vector(self.s.coordinates())
        direction = CompiledDirection(self.direction.direction, ar, self.direction.proximity)
        return Iterate.of(x, s, direction, ar.number(self.mu), tuple(map(ar.number, self.free)))

    @property
    def interior(self) -> bool:
        return self.scaling.interior

    @lazy
    def gap(self) -> Scalar:
        """⟨x, s⟩."""
        return self.arithmetic.mid(self.x.inner(self.s))

    @lazy
    def root_mu(self) -> Scalar:
        return self.arithmetic.sqrt(self.mu)

    @lazy
    def eigenvalues(self) -> list[Scalar]:
        """The eigenvalues of v."""
        return list(map(self.arithmetic.mid, map(truediv, self.scaling.values, repeat(self.root_mu))))

    @lazy
    def lambda_min(self) -> Scalar:
        """λmin(v), or 0 if x or s is not interior."""
        return min(self.eigenvalues) if self.interior else self.arithmetic.zero

    @lazy
    def p_values(self) -> list[Scalar]:
        """The eigenvalues of p_v."""
        return self.arithmetic.apply(self.direction.p, self.eigenvalues)

    @lazy
    def delta(self) -> Scalar:
        """δ(x, s; μ) = ‖σ(v)‖, (4.1)."""
        return self.arithmetic.sqrt(self.delta_squared)

    @lazy
    def delta_squared(self) -> Scalar:
        ar, sigma = self.arithmetic, self.direction.sigma
        values = self.p_values if sigma is self.direction.p else ar.apply(sigma, self.eigenvalues)
        return ar.mid(ar.dot(values, values) * self.direction.weight)

    @lazy
    def p_norm(self) -> Scalar:
        """‖p_v‖."""
        ar, direction = self.arithmetic, self.direction
        if direction.sigma is direction.p:
            return self.delta / direction.factor
        return ar.sqrt(ar.dot(self.p_values, self.p_values))

    @lazy
    def size(self) -> Scalar:
        """A bound on the eigenvalues of v and p_v, by which the errors in their products grow."""
        return max(self.eigenvalues) + self.p_norm

    @lazy
    def slope(self) -> Scalar:
        """How steep p is at the eigenvalues of v and from 1 to them. It is at least |p′(1)|.

        Errors in v grow by this much in p_v. L1 bounds only the secants, and may be vastly larger.
        """
        ar, noise = self.arithmetic, self.noise
        slopes = [self.direction.slope]
        for t, p in zip(self.eigenvalues, self.p_values, strict=True):
            slopes.append((self.direction.p(ar.mid(t + t * noise)) - p) / (t * noise))
            slopes.append(p / (abs(1 - t) + noise))
        return max(abs(ar.mid(slope)) for slope in slopes)

    def unscaled(self, p: Vector | None) -> Vector:
        """√μ·P(w)^½·p, which is Δx + P(w)Δs if d_x + d_s = p. None is p_v, and needs no root of w."""
        return (self.scaling.lift(self.p_values) if p is None else self.scaling.half(p)).times(self.root_mu)

    @lazy
    def v(self) -> Vector:
        """(3.5)."""
        return self.scaling.scaled.over(self.root_mu)

    @lazy
    def v_spectrum(self) -> Spectrum:
        """The decomposition of `v` itself, which owes nothing to `eigenvalues`."""
        scaled, root = self.scaling.scaled_spectrum, self.root_mu
        return Spectrum(self.space, list(map(truediv, scaled.values, repeat(root))), scaled.frames)

    @lazy
    def p_v(self) -> Vector:
        """p(v), (3.7)."""
        return self.scaling.inverse_half(self.scaling.lift(self.p_values))

    @lazy
    def noise(self) -> Scalar:
        """A generous estimate of the rounding error in v, and in what is computed from it."""
        return self.space.noise * self.scaling.amplification


@dataclass(frozen=True, eq=False)
class NewtonDirection:
    """Δx and Δs of (4.2), and the change in the iterate's `free` variables."""

    dx: Vector
    ds: Vector
    free: Sequence[Scalar] = ()


class NewtonSystem(Protocol):
    def __call__(self, p: Vector | None = None) -> NewtonDirection:
        """The direction that keeps the problem's equations and has d_x + d_s = p, by default p_v: (3.6)."""


class NewtonProblem(Protocol):
    """A problem owns its Newton system. Factor and solve it inside `arithmetic.working()`."""

    def factor(self, point: Iterate) -> NewtonSystem:
        """The system at this point, for any number of right sides. Either may raise PrecisionError."""


@dataclass(frozen=True)
class Original:
    """An iterate in the variables of the given problem. It is not checked. `note` is a warning, if any."""

    x: tuple[Fraction, ...]
    s: tuple[Fraction, ...]
    objective: Fraction | None = None
    note: str | None = None


class Embedding(NewtonProblem):
    """A larger problem with a central start. Programs become monotone, and others keep their κ."""

    name: str
    space: Space

    @abstractmethod
    def start(self, direction: CompiledDirection) -> Iterate:
        """A point with v = e."""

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
        twin = point.in_space(finer.space)
        with ar.working():
            coarse = self.factor(point)()
        with twin.arithmetic.working():
            if not twin.interior:
                raise PrecisionError("the iterate is within its rounding error of the cone's boundary")
            fine, scaling = finer.factor(twin)(), twin.scaling
            in_x = scaling.inverse_half(fine.dx - finer.space.vector(coarse.dx.coordinates()))
            in_s = scaling.half(fine.ds - finer.space.vector(coarse.ds.coordinates()))
            return ar.number((in_x.norm() + in_s.norm()) / twin.root_mu)
