"""Whether two formulas are the same function. This only chooses what to show, and no proof rests on it."""

import random
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from aetcheck.formula.elementary import Primitive, written_out
from aetcheck.formula.tree import ONE, ZERO, Expr, nodes
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.check.normal import is_zero, normal
from aetcheck.prover.search.closed_form import written_size
from aetcheck.prover.search.points import plain_value, value

Agreement = Literal["exactly", "at random points"]
_POINTS, _ENOUGH, _BITS, _MAX_EXACT_SIZE = 10, 3, 100, 400
# A term as small as exp(−100t) still shows at this precision.
_IDENTITY_BITS, _IDENTITY_POINTS = 512, (Fraction(13, 10), Fraction(17, 10), Fraction(11))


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


def hidden_identity(e: Expr, xi: Fraction) -> tuple[Expr, Expr] | None:
    """A part with a function in it that seems to equal 0, 1 or a part of itself, as sin(asin(u)) does."""
    parts = list(nodes(e))
    calls = {part for part in parts if part.op == "call" and part.symbols}
    if not calls or len(parts) > _MAX_EXACT_SIZE or any(isinstance(part.value, Primitive) for part in parts):
        return None
    points = xi + (1 - xi) / 23, *_IDENTITY_POINTS
    with working(_IDENTITY_BITS):
        values = {p: [plain_value(written_out(p), t) for t in points] for p in (*parts, ZERO, ONE)}
        for part in parts:
            inner = [p for p in nodes(part) if p.symbols]
            for twin in (ZERO, ONE, *inner) if calls.intersection(inner) else ():
                gaps = (
                    abs(a - b) * 2 ** (_IDENTITY_BITS - 64)
                    for a, b in zip(values[part], values[twin], strict=True)
                )
                if twin is not part and all(gap < 1 for gap in gaps):
                    return part, twin
    return None
