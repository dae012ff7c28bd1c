"""What the loop and a problem exchange: an iterate goes in, and its Newton direction comes out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import repeat
from operator import truediv
from typing import Protocol

from aetcheck.arithmetic.base import Arithmetic, Scalar, ScalarFunction
from aetcheck.cones.lazy import lazy
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space, Spectrum, Vector


@dataclass(frozen=True, eq=False, init=False)
class Iterate:
    """(x, s; μ) with the f of (3.8). Each derived quantity is computed once, when it is first asked for.

    `free` holds a problem's variables that lie in no cone; a step moves them along with x and s.
    All that involves v needs `interior`, and all that involves f needs λmin(v) > ξ.
    """

    scaling: Scaling
    mu: Scalar
    f: ScalarFunction
    free: Sequence[Scalar] = ()

    x: Vector = field(init=False)
    s: Vector = field(init=False)
    space: Space = field(init=False)
    arithmetic: Arithmetic = field(init=False)

    def __init__(self, scaling: Scaling, mu: Scalar, f: ScalarFunction, free: Sequence[Scalar] = ()) -> None:
        # The last four are read some fifty times an iteration, too often for properties.
        x, s, ar = scaling.x, scaling.s, scaling.arithmetic
        self.__dict__.update(scaling=scaling, mu=mu, f=f, free=free, x=x, s=s, space=x.space, arithmetic=ar)

    @classmethod
    def of(
        cls, x: Vector, s: Vector, f: ScalarFunction, mu: Scalar | None = None, free: Sequence[Scalar] = ()
    ) -> Iterate:
        """The iterate at μ, which is ⟨x, s⟩/r unless it is given."""
        ar = x.space.arithmetic
        with ar.working():
            return cls(Scaling(x, s), ar.mid(x.inner(s) / x.space.rank if mu is None else mu), f, free)

    def at(self, mu: Scalar) -> Iterate:
        """The same x and s with another μ. The two share their spectral decompositions."""
        return Iterate(self.scaling, self.arithmetic.mid(mu), self.f, self.free)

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
    def f_values(self) -> list[Scalar]:
        """The eigenvalues of p_v."""
        return self.arithmetic.apply(self.f, self.eigenvalues)

    @lazy
    def delta(self) -> Scalar:
        """δ(x, s; μ) = ‖p_v‖/2, (4.1)."""
        return self.arithmetic.sqrt(self.delta_squared)

    @lazy
    def delta_squared(self) -> Scalar:
        return self.arithmetic.mid(self.arithmetic.dot(self.f_values, self.f_values) / 4)

    @lazy
    def size(self) -> Scalar:
        """A bound on the eigenvalues of v and p_v, by which the errors in their products grow."""
        return max(self.eigenvalues) + self.delta + self.delta

    @lazy
    def slope(self) -> Scalar:
        """How steep f is at the eigenvalues of v and from 1 to them. It is at least |f′(1)| = 2.

        Errors in v grow by this much in p_v. L1 bounds only the secants, and may be vastly larger.
        """
        ar, noise = self.arithmetic, self.noise
        slopes = [2 * ar.one]
        for t, f in zip(self.eigenvalues, self.f_values, strict=True):
            slopes.append((self.f(ar.mid(t + t * noise)) - f) / (t * noise))
            slopes.append(f / (abs(1 - t) + noise))
        return max(abs(ar.mid(slope)) for slope in slopes)

    @lazy
    def rhs(self) -> Vector:
        """√μ·P(w)^½·p_v, so that d_x + d_s = p_v reads Δx + P(w)Δs = rhs. It needs no root of w."""
        return self.scaling.lift(self.f_values).times(self.root_mu)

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
        """f(v), (3.7)."""
        return self.scaling.inverse_half(self.scaling.lift(self.f_values))

    @lazy
    def noise(self) -> Scalar:
        """A generous estimate of the rounding error in v, and in what is computed from it."""
        return self.space.noise * self.scaling.amplification


@dataclass(frozen=True, eq=False)
class Direction:
    """Δx and Δs of (4.2), and the change in the iterate's `free` variables."""

    dx: Vector
    ds: Vector
    free: Sequence[Scalar] = ()


class NewtonProblem(Protocol):
    """A problem owns its Newton solve. The loop calls it inside `arithmetic.working()`."""

    def newton(self, point: Iterate) -> Direction:
        """The direction that keeps the problem's equations and has Δx + P(w)Δs = `point.rhs`, (3.6)."""
