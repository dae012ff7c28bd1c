"""Differentiation of a tree."""

from functools import lru_cache

from aetcheck.formula.elementary import elementary
from aetcheck.formula.tree import ONE, ZERO, Expr, T, add, call, mul


@lru_cache(maxsize=1 << 14)
def derivative(e: Expr, variable: Expr = T) -> Expr:
    """de/dt, valid wherever each denominator of e is not zero and each base of a root is positive."""
    if variable.value not in e.symbols:
        return ZERO
    if e is variable:
        return ONE
    inner = [derivative(a, variable) for a in e.args]
    if e.op == "add":
        return add(*inner)
    if e.op == "mul":
        return add(*(mul(*e.args[:i], d, *e.args[i + 1 :]) for i, d in enumerate(inner)))
    if e.op == "call":
        return elementary(e.value).derivative(e.args[0]) * inner[0]
    base, exponent = e.args
    return exponent * base ** (exponent - 1) * inner[0] + e * call("log", base) * inner[1]
