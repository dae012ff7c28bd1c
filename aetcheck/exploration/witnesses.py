"""One witness t against a whole part of a family.

At a fixed t, each condition is a function of the parameter alone. A Taylor model in the parameter keeps what
its occurrences have in common, which a ball loses, so it decides far wider parts.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from aetcheck.directions.direction import Function
from aetcheck.exploration.facts import ONE, is_positive_on, plain_value
from aetcheck.formula.tree import Expr, T, substitute, unknown
from aetcheck.prover.search.points import grid
from aetcheck.theorems.membership.conditions import Conditions, Guard

_TRIES = 3


class Witnesses:
    """`function` has its parameter as the unknown of [low, high]."""

    def __init__(self, function: Function, low: Fraction, high: Fraction, xi: Fraction) -> None:
        self.function, self.low, self.high = function, low, high
        self.guards = Conditions(function).guards
        self.points = sorted([ONE, *grid(xi)], key=lambda t: t.numerator * t.denominator)

    def refute(self) -> bool:
        """Whether it is proved that no value of the part gives a member."""
        if not self.is_defined_at(ONE):
            return False
        # A member has D > 0 and, as f is continuous, f ≥ 2(1 − t). The second refutes whatever D's sign.
        N, D = self.function.numerator, self.function.denominator
        needed = [N - 2 * (1 - T) * D, (1 - T) * N if self.function.kernel else D]
        # A denominator that changes its sign has a zero, which moves with the parameter.
        poles = (guard.base for guard in self.guards if _is_plain_denominator(guard))
        needed += [base if self.is_positive(base, ONE) else -base for base in poles]
        return any(
            self.is_positive(-E, t) and self.is_defined_at(t)
            for E in needed
            for t in islice(self.suspects(E), _TRIES)
        )

    def suspects(self, E: Expr) -> Iterator[Fraction]:
        """The points at which E is negative for both ends of the part."""
        ends = [substitute(E, {unknown(self.low, self.high): end}) for end in (self.low, self.high)]
        return (t for t in self.points if all(plain_value(e, t) < 0 for e in ends))

    def is_positive(self, E: Expr, t: Fraction) -> bool:
        """Whether E(t) > 0 for each value of the parameter, which T takes over as it runs from 1 to 2."""
        parameter = self.low + (self.high - self.low) * (T - 1)
        moved = substitute(E, {T: t, unknown(self.low, self.high): parameter})
        return is_positive_on(moved, ONE, 2 * ONE)

    def is_defined_at(self, t: Fraction) -> bool:
        return all(
            self.is_positive(guard.base, t) or (guard.any_sign and self.is_positive(-guard.base, t))
            for guard in self.guards
        )


def _is_plain_denominator(guard: Guard) -> bool:
    """Whether this is a denominator in which nothing but t can be a base, so that it is continuous."""
    inner = Conditions(Function("", guard.base, kernel=True)).guards
    return (
        guard.any_sign and guard.zero_fails and all(g.base in (T, T**2) or not g.base.symbols for g in inner)
    )
