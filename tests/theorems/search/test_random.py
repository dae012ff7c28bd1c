"""Random formulas against independent sampling."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from aetcheck.directions.read import read_direction
from aetcheck.prover.check.balls import Indefinite
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.search.prove import prove
from tests.formulas import algebraic, assert_agrees, candidates, expressions, small, xis
from tests.shares import decides


def answer(phi, xi, **options):
    outcome = prove(Question(read_direction(phi), xi, seconds=60, **options))
    if not isinstance(outcome, Certificate):
        raise Indefinite(outcome.reason)
    return outcome


@decides(0.9, 80, candidates | expressions, xis)
def test_an_answer_agrees_with_sampling(phi, xi):
    assert_agrees(phi, answer(phi, xi))


@given(algebraic, xis)
def test_a_rational_f_is_always_decided(phi, xi):
    assert_agrees(phi, answer(phi, xi))


@decides(0.7, 50, candidates, xis, st.sampled_from([6, 12, 24, 40]), st.sampled_from([0, 2, 6]))
def test_starved_precision_is_undecided_or_right(phi, xi, precision, digits):
    assert_agrees(phi, answer(phi, xi, precision=precision, digits=digits))


@given(algebraic | candidates, xis, small.map(abs), small)
def test_the_constants_are_those_of_a_phi_plus_b(phi, xi, a, b):
    first, second = answer(phi, xi), answer(a * phi + b, xi)
    assert first.verdict == second.verdict
    if first.verdict == "member":
        for one, other in ((first.L1, second.L1), (first.L2, second.L2)):
            assert one.lower <= other.upper and other.lower <= one.upper
            assert abs(one.upper - other.upper) <= max(1, one.upper) * Fraction(1, 10**12)
