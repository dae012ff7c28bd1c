"""The bridge to sympy, for users who want formulas to work with. No proof relies on it."""

from typing import Any

import sympy

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.limits import MAX_FORMULA_DEPTH
from aetcheck.formula.elementary import FUNCTIONS
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import PI, Expr, T, call, nodes, number, symbol

t = sympy.Symbol("t", positive=True)

_OPERATIONS = {"add": sympy.Add, "mul": sympy.Mul, "pow": sympy.Pow}
# Past this many operations or this degree, factoring takes longer than it is worth.
_TIDY_SIZE = 60


def as_sympy(e: Expr) -> Any:
    new: dict[Expr, Any] = {T: t, PI: sympy.pi}
    for node in nodes(e):
        if node.op == "number":
            new[node] = sympy.Rational(node.value.numerator, node.value.denominator)
        elif node.args:
            build = getattr(sympy, node.value) if node.op == "call" else _OPERATIONS[node.op]
            new[node] = build(*(new[a] for a in node.args))
    return new[e]


def sympy_as_formula(expression: Any, parameter: str | None = None) -> str:
    """The text of a sympy expression. A float in it stands for the decimal that it prints as."""
    variables = sorted(str(s) for s in expression.free_symbols if str(s) != parameter)
    if len(variables) > 1:
        raise InputError(f"a formula has one variable, but this has more: {' and '.join(variables)}")
    return as_formula(_as_tree(expression, MAX_FORMULA_DEPTH, parameter))


def _as_tree(e: Any, depth: int, parameter: str | None) -> Expr:
    name = type(e).__name__
    if depth < 0:
        raise InputError(f"the formula is nested deeper than the limit of {MAX_FORMULA_DEPTH} levels")
    if isinstance(e, sympy.Symbol):
        return symbol(parameter) if str(e) == parameter else T
    if isinstance(e, sympy.Rational | sympy.Float):
        return number(read_number(e, "a number in the formula"))
    if e in (sympy.pi, sympy.E):
        return PI if e == sympy.pi else call("exp", 1)
    if name in FUNCTIONS and len(e.args) == 1 and type(e) is getattr(sympy, name):
        return call(name, _as_tree(e.args[0], depth - 1, parameter))
    if type(e) in _OPERATIONS.values():
        args = e.as_ordered_terms() if e.is_Add else e.args
        parts = tuple(_as_tree(a, depth - 1, parameter) for a in args)
        return Expr(name.lower(), None, parts)  # type: ignore[arg-type]
    raise InputError(f"the formula contains {name}, but the functions are {', '.join(['sqrt', *FUNCTIONS])}")


def tidy(e: Any) -> Any:
    numbers = (power.exp for power in e.atoms(sympy.Pow) if power.exp.is_Rational)
    if sympy.count_ops(e) > _TIDY_SIZE or any(max(abs(q.p), q.q) > _TIDY_SIZE for q in numbers):
        return e
    return sympy.factor(e) if e.is_algebraic_expr(t) else sympy.factor_terms(sympy.together(e))
