"""Short forms of a formula, by sympy. They are suggestions: whoever shows one checks it first."""

from collections.abc import Iterator
from functools import lru_cache
from math import lcm
from typing import Any

import sympy

from aetcheck.formula.printer import as_formula
from aetcheck.formula.symbolic import as_tree, t
from aetcheck.formula.tree import Expr, nodes

_U = sympy.Symbol("u", positive=True)
# Past this many operations or this degree, expanding and factoring take longer than they are worth.
_SIZE, _DEGREE = 160, 60


@lru_cache(1024)
def size(e: Any) -> int:
    return int(sympy.count_ops(e))


def cost(e: Any, stacking: float = 1.6) -> float:
    """The size, times `stacking` if a fraction stands in a sum within a fraction."""
    sums = (part for side in sympy.fraction(e) for part in side.atoms(sympy.Add))
    is_stacked = sympy.denom(e) != 1 and any(sympy.denom(term) != 1 for part in sums for term in part.args)
    return size(e) * (stacking if is_stacked else 1)


def tree_of(e: Any) -> Expr:
    """The tree of a sympy expression, with 1 − t in place of −t + 1, and constant factors first."""
    new: dict[Expr, Expr] = {}
    for node in nodes(tree := as_tree(e)):
        args = [new[a] for a in node.args]
        if node.op == "add" and as_formula(args[0])[0] == "-" and as_formula(args[-1])[0] != "-":
            args.reverse()
        elif node.op == "mul":
            args.sort(key=lambda a: (bool(a.symbols), a.op == "add"))
        new[node] = Expr(node.op, node.value, tuple(args))
    return new[tree]


def root_of_t(e: Any) -> Any:
    """The q that makes e's rational powers of t whole powers of t^(1/q), unless their degree is high."""
    powers = [p for p in e.atoms(sympy.Pow) if p.exp.is_Rational]
    q = lcm(*(int(p.exp.q) for p in powers if p.base == t))
    return q if size(e) <= _SIZE and all(abs(p.exp) * q <= _DEGREE for p in powers) and q <= _DEGREE else None


def _parts(e: Any, q: int) -> Any:
    """The shortest way to write a numerator or a denominator in u."""
    expanded = sympy.expand(e, power_exp=False, log=False)
    ways = (way.subs(_U, t ** sympy.Rational(1, q)) for way in (e, expanded, sympy.factor_terms(expanded)))
    return min(map(_unsigned, ways), key=size)


def _unsigned(e: Any) -> Any:
    """−(a − b)·c as (b − a)·c."""
    coefficient, factors = e.as_coeff_mul()
    sums = [factor for factor in factors if factor.is_Add and minus_signs(-factor) <= minus_signs(factor)]
    if coefficient < 0 and sums:
        return sympy.Mul(-coefficient, *(-factor if factor is sums[0] else factor for factor in factors))
    return e


def minus_signs(e: Any) -> int:
    return sum(term.could_extract_minus_sign() for term in sympy.Add.make_args(e))


def forms(e: Any) -> Iterator[Any]:
    """e over one denominator, cancelled and factored in a root of t, and multiplied out."""
    yield _unsigned(sympy.factor_terms(sympy.together(e)))
    yield sympy.powsimp(sympy.factor_terms(e))
    if q := root_of_t(e):
        in_u = sympy.factor(e.subs(t, _U**q))
        top, bottom = sympy.fraction(in_u)
        yield _unsigned(in_u.subs(_U, t ** sympy.Rational(1, q)))
        yield from (_parts(way * top, q) / _parts(way * bottom, q) for way in (1, -1))
        if not bottom.atoms(sympy.Add):
            yield sympy.expand(in_u).subs(_U, t ** sympy.Rational(1, q))


def without_zero(e: Any) -> Any:
    """An algebraic e, with t − 1 taken out of each factor that is 0 at 1. Factoring sees no root but t's."""
    factors, order = [], 0
    for base, k in (factor.as_base_exp() for factor in sympy.Mul.make_args(e)):
        while base.has(t) and sympy.expand(sympy.numer(sympy.together(base.subs(t, 1)))) == 0:
            base, order = min(forms(_divided(base)), key=size), order + k
        factors.append(base**k)
    return sympy.Mul((t - 1) ** order, *factors)


def _divided(e: Any) -> Any:
    """(e(t) − e(1))/(t − 1) for an algebraic e, with no division by what is 0 at 1."""
    if not e.has(t) or e == t:
        return sympy.Integer(e == t)
    if e.is_Add:
        return sympy.Add(*map(_divided, e.args))
    if e.is_Mul:
        a, b = e.as_two_terms()
        return _divided(a) * b + a.subs(t, 1) * _divided(b)
    (base, exponent), first = e.args, e.base.subs(t, 1)
    if exponent < 0:
        return -_divided(1 / e) * e * first**exponent

    def geometric(n: int) -> Any:
        """(xⁿ − yⁿ)/(x − y) for the roots x of the base and y of its value at 1."""
        return sum(
            base ** sympy.Rational(k, exponent.q) * first ** sympy.Rational(n - 1 - k, exponent.q)
            for k in range(n)
        )

    return _divided(base) * geometric(exponent.p) / geometric(exponent.q)


def constant_forms(c: Any) -> Iterator[Any]:
    yield c
    if not c.is_Rational and size(c) <= _SIZE:
        yield from (sympy.factor_terms(sympy.together(c)), sympy.expand(c), sympy.factor(c))
        if c.is_algebraic:
            rationalised = sympy.expand(sympy.radsimp(c))
            yield from (rationalised, sympy.together(rationalised))
