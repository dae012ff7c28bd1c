"""The smallest ξ exactly, and whether it is attained.

Let φ be a member for some ξ₁. If it is defined, increases and has g ≤ 1 on (c, ξ₁], it is a member for every
ξ > c, because h and g are continuous on [ξ, ξ₁]. It is one for ξ = c if they also stay bounded towards c.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import chain
from math import inf

from aetcheck.formula.tree import ZERO, Expr, T, substitute
from aetcheck.prover.check.balls import ball, constant
from aetcheck.prover.check.inequality import Guard, Inequality, is_positive_on
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Effort
from aetcheck.prover.search.facts import LEFT, ONE, RIGHT, limit, piece_beside
from aetcheck.prover.search.points import as_fraction
from aetcheck.theorems.membership.conditions import Conditions


class Infimum:
    """The conditions beside a constant c. Expansions need a rational point, so t = c·s, and s is near 1."""

    def __init__(self, conditions: Conditions, c: Expr, effort: Effort) -> None:
        self.conditions, self.c, self.effort = conditions, c, effort
        self.at = Fraction(0) if c is ZERO else ONE

    def in_s(self, E: Expr) -> Expr:
        return E if self.c is ZERO else substitute(E, {T: self.c * T})

    def reach(self) -> Fraction | None:
        """A ξ₁ > c such that the conditions without a constant hold on (c, ξ₁]."""
        far = ONE + self.at
        for inequality in chain(*self.conditions.unconditional().values()):
            moved = replace(inequality, E=self.in_s(inequality.E), double_zero=False)
            if not (piece := piece_beside(moved, self.at, RIGHT, self.effort)):
                return None
            far = min(far, Fraction(piece.high))
        return far if self.c is ZERO else as_fraction((constant(self.c) * ball(far)).lower())

    def is_bounded(self) -> bool | None:
        """Whether h and −g stay bounded towards c. This relies on `reach`."""
        ratios = map(self.conditions.ratio, ("AETa", "AETb-lower"))
        ends = [limit(self.in_s(A), self.in_s(B), self.at) for A, B in ratios]
        if inf in ends:
            return False
        return None if None in ends else True

    def is_barrier(self) -> bool:
        """Whether a condition fails at c or just below, so that no smaller ξ works."""
        conditions = self.conditions
        return (
            self.c is ZERO
            or any(map(self.leaves_domain, conditions.guards))
            or any(
                self.is_negative_below(inequality.E)
                for inequality in (conditions.increasing, conditions.upper)
            )
        )

    def is_negative_below(self, E: Expr) -> bool:
        return bool(piece_beside(Inequality(-self.in_s(E), strict=True), ONE, LEFT, self.effort))

    def leaves_domain(self, guard: Guard) -> bool:
        if guard.zero_fails and sign(self.in_s(guard.base), ONE) == 0:
            return True
        exponent = guard.exponent
        is_root = exponent is not None and not exponent.symbols and not constant(exponent).contains_integer()
        return is_root and self.is_negative_below(guard.base)


def attained_between(conditions: Conditions, lower: Fraction, upper: Fraction) -> bool | None:
    """Whether the infimum works, given that a condition fails at t = `lower` and that ξ = `upper` works."""
    if not (lower and all(is_positive_on(g.inequality().E, lower, upper) for g in conditions.guards)):
        return None
    N, D = conditions.direction.numerator, conditions.direction.denominator
    if not is_positive_on(N, lower, upper):
        return None
    if is_positive_on(D, lower, upper):
        return True  # h and g are continuous here, and g ≤ 1 is a closed condition
    if is_positive_on(N - 2 * (1 - T) * D, lower, upper):
        return False  # so the infimum is a zero of φ′, which is a pole of f
    return None
