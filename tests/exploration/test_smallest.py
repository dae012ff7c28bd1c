from fractions import Fraction as F
from math import inf

import mpmath
import pytest
from flint import ctx

from aetcheck.directions.read import read_direction
from aetcheck.exploration.edge import Infimum
from aetcheck.exploration.findings import NoXi
from aetcheck.exploration.jobs import precisely
from aetcheck.exploration.smallest import smallest_xi
from aetcheck.formula.parser import parse
from aetcheck.prover.check.balls import working
from aetcheck.prover.search.effort import Effort
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.prove import verdict_of


def smallest(text, kernel=False):
    direction = read_direction(text, kernel)
    *_, last = precisely(direction, smallest_xi(direction, inf))
    return last


@pytest.mark.parametrize(
    ("phi", "exact", "value", "attained"),
    [
        ("t", "0", 0, False),
        ("sqrt(t)", "0", 0, True),
        ("t**2 - t + sqrt(t)", "0", 0, True),
        ("t - sqrt(t)", "1/2", 0.5, False),
        ("t*log(t)", "exp(-1/2)", mpmath.exp(-0.5), False),
        ("t**2 - t", "sqrt(1/2)", 0.5**0.5, False),
        ("(t - 1/2)**3", "sqrt(1/2)", 0.5**0.5, False),  # φ′ touches 0, and is never negative
        ("(t**2 - 1/16)/(t - 1/4)", "1/2", 0.5, True),  # a removable pole
        ("t - sqrt(t)/10**20", "1/200000000000000000000", 5e-21, False),
        ("t - 1.9999998*sqrt(t)", "9999999/10000000", 0.9999999, False),
    ],
)
def test_the_infimum_is_exact(phi, exact, value, attained):
    found = smallest(phi)
    assert (found.exact, found.attained) == (exact, attained)
    assert float(found.lower) == pytest.approx(value, rel=1e-11, abs=0) == float(found.upper)


@pytest.mark.parametrize(
    ("phi", "equation", "guess", "attained"),
    [
        ("t + exp(-3*t)", lambda t: 1 - 3 * mpmath.exp(-3 * t * t), 0.6, False),  # φ′(t²) = 0
        (
            "t**2 + log(t)",
            lambda t: 1 - t**4 - 2 * mpmath.log(t) - 2 * (1 - t) * (2 * t**3 + 1 / t),
            0.47,
            True,
        ),
    ],
)
def test_an_enclosure_holds_the_root_that_mpmath_finds(phi, equation, guess, attained):
    found = smallest(phi)
    assert float(found.lower) <= mpmath.findroot(equation, guess) <= float(found.upper)
    assert found.is_tight and found.attained is attained
    assert verdict_of(read_direction(phi), found.upper + F(1, 10**6), inf) == "member"
    assert verdict_of(read_direction(phi), found.lower - F(1, 10**6), inf) == "not_member"


@pytest.mark.parametrize(
    ("phi", "kernel", "condition", "limit"),
    [
        ("log(1 + t)", False, "AETb-upper", None),
        ("-t", False, "increasing", None),
        ("t - t**2/10**40", False, "increasing", None),
        ("exp(t)", False, "AETb-lower", inf),
        ("t + log(t)", False, "AETb-upper", 1),  # g(1) = 1, and g > 1 only to the left
        ("(t - 1)**2/2", True, "AETb-upper", 1),
    ],
)
def test_no_xi_works(phi, kernel, condition, limit):
    found = smallest(phi, kernel)
    assert isinstance(found, NoXi)
    assert (found.failure.condition, found.failure.limit) == (condition, limit)
    assert limit or found.failure.t >= 1


def test_a_wrong_guess_at_the_infimum_is_not_confirmed():
    conditions = Conditions(read_direction("t*log(t)"))
    with working(192):
        assert Infimum(conditions, parse("0.6065306"), Effort()).reach() is None
        too_large = Infimum(conditions, parse("0.6065307"), Effort())
        assert too_large.reach() and too_large.is_bounded() and not too_large.is_barrier()


def test_the_caller_never_sees_the_precision():
    direction, before = read_direction("t - sqrt(t)"), ctx.prec
    assert {ctx.prec for _ in precisely(direction, smallest_xi(direction, inf))} == {before}
