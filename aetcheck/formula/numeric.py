"""f compiled once to a function on numbers, for the algorithm and for plots. Nothing here proves anything.

Outside the domain of f each returns NaN.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

from aetcheck.directions.direction import Function
from aetcheck.formula.tree import HALF, Expr, T, is_integer, nodes

Scalar = Callable[[Any], Any]


def _compile(e: Expr, rational: Callable[[Fraction], Any], pi: Any, named: Callable[[str], Scalar]) -> Scalar:
    """A straight-line program for e. Whatever does not depend on t is worked out now."""
    cells: list[Any] = [None]
    steps: list[tuple[int, Callable[..., Any], int, int | None]] = []
    place = {T: 0}

    def store(value: Any) -> int:
        cells.append(value)
        return len(cells) - 1

    def emit(operation: Callable[..., Any], i: int, j: int | None = None) -> int:
        operands = [cells[k] for k in (i, j) if k is not None]
        if all(operand is not None for operand in operands):
            return store(operation(*operands))
        steps.append((len(cells), operation, i, j))
        return store(None)

    for node in nodes(e):
        args = [place[a] for a in node.args]
        if node.op in ("number", "pi"):
            place[node] = store(pi if node.op == "pi" else rational(node.value))
        elif node.op == "call":
            place[node] = emit(named(node.value), args[0])
        elif node.op == "pow" and node.args[1].value == HALF:
            place[node] = emit(named("sqrt"), args[0])
        elif node.op == "pow":
            exponent = store(int(node.args[1].value)) if is_integer(node.args[1]) else args[1]
            place[node] = emit(operator.pow, args[0], exponent)
        elif args:
            place[node] = args[0]
            for other in args[1:]:
                place[node] = emit(getattr(operator, node.op), place[node], other)
    result = place[e]

    def evaluate(t: Any) -> Any:
        values = cells.copy()
        values[0] = t
        for k, operation, i, j in steps:
            values[k] = operation(values[i]) if j is None else operation(values[i], values[j])
        return values[result]

    return evaluate


def cancelled_bits(e: Expr) -> int:
    """Extra precision for what the formula's own numbers can cancel, as in t + 10^40."""
    sizes = (abs(n.value.numerator).bit_length() + n.value.denominator.bit_length() for n in _numbers(e))
    return 16 + 2 * max(sizes, default=0)


def _numbers(e: Expr) -> list[Expr]:
    return [node for node in nodes(e) if node.op == "number"]


def tree_mpmath(e: Expr, ctx: Any) -> Scalar:
    """e on the numbers of an mpmath context, at whatever precision that has when it is called."""
    guard = cancelled_bits(e)

    @cache
    def program(_precision: int) -> Scalar:
        return _compile(e, lambda q: ctx.mpf(q.numerator) / q.denominator, +ctx.pi, lambda n: getattr(ctx, n))

    def evaluate(t: Any) -> Any:
        precision = ctx.prec
        ctx.prec += guard
        try:
            value = program(precision)(ctx.convert(t))
        except ZeroDivisionError:
            return ctx.nan
        finally:
            ctx.prec = precision
        return +value if isinstance(value, ctx.mpf) else ctx.nan

    return evaluate


def f_mpmath(function: Function, ctx: Any) -> Scalar:
    return tree_mpmath(function.f, ctx)


def f_arb(function: Function) -> Scalar:
    """f on Arb balls, at whatever precision `flint.ctx` has when it is called."""
    from flint import arb, ctx

    e = function.f
    guard = cancelled_bits(e)

    @cache
    def program(_precision: int) -> Scalar:
        return _compile(e, lambda q: arb(q.numerator) / q.denominator, arb.pi(), lambda n: getattr(arb, n))

    def evaluate(t: Any) -> Any:
        precision = ctx.prec
        ctx.prec = precision + guard
        try:
            return program(precision)(t)
        finally:
            ctx.prec = precision

    return evaluate


def f_float(function: Function) -> Callable[[float], float]:
    """f in double precision, as a guide for searches."""
    e = function.f
    program = cache(lambda: _compile(e, float, math.pi, lambda name: getattr(math, name)))

    def evaluate(t: float) -> float:
        try:
            return float(program()(float(t)))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan

    return evaluate
