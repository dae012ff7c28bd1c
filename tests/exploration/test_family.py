from fractions import Fraction as F
from functools import cache
from itertools import pairwise
from math import inf

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.errors import InputError
from aetcheck.directions.forms import PHI, form_for
from aetcheck.directions.read import read_direction
from aetcheck.exploration.family import Splitting
from aetcheck.exploration.jobs import precisely
from aetcheck.exploration.parameter import read_family
from aetcheck.exploration.parts import certificate_like
from aetcheck.theorems.membership.search.prove import outcome_of, verdict_of

HALF = F(1, 2)


@cache
def split(text, param, xi=HALF, kernel=False):
    family = read_family(text, param, form_for(kernel))
    *_, last = precisely(family.at(family.high), Splitting(family, xi, inf).steps())
    assert (last[0].lower, last[-1].upper) == (family.low, family.high)
    assert all(before.upper == after.lower for before, after in pairwise(last))
    return last


@pytest.mark.parametrize(
    ("text", "param", "kernel", "verdicts", "boundary"),
    [
        ("t**a", "a=0.1:3", False, ("not_member", "member"), HALF),
        ("t**2 - t + a*sqrt(t)", "a=0:3", False, ("not_member", "member"), HALF),  # φ′(1/4) = a − 1/2
        ("t - c*sqrt(t)", "c=0:2", False, ("member", "not_member"), 1),
        ("t/a", "a=-1:1", False, ("not_member", "member"), 0),
        ("a*(t - 1)**2", "a=0.5:2", True, ("not_member", "not_member"), 1),  # a member for a = 1 alone
    ],
)
def test_the_only_gap_is_narrow_and_holds_the_boundary(text, param, kernel, verdicts, boundary):
    left, gap, right = split(text, param, kernel=kernel)
    assert (left.verdict, right.verdict) == verdicts and gap.verdict == "undecided"
    assert gap.lower <= boundary <= gap.upper <= gap.lower + F(1, 200)


@given(st.fractions(F(1, 10), 3, max_denominator=300))
def test_each_value_has_the_verdict_of_its_range(a):
    ranges = split("t**2 - t + a*sqrt(t)", "a=0.1:3", F(1, 10))
    alone = verdict_of(read_direction(f"t**2 - t + ({a})*sqrt(t)"), F(1, 10), inf)
    assert {r.verdict for r in ranges if r.lower <= a <= r.upper} <= {alone, "undecided"}


def test_non_members_between_two_members_are_not_overlooked():
    """The coefficient of t² is negative only for |a − 0.3137| < 10⁻⁴, which no round sample meets."""
    family = read_family("t + ((a - 0.3137)**2 - 1e-8)*t**2", "a=0:1", PHI)
    ends = F("0.3135"), F("0.3139")
    models = [outcome_of(family.at(end), HALF, inf) for end in ends]
    assert [model.verdict for model in models] == ["member", "member"]
    assert certificate_like(family.between(*ends), models, inf) is None


@pytest.mark.parametrize("model", [F(2, 5), F(3, 5)])
def test_no_model_lends_its_verdict_to_a_mixed_part(model):
    family = read_family("t**a", "a=0:1", PHI)
    models = [outcome_of(family.at(model), HALF, inf)]
    assert certificate_like(family.between(model - F(1, 1000), model + F(1, 1000)), models, inf)
    assert certificate_like(family.between(F("0.4999"), F("0.5001")), models, inf) is None


def test_a_family_can_be_given_in_sympy():
    x, a = sympy.symbols("x a")
    family = read_family(x**a, {"a": (0.1, 3)}, PHI)
    assert (family.text, family.low, family.high) == ("t**a", F(1, 10), 3)


@pytest.mark.parametrize(
    ("text", "param", "message"),
    [
        ("t**a", "a", "one name and its range"),
        ("t**a", "a=1:2:3", "one name and its range"),
        ("t**a", {"a": 1}, "one name and its range"),
        ("t**a", "a=3:1", "must go upwards"),
        ("t**a", "a=1:x", "not a number"),
        ("t**a", "a=1:1e30", "must lie within"),
        ("t**a", "b=1:2", "not in the formula"),
        ("t**2", "t=1:2", "needs a variable"),
        ("log(t)", "log=1:2", "is a function"),
        ("b*t**a", "a=1:2", "has two"),
    ],
)
def test_a_bad_parameter_is_refused(text, param, message):
    with pytest.raises(InputError, match=message):
        read_family(text, param, PHI)
