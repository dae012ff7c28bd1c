"""A kernel ψ on the scalars of one arithmetic, with the functions of proofs/large-update.md."""

from collections.abc import Callable
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar
from aetcheck.directions.direction import Direction
from aetcheck.formula.calculus import derivative
from aetcheck.formula.elementary import Primitive
from aetcheck.formula.tree import ONE, T, call
from aetcheck.problems.newton import Iterate

Function = Callable[[Scalar], Scalar]
_NEWTON_STEPS = 400


class Barrier:
    """ψ is strictly convex. Use it inside `arithmetic.working()`."""

    def __init__(self, direction: Direction, kappa: Fraction, arithmetic: Arithmetic) -> None:
        self._ar, self._weight, slope = arithmetic, arithmetic.number(1 + 2 * kappa), -direction.p
        self.psi = arithmetic.compile(direction.psi or call(Primitive(slope, ONE), T))
        self.slope, self.curvature = arithmetic.compile(slope), arithmetic.compile(derivative(slope))
        self._last: dict[int, Scalar] = {}

    def Psi(self, point: Iterate) -> Scalar:
        return self._ar.mid(sum(self._ar.apply(self.psi, point.eigenvalues)))

    def at_least(self, t: Scalar) -> Scalar:
        """A bound on ψ(t) by convexity. It is quick where ψ is an integral too steep to evaluate."""
        further = self._ar.mid(t * 65 / 64)
        return self.slope(further) * (t - further) if further < 1 else self._ar.zero

    def rho(self, s: Scalar) -> Scalar:
        """The inverse of −ψ′/2 on (0, 1]."""
        return self._root(lambda t: -self.slope(t), lambda t: -self.curvature(t), 2 * s, -1)

    def varrho(self, s: Scalar) -> Scalar:
        """The inverse of ψ on [1, ∞)."""
        return self._root(self.psi, self.slope, s, 1)

    def alpha(self, delta: Scalar) -> Scalar:
        """The default step."""
        return self._ar.mid(1 / (self._weight * self.curvature(self.rho(2 * delta))))

    def least_delta(self, Psi: Scalar) -> Scalar:
        """(L4)."""
        return self._ar.mid(self.slope(self.varrho(Psi)) / 2)

    def _root(self, f: Function, slope: Function, value: Scalar, side: int) -> Scalar:
        """The t on this side of 1 with f(t) = value, where f(1) = 0 and f grows away from 1.

        Newton's method starts from the last root, and bisects whenever that would not halve its step.
        """
        ar, near = self._ar, self._ar.one
        far: Scalar = None
        if not value > 0:
            return near
        t, before = self._last.get(side, ar.number(Fraction(2) ** side)), None
        for _ in range(_NEWTON_STEPS + ar.bits):
            excess = f(t) - value
            if excess < 0:
                near = t
            else:  # also a value that is too large to evaluate
                far = t
            change = ar.mid(excess / slope(t))
            if abs(change) < 16 * ar.epsilon * t:
                self._last[side] = t
                return ar.mid(t - change)
            limit = far or ar.mid(near * (max(near, 2) if side > 0 else min(near, ar.one / 2)))
            shrinks = before is None or abs(change) < abs(before) / 2
            new = t - change if shrinks and (t - change - near) * (limit - t + change) > 0 else None
            before, t = change, ar.mid(new or (limit if far is None else ar.sqrt(near * far)))
        raise PrecisionError("the inverse of the kernel cannot be evaluated")
