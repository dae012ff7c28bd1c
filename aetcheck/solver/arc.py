"""Practical steps on the self-dual embedding: along a curve whose tangent is the direction of (3.6).

A straight step misses the products that the direction predicts by dx∘ds. Each further term of the curve
cancels one order of that error, and costs one solve with the same Schur complement. The series is summed as a
Padé approximant with a common denominator, which reaches much further than the polynomial. The rule also sets
the precision: doubles at first, and then more digits as μ falls or as a step proves inaccurate.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import sub
from typing import Any

import numpy as np
from flint import arb, ctx
from numpy.linalg import LinAlgError

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import GUARD_BITS, PrecisionError
from aetcheck.cones.lazy import lazy
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space, Vector
from aetcheck.core.limits import MAX_DPS
from aetcheck.methods.long_steps import Centering, Neighbourhood, StepLength, Target, next_sigma, wanted_sigma
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonDirection, NewtonProblem
from aetcheck.solver.arrays import DOUBLE, Array, at, to_balls
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.scaled import Scaled
from aetcheck.solver.system import Point
from aetcheck.theorems.admissible.certificate import Admissible

WIDTH = 0.4  # narrower than for straight steps, because the series converges only near the central path
MOST_TERMS = 8  # each costs a solve, and is computed in doubles
_LONG_ENOUGH = 0.7  # with this share of the step, shorter arcs are not tried
_LEAST_MU_IN_DOUBLES = 1e-9  # the Schur complement's condition is at least 1/μ
_LEAST_SIGMA_IN_DOUBLES = 1e-4  # so that one step does not land far below that μ
_BOLD = 1e-4  # below this σ, an arc often has only two terms, and its tangent needs all digits
_SPARE_BITS = 85  # a double's 53 for the scaled space, and 32 for the growth of errors
_MORE_BITS = 1.4  # the factor for each failure that the condition 1/μ² does not explain
_MISS = 0.1  # a step that lands further than this from its predicted products has lost its digits


class _Deferred(Vector):
    """Its blocks are built when they are first read. `solve` reads none, and many blocks take long."""

    def __init__(self, space: Space, build: Callable[[], Vector]) -> None:
        self.space, self._build = space, build

    def __getattr__(self, name: str) -> Any:
        if name != "blocks":
            raise AttributeError(name)
        with self.space.arithmetic.working():
            self.blocks = self._build().blocks
        return self.blocks


class FastScaling(Scaling):
    """A scaling that brings along the embedding's own, so that no step needs the generic one."""

    def __init__(self, problem: SelfDual, fast: Scaled) -> None:
        x, s = (_Deferred(problem.space, partial(problem.vector, z)) for z in (fast.point.x, fast.point.s))
        super().__init__(x, s)
        self.fast = fast


@dataclass(frozen=True, eq=False)
class _CurvedStep(Step):
    """`newton` is the chord of the curve, so this is not the full step that the lemmas speak of."""

    reached: Iterate = field(kw_only=True)

    @lazy
    def full(self) -> bool:
        return False

    @lazy
    def moved(self) -> Iterate:
        return self.reached


