"""Small proved facts about a tree: the search proposes pieces, and the checker's rules confirm them."""

import time
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import TypeVar

from flint import arb

from aetcheck.core.limits import MAX_PRECISION
from aetcheck.directions.direction import Function
from aetcheck.formula.numeric import cancelled_bits
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.ends import beside, end_piece
from aetcheck.prover.search.points import TEN, magnitude
from aetcheck.theorems.membership.answer import Question, Undecided
from aetcheck.theorems.membership.certificate import Certificate, Piece, Point, Verdict
from aetcheck.theorems.membership.checker import holds
from aetcheck.theorems.membership.conditions import Inequality
from aetcheck.theorems.membership.search.prove import prove

ONE = Fraction(1)
LEFT, RIGHT = -ONE, ONE
Item = TypeVar("Item")


def precisely(function: Function, steps: Iterator[Item]) -> Iterator[Item]:
    """The items of `steps`, worked out at a precision that suits the function. The caller never sees it."""
    bits = min(192 + cancelled_bits(function.tree), MAX_PRECISION)
    while True:
        with working(bits):
            item = next(steps, None)
        if item is None:
            return
        yield item


def remaining(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0)


def share(deadline: float, part: float) -> float:
    """The time at which this part of what remains is used up."""
    return time.monotonic() + part * remaining(deadline)


def holds_beyond(inequality: Inequality, xi: Fraction, effort: Effort) -> bool:
    """Whether the inequality is proved on (ξ, ∞). Raises Violated with a point where it seems false."""
    try:
        pieces = cover(inequality, xi, effort)
    except (Stuck, Indefinite):
        return False
    joined = all(before.high == after.low for before, after in pairwise(pieces))
    whole = joined and (pieces[0].low, pieces[-1].high) == (xi, inf)
    return whole and all(holds(inequality, piece, xi) for piece in pieces)


def is_positive_on(E: Expr, low: Fraction, high: Fraction) -> bool:
    """Whether one Taylor model proves that E is analytic and positive on [low, high]."""
    return holds(Inequality(E), Piece(low, high, "taylor", 8), low)


def piece_beside(inequality: Inequality, at: Point, room: Fraction, effort: Effort) -> Piece | None:
    """A piece beside `at`, on the side of `room`, on which the inequality is proved. It leaves `at` out."""
    with suppress(Violated, Stuck, Indefinite):
        # Naming the point as ξ tells the checker that the claim does not include it.
        return end_piece(inequality, at, room, ONE if isinstance(at, float) else at, effort)
    return None


def sign_beside(E: Expr, at: Point, room: Fraction, effort: Effort) -> tuple[int, Piece] | None:
    """The sign that E keeps on a piece beside `at`, and that piece."""
    for way in (1, -1):
        if piece := piece_beside(Inequality(way * E, strict=True), at, room, effort):
            return way, piece
    return None


def limit(A: Expr, B: Expr, at: Point) -> Expr | float | None:
    """The limit of A/B at ∞, or from the right at a point. The caller knows that both are defined there."""
    for order in (2, 4, 8):
        for size in (1, 4, 30, 250):
            with suppress(Indefinite):
                return asymptotic.limit(A, B, beside(at, RIGHT, TEN**size, order))
    return None


def sign_at(E: Expr, t: Fraction) -> int | None:
    """As `sign`, for a point at which E may not be defined."""
    with suppress(Indefinite):
        return sign(E, t)
    return None


def plain_value(E: Expr, t: Fraction) -> arb:
    """E(t) at the working precision. More bits would not narrow a ball that comes from a parameter."""
    with suppress(Indefinite):
        return evaluate(E, {T: ball(t)})
    return arb.nan()


def round_numbers(low: Fraction, high: Fraction, count: int) -> Iterator[Fraction]:
    """The multiples in [low, high] of the finest step of 1, 2 or 5 times 10^k that gives `count` or fewer."""
    least = (high - low) / count
    step = min(
        s for k in range(-2, 3) for m in (1, 2, 5) if (s := m * TEN ** (magnitude(least) + k)) >= least
    )
    return (k * step for k in range(-(-low // step), high // step + 1))


def outcome_of(function: Function, xi: Fraction, deadline: float, digits: int = 0) -> Certificate | Undecided:
    """The certifier's answer, in at most a quarter of the time that remains."""
    return prove(Question(function, xi, digits, seconds=remaining(deadline) / 4))


def verdict_of(function: Function, xi: Fraction, deadline: float) -> Verdict:
    outcome = outcome_of(function, xi, deadline)
    return outcome.verdict if isinstance(outcome, Certificate) else "undecided"
