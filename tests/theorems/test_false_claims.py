"""Pieces written by hand for inequalities that are false. No method may accept one."""

from fractions import Fraction
from math import inf

import pytest

from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.prover.check.balls import working
from aetcheck.prover.check.inequality import Inequality, holds
from aetcheck.prover.check.pieces import Piece
from aetcheck.theorems.membership.conditions import Conditions

XI = Fraction(1, 2)
TURNS = tuple(Fraction(k, 32) for k in range(33))


def pieces(low, high):
    yield Piece(low, high, "exact")
    for order in (1, 2, 4, 9):
        yield Piece(low, high, "taylor", order)
        for at in (low, high, inf, Fraction(0), Fraction(1)):
            for turns in ((), TURNS, TURNS[:8]):
                yield Piece(low, high, "expansion", order, at, turns)


@pytest.mark.parametrize(
    ("false", "low", "high"),
    [
        ("1 - t/10^40", 2, inf),
        ("1000 - log(log(t))", 20, inf),
        ("1 - log(t)^10/t/10^5", 3, inf),
        ("log(t)", "1/2", inf),
        ("log(t)^3*t + 1/100", "1/2", inf),
        ("atan(t - 100)", 2, inf),
        ("tanh(t - 100) + 1/2", 2, inf),
        ("erf(t - 100) + 1/2", 2, inf),
        ("1/(t - 100)", 2, inf),
        ("0.999 + sin(t)", 2, inf),
        ("1.1 + sin(t) + cos(t/7)/5", 2, inf),
        ("1.9 + sin(t) + sin(sqrt(2)*t)", 2, inf),
        ("1 + sin(t) - 1/t^5", 2, inf),
        ("1 - 2*exp(-(10^12*(t - 7))^2)", 6, "7.5"),
        ("(t - 7)^2 - 10^-60", 6, "7.5"),
        ("1 + 10^-60/(t - 7)", 6, "7.5"),
        ("t - 1/2 - 10^-60", "1/2", 1),
    ],
)
@pytest.mark.parametrize("precision", [12, 128])
def test_a_false_inequality_has_no_piece(false, low, high, precision):
    with working(precision):
        for piece in pieces(Fraction(low), high if high == inf else Fraction(high)):
            assert not holds(Inequality(parse(false)), piece, XI), piece


def test_a_strict_inequality_is_not_proved_across_a_zero():
    piece = Piece(Fraction(2), Fraction(3), "expansion", 4, Fraction(2))
    with working(128):
        assert holds(Inequality(parse("(t - 2)^2")), piece, XI)
        assert not holds(Inequality(parse("(t - 2)^2"), strict=True), piece, XI)


def test_no_zero_is_divided_out_for_a_kernel_that_lacks_it():
    with working(128):
        conditions = Conditions(read_direction("2*(t - 1)^2 - (t - 1)^3", kernel=True))
        assert not holds(conditions.upper, Piece(Fraction(9, 10), Fraction(11, 10), "taylor", 8), XI)


def test_a_negative_base_with_a_disguised_whole_exponent_is_not_refuted():
    with working(128):
        assert Conditions(read_direction("t + (t - 2)^log(e^2)")).defined_at(Fraction(1)) is not False
        assert Conditions(read_direction("t + sqrt((t - 1)^4)")).defined_at(Fraction(1)) is not False


def test_the_far_branch_of_the_right_side_of_aetb_is_no_witness():
    with working(128):
        conditions = Conditions(read_direction("-1/t"))  # f + 2t = 3t − t³
        assert conditions.fails_at("AETb-upper", Fraction(3, 2))
        assert not conditions.fails_at("AETb-upper", Fraction(3))
