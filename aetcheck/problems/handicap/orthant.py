"""The handicap on an orthant, decided in rational arithmetic.

A case makes xᵢ or sᵢ zero for some i, and gives each other product xᵢsᵢ the weight 1 or 1 + 4κ. That is a
quadratic form on a subspace. If P*(κ) fails, then in some case the form has negative points and every one
of them breaks P*(κ); docs/handicap.md proves this. So one negative point from each case decides.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.core.exact import rounded
from aetcheck.core.rational import exact
from aetcheck.problems.definite import by_elimination
from aetcheck.problems.handicap.space import Point, Subspace, simplest, sparse_rows

_DIGITS = 10
_TOLERANCE = Fraction(1, 10**_DIGITS)


@dataclass(frozen=True)
class _Case:
    """The form is `total` + 4κ·`positive`."""

    flat: Subspace
    total: Any
    positive: Any

    def violation(self, kappa: Fraction) -> dict[int, Any] | None:
        """The coefficients of this case's negative point, if that breaks P*(κ)."""
        x = _negative(self.total + self.positive * exact(4 * kappa))
        return x if x and self.flat.kappa_at(x) > kappa else None


def insufficient_point(space: Subspace) -> Point | None:
    """A point with no product above 0 and one below, or None: then the space is column sufficient."""
    for flat, _, x in _flats(space):
        if flat.kappa_at(x) == math.inf:
            return simplest(flat, x, _TOLERANCE)
    return None


def enclose(space: Subspace) -> tuple[Point, Fraction]:
    """A witness and a proved κ just above the witness's own. The space must be sufficient."""
    cases = [case for flat, total, _ in sorted(_flats(space), key=_size) for case in _cases(flat, total)]
    witness: Point = {}
    kappa, passed, k = Fraction(0), 0, 0
    # A case that passes with one κ may fail with a larger one, so all must pass with the same.
    while passed < len(cases):
        if x := cases[k].violation(kappa):
            witness, kappa = _climb(cases[k], x)
            passed = 0
        else:
            passed, k = passed + 1, (k + 1) % len(cases)
    return witness, kappa


def _climb(case: _Case, x: dict[int, Any]) -> tuple[Point, Fraction]:
    """Bisect for the κ at which this case stops objecting."""

    def needed(x: dict[int, Any]) -> Fraction:
        return Fraction(case.flat.kappa_at(x))

    low, high, leap = needed(x), None, 2
    while high is None or high > low * (1 + _TOLERANCE):
        if high is None:
            trial, leap = low * leap, leap**2
        elif high > 4 * low:
            trial = low * math.isqrt(high // low)
        else:
            trial = (low + high) / 2
        trial = rounded(trial, _DIGITS + 5)
        if found := case.violation(trial):
            x, low = found, needed(found)
        else:
            high = trial
    witness = simplest(case.flat, x, _TOLERANCE)
    high = max(low, high)
    # A handicap that is a short fraction should come out exactly.
    for guess in (high.limit_denominator(10**4), Fraction(case.flat.least_kappa(witness))):
        if low <= guess <= high and guess.denominator <= 10**6 and not case.violation(guess):
            return witness, guess
    return witness, rounded(high, _DIGITS, "up")


def _flats(space: Subspace, first: int = 0) -> Iterator[tuple[Subspace, Any, dict[int, Any]]]:
    """Each subspace with its plain form and a negative point. Inside a monotone one, no case can fail."""
    total = space.form([1] * len(space.blocks))
    if x := _negative(total):
        yield space, total, x
        for i in space.coordinates:
            if i >= first:
                yield from _flats(space.with_zeros([2 * i]), i + 1)
                yield from _flats(space.with_zeros([2 * i + 1]), i + 1)


def _size(item: tuple[Subspace, Any, Any]) -> int:
    return len(item[0].blocks)


def _cases(flat: Subspace, total: Any) -> Iterator[_Case]:
    """In a sufficient space, a point that breaks P*(κ) has products of both signs."""
    n = len(flat.blocks)
    sums = [total * 0]
    for b in range(n):
        form = flat.form([int(b == other) for other in range(n)])
        sums += [partial + form for partial in sums]
    return (_Case(flat, total, positive) for positive in sums[1:-1])


def _negative(form: Any) -> dict[int, Any] | None:
    return by_elimination(sparse_rows(form.tolist()))
