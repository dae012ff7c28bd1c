"""Cases that plain bisection cannot decide. The expected values are worked out by hand."""

from fractions import Fraction
from math import inf

import pytest

from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.formula.symbolic import as_sympy
from aetcheck.prover.check.balls import constant, working
from aetcheck.theorems.membership.answer import Question, Undecided
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.search.prove import prove
from tests.formulas import assert_agrees


def decided(phi, xi):
    certificate = prove(Question(read_direction(phi), Fraction(xi)))
    assert isinstance(certificate, Certificate), certificate
    assert_agrees(as_sympy(certificate.direction.tree), certificate)
    return certificate


@pytest.mark.parametrize(
    ("phi", "xi", "name", "exact", "limit"),
    [
        ("t - sqrt(t)", "0.7", "L1", "35/34", Fraction(7, 10)),
        ("t - sqrt(t)", "0.7", "L2", "1", 1),
        ("sqrt(1 + t^2)", "0.5", "L2", "1", 1),
        ("t + sqrt(2)*sqrt(t)", "0", "L1", "1 + 1/sqrt(2)", 0),
        ("t^pi", "0.5", "L2", "4*pi*(pi - 1)", inf),
        ("t^2/log(2 + t)", "0.5", "L2", "8", inf),  # approached as slowly as 1/log t
        ("t + t^2/10^40", "0.5", "L2", "8", inf),
        ("t + (t - 1/4)^(3/2)", "0.5", "L1", "1 + sqrt(3)/2", Fraction(1, 2)),  # singular at ξ
        ("sqrt(t) + t*exp(-1/t)", "0", "L1", "1 + 1/e", 0),
        ("sqrt(t) + t^3*sin(1/t)/100", "0", "L1", "1 + sin(1)/100", 0),
        ("sqrt(1 + 2*sqrt(t) + t)", "0", "L1", "1", 0),
        ("pi*sqrt(t) + sqrt(2)", "0", "L1", "1", 0),  # g is identically 1
        ("(t - 1)*sqrt(1 + t)", "0.5", "L2", "3", inf),  # f is rational though φ is not
    ],
)
def test_exact_values_and_where_they_are_reached(phi, xi, name, exact, limit):
    bound = getattr(decided(phi, xi), name)
    with working(300):
        assert abs(constant(parse(bound.exact) - parse(exact))) < 1e-80
    assert bound.limit == limit


@pytest.mark.parametrize(
    ("phi", "xi", "c"),
    [("t - sin(t)/5", "0.5", Fraction(6, 5)), ("t^3 + cos(t^3 - t/10)/2", "0.75", Fraction(9, 2))],
)
def test_a_supremum_that_an_oscillation_only_approaches(phi, xi, c):
    L2 = decided(phi, xi).L2  # 4c(c − 1), where c is the upper limit of t·φ′/φ
    assert L2.lower < 4 * c * (c - 1) < L2.upper < L2.lower + max(1, L2.lower) / Fraction(10**12)


@pytest.mark.parametrize(
    ("phi", "xi"),
    [
        ("t + sin(t)/10 + cos(2*t)/20", "0.5"),
        ("t + sin(t)/10 + sin(sqrt(2)*t)/20", "0.5"),
        ("t*(3 + sin(log(t)))", "0.5"),
        ("t + erf(10^12*(t - 7))/10^12", "0.5"),
        ("t + log(log(3 + t))", "0.5"),
        ("log(cosh(t))", "0.5"),
        ("t^0.6 - atan(log(cosh(sqrt(t))))/100", "0.5"),
        ("t + 1/(1 + exp(-10^12*(t - 7)))/10^12", "0.5"),
        ("t + log(1 + exp(10^12*(t - 7)))/10^12", "0.5"),
        ("t*tanh(t) + asinh(t)", "0.5"),
        ("sqrt(t + exp(-t))", "0.5"),  # g tends to 1 at ∞
        ("sqrt(t) + (t - 1)^4*atan(t)/100", "0.7"),  # g touches 1 at t = 1
        ("sqrt(t^2 + sqrt(1 + t))", "0.5"),
        ("t^(1 + 1/(1 + t))", "0.5"),
        ("t*log(t)", "0.60654"),
    ],
)
def test_members_to_twelve_digits(phi, xi):
    certificate = decided(phi, xi)
    for bound in (certificate.L1, certificate.L2):
        assert bound.upper - bound.lower <= max(1, bound.lower) / 10**12


@pytest.mark.parametrize(
    ("phi", "xi", "condition", "near"),
    [
        ("t - 2*atan(10^12*(t - 7))/10^12", "0.5", "increasing", 7**0.5),
        ("t - 0.7*atan(10^12*(t - 7))/10^12", "0.5", "AETb-upper", 7**0.5),
        ("t - exp(t - 10^40)", "0.5", "increasing", 1e20),
        ("t - 1/(t - 4)", "0.5", "domain", 2),
        ("(t^2 - 4)/(t - 2)", "0.5", "domain", 2**0.5),  # f is that of t + 2
        ("(t - 2)^3", "0.5", "increasing", 2**0.5),
        ("t + 0/(9 - t)", "0.5", "domain", 3),
        ("t*log(t)", "0.60653", "increasing", 0.60653),
    ],
)
def test_narrow_and_hidden_failures(phi, xi, condition, near):
    failure = prove(Question(read_direction(phi), Fraction(xi))).failure
    assert failure.condition == condition and float(failure.t) == pytest.approx(near, rel=1e-6)


@pytest.mark.parametrize(
    ("phi", "xi", "condition", "limit"),
    [
        ("t - sqrt(t)", "0.5", "AETa", Fraction(1, 2)),
        ("t^t", "0.8", "AETb-lower", inf),
        ("t + exp(t/10^4)", "0.5", "AETb-lower", inf),
    ],
)
def test_divergence(phi, xi, condition, limit):
    failure = prove(Question(read_direction(phi), Fraction(xi))).failure
    assert (failure.condition, failure.limit) == (condition, limit)


def test_a_kink_with_no_rule_is_undecided_and_located():
    answer = prove(Question(read_direction("t + (t - 2)*abs(t - 2)/10"), Fraction(1, 2)))
    assert (
        isinstance(answer, Undecided) and answer.condition == "domain" and answer.low**2 < 2 < answer.high**2
    )
