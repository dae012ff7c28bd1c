"""How the constants and the iteration bound vary with ξ or with a parameter, and where the bound is least."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from aetcheck.core.exact import rounded
from aetcheck.directions.direction import Direction
from aetcheck.exploration.findings import Sample, Survey
from aetcheck.prover.check.balls import ball
from aetcheck.prover.search.effort import remaining
from aetcheck.prover.search.points import as_fraction, roundest
from aetcheck.theorems.membership.certificate import Certificate, Constants
from aetcheck.theorems.membership.search.prove import outcome_of

Measure = Callable[[Fraction], Sample | None]
_DIGITS = 6


def sample(value: Fraction, direction: Direction, xi: Fraction, deadline: float) -> Sample | None:
    """A member's constants, and 1/(θ√r) = 16·L4²·(L3 + 2)/√(1 − ξ²) of Theorem 5.1, rounded up."""
    if not remaining(deadline):
        return None
    outcome = outcome_of(direction, xi, deadline, _DIGITS)
    if not (isinstance(outcome, Certificate) and outcome.L1 and outcome.L2):
        return None
    c = Constants(direction, xi, outcome.L1.upper, outcome.L2.upper)
    bound = ball(16 * c.L4**2 * c.K(Fraction(0))) / ball(1 - xi**2).sqrt()
    return Sample(value, c.L1, c.L2, rounded(as_fraction(bound.upper()), _DIGITS + 2, "up"))


def survey(
    measure: Measure, table: Iterable[Fraction], others: Iterable[Fraction], step: Fraction
) -> Iterator[Survey]:
    """Samples at these values, and then between the best one and its neighbours, until they are `step` apart.

    Each item is the answer if the work is stopped there. It proves nothing about the values in between.
    """
    known: dict[Fraction, Sample | None] = {}
    shown = sorted(set(table))

    def so_far() -> Survey:
        curve = tuple(found for _, found in sorted(known.items()) if found)
        best = min(curve, key=lambda s: (s.bound, s.value.denominator), default=None)
        return Survey(tuple(s for s in curve if s.value in shown), curve, best)

    for value in dict.fromkeys([*shown, *others]):
        known[value] = measure(value)
        yield so_far()
    while best := so_far().best:
        below = max((x for x in known if x < best.value), default=best.value)
        above = min((x for x in known if x > best.value), default=best.value)
        low, high = max((below, best.value), (best.value, above), key=lambda gap: gap[1] - gap[0])
        if high - low <= step:
            return
        value = roundest((2 * low + high) / 3, (low + 2 * high) / 3)
        known[value] = measure(value)
        yield so_far()
