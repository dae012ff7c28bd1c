"""Signs and limits of a tree on a piece, read from its expansion."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import inf

from flint import arb, fmpq

from aetcheck.formula.tree import ZERO, Expr, nodes, symbol
from aetcheck.prover.check.balls import Indefinite, Values, best_lower
from aetcheck.prover.check.expansion import Phase, coefficient_ball, expansion, symbol_values, true_terms
from aetcheck.prover.check.normal import Monomial, Poly, normal
from aetcheck.prover.check.pieces import Piece
from aetcheck.prover.check.scales import Window, growth, lower, over, require_positive
from aetcheck.prover.check.taylor import Taylor

Terms = list[tuple[Monomial, Poly]]
_PHASE_ORDER = 8


@lru_cache(1024)
def _place(piece: Piece) -> tuple[Fraction | float, int, Window]:
    if piece.at == inf and piece.low > 0:
        return inf, 1, Window(piece.low, piece.high)
    if piece.at is None or piece.at == inf or piece.high == inf or piece.low < piece.at < piece.high:
        raise Indefinite("the point of expansion must lie beside the piece")
    closest, farthest = sorted(abs(Fraction(end) - Fraction(piece.at)) for end in (piece.low, piece.high))
    return piece.at, 1 if piece.at <= piece.low else -1, Window(1 / farthest, 1 / closest if closest else inf)


def expanded(e: Expr, piece: Piece) -> tuple[Terms, Window]:
    """Terms whose sum is e on the piece, the point of expansion aside."""
    at, side, window = _place(piece)
    p, positive = expansion(at, side, piece.order).of(e)
    if not all(_lower(true_terms(q), window) > 0 for q in positive):
        raise Indefinite("the expansion may not hold yet")
    return true_terms(p), window


def _lower(parts: Terms, window: Window) -> arb:
    return (
        lower([(m, best_lower(coefficient_ball(c, window))) for m, c in parts], window) if parts else arb(0)
    )


def is_positive(e: Expr, piece: Piece, strict: bool) -> bool:
    """Whether e > 0 on the piece, or, unless `strict`, e is identically 0 there."""
    parts, window = expanded(e, piece)
    if not parts or not piece.turns:
        return bool(_lower(parts, window) > 0) if parts else not strict
    bound = bound_by_phase(parts, window)
    covered = piece.turns[0] == 0 and piece.turns[-1] == 1
    return covered and all(a < b and bound(a, b) > 0 for a, b in pairwise(piece.turns))


def bound_by_phase(parts: Terms, window: Window) -> Callable[[Fraction, Fraction], arb]:
    """A lower bound while the leading phase is within the given fractions of a full period."""
    trees = [c.tree() for _, c in parts]
    phases = [s for e in trees for s in sorted(e.symbols, key=str) if isinstance(s, Phase)]
    if not phases:
        raise Indefinite("nothing oscillates")
    phase, frequency = symbol(phases[0]), fmpq(0)
    for node in nodes(*trees):
        if node.op == "call":
            frequency = frequency.gcd(normal(node.args[0]).terms.get(frozenset([(phase, 1)]), fmpq(0)))
    fixed: Values = {s: value for e in trees for s, value in symbol_values(e, window).items()}

    def bound(low: Fraction, high: Fraction) -> arb:
        model = Taylor(low, high, (low + high) / 2, _PHASE_ORDER, phase, 2 * arb.pi() / frequency, fixed)
        return lower([(m, model.lower(e)) for (m, _), e in zip(parts, trees, strict=True)], window)

    return bound


def _led(e: Expr, piece: Piece) -> tuple[Terms, Window]:
    """The terms of e, of which the first outgrows all others towards the point of expansion."""
    parts, window = expanded(e, piece)
    if window.high != inf:
        raise Indefinite("the piece does not reach its point of expansion")
    for k, (m, c) in enumerate(parts):
        require_positive(m, window)
        if not coefficient_ball(c, window).is_finite() or (k and growth(over(m, parts[0][0])) != -1):
            raise Indefinite("no term is known to lead")
    return parts, window


def scale(e: Expr, piece: Piece) -> Monomial:
    """The m for which e/m lies between two positive constants, near the piece's point of expansion."""
    parts, window = _led(e, piece)
    if not (parts and coefficient_ball(parts[0][1], window) > 0):
        raise Indefinite("the leading coefficient may not be positive")
    return parts[0][0]


def limit(A: Expr, B: Expr, piece: Piece) -> Expr | float:
    """The limit of A/B at the piece's point of expansion: a constant, or ±∞."""
    (top, window), (bottom, _) = _led(A, piece), _led(B, piece)
    if not bottom:
        raise Indefinite("a denominator is zero")
    (n, b), (m, a) = bottom[0], (top or bottom)[0]
    below, way = coefficient_ball(b, window), growth(over(m, n))
    if below > 0 or below < 0:
        ratio = coefficient_ball(a, window) / below
        if not top or way == -1:
            return ZERO
        if way == 0 and not (a.tree().symbols or b.tree().symbols):
            return a.tree() / b.tree()
        if way == 1 and (ratio > 0 or ratio < 0):
            return inf if ratio > 0 else -inf
    raise Indefinite("the limit may not exist")
