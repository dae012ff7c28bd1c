"""The interval around 1 on which a formula is a direction. The checker's `holds` confirms each piece."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import inf

from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.directions.direction import Direction, Proximity
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import T
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.check.inequality import Inequality, guards, holds
from aetcheck.prover.check.pieces import Piece, Point
from aetcheck.prover.check.signs import sign
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.effort import Effort, deadline_for, remaining, share
from aetcheck.prover.search.facts import ONE, piece_beside
from aetcheck.prover.search.points import TEN, roundest, simplest
from aetcheck.theorems.admissible.certificate import Admissible

# An end that is no plain fraction is found to this share of itself. The walk goes no further out than _FAR.
_CLOSE, _FAR, _MAX_STEPS, _ORDER = TEN**-14, TEN**6, 600, 8


def intervals(direction: Direction, proximity: Proximity, seconds: float) -> Iterator[Admissible]:
    """Yields once, for `isolated`. Raises an error that says why, if the formula is no direction."""
    with working(128 + cancelled_bits(direction.tree)):
        needed, deadline = conditions_on(direction, proximity), deadline_for(seconds)
        ends: list[Point] = [Fraction(0), inf]
        for inequality in needed:
            for k, way in enumerate((-1, 1)):
                ends[k] = reach(inequality, way, ends[k], Effort(deadline=share(deadline, 0.4)))
        if ONE in ends:
            if piece_beside(Inequality(-needed[-1].E, True), ONE, ONE if ends[1] == 1 else -ONE, Effort()):
                raise RefutedError(f"{direction} is no direction: p does not have the sign of 1 − t near 1")
            raise UndecidedError(f"{direction} is not proved to be defined, with the sign of 1 − t, near 1")
    yield Admissible(direction, Fraction(ends[0]), upper=ends[1], proximity=proximity)


def conditions_on(direction: Direction, proximity: Proximity) -> list[Inequality]:
    """Each may assume those before it."""
    N, D, sigma = direction.numerator, direction.denominator, proximity.sigma
    own = list(guards(sigma)) if sigma else []
    found = dict.fromkeys([*guards(direction.tree, direction.in_t(T)), *own])
    with suppress(Indefinite):
        for guard in found:
            if (state := guard.holds_at(ONE)) is False:
                subject = "the proximity" if guard in own else str(direction)
                raise (InputError if guard in own else RefutedError)(f"{subject} is not defined at t = 1")
            if state is None and guard in own:
                raise UndecidedError(
                    "the proximity σ must be analytic at t = 1, as 1 − t is and |1 − t| is not"
                )
            if state is None:
                raise Indefinite
        if sigma and sign(sigma) != 0:
            raise InputError("the proximity σ (--proximity) must have σ(1) = 0, as 1 − t does")
        if not direction.phi and sign(N) in (1, -1):
            raise InputError(f"{direction} is no direction: p(1) is not 0")
        if (way := sign(D)) and (direction.phi or sign(N) == 0):
            domain = [guard.inequality() for guard in found if not guard.is_smooth]
            # A φ that is monotone gives p its sign.
            last = (
                Inequality(way * D, True)
                if direction.phi
                else Inequality((1 - T) * N, True, double_zero=True)
            )
            return [*domain, last]
    raise UndecidedError(f"{direction} is not proved to be analytic at t = 1, with p(1) = 0 and φ′(1) ≠ 0")


def reach(inequality: Inequality, way: int, bound: Point, effort: Effort) -> Point:
    """The end of an open interval from 1 towards `bound` on which the inequality is proved."""
    at, step, span = ONE, Fraction(1, 4), abs(Fraction(min(bound, 2)) - 1)
    if inequality.double_zero and sign(derivative(derivative(inequality.E))) == 0:
        if not (first := piece_beside(inequality, ONE, way * span, effort)):
            return ONE
        at = Fraction(first.high) if way > 0 else first.low
    last = piece_beside(inequality, bound, -way * span, effort) if bound != 1 else None
    goal = bound if not last else last.low if way > 0 else last.high
    for _ in range(_MAX_STEPS):
        if way * (goal - at) <= 0:
            return bound if last else at
        if step < _CLOSE * at or not 1 / _FAR < at < _FAR or not remaining(effort.deadline):
            break
        to = roundest(*sorted((at + way * step * 3 / 4, at + way * step)))
        to = to if way * (goal - to) > 0 else Fraction(goal)
        if to > 0 and holds(inequality, Piece(min(at, to), max(at, to), "taylor", _ORDER), ONE):
            at, step = to, min(2 * step, to / 2)
        else:
            step /= 3
    # The walk stops short of an end such as 1/2, which an expansion there reaches.
    end = simplest(*sorted((at, at + way * 10**4 * _CLOSE * at)))
    piece = (
        piece_beside(inequality, end, -way * abs(end - 1), effort)
        if end.denominator < 10**4 and end != at
        else None
    )
    return end if piece and piece.low <= at <= piece.high and way * (bound - end) >= 0 else at
