"""Each method's bounds contain the true values, at starved precision too."""

from fractions import Fraction
from math import inf

import mpmath
import pytest
import sympy
from flint import arb, ctx
from hypothesis import strategies as st

from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import T
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite, ball, coefficients, constant, evaluate, variable, working
from aetcheck.prover.check.expansion import coefficient_ball
from aetcheck.prover.check.normal import monomial_tree, normal
from aetcheck.prover.check.pieces import Piece
from aetcheck.prover.check.scales import Window, growth, span
from aetcheck.prover.check.taming import tamed
from aetcheck.prover.check.taylor import Taylor
from aetcheck.theorems.tuned.checker import ranges
from tests.formulas import Oracle, as_mpf, expressions, t
from tests.shares import decides

precisions = st.sampled_from([8, 16, 30, 100])


def true_value(e, point):
    with mpmath.workdps(150):
        value = sympy.lambdify(t, e, "mpmath")(as_mpf(point))
    with working(600):
        return arb(value) if isinstance(value, mpmath.mpf) else None


@decides(
    0.7, 150, expressions, st.integers(1, 60), st.sampled_from([1, 10, 300]), st.integers(4, 12), precisions
)
def test_a_taylor_bound_is_below_the_function(e, start, parts, order, precision):
    low = Fraction(start, 20)
    high, tree = low + Fraction(1, parts), read_direction(e).tree
    for way in (1, -1):
        with working(precision):
            bound = Taylor(low, high, (low + high) / 2, order).lower(way * tree)
        if not bound.is_finite():
            raise Indefinite("the bound says nothing")
        for k in range(7):
            assert not bound > true_value(way * e, low + (high - low) * k / 6) + arb(10) ** -120


@decides(
    0.9,
    150,
    expressions,
    expressions,
    st.sampled_from([sympy.exp, sympy.cosh, sympy.sinh]),
    st.integers(1, 40),
)
def test_taming_keeps_the_value(e, other, F, guide):
    tree = read_direction(e.subs(t, F(3 * t)) + other / (2 + F(2 * t))).tree
    with working(200):
        point = {T: ball(Fraction(3, 7))}
        w, rest = (evaluate(part, point) for part in tamed(tree, Fraction(guide, 8)))
        assert (w.exp() * rest).overlaps(evaluate(tree, point))


@decides(
    0.7, 150, expressions, st.sampled_from([inf, Fraction(0), Fraction(1, 2)]), st.integers(1, 5), precisions
)
def test_an_expansion_encloses_the_function(e, at, order, precision):
    piece = (
        Piece(Fraction(4), inf, "", order, at) if at == inf else Piece(at, at + Fraction(1, 4), "", order, at)
    )
    for z in map(Fraction, (4, 5, 11, 100)):
        with working(precision):
            parts, window = asymptotic.expanded(read_direction(e).tree, piece)
            balls = [(coefficient_ball(c, window), monomial_tree(m)) for m, c in parts]
        with working(300):
            total = sum((c * evaluate(m, {T: ball(z)}) for c, m in balls), arb(0))
        if not total.is_finite():
            raise Indefinite("the enclosure says nothing")
        value = true_value(e, z if at == inf else at + 1 / z)
        assert value is None or total.overlaps(value * arb(1, 1e-100) + arb(0, 1e-100))


@pytest.mark.parametrize(
    ("A", "B", "at", "expected"),
    [
        ("sqrt(t^2 + t) - t", "1", inf, "1/2"),
        ("(1 + 1/t)^t", "1", inf, "e"),
        ("log(t)^50", "t^0.01", inf, "0"),
        ("exp(sqrt(log(t)))", "log(t)^9", inf, inf),
        ("log(log(t))", "-1", inf, -inf),
        ("t^sqrt(2) + sin(t)", "3*t^sqrt(2)", inf, "1/3"),
        ("pi/2 - atan(t)", "1/t", inf, "1"),
        ("1 - erf(t)", "exp(-t^2)/t", inf, "1/sqrt(pi)"),
        ("sin(t) - t", "t^3", 0, "-1/6"),
        ("t^t - 1", "t*log(t)", 0, "1"),
    ],
)
def test_limits_from_the_textbooks(A, B, at, expected):
    piece = (
        Piece(Fraction(100), inf, "", 5, inf)
        if at
        else Piece(Fraction(0), Fraction(1, 100), "", 5, Fraction(0))
    )
    with working(128):
        found = asymptotic.limit(parse(A), parse(B), piece)
        assert (
            found == expected
            if isinstance(expected, float)
            else abs(constant(found - parse(expected))) < 1e-30
        )


@pytest.mark.parametrize("A", ["sin(t)", "2 + cos(log(t))", "t*sin(t)", "t*(1 + sin(t))"])
def test_a_limit_that_does_not_exist_is_not_found(A):
    with working(128), pytest.raises(Indefinite):
        asymptotic.limit(parse(A), parse("1"), Piece(Fraction(100), inf, "", 4, inf))


def test_a_scale_that_still_rises_is_not_bounded_by_its_first_value():
    with working(128):
        (m,) = normal(parse("log(t)^10/t")).terms
        peak = (arb(10) / arb(1).exp()) ** 10  # at t = e^10
        assert growth(m) == -1 and span(m, Window(Fraction(3), inf))[1] > peak
        assert span(m, Window(Fraction(10**5), inf))[1] < peak


def test_a_short_series_is_not_padded_with_zeros():
    assert ctx.cap < 20
    with pytest.raises(Indefinite):
        coefficients(variable(arb(1), 20).exp(), 20)


@pytest.mark.parametrize("phi", [t**2 - t + sympy.sqrt(t), t * sympy.log(t)])
@pytest.mark.parametrize(
    ("low", "high"), [("0.99", "1.01"), ("1", "1.001"), ("1.001", "1.002"), ("2", "2.01")]
)
def test_local_ranges_contain_h_and_g_and_are_narrow(phi, low, high):
    low, high, oracle = Fraction(low), Fraction(high), Oracle(phi)
    found = ranges(read_direction(phi), low, high)
    with mpmath.workdps(50):
        for s in (as_mpf(low + (high - low) * k / 7) for k in range(1, 8)):
            assert found.h.contains(arb(oracle.h(s))) and found.g.contains(arb(oracle.g(s)))
    assert found.h.rad() < 0.1 and found.g.rad() < 0.3
