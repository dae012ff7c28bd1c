from fractions import Fraction

import pytest
from flint import fmpq_poly
from hypothesis import given, settings

from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import T
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.check.normal import is_zero, normal
from aetcheck.prover.check.rational import as_quotient, as_rational, is_nonnegative, roots
from tests.formulas import expressions


@pytest.fixture(autouse=True)
def precision():
    with working(200):
        yield


@settings(max_examples=max(150, settings().max_examples))
@given(expressions)
def test_the_normal_form_has_the_same_values(e):
    tree = read_direction(e).tree
    for point in (Fraction(1, 3), Fraction(7, 4)):
        try:
            expected = evaluate(tree, {T: ball(point)})
        except Indefinite:
            continue
        assert evaluate(normal(tree).tree(), {T: ball(point)}).overlaps(expected)


@pytest.mark.parametrize(
    "zero",
    [
        "sqrt(8) - 2*sqrt(2)",
        "1/(1 + sqrt(2)) - sqrt(2) + 1",
        "log(12*t^2) - 2*log(2*t) - log(3)",
        "sqrt(t^2 + t^4) - t*sqrt(1 + t^2)",
        "exp(t + log(t)/2) - sqrt(t)*e^t",
        "t^sqrt(2)*t^(1 - sqrt(2)) - t",
        "sin(1 - t) + sin(t - 1)",
        "sqrt(4 + 8*sqrt(t) + 4*t) - 2 - 2*sqrt(t)",
        "sqrt(t/(1 + t))*sqrt(1 + t) - sqrt(t)",
    ],
)
def test_what_is_zero_cancels(zero):
    assert is_zero(normal(parse(zero)))


@pytest.mark.parametrize(
    "tempting",
    [
        "sqrt(sin(t)^2) - sin(t)",
        "sqrt(log(t)^2) - log(t)",
        "sqrt((t - 2)^-2) - 1/(t - 2)",
        "sqrt(cos(2)^2) - cos(2)",
        "sqrt(t^2 - 2*t + 1) - t + 1",
        "sqrt(t^2 - 2*t + 1) + t - 1",
        "sqrt(sin(t)*cos(t)) - sqrt(sin(t))*sqrt(cos(t))",
        "log(sin(t)^2) - 2*log(sin(t))",
        "cos(-t) + cos(t)",
        "exp(-10^30)",
    ],
)
def test_what_is_not_zero_for_all_t_does_not_cancel(tempting):
    assert not is_zero(normal(parse(tempting)))


def test_roots_at_the_ends_do_not_count_and_roots_beside_them_do():
    u = fmpq_poly([0, 1])
    assert roots(u * (2 * u**2 - 1) * (u + 3), 2, Fraction(1, 2)) == []
    assert len(roots(2 * 10**100 * u**2 - 10**100 - 1, 2, Fraction(1, 2))) == 1


@pytest.mark.parametrize(
    ("text", "nonnegative", "positive"),
    [
        ("(t^2 - 2)^2", True, False),
        ("(t^2 - 2)^2 + 10^-80", True, True),
        ("(t^2 - 2)^2 - 10^-80", False, False),
        ("t^(1/3) - 1/2", True, True),
        ("1 - t/10^40", False, False),
        ("t - t", True, False),
    ],
)
def test_signs_of_rational_functions_right_of_an_eighth(text, nonnegative, positive):
    r = as_rational(parse(text))
    assert [is_nonnegative(r, Fraction(1, 8), strict) for strict in (False, True)] == [nonnegative, positive]


def test_a_common_factor_cancels_and_another_does_not():
    r = as_quotient(parse("pi*exp(t)*(t - 1)"), parse("pi*t*exp(t)"))
    assert (r.top, r.bottom) == (fmpq_poly([-1, 1]), fmpq_poly([0, 1]))
    with pytest.raises(Indefinite):
        as_quotient(parse("pi*t + 1"), parse("pi + t"))
