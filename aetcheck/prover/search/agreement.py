"""Whether two formulas are the same function. This only chooses what to show, and no proof rests on it."""

import random
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import is_zero, normal
from aetcheck.prover.search.closed_form import written_size
from aetcheck.prover.search.points import value

Agreement = Literal["exactly", "at random points"]
_POINTS, _ENOUGH, _BITS, _MAX_EXACT_SIZE = 10, 3, 100, 400


def agreement(a: Expr, b: Expr, xi: Fraction = Fraction(0)) -> Agreement | None:
    """How a is found to equal b on (ξ, ∞), where b is defined. None if it does not, or nothing tells."""
    if a is b:
        return "exactly"
    rng, agreeing = random.Random(a.key + b.key), 0
    for k in range(_POINTS):
        t = xi + (1 - xi) * Fraction(rng.randrange(1, 2**30), 2**30) * 2 ** (k % 5)
        y = value(b, t, _BITS)
        if y.is_finite() and y.rel_one_accuracy_bits() >= _BITS:
            x = value(a, t, _BITS)
            if not (x.is_finite() and x.rel_one_accuracy_bits() >= _BITS and x.overlaps(y)):
                return None
            agreeing += 1
    with suppress(Indefinite):
        if agreeing and written_size(a - b) <= _MAX_EXACT_SIZE and is_zero(normal(a - b)):
            return "exactly"
    return "at random points" if agreeing >= _ENOUGH else None
