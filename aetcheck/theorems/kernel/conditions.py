"""The conditions on a kernel, as inequalities and limits of trees. ψ enters through ψ′ = −p alone.

docs/explore.md states the definitions, and why the forms used here are equivalent to them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf

from aetcheck.core.exact import short
from aetcheck.core.rational import midpoint
from aetcheck.core.status import Truth
from aetcheck.directions.direction import Direction
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import HALF, ONE, Expr, T, number, substitute
from aetcheck.prover.check.balls import constant
from aetcheck.prover.check.inequality import Inequality
from aetcheck.prover.check.pieces import Point
from aetcheck.prover.check.signs import sign
from aetcheck.theorems.kernel.certificate import Claim
from aetcheck.theorems.membership.conditions import Conditions

# The proved limit of A/B at a point, or None.
Limit = Callable[[Expr, Expr, Point], Expr | float | None]
ZERO = Fraction(0)


@dataclass(frozen=True)
class SignDomain:
    """The interval (low, high). A cover is one of (start, ∞), in a variable of which `t` is given."""

    low: Fraction
    high: Point
    t: Expr
    start: Fraction


POSITIVE = SignDomain(ZERO, inf, T, ZERO)
BELOW_ONE = SignDomain(ZERO, Fraction(1), 1 / (2 * T), HALF)
ABOVE_ONE = SignDomain(Fraction(1), inf, 2 * T, HALF)


@dataclass(frozen=True)
class Sign:
    """E > 0 on the region, or E ≥ 0."""

    E: Expr
    region: SignDomain
    strict: bool = True

    @property
    def inequality(self) -> Inequality:
        return Inequality(substitute(self.E, {T: self.region.t}), self.strict)

    def fails_at(self, t: Fraction) -> bool:
        """E is defined at t."""
        return self.region.low < t < self.region.high and sign(self.E, t) in (
            (0, -1) if self.strict else (-1,)
        )


def oriented(direction: Direction) -> Conditions:
    """−φ has the same p as φ, so a φ that falls has a kernel too."""
    opposite = replace(direction, written=Expr("mul", None, (number(-1), direction.written)))
    return Conditions(opposite if sign(direction.denominator) == -1 else direction)


def domain(conditions: Conditions) -> list[Inequality]:
    """What makes p analytic on (0, ∞)."""
    return conditions.domain + [conditions.increasing] * bool(conditions.direction.phi)


class Derivatives:
    """ψ′, ψ″ and ψ‴, for p = N/D."""

    def __init__(self, N: Expr, D: Expr) -> None:
        self.first = -N / D
        self.second = derivative(self.first)
        self.third = derivative(self.second)

    def signs(self) -> dict[str, list[Sign]]:
        """A condition holds if all of its signs do, and fails where the first does.

        E4 asks that ψ″(t)ψ′(βt) − βψ′(t)ψ″(βt) > 0 for t, β > 1. That is 0 at β = 1, with the first tree as
        its slope. And tψ″/ψ′ is analytic with a pole at 1, so it falls strictly if it never rises.
        """
        first, second, third = self.first, self.second, self.third
        return {
            "convex": [Sign(second, POSITIVE)],
            "E1": [Sign(T * second + first, BELOW_ONE)],
            "E2": [Sign(-third, POSITIVE)],
            "E3": [Sign(2 * second**2 - first * third, BELOW_ONE)],
            "E4": [
                Sign(T * second**2 - first * (second + T * third), ABOVE_ONE, False),
                Sign(first, ABOVE_ONE),
            ],
            "SR2": [Sign(T * second + first, POSITIVE, False)],
        }

    def barrier(self, claim: Claim, limit: Limit) -> Claim:
        """ψ(0) is the integral of p, which diverges if p ≥ c/t, and converges if |p| ≤ c/t^0.999."""
        if _sign(limit(-T * self.first, ONE, ZERO)) == 1:
            return replace(claim, status=Truth.HOLDS)
        if isinstance(limit(T ** Fraction(999, 1000) * self.first, ONE, ZERO), Expr):
            return replace(claim, status=Truth.FAILS, limit=ZERO)
        return claim

    def growth(self, claim: Claim, convex: Claim | None, limit: Limit) -> Claim:
        """SR1. As ψ″ > 0 is continuous, it only asks for ψ″ ≍ t^(p−1) at ∞ and ψ″ ≍ t^(−1−q) at 0."""
        if convex and convex.fails:
            return replace(claim, status=Truth.FAILS, t=convex.t)
        degrees: dict[str, str] = {}
        for name, at, way in (("q", ZERO, -1), ("p", inf, 1)):
            # If tψ‴/ψ″ tends to k, then ψ″ = t^(k + o(1)), so no other power of t can serve.
            if (k := limit(T * self.third, self.second, at)) is None:
                continue
            degree = way * (k + 1)
            size = limit(self.second, T**k, at) if isinstance(k, Expr) else inf
            if isinstance(size, float) or _sign(size) in (0, -1) or _sign(degree - 1) == -1:
                return replace(claim, status=Truth.FAILS, limit=at)
            if _sign(size) == 1 and isinstance(degree, Expr) and _sign(degree - 1) in (0, 1):
                degrees[name] = _stated(degree)
        if len(degrees) < 2 or not (convex and convex.holds):
            return claim
        note = ", ".join(f"{name} {value}" for name, value in sorted(degrees.items()))
        return replace(claim, status=Truth.HOLDS, note=note)


def _stated(degree: Expr) -> str:
    value = midpoint(constant(degree))
    plain = value.limit_denominator(1000)
    return f"= {plain}" if _sign(degree - plain) == 0 else f"≈ {short(value, 6)}"


def _sign(value: Expr | float | None) -> int | None:
    if isinstance(value, float):
        return 1 if value > 0 else -1
    return None if value is None else sign(value)
