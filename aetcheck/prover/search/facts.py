"""Small facts about a tree, for which no certificate is kept. The checker has the last word on each."""

from contextlib import suppress
from fractions import Fraction
from functools import partial

from aetcheck.formula.tree import Expr
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import Inequality, holds
from aetcheck.prover.check.pieces import Piece, Point
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.ends import end_piece, find_limit

ONE = Fraction(1)
LEFT, RIGHT = -ONE, ONE


def piece_beside(inequality: Inequality, at: Point, offset: Fraction, effort: Effort) -> Piece | None:
    """A piece beside `at`, on the side of `offset`, on which the inequality is proved. It leaves `at` out."""
    # Naming the point as ξ tells the checker that the claim does not include it.
    xi = ONE if isinstance(at, float) else at
    with suppress(Violated, Stuck, Indefinite):
        piece = end_piece(inequality, at, offset, xi, effort)
        return piece if piece.at == at and holds(inequality, piece, xi) else None
    return None


def sign_beside(E: Expr, at: Point, offset: Fraction, effort: Effort) -> tuple[int, Piece] | None:
    """The sign that E keeps on a piece beside `at`, and that piece."""
    for way in (1, -1):
        if piece := piece_beside(Inequality(way * E, strict=True), at, offset, effort):
            return way, piece
    return None


def limit(A: Expr, B: Expr, at: Point) -> Expr | float | None:
    """The limit of A/B at ∞, or from the right at a point. The caller knows that both are defined there."""
    found = find_limit(partial(asymptotic.limit, A, B), at)
    return found[0] if found else None
