"""The record of one iteration, which monitors, traces, progress bars and notebooks all consume."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.cones.lazy import lazy
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Vector
from aetcheck.problems.newton import CompiledDirection, Iterate, NewtonDirection


@dataclass(frozen=True, eq=False)
class Step:
    """From `before` = (x, s; μ), `alpha` times the `newton` direction, and then μ becomes `mu_next`.

    `number` counts from 1. Derived quantities are computed once, when they are first asked for, so a step
    rule may build several steps and keep one. `dataclasses.replace` gives a step that computes them anew.
    A `predictor` is a further step from `moved`. `outer` counts the updates of μ, where those are fewer.
    """

    before: Iterate
    newton: NewtonDirection
    mu_next: Scalar
    alpha: Scalar = 1
    number: int = 1
    predictor: Step | None = None
    outer: int | None = None
    arithmetic: Arithmetic = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.__dict__["arithmetic"] = self.before.arithmetic

    @classmethod
    def unscaled(
        cls, x: Vector, s: Vector, mu: Scalar, dx: Vector, ds: Vector, p: CompiledDirection, theta: Scalar
    ) -> Step:
        """The full step (Δx, Δs) from (x, s; μ), with no problem behind it."""
        ar = x.space.arithmetic
        with ar.working():
            before = Iterate.of(x.tidy(), s.tidy(), p, mu)
            return cls(before, NewtonDirection(dx.tidy(), ds.tidy()), ar.mid(before.mu * (1 - theta)))

    @classmethod
    def scaled(cls, v: Vector, d_x: Vector, d_s: Vector, p: CompiledDirection, theta: Scalar) -> Step:
        """The full step (d_x, d_s) from x = s = v and μ = 1, where w = e. It assumes d_x + d_s = p(v)."""
        return cls.unscaled(v, v, v.space.arithmetic.one, d_x, d_s, p, theta)

    def completed(self, **changes: Any) -> Step:
        """With another `mu_next` or a `predictor`. `moved` is kept, with its spectral decomposition."""
        step = replace(self, **changes)
        step.__dict__["moved"] = self.moved
        return step

    @lazy
    def full(self) -> bool:
        return bool(self.alpha == 1)

    @lazy
    def theta(self) -> Scalar:
        """The θ with μ⁺ = (1 − θ)μ."""
        return self.arithmetic.mid(self.arithmetic.one - self.mu_next / self.before.mu)

    @lazy
    def moved(self) -> Iterate:
        """(x⁺, s⁺; μ), whose v is the v̄ of (5.8)."""
        before, dx, ds, alpha = self.before, self.newton.dx, self.newton.ds, self.alpha
        if not self.full:
            dx, ds = dx * alpha, ds * alpha
        if free := before.free:
            changes = zip(free, self.newton.free, strict=True)
            free = tuple(self.arithmetic.mid(y + dy * alpha) for y, dy in changes)
        x, s = (before.x + dx).tidy(), (before.s + ds).tidy()
        return Iterate(Scaling(x, s), before.mu, before.direction, free)

    @lazy
    def after(self) -> Iterate:
        """(x⁺, s⁺; μ⁺), whose v is v⁺. The next step starts here."""
        return self.predictor.after if self.predictor else self.moved.at(self.mu_next)

    @lazy
    def d_x(self) -> Vector:
        """(3.5), from the Δx that the step takes."""
        return self.before.scaling.inverse_half(self.newton.dx).over(self.before.root_mu)

    @lazy
    def d_s(self) -> Vector:
        """(3.5), from the Δs that the step takes."""
        return self.before.scaling.half(self.newton.ds).over(self.before.root_mu)

    @lazy
    def shares(self) -> tuple[Scalar, Scalar]:
        """−λmin(P(v)^(−½)d) for d_x and for d_s: the share of the way to the boundary that α = 1 goes."""
        inverse_half = self.before.v_spectrum.inverse().quadratic_root()
        x, s = (-min(inverse_half(d).spectrum().values) for d in (self.d_x, self.d_s))
        return x, s

    @lazy
    def q_v(self) -> Vector:
        """(5.1)."""
        return self.d_x - self.d_s
