"""The checker of one witness t against a whole part of a family.

At a fixed t, each condition is a function of the parameter alone. A Taylor model in the parameter keeps what
its occurrences have in common, which a ball loses, so it decides far wider parts.
"""

from fractions import Fraction
from functools import cached_property

from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr, T, substitute, unknown
from aetcheck.prover.check.inequality import Guard, guards, is_positive_on
from aetcheck.theorems.membership.conditions import Conditions

_ONE = Fraction(1)


class FamilyConditions:
    """`direction` has its parameter as the unknown of [low, high]."""

    def __init__(self, direction: Direction, low: Fraction, high: Fraction, xi: Fraction) -> None:
        self.conditions, self.low, self.high, self.xi = Conditions(direction), low, high, xi

    @cached_property
    def needed(self) -> list[Expr]:
        """Trees that are at least 0 on (ξ, ∞) for every member of the part."""
        if not self._is_defined_at(_ONE):
            return []
        # A member has D > 0 and, as f is continuous, f ≥ 2(1 − t). The second refutes whatever D's sign.
        N, D = self.conditions.direction.numerator, self.conditions.direction.denominator
        # A denominator that changes its sign has a zero, which moves with the parameter.
        poles = (guard.base for guard in self.conditions.guards if _is_plain_denominator(guard))
        signed = (base if self._is_positive(base, _ONE) else -base for base in poles)
        return [N - 2 * (1 - T) * D, self.conditions.rising, *signed]

    def fails_at(self, E: Expr, t: Fraction) -> bool:
        """Whether E(t) proves that no value of the part gives a member."""
        return E in self.needed and t > self.xi and self._is_positive(-E, t) and self._is_defined_at(t)

    def _is_positive(self, E: Expr, t: Fraction) -> bool:
        """Whether E(t) > 0 for each value of the parameter, which T takes over as it runs from 1 to 2."""
        parameter = self.low + (self.high - self.low) * (T - 1)
        return is_positive_on(substitute(E, {T: t, unknown(self.low, self.high): parameter}), _ONE, 2 * _ONE)

    def _is_defined_at(self, t: Fraction) -> bool:
        return all(
            self._is_positive(guard.base, t) or (guard.any_sign and self._is_positive(-guard.base, t))
            for guard in self.conditions.guards
        )


def _is_plain_denominator(guard: Guard) -> bool:
    """Whether this is a denominator in which nothing but t can be a base, so that it is continuous."""
    plain = all(g.base in (T, T**2) or not g.base.symbols for g in guards(guard.base))
    return guard.any_sign and guard.zero_fails and plain
