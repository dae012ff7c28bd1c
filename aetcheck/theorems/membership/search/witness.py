"""Turns what the search ran into, a violation or a hard spot, into a failure that the checker can confirm."""

from contextlib import suppress
from fractions import Fraction

from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Stuck, Violated, is_worth_a_sample
from aetcheck.prover.search.points import TEN, middle, plainest_first, roundest, simplest, tidied, value
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.checker import has_kink, has_zero
from aetcheck.theorems.membership.conditions import Conditions

_ONE = Fraction(1)


def at_point(conditions: Conditions, condition: str, t: Fraction, xi: Fraction) -> Failure | None:
    def fails(s: Fraction) -> bool:
        with suppress(Indefinite):
            return s > xi and conditions.fails_at(condition, s)
        return False

    return Failure(condition, tidied(t, fails)) if fails(t) else None


def by_sampling(conditions: Conditions, condition: str, E: Expr, xi: Fraction) -> Failure | None:
    """A failure at a point of the grid where E is not positive."""
    for t in (t for t in plainest_first(xi) if is_worth_a_sample(E, t)):
        if not value(E, t) > 0 and (failure := at_point(conditions, condition, t, xi)):
            return failure
    return None


def failure_from(
    conditions: Conditions, condition: str, E: Expr, event: Violated | Stuck, xi: Fraction
) -> Failure | None:
    if isinstance(event, Stuck):
        if event.cause != "touching" or condition == "AETb-upper":
            return None
        return _at_zero(conditions, condition, event.low, Fraction(event.high), xi)
    # A denominator with the wrong sign has a zero on the way from 1. Likewise f + 2t ≤ −2 satisfies
    # (AETb), but f + 2t has passed through (−2, 2) on the way.
    good, bad = _ONE, event.t
    while not (failure := at_point(conditions, condition, bad, xi)):
        low, high = sorted((good, bad))
        if (high - low) * TEN**40 < high:
            return _at_zero(conditions, condition, low, high, xi)
        cut = middle(low, high)
        good, bad = (cut, bad) if sign(E, cut) == 1 else (good, cut)
    return failure


def _at_zero(
    conditions: Conditions, condition: str, low: Fraction, high: Fraction, xi: Fraction
) -> Failure | None:
    if failure := at_point(conditions, condition, simplest(low, high), xi):
        return failure
    # The zero is irrational. φ often turns down beside a pole, which gives a rational witness after all.
    for k in (1, 2, 4, 8, 16):
        for t in (low * (1 - TEN**-k), high * (1 + TEN**-k)):
            if failure := at_point(conditions, "increasing", t, xi):
                return failure
    for k in (20, 30, 60):
        margin = high / TEN**k
        ends = roundest(low - 2 * margin, low - margin), roundest(high + margin, high + 2 * margin)
        with suppress(Indefinite):
            if xi < ends[0] and has_zero(conditions, condition, *ends):
                return Failure(condition, middle(*ends), between=ends)
    return None


def kink_of(conditions: Conditions, u: Expr, xi: Fraction, near: Fraction) -> Failure | None:
    """A failure at a change of sign of u beside `near`, if the checker confirms a kink there."""
    radius = near / TEN**6
    low, high = near - radius, near + radius
    with suppress(Indefinite):
        while (high - low) * TEN**20 > low and sign(u, cut := middle(low, high)) in (1, -1):
            low, high = (cut, high) if sign(u, cut) == sign(u, low) else (low, cut)
        if (high - low) * TEN**20 > low:
            low, high = cut - cut / TEN**21, cut + cut / TEN**21
        if xi < low and has_kink(conditions, low, high):
            return Failure("domain", middle(low, high), between=(low, high), kink=True)
    return None
