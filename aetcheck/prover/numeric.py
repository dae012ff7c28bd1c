"""A tree compiled once to a function on numbers, for the algorithm and for plots. This proves nothing.

Arb watches the error, so a value is right to the working precision whatever cancels on the way: absolutely if
it is below 1, and otherwise relatively. It is NaN outside the domain, or if MAX_GUARD_BITS are not enough.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, ctx

from aetcheck.core.limits import MAX_GUARD_BITS, MAX_PRECISION
from aetcheck.formula.elementary import Primitive
from aetcheck.formula.tree import HALF, Expr, T, is_integer, nodes
from aetcheck.prover.quadrature import Tabulated

Scalar = Callable[[Any], Any]
# Doubles serve a search if they have this relative error at these points.
_GOOD_ENOUGH, _PROBES = 1e-10, (0.9, 1.1, 3.0)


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
        elif isinstance(node.value, Primitive):
            place[node] = emit(Tabulated(node.value), args[0])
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


def _in_arb(e: Expr) -> Scalar:
    return _compile(e, lambda q: arb(q.numerator) / q.denominator, arb.pi(), arb)


def cancelled_bits(e: Expr) -> int:
    """Extra precision for what the formula's own constants can cancel, as in t + 10^40 or t + exp(150)."""
    sizes = [0]
    for node in (node for node in nodes(e) if not node.symbols):
        if node.op == "number":
            sizes.append(node.value.numerator.bit_length() + node.value.denominator.bit_length())
        elif all(part.op != "unknown" for part in nodes(node)):
            with ctx.workprec(53):
                size = abs(abs(_in_arb(node)(None)).log_base(2))
            sizes += [int(float(size))] if 8 < size < MAX_PRECISION // 4 else []
    return 16 + 2 * max(sizes)


def tree_arb(e: Expr) -> Scalar:
    """e at the midpoint of a ball, to the precision that `flint.ctx` has when it is called."""
    guard, program = cancelled_bits(e), lru_cache(16)(lambda _precision: _in_arb(e))

    def evaluate(t: Any) -> Any:
        precision, extra, t = ctx.prec, guard, arb(t).mid()
        try:
            while True:
                ctx.prec = precision + extra
                value = program(ctx.prec)(t)
                if value.is_finite() and value.rel_one_accuracy_bits() >= precision:
                    return value
                # A ball that is not finite may come from cancellation too, but mostly from the domain.
                if extra >= (MAX_GUARD_BITS if value.is_finite() else MAX_PRECISION):
                    return arb.nan()
                extra *= 4
        finally:
            ctx.prec = precision

    return evaluate


def tree_mpmath(e: Expr, context: Any) -> Scalar:
    """e on the numbers of an mpmath context, at whatever precision that has when it is called."""
    in_arb = tree_arb(e)

    def evaluate(t: Any) -> Any:
        with ctx.workprec(context.prec):
            value = in_arb(arb(context.convert(t)))
        return context.mpf(tuple(map(int, value.mid().man_exp()))) if value.is_finite() else context.nan

    return evaluate


def tree_float(e: Expr) -> Callable[[float], float]:
    """e in double precision, as a guide for searches."""
    in_arb, program = tree_arb(e), lru_cache(1)(lambda: _compile(e, float, math.pi, math))

    def careful(t: float) -> float:
        with ctx.workprec(53):
            return float(in_arb(t))

    def quick(t: float) -> float:
        try:
            return float(program()(float(t)))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan

    pairs = ((quick(t), careful(t)) for t in _PROBES)
    return (
        quick if all(math.isnan(b) or math.isclose(a, b, rel_tol=_GOOD_ENOUGH) for a, b in pairs) else careful
    )
