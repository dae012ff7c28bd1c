"""Integrals in closed form. sympy may never return, so run this in a process of its own."""

from collections.abc import Iterator
from math import lcm
from typing import Any

import sympy
from sympy.integrals.manualintegrate import manualintegrate
from sympy.integrals.rationaltools import ratint

from aetcheck.formula.symbolic import t

# These are no closed forms, or not continuous ones.
_UNWANTED = (sympy.Integral, sympy.Piecewise, sympy.meijerg, sympy.hyper, sympy.floor, sympy.tan, sympy.cot)
_NOT_REAL = (sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)


class RootSum(sympy.RootSum):  # type: ignore[misc]
    """A sum of a·log w over roots, which `lambdify` prints in real terms, with 60 digits of each root."""

    def _pythoncode(self, printer: Any) -> str:
        r = self.fun.variables[0]
        a, logarithm = self.fun.expr.as_independent(sympy.log, as_Add=False)
        total = 0
        for root in self.poly.nroots(60, maxsteps=500):
            a_r, a_i = sympy.expand(a.subs(r, root).n(60)).as_real_imag()
            w_r, w_i = sympy.expand(logarithm.args[0].subs(r, root)).as_real_imag()
            total += a_r * sympy.log(w_r**2 + w_i**2) / 2 - a_i * sympy.atan2(w_i, w_r)
        return f"({printer._print(total)})"

    _lambdacode = _numpycode = _mpmathcode = _pythoncode


def integrals(slope: Any) -> Iterator[Any]:
    """Yields the integral from 1 to t if one is found, and if differentiating it gives `slope` again."""
    for found in _primitives(slope):
        if found.has(*_UNWANTED):
            continue
        # A logarithm must be real near t = 1. Changing the sign of its argument changes only a constant.
        primitive = found.replace(sympy.exp_polar, sympy.exp).replace(
            sympy.log, lambda u: sympy.log(-u if u.subs(t, 1).is_negative else u)
        )
        integral = primitive - primitive.subs(t, 1)
        if not integral.has(*_NOT_REAL) and is_primitive(primitive, slope):
            yield integral
            return


def is_primitive(primitive: Any, slope: Any) -> bool:
    difference = sympy.expand_func(primitive.diff(t)) - slope
    return any(form(difference) == 0 for form in (sympy.expand, sympy.cancel, sympy.simplify))


def _primitives(slope: Any) -> Iterator[Any]:
    """A rational function of a root of t always has one, if need be as a sum over some roots r."""
    u = sympy.Dummy("u", positive=True)
    q = lcm(*(int(p.exp.q) for p in slope.atoms(sympy.Pow) if p.base == t and p.exp.is_Rational))
    moved = sympy.cancel(slope.subs(t, u**q) * q * u ** (q - 1)) if slope.is_algebraic_expr(t) else None
    if moved is None or not moved.is_rational_function(u) or not _over_q(moved, u):
        yield from _by_substitution(slope)
        return
    parts = (_of_fraction(term, u) for term in sympy.Add.make_args(sympy.apart(moved, u)))
    yield sympy.expand_log(sympy.Add(*parts).subs(u, t ** sympy.Rational(1, q)))


def _by_substitution(slope: Any) -> Iterator[Any]:
    """Attempts in φ's own argument x = t², where the integrand is simpler. The quick rules come first."""
    x, y = sympy.Dummy("x", positive=True), sympy.Dummy("y", real=True)
    integrand = sympy.powsimp(sympy.expand((slope / (2 * t)).subs(t, sympy.sqrt(x))))
    in_log = sympy.expand_log(integrand.subs(x, sympy.exp(y)))
    if integrand.has(sympy.log) and in_log.is_rational_function(y):
        terms = sympy.Add.make_args(sympy.apart(in_log, y))
        yield sympy.Add(*(_times_exp(term, y) for term in terms)).subs(y, 2 * sympy.log(t))
    # sympy's rules spend many seconds in vain on a denominator such as 2 + cos(x).
    divisors = (p.base for p in integrand.atoms(sympy.Pow) if p.exp.is_negative and p.base.is_Add)
    if any(call.has(x) for divisor in divisors for call in divisor.atoms(sympy.Function)):
        return
    partly = manualintegrate(integrand, x)
    yield sympy.expand_log(partly.doit().subs(x, t**2))
    if not partly.has(sympy.Integral):
        yield sympy.expand_log(sympy.integrate(integrand, x).subs(x, t**2))


def _times_exp(term: Any, y: Any) -> Any:
    """A primitive of a partial fraction times exp(y). sympy sees Ei only if the pole is at 0."""
    pole = next(iter(sympy.roots(sympy.denom(term), y)), 0)
    moved = manualintegrate(sympy.cancel(term.subs(y, y + pole)) * sympy.exp(y), y)
    return sympy.exp(pole) * moved.subs(y, y - pole)


def _of_fraction(term: Any, u: Any) -> Any:
    """A primitive of one partial fraction. Radicals for the roots r of a cubic would fill pages."""
    top, bottom = (sympy.Poly(part, u) for part in sympy.fraction(term))
    if bottom.sqf_part().degree() <= 2 or not bottom.is_sqf:
        return ratint(term, u, real=bottom.sqf_part().degree() <= 2)
    r = sympy.Symbol("r")
    residue = sympy.factor(top.as_expr(r) / bottom.diff().as_expr(r))
    summand = sympy.Lambda(r, residue * sympy.log((u - r) / (1 - r)))
    return RootSum(bottom.primitive()[1].as_expr(r), summand, r)


def _over_q(e: Any, u: Any) -> bool:
    return all(sympy.Poly(part, u).domain in (sympy.ZZ, sympy.QQ) for part in sympy.fraction(e))
