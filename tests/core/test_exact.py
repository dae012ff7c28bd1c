from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, read_number, rounded, short


@pytest.mark.parametrize(
    "tenth",
    [
        "0.1",
        "1/10",
        "1e-1",
        "1D-1",
        " .1 ",
        "0,1",
        "1e−1",
        0.1,
        Decimal("0.1"),
        sympy.Rational(1, 10),
        sympy.Float(0.1),
    ],
)
def test_a_tenth_is_exact_however_it_is_written(tenth):
    assert read_number(tenth, "here") == Fraction(1, 10)


def test_an_mpmath_number_keeps_its_bits():
    assert read_number(mpmath.mpf(-3) / 1024, "here") == Fraction(-3, 1024)


@pytest.mark.parametrize(
    "bad", ["", "nan", "inf", "1/0", "1,250", "1e99999999", "1" * 3000, True, None, mpmath.inf]
)
def test_a_bad_number_is_refused_with_its_place(bad):
    with pytest.raises(InputError, match=r"^here: "):
        read_number(bad, "here")


@given(st.fractions() | st.decimals(allow_nan=False, allow_infinity=False, places=30).map(Fraction))
def test_exact_text_loses_nothing(x):
    assert Fraction(exact_text(x)) == x


@given(st.fractions(), st.integers(1, 30))
def test_rounding_goes_the_way_it_is_asked(x, digits):
    down, up = rounded(x, digits, "down"), rounded(x, digits, "up")
    assert down <= x <= up and up - down <= abs(x) * Fraction(10) ** (1 - digits)
    assert Fraction(short(x, digits, "up")) == up


@given(st.text(max_size=12) | st.text("0123456789.eEdD+-/, ", max_size=12))
def test_any_text_is_a_number_or_refused(text):
    try:
        assert isinstance(read_number(text, "here"), Fraction)
    except InputError as error:
        assert str(error).startswith("here: ")
