import mpmath
import pytest
import sympy

from aetcheck.directions.read import read_direction
from aetcheck.formula.integral import is_primitive
from aetcheck.formula.symbolic import t
from aetcheck.theorems.membership import derived
from aetcheck.theorems.membership.derived import Derived, closed_kernels


@pytest.mark.parametrize(
    "phi",
    [
        *("sqrt(t)", "t - sqrt(t)", "t**2 - t + sqrt(t)", "t**(2/3)", "t - t**2/100"),
        *("log(t)", "t**sqrt(2)", "t*log(t)", "log(1 + t)", "sqrt(1 + t)", "exp(t)"),
    ],
)
def test_the_closed_form_is_the_integral_of_minus_f(phi):
    direction = read_direction(phi)
    (psi,) = closed_kernels(direction)
    f = sympy.lambdify(t, Derived(direction).f, "mpmath")
    for end in ("3/4", "5/2"):
        value = complex(psi.subs(t, sympy.Rational(end)).evalf(20))
        assert value == pytest.approx(-float(mpmath.quad(f, [1, mpmath.mpf(end)])), rel=1e-10)


def test_a_false_primitive_is_refused():
    assert is_primitive(t**2 / 2 - sympy.log(t), t - 1 / t)
    assert not is_primitive(t**2 / 2 + sympy.log(t), t - 1 / t)


def test_psi_is_closed_where_it_can_be(monkeypatch):
    monkeypatch.setattr(derived, "MAX_INTEGRAL_SECONDS", 120)
    assert Derived(read_direction("t")).psi == (t**2 - 1) / 2 - sympy.log(t)


def test_psi_stays_an_integral_when_the_time_is_up(monkeypatch):
    monkeypatch.setattr(derived, "MAX_INTEGRAL_SECONDS", 0.01)
    assert isinstance(Derived(read_direction("t")).psi, sympy.Integral)
