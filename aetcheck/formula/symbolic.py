"""The bridge to sympy, for users who want formulas to work with. No proof relies on it."""

from collections.abc import Collection
from typing import Any

import sympy

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.limits import MAX_FORMULA_DEPTH
from aetcheck.formula.elementary import NAMED, Primitive
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import PI, Expr, T, call, nodes, number, symbol

t = sympy.Symbol("t", positive=True)

_OPERATIONS = {"add": sympy.Add, "mul": sympy.Mul, "pow": sympy.Pow}


def _function(name: str) -> Any:
    return sympy.Abs if name == "abs" else getattr(sympy, name)


def as_sympy(e: Expr, variable: Any = t) -> Any:
    new: dict[Expr, Any] = {T: variable, PI: sympy.pi}
    for node in nodes(e):
        args = [new[a] for a in node.args]
        if node.op == "number":
            new[node] = sympy.Rational(node.value.numerator, node.value.denominator)
        elif isinstance(F := node.value, Primitive):
            start = as_sympy(F.start)
            is_positive = start.is_nonnegative and args[0].is_nonnegative
            x = sympy.Symbol("x", positive=True) if is_positive else sympy.Symbol("x", real=True)
            new[node] = (
                sympy.Integral(as_sympy(F.integrand, x), (x, start, *args))
                if args != [start]
                else sympy.S.Zero
            )
        elif args:
            new[node] = (_function(node.value) if node.op == "call" else _OPERATIONS[node.op])(*args)
        elif node not in new:
            new[node] = sympy.Symbol(node.value)
    return new[e]


def sympy_as_formula(expression: Any, parameters: Collection[str] = ()) -> str:
    """The text of a sympy expression. A float in it stands for the decimal that it prints as."""
    variables = sorted(str(s) for s in expression.free_symbols if str(s) not in parameters)
    if len(variables) > 1:
        raise InputError(f"a formula has one variable, but this has more: {' and '.join(variables)}")
    return as_formula(as_tree(expression, parameters))


def as_tree(e: Any, parameters: Collection[str] = (), depth: int = MAX_FORMULA_DEPTH) -> Expr:
    """The tree of a sympy expression in which each symbol but the parameters is t."""

    def inner(part: Any) -> Expr:
        return as_tree(part, parameters, depth - 1)

    name = type(e).__name__.lower()
    if depth < 0:
        raise InputError(f"the formula is nested deeper than the limit of {MAX_FORMULA_DEPTH} levels")
    if isinstance(e, sympy.Symbol):
        return symbol(str(e)) if str(e) in parameters else T
    if isinstance(e, sympy.Rational | sympy.Float):
        return number(read_number(e, "a number in the formula"))
    if e in (sympy.pi, sympy.E):
        return PI if e == sympy.pi else call("exp", 1)
    if name in NAMED and len(e.args) == 1 and type(e) is _function(name):
        return call(name, inner(e.args[0]))
    for modulus in (factor for factor in sympy.Mul.make_args(e) if isinstance(factor, sympy.Abs)):
        # sympy writes |u|³ as u²·|u|, in which the prover would see a kink.
        for factor in e.args:
            if factor.is_Pow and factor.base == modulus.args[0] and factor.exp.is_even and factor.exp > 0:
                rest = sympy.Mul(*(a for a in e.args if a not in (factor, modulus)))
                return Expr(
                    "mul", None, (inner(rest), Expr("pow", None, (inner(modulus), inner(factor.exp + 1))))
                )
    if type(e) in _OPERATIONS.values():
        return Expr(name, None, tuple(map(inner, e.as_ordered_terms() if e.is_Add else e.args)))  # type: ignore[arg-type]
    if isinstance(e, sympy.Integral) and [len(limit) for limit in e.limits] == [3]:
        (x, a, b), F = e.limits[0], e.function
        ends = inner(a), inner(b)
        has_constant_end = T.value not in ends[0].symbols & ends[1].symbols
        if has_constant_end and {str(s) for s in F.free_symbols - {x}} <= set(parameters):
            way = -1 if T.value in ends[0].symbols else 1
            start, end = ends[::way]
            integrand = as_tree(F, set(parameters) - {str(x)}, depth - 1)
            return way * call(Primitive(integrand, start), end)
        raise InputError("an integral needs one constant end, and an integrand in its own variable alone")
    known = ", ".join(["sqrt", *NAMED, "a definite Integral"])
    raise InputError(f"the formula contains {type(e).__name__}, but the functions are {known}")