class ArcStep:
    """A step rule for one problem and one run."""

    def __init__(self, given: Admissible, problem: SelfDual) -> None:
        self._centering, self._problem = Centering(given), problem
        self._failures, self._shortcuts = 0, True

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        fast = point.scaling.fast if isinstance(point.scaling, FastScaling) else None
        mine = fast.point if fast else self._problem.point(point)
        mean = arb(mine.mu[0])
        sigma, retries = wanted_sigma(float(point.mu / mean)), 0
        while True:
            try:
                with np.errstate(all="ignore"):
                    fast = fast or self._scaled(mine, mean)
                    return self._attempt(point, fast, mean, sigma, number)
            except (LinAlgError, OverflowError):
                if fast and fast.takes_shortcut:
                    fast.takes_shortcut = self._shortcuts = False
                    continue
                self._failures, fast, retries = self._failures + 1, None, retries + 1
                # More digits did not help, so it may be the doubles of the arc that cannot reach this far.
                sigma = wanted_sigma(math.sqrt(sigma)) if retries > 1 else sigma

    def _scaled(self, point: Point, mu: arb) -> Scaled:
        """The point at the precision that its μ needs."""
        if mu < _LEAST_MU_IN_DOUBLES:
            self._failures = max(self._failures, 1)
        bits = DOUBLE
        if self._failures:
            # The Schur complement's condition is 1/μ at best, and 1/μ² for a degenerate program.
            lost = min(self._failures, 2) * -float(mu.log()) / math.log(2)
            words = math.ceil((_SPARE_BITS + max(lost, 0)) * _MORE_BITS ** max(self._failures - 2, 0) / 64)
            if (dps := int((64 * words - GUARD_BITS) * math.log10(2)) - 1) > MAX_DPS:
                raise PrecisionError(f"{MAX_DPS} digits of working precision are not enough")
            if dps != self._problem.space.arithmetic.dps:
                self._problem = self._problem.using(arithmetic_for("flint", dps))
            bits = self._problem.space.arithmetic.bits
        with ctx.workprec(bits):
            if bits != point.data.bits:
                point = Point(self._problem.data(bits), *(at(bits, a) for a in (point.x, point.s, point.y)))
            return Scaled(point)

    def _attempt(self, point: Iterate, fast: Scaled, mean: arb, sigma: float, number: int) -> Step:
        roots = fast.eigenvalues.tolist()
        if fast.point.data.bits == DOUBLE:
            sigma = max(sigma, _LEAST_SIGMA_IN_DOUBLES)
        target = self._centering.target(roots, sigma)
        with ctx.workprec(fast.point.data.bits):
            neighbourhood = Neighbourhood(WIDTH, self._centering.spread, roots, target)
            found = _longest_arc(fast, target, neighbourhood, self._shortcuts)
            p, products = found.result
            after = fast.moved(p)
        new_mean = arb(after.mu[0])
        if not 1 - _MISS < float(new_mean / mean) / products.mean() < 1 + _MISS:
            raise LinAlgError("the step has missed its gap")
        landed = self._scaled(after, new_mean)
        if not landed.eigenvalues.min() ** 2 > (1 - _MISS) * products.min() / products.mean():
            raise LinAlgError("the step has missed the neighbourhood")

        before, y = point.at(mean * target.mu), to_balls(landed.point.y).tolist()
        reached = Iterate(FastScaling(self._problem, landed), before.mu, point.direction, y)
        with reached.arithmetic.working():
            free = [new - old for new, old in zip(reached.free, point.free, strict=True)]
        ends = (reached.x, point.x), (reached.s, point.s)
        dx, ds = (_Deferred(reached.space, partial(sub, new, old)) for new, old in ends)
        chord = NewtonDirection(dx, ds, free)
        share = self._centering.within(next_sigma(target, found.share), landed.eigenvalues.tolist())
        return _CurvedStep(before, chord, (new_mean * share).mid(), number=number, reached=reached)


class _Arc:
    """Σ tᵏ(dxₖ, dsₖ), where dx₁ + ds₁ is the AET direction and v∘(dxₖ + dsₖ) = −Σ dxⱼ∘dsₖ₋ⱼ."""

    def __init__(self, fast: Scaled, dx: list[Array], ds: list[Array]) -> None:
        self._fast, self._dx, self._ds = fast, np.array(dx), np.array(ds)

    def longer(self) -> _Arc:
        """The arc with one more term."""
        error = sum(map(self._fast.quotient, self._dx, self._ds[::-1]))
        dx, ds = self._fast.solve(-np.asarray(error), keeps_gap=True)
        return _Arc(self._fast, [*self._dx, dx], [*self._ds, ds])

    @cached_property
    def _denominator(self) -> Array:
        """The recurrence that predicts the last term best from the others."""
        terms = (self._dx - self._ds) * np.sqrt(self._fast.weights)
        return (
            np.append(1, -np.linalg.lstsq(terms[-2::-1].T, terms[-1], rcond=None)[0])
            if len(terms) > 1
            else np.ones(1)
        )

    def at(self, t: float) -> tuple[Array, Array]:
        powers = t ** np.arange(len(self._dx))
        sums = np.cumsum(self._denominator * powers)
        weights = t * powers * sums[::-1] / sums[-1]
        return weights @ self._dx, weights @ self._ds


def _longest_arc(
    fast: Scaled, target: Target, neighbourhood: Neighbourhood, shortcuts: bool
) -> StepLength[tuple[Array, Array]]:
    """The best step of the arcs with more and more terms, as its dx + ds and the products that it leaves."""

    def trial(share: float) -> tuple[Array, Array] | None:
        dx, ds = arc.at(share)
        products = fast.products(dx, ds)
        return (
            (dx + ds, products)
            if products is not None
            and neighbourhood.admits(share, products.min(), products.mean(), products.max())
            else None
        )

    is_bold = target.sigma < _BOLD
    if shortcuts and not is_bold:
        fast.try_shortcut(target.sigma)
    dx, ds = fast.solve(fast.element(target.values))
    arcs = [arc := _Arc(fast, [dx], [ds])]
    while (whole := trial(1)) is None and len(arcs) < MOST_TERMS:
        if shortcuts and is_bold and len(arcs) == 2:
            fast.try_shortcut(target.sigma)
        arcs.append(arc := arc.longer())
    if whole is not None:
        return StepLength(1, whole)
    best = None
    # The longest arc is nearly always the best, unless its denominator has a stray zero.
    for arc in arcs[::-2]:  # noqa: B007
        best = neighbourhood.longest(trial, best.share if best else 0, whole=False) or best
        if best and best.share > _LONG_ENOUGH:
            break
    if best is None:
        raise BreakdownError("no step along the direction stays near the central path")
    return best
