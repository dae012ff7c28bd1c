import mpmath
import pytest
import sympy

from aetcheck.directions.read import read_direction
from aetcheck.directions.symbolic import p_in_sympy
from aetcheck.formula.integral import is_primitive
from aetcheck.formula.parser import parse
from aetcheck.formula.simplify import tree_of
from aetcheck.formula.symbolic import t
from aetcheck.theorems.membership import derived
from aetcheck.theorems.membership.derived import closed_kernels, kernel


@pytest.mark.parametrize(
    "phi",
    [
        *("sqrt(t)", "t - sqrt(t)", "t**2 - t + sqrt(t)", "t**(2/3)", "t - t**2/100"),
        *("log(t)", "t**sqrt(2)", "t*log(t)", "log(1 + t)", "sqrt(1 + t)", "exp(t)"),
    ],
)
def test_the_closed_form_is_the_integral_of_minus_f(phi):
    direction = read_direction(phi)
    (psi,) = closed_kernels(tree_of(p_in_sympy(direction).factor()))
    f = sympy.lambdify(t, p_in_sympy(direction), "mpmath")
    for end in ("3/4", "5/2"):
        value = complex(psi.subs(t, sympy.Rational(end)).evalf(20))
        assert value == pytest.approx(-float(mpmath.quad(f, [1, mpmath.mpf(end)])), rel=1e-10)


def test_a_false_primitive_is_refused():
    assert is_primitive(t**2 / 2 - sympy.log(t), t - 1 / t)
    assert not is_primitive(t**2 / 2 + sympy.log(t), t - 1 / t)


def test_psi_is_closed_where_it_can_be(monkeypatch):
    monkeypatch.setattr(derived, "MAX_INTEGRAL_SECONDS", 120)
    assert kernel(read_direction("t"), parse("1/t - t")) == (t**2 - 1) / 2 - sympy.log(t)


def test_psi_stays_an_integral_when_the_time_is_up(monkeypatch):
    monkeypatch.setattr(derived, "MAX_INTEGRAL_SECONDS", 0.01)
    assert isinstance(kernel(read_direction("t"), parse("1/t - t")), sympy.Integral)
