"""One iteration of a method's own rule, on a problem that answers with the worst direction it may."""

import random
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Scalar, digits_below_one
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Vector
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import rounded
from aetcheck.core.rational import midpoint
from aetcheck.formula.tree import number
from aetcheck.methods.audit.case import DPS, StepCase, parameters_for, space_for
from aetcheck.methods.audit.shapes import MARGIN, Shape, first_shapes, frame, longest
from aetcheck.methods.audit.statements import Edge
from aetcheck.methods.choices import Choices
from aetcheck.methods.large_update import LargeUpdate
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.method import Algorithm, Method
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems import data
from aetcheck.problems.newton import Iterate, NewtonDirection, NewtonSystem
from aetcheck.problems.starts import in_decimals
from aetcheck.theorems.admissible.certificate import Admissible

_FAR = 10**4  # Ψ/τ, at the most


@lru_cache(maxsize=64)
def algorithm_for(method: Method, given: Admissible, kappa: Fraction, rank: int, dps: int) -> Algorithm:
    return method.algorithm(given, kappa, rank, arithmetic_for("flint", dps))


def with_numbers(method: Method, algorithm: Algorithm) -> Method:
    """With the τ and θ that the algorithm has, so that a stored witness depends on no proposal."""
    tau, theta = (number(rounded(midpoint(x), 20)) for x in algorithm.tau_theta)
    return replace(method, chosen=Choices(tau, theta))


class _Adversary:
    """Each system takes the next direction for q_v, at `length` times the most that P*(κ) allows."""

    def __init__(self, directions: Iterable[Vector], length: Scalar, p: Parameters) -> None:
        self._directions, self._length, self._p = iter(directions), length, p

    def factor(self, point: Iterate) -> NewtonSystem:
        direction = next(self._directions)

        def newton(p: Vector | None = None) -> NewtonDirection:
            p_v = point.p_v if p is None else p
            q_v = direction * (longest(p_v, direction, self._p) * self._length)
            d_x, d_s = ((p_v + q_v * way).times(point.root_mu / 2) for way in (1, -1))
            return NewtonDirection(point.scaling.half(d_x), point.scaling.inverse_half(d_s))

        return newton


@dataclass(frozen=True)
class MethodCase(StepCase):
    """From x = s = v and μ = 1. `q_v` is only the direction of d_x − d_s, and `q_next` a predictor's."""

    method: Method = field(kw_only=True)
    q_next: data.Vector = field(kw_only=True)
    length: Fraction = field(kw_only=True)

    @property
    def _algorithm(self) -> Algorithm:
        return algorithm_for(self.method, self.constants, self.kappa, self.parameters.rank, self.dps)

    def record(self, key: str) -> Record | None:
        return next((record for record in self._algorithm.records if record.name == key), None)

    def step(self) -> Step | None:
        p, space, rule = self.parameters, space_for(self.cones, self.dps), self._algorithm.rule
        with suppress(UndecidedError), p.arithmetic.working():
            v, *directions = map(space.vector, (self.v, self.q_v, self.q_next))
            problem = _Adversary(directions, p.arithmetic.number(self.length), p)
            return rule.step(problem, Iterate.of(v, v, p.direction, p.arithmetic.one), 1)
        return None


@dataclass(frozen=True)
class MethodGround:
    """Where a search takes place. Its edge is δ = τ or Ψ = τ, or else Ψ is free."""

    given: Admissible
    kappa: Fraction
    cones: tuple[Cone, ...]
    edge: Edge
    method: Method

    def shapes(self, rank: int, rng: random.Random) -> Iterator[Shape]:
        """Lowering μ moves all eigenvalues together, so it does most harm where they are equal."""
        yield from (first := list(first_shapes(rank, rng)))
        yield from (replace(first[0], v=(sign,) * rank) for sign in (1.0, -1.0))

    def case(self, shape: Shape) -> MethodCase:
        rank = sum(cone.rank for cone in self.cones)
        smallest = min(algorithm_for(self.method, self.given, self.kappa, rank, DPS).tau_theta)
        extra = 2 * max(digits_below_one(smallest) - 5, 0)
        p, space = (
            parameters_for(self.given, self.kappa, rank, DPS + extra),
            space_for(self.cones, DPS + extra),
        )
        ar = p.arithmetic
        with ar.working():
            values = self._eigenvalues(
                shape, algorithm_for(self.method, self.given, self.kappa, rank, ar.dps), p
            )
            v = in_decimals(frame(space, shape.seed, 0).compose(values), 20 + extra)
            turned, q = frame(space, shape.seed, shape.turn), list(map(ar.number, shape.q))
            shift = int(shape.update * rank)
            q_v, q_next = (in_decimals(turned.compose(z), 20) for z in (q, q[shift:] + q[:shift]))
        length = rounded(Fraction(shape.length * (1 - MARGIN)), 12, "down")
        return MethodCase(
            self.given,
            self.kappa,
            ar.dps,
            self.cones,
            v,
            q_v,
            method=self.method,
            q_next=q_next,
            length=length,
        )

    def _eigenvalues(self, shape: Shape, algorithm: Algorithm, p: Parameters) -> list[Scalar]:
        ar, rule, tau = p.arithmetic, algorithm.rule, algorithm.tau_theta[0]
        if isinstance(rule, LargeUpdate):
            barrier, Psi = rule.barrier, tau * (_FAR if self.edge == "inner" else 1)
            window = barrier.rho(100 * (1 + Psi)), barrier.varrho(2 * Psi)
            return shape.eigenvalues(ar, window, ar.sqrt(Psi), lambda t: sum(ar.apply(barrier.psi, t)))
        assert algorithm.invariant and algorithm.invariant.window
        return shape.eigenvalues(ar, algorithm.invariant.window, tau, p.direction.delta_squared)
