"""Pieces that reach ∞, ξ, or a point where an inequality touches. They rest on expansions."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import TypeVar

from aetcheck.formula.tree import Expr
from aetcheck.prover.check.asymptotic import Terms, bound_by_phase, expanded
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.expansion import Phase, coefficient_ball
from aetcheck.prover.check.inequality import Inequality, holds
from aetcheck.prover.check.pieces import Piece, Point
from aetcheck.prover.check.scales import Window
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Effort, Stuck, Violated, is_worth_a_sample
from aetcheck.prover.search.points import FARTHEST, TEN, middle, roundest

Found = TypeVar("Found")
_ORDERS = (2, 4, 8, 14)
_SIZES = [Fraction(z) for z in (2, 3, 5, 10, 20, 50)] + [
    TEN**k for k in (2, 3, 4, 6, 9, 14, 20, 30, 50, 100, 250, FARTHEST)
]
# A higher order is dearer than a few more Taylor pieces, so each one gets a chance up to this size of z.
_WORTH = dict(zip(_ORDERS, (10, 1000, 10**9, 10**9), strict=True))
_MAX_TURNS = 400


def beside(at: Point, offset: Fraction, z: Fraction, order: int) -> Piece:
    """The piece from z to ∞, or the one that reaches about offset/z from `at`, to either side."""
    if isinstance(at, float):
        return Piece(z, inf, "expansion", order, inf)
    reach = max(min(offset, Fraction(1)), Fraction(-1)) / z
    other = roundest(*sorted((at + reach, at + reach * 3 / 4)))
    return Piece(min(at, other), max(at, other), "expansion", order, at)


def by_expansion(inequality: Inequality, piece: Piece, xi: Fraction) -> Piece | None:
    """The piece if its expansion proves the inequality, if need be with the leading period divided."""
    if holds(inequality, piece, xi):
        return piece
    with suppress(Indefinite):
        piece = replace(piece, turns=_turns(*expanded(inequality.E, piece)))
        return piece if piece.turns and holds(inequality, piece, xi) else None
    return None


def _turns(parts: Terms, window: Window) -> tuple[Fraction, ...]:
    """Cuts of the leading period between which the terms have a positive sum, or none."""
    bound = bound_by_phase(parts, window)
    cuts, todo = {Fraction(0)}, deque((Fraction(k, 4), Fraction(k + 1, 4)) for k in range(4))
    while todo:
        low, high = todo.popleft()
        if bound(low, high) > 0:
            cuts.add(high)
            continue
        cut = middle(low, high)
        if len(cuts) + len(todo) > _MAX_TURNS or not bound(cut, cut) > 0:
            return ()
        todo += [(low, cut), (cut, high)]
    return tuple(sorted(cuts))


def oscillates(e: Expr, piece: Piece) -> bool:
    with suppress(Indefinite):
        return any(isinstance(s, Phase) for _, c in expanded(e, piece)[0] for s in c.tree().symbols)
    return False


def _promise(e: Expr, piece: Piece) -> int:
    """1 if the expansion may prove e ≥ 0 close enough to its point, −1 if no order will, otherwise 0."""
    try:
        parts, window = expanded(e, piece)
        leading = coefficient_ball(parts[0][1], window) if parts else 1
    except Indefinite:
        return 0
    if leading > 0 or leading < 0:
        return 1 if leading > 0 else -1
    with suppress(Indefinite):
        if all(isinstance(s, Phase) for s in parts[0][1].tree().symbols):
            return 1 if _turns(parts[:1], window) else -1
    return 0


def end_piece(inequality: Inequality, at: Point, offset: Fraction, xi: Fraction, effort: Effort) -> Piece:
    """A piece that reaches `at` from the side on which `offset` lies, and proves the inequality."""
    first, last = beside(at, offset, _SIZES[0], 0), beside(at, offset, _SIZES[-1], 0)
    useful = []
    for order in _ORDERS:
        effort.check_time(first.low, first.high)
        promise = _promise(inequality.E, replace(last, order=order))
        if promise < 0:
            break
        if promise:
            useful.append(order)
            for z in (z for z in _SIZES if z <= _WORTH[order]):
                if piece := by_expansion(inequality, beside(at, offset, z, order), xi):
                    return piece
            if len(useful) == 3:
                break
    for z in _SIZES:
        effort.check_time(first.low, first.high)
        trial = beside(at, offset, z, 0)
        t = trial.low if trial.low != at else Fraction(trial.high)
        if is_worth_a_sample(inequality.E, t) and sign(inequality.E, t) == -1:
            raise Violated(t, (t if isinstance(at, float) else abs(t - at)) / 4)
        for order in useful:
            if z > _WORTH[order] and (piece := by_expansion(inequality, replace(trial, order=order), xi)):
                return piece
    raise Stuck(first.low, first.high, "tail" if at == inf else "end")


def find_limit(
    proved: Callable[[Piece], Found], at: Point, offset: Fraction = Fraction(1)
) -> tuple[Found, Piece] | None:
    """The limit or scale that the checker's rule `proved` reads from a piece beside `at`, and that piece."""
    for order in _ORDERS[:3]:
        for z in (Fraction(10), TEN**4, TEN**30, _SIZES[-1]):
            with suppress(Indefinite):
                piece = beside(at, offset, z, order)
                return proved(piece), piece
    return None
