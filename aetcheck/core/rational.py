"""Between `Fraction` and FLINT's numbers, without loss."""

from fractions import Fraction
from typing import Any

from flint import fmpq

Exact = Any  # fmpq, which is much faster than a Fraction


def exact(value: Fraction | int) -> Exact:
    return fmpq(value.numerator, value.denominator)


def fraction(value: Exact) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def midpoint(ball: Any) -> Fraction:
    return fraction(ball.mid().fmpq())
