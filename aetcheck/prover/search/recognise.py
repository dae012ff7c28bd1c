"""Guesses at the closed form of a number. Whoever uses one has to prove it."""

from collections.abc import Iterator
from fractions import Fraction

from flint import arb

from aetcheck.formula.tree import HALF, PI, Expr, call, number
from aetcheck.prover.check.balls import ball
from aetcheck.prover.search.points import as_fraction

# The relative accuracy that a number needs for `closed_forms`.
ACCURACY = Fraction(1, 10**21)


def closed_forms(x: Fraction) -> Iterator[Expr]:
    """Short formulas for x > 0. φ is evaluated at t², so the roots of such formulas are tried too."""
    yield from _plain_forms(x)
    yield from (form**HALF for form in _plain_forms(x * x))
    for k in range(3, 13):
        if r := _fraction(ball(x) ** k):
            yield number(r) ** Fraction(1, k)


def _plain_forms(x: Fraction) -> Iterator[Expr]:
    y = ball(x)
    if r := _fraction(y):
        yield number(r)
    for shift in (0, 1):
        if r := _fraction((y + shift).log()):
            yield call("exp", r) - shift
    if x < 30 and (r := _fraction(y.exp())):
        yield call("log", r)
    if r := _fraction(y / arb.pi()):
        yield r * PI
    yield from _quadratic(x)


def _fraction(y: arb) -> Fraction | None:
    """A fraction that agrees with y far better than its size would let chance."""
    x = as_fraction(y)
    scale = abs(x) if abs(x) < 1 else Fraction(1)
    plain = x.limit_denominator(int(10**7 / scale)) if x else x
    return plain if abs(plain - x) < 1000 * ACCURACY * scale else None


def _quadratic(x: Fraction) -> Iterator[Expr]:
    from mpmath import MPContext

    mp = MPContext()
    mp.dps = 30
    y = mp.mpf(x.numerator) / x.denominator
    if 1e-4 < x < 1e4 and (relation := mp.pslq([1, y, y * y], tol=1e-18, maxcoeff=10**4, maxsteps=2000)):
        c, b, a = map(int, relation)
        if a and b * b > 4 * a * c:
            centre, square = Fraction(-b, 2 * a), Fraction(b * b - 4 * a * c, 4 * a * a)
            yield centre + (1 if x > centre else -1) * number(square) ** HALF
