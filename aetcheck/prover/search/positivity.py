"""Exact proofs that a polynomial is positive past a point, in a form that Coq and a referee can both check.

The map y ↦ (a + cy)/(b + dy) takes [0, ∞) onto [a/b, c/d). A polynomial is positive there if, after this
substitution and with the denominator cleared, its constant term is positive and no coefficient is negative.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpz, fmpz_poly

from aetcheck.core.rational import exact

_MAX_PIECES = 20_000


def value_at(p: Any, x: Fraction) -> Any:
    return p(exact(x))


def moebius(p: Any, low: Fraction, high: Fraction | None) -> list[int]:
    """The coefficients of p on [low, high), the constant term first. `None` stands for ∞ = 1/0."""
    c, d = (1, 0) if high is None else (high.numerator, high.denominator)
    top, bottom = fmpz_poly([low.numerator, c]), fmpz_poly([low.denominator, d])
    total, power = fmpz_poly(), fmpz_poly([1])
    for coefficient in reversed(p.coeffs()):
        total, power = coefficient * power + top * total, bottom * power
    return [int(coefficient) for coefficient in total.coeffs()]


def _is_evident(p: Any, low: Fraction, high: Fraction | None) -> bool:
    first, *rest = moebius(p, low, high)
    return first > 0 and min(rest, default=0) >= 0


def _middle(low: Fraction, high: Fraction | None) -> Fraction:
    """A short decimal well inside the interval."""
    if high is None:
        return Fraction(max(int(low) + 1, int(low) ** 2))
    step = Fraction(10) ** len(str(int(high)))
    while step > (high - low) / 2:
        step /= 10
    return round((low + high) / 2 / step) * step


def cuts(p: Any, low: Fraction, high: Fraction | None = None) -> list[Fraction] | None:
    """Few points that cut [low, high) into pieces on which p is evidently positive, or None if it is not."""
    ends: list[Fraction | None] = []
    start, waiting = low, [high]
    if (p.leading_coefficient() if high is None else value_at(p, high)) <= 0:
        return None
    while waiting:
        if value_at(p, start) <= 0 or len(ends) + len(waiting) > _MAX_PIECES:
            return None
        end = waiting[-1]
        if _is_evident(p, start, end):
            ends.append(waiting.pop())
            start = start if end is None else end
        elif value_at(p, middle := _middle(start, end)) > 0:
            waiting.append(middle)
        else:
            return None
    # Bisection closes in on a near miss from both sides; one cut at the right place is enough.
    kept = [low]
    for end, following in pairwise(ends):
        if end is not None and not _is_evident(p, kept[-1], following):
            kept.append(end)
    return kept[1:]


def exact_root(x: Fraction, k: int) -> Fraction | None:
    root = Fraction(int(fmpz(x.numerator).root(k)), int(fmpz(x.denominator).root(k)))
    return root if root**k == x else None


def starts(xi: Fraction, k: int) -> Iterator[Fraction]:
    """Ever longer rationals, from 0 upwards, that are at most ξ^(1/k). The last is equal to it, if any is."""
    exact, last = exact_root(xi, k), None
    for digits in (0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512):
        if exact is not None and 10**digits >= exact.denominator:
            break
        start = Fraction(int(fmpz(int(xi * 10 ** (digits * k))).root(k)), 10**digits)
        if start != last:
            yield start
        last = start
    if exact is not None:
        yield exact


def cover(
    p: Any, xi: Fraction, k: int, high: Fraction | None = None
) -> tuple[Fraction, list[Fraction]] | None:
    """A start at or below ξ^(1/k), and the cuts from there."""
    for start in starts(xi, k):
        if (found := cuts(p, start, high)) is not None:
            return start, found
    return None


def boundary(xi: Fraction, k: int) -> tuple[int, Fraction]:
    """d and c such that u^d − c is the minimal polynomial of ξ^(1/k)."""
    roots = ((d, exact_root(xi, k // d)) for d in range(1, k + 1) if k % d == 0)
    return next((d, c) for d, c in roots if c is not None)
