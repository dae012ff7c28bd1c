from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from flint import fmpz_poly
from hypothesis import assume, given
from hypothesis import strategies as st

from aetcheck.prover.search.positivity import boundary, cuts, moebius, starts

x, y = sympy.symbols("x y")


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=6), st.fractions(0, 2, max_denominator=9))
def test_cuts_exist_exactly_where_sturm_sequences_find_no_root(coefficients, low):
    p, peer = fmpz_poly([*coefficients, 3]), sympy.Poly([3, *reversed(coefficients)], x)
    assume(peer.is_sqf)
    found = cuts(p, low)
    assert (found is not None) == (peer.count_roots(low) == 0)
    for a, b in pairwise([low, *found, None] if found is not None else []):
        assert min(moebius(p, a, b)) >= 0


def test_the_substitution_is_the_one_that_is_documented():
    expected = sympy.Poly(
        sympy.cancel((3 + 2 * y) ** 3 * (4 * x**3 - 2 * x + 1).subs(x, (1 + 5 * y) / (3 + 2 * y)))
    )
    assert moebius(fmpz_poly([1, -2, 0, 4]), Fraction(1, 3), Fraction(5, 2)) == expected.all_coeffs()[::-1]


def test_a_near_miss_needs_few_cuts_and_a_dip_is_seen():
    square = 10**100 * fmpz_poly([-2, 0, 1]) ** 2
    assert len(cuts(square + 1, Fraction(0))) <= 4
    assert cuts(square - 1, Fraction(0)) is None


@pytest.mark.parametrize(
    ("xi", "k", "expected"), [("1/4", 6, (3, "1/2")), ("1/4", 3, (3, "1/4")), ("0", 2, (1, "0"))]
)
def test_the_boundary_has_its_minimal_polynomial(xi, k, expected):
    assert boundary(Fraction(xi), k) == (expected[0], Fraction(expected[1]))


@given(st.fractions(0, 1, max_denominator=1000), st.integers(1, 5))
def test_starts_close_in_from_below(xi, k):
    found = list(starts(xi, k))
    assert found == sorted(found)
    assert found[-1] ** k <= xi < (found[-1] + Fraction(1, 10**500)) ** k
