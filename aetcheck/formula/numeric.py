"""A tree compiled once to a function on numbers, for the algorithm and for plots. This proves nothing.

Outside the domain of the tree each returns NaN.
"""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any

from aetcheck.formula.tree import HALF, Expr, T, is_integer, nodes

Scalar = Callable[[Any], Any]


def _compile(e: Expr, rational: Callable[[Fraction], Any], pi: Any, functions: Any) -> Scalar:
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
            place[node] = emit(getattr(functions, node.value), args[0])
        elif node.op == "pow" and node.args[1].value == HALF:
            place[node] = emit(functions.sqrt, args[0])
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
    numbers = (node.value for node in nodes(e) if node.op == "number")
    return 16 + 2 * max((q.numerator.bit_length() + q.denominator.bit_length() for q in numbers), default=0)


def _guarded(e: Expr, ctx: Any, number: Any, pi: Callable[[], Any], functions: Any) -> Scalar:
    """e with guard bits, at whatever precision `ctx` has when it is called."""
    guard = cancelled_bits(e)
    program = cache(lambda _: _compile(e, lambda q: number(q.numerator) / q.denominator, pi(), functions))

    def evaluate(t: Any) -> Any:
        precision, ctx.prec = ctx.prec, ctx.prec + guard
        try:
            return program(precision)(t)
        finally:
            ctx.prec = precision

    return evaluate


def tree_mpmath(e: Expr, ctx: Any) -> Scalar:
    guarded = _guarded(e, ctx, ctx.mpf, lambda: +ctx.pi, ctx)

    def evaluate(t: Any) -> Any:
        with suppress(ZeroDivisionError):
            if isinstance(value := guarded(ctx.convert(t)), ctx.mpf):
                return +value
        return ctx.nan

    return evaluate


def tree_arb(e: Expr) -> Scalar:
    from flint import arb, ctx

    return _guarded(e, ctx, arb, arb.pi, arb)


def tree_float(e: Expr) -> Callable[[float], float]:
    """e in double precision, as a guide for searches."""
    program = cache(lambda: _compile(e, float, math.pi, math))

    def evaluate(t: float) -> float:
        try:
            return float(program()(float(t)))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan

    return evaluate
