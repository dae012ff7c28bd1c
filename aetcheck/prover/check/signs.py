"""The sign of a constant, or of a tree at a rational point."""

from contextlib import suppress
from fractions import Fraction

from flint import ctx

from aetcheck.formula.tree import Expr, T, substitute
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.check.normal import is_zero, normal


def sign(e: Expr, t: Fraction = Fraction(1)) -> int | None:
    """1 or −1 by ball arithmetic, 0 by exact cancellation, and None if neither tells. e is defined at t."""
    size = t.numerator.bit_length() + t.denominator.bit_length()
    for attempt, precision in enumerate((ctx.prec, 4 * ctx.prec + 4 * size, 16 * ctx.prec + 16 * size)):
        with suppress(Indefinite), working(precision):
            value = evaluate(e, {T: ball(t)})
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
        with suppress(Indefinite):
            if attempt == 1 and is_zero(normal(substitute(e, {T: t}))):
                return 0
    return None
