"""How far data may be from what its author meant, if it was computed in floats or printed to few digits.

Nothing here decides anything. It says which nearby problem is worth an exact test.
"""

import struct
from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction

from aetcheck.core.exact import rounded, short

# MATLAB's csvwrite prints five digits. Shorter numbers are taken as meant.
_LEAST_DIGITS = 5
_MOST = Fraction(1, 1000)  # a larger change is no rounding, however many terms add up
_WIDE = Context(prec=MAX_PREC)
DOUBLE, _SINGLE = Fraction(1, 2**52), Fraction(1, 2**23)


def _digits(x: Fraction) -> int:
    """The significant digits of a decimal, and 0 for a number such as 1/3."""
    places = x.denominator.bit_length()
    if pow(10, places, x.denominator):
        return 0
    return len(Decimal(abs(x.numerator) * 10**places // x.denominator).normalize(_WIDE).as_tuple().digits)


def relative_rounding(numbers: Iterable[Fraction]) -> Fraction:
    """The relative error of numbers that are printed as these are, or 0 if they look exact."""
    distinct = [x for x in {id(x): x for x in numbers}.values() if x.denominator > 1]
    digits = max(map(_digits, distinct), default=0)
    if digits < _LEAST_DIGITS:
        return Fraction(0)
    printed = Fraction(10) ** (1 - digits)
    if digits > 20:
        return printed
    return max(printed, _SINGLE if digits <= 9 or all(map(_is_single, distinct)) else DOUBLE)


def _is_single(x: Fraction) -> bool:
    return 1e-37 < abs(x) < 1e38 and struct.unpack("f", struct.pack("f", x))[0] == float(x)


def within_rounding(numbers: Iterable[Fraction], size: Fraction, terms: int) -> Fraction:
    """A number with one digit that bounds the error in a sum of so many terms, of this size in all."""
    return rounded(size * min(2 * terms * relative_rounding(numbers), _MOST), 1, "up")


def asymmetry_hint(a: Fraction, b: Fraction) -> str:
    """What to add to the message that two mirror entries differ."""
    if abs(a - b) > within_rounding((a, b), abs(a), 2):
        return ""
    return f"; the two differ by {short(abs(a - b), 2)}, which is within rounding, so give (X + Xᵀ)/2"
