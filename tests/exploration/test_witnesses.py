from fractions import Fraction as F

import pytest

from aetcheck.directions.forms import PHI, form_for
from aetcheck.exploration.parameter import read_family
from aetcheck.exploration.parts import has_witness
from aetcheck.formula.tree import number
from aetcheck.prover.check.balls import working
from aetcheck.theorems.membership.family import FamilyConditions


def is_refuted(text, param, kernel=False):
    family = read_family(text, param, form_for(kernel))
    with working(128):
        return has_witness(family.between(family.low, family.high), family.low, family.high, F(1, 2))


@pytest.mark.parametrize(
    ("text", "param", "kernel"),
    [
        ("t**a", "a=0.3:0.49", False),
        ("t/(1 + a*t)", "a=-0.6:-0.4", False),  # only the moving pole refutes these
        ("a*t - t**2/1000", "a=1:2", False),
        ("a*(t - 1)**2", "a=1.01:3", True),
    ],
)
def test_a_wide_part_falls_to_one_witness(text, param, kernel):
    assert is_refuted(text, param, kernel)


@pytest.mark.parametrize(
    ("text", "param", "kernel"),
    [
        ("t**a", "a=0.3:0.5", False),
        ("t**(0.5 - (a - 0.3137)**2)", "a=0.2:0.4", False),  # one member, between two ends that are none
        ("(t - 1/2)**a", "a=0.9:1.1", False),  # a whole exponent may have a negative base
        ("t/(1 + a**2*t)", "a=-0.1:0.1", False),
        ("t + 1/(a - t)/10**9", "a=-2:-1", False),  # a denominator that is always negative
        ("a*(t - 1)**2", "a=0.9:1.1", True),
    ],
)
def test_one_member_saves_the_part(text, param, kernel):
    assert not is_refuted(text, param, kernel)


def test_the_checker_refuses_a_tree_or_a_point_that_is_not_its_own():
    family = read_family("t**a", "a=0.3:0.49", PHI)
    with working(128):
        conditions = FamilyConditions(
            family.between(family.low, family.high), family.low, family.high, F(1, 2)
        )
        upper = conditions.needed[0]
        assert conditions.fails_at(upper, F(2))
        assert not conditions.fails_at(number(-1), F(2)) and not conditions.fails_at(upper, F(1, 4))
