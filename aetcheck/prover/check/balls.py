"""A tree evaluated in Arb, on balls and on power series of balls.

Every result contains the true value. A comparison of balls is true only if it is certain, so the code in this
package asks for what it wants (`x > 0`), and never for the negation of the opposite.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from flint import arb, arb_series, ctx

from aetcheck.core.limits import MAX_ORDER, MAX_QUADRATURE
from aetcheck.core.rational import exact
from aetcheck.formula.elementary import Primitive, U, elementary
from aetcheck.formula.tree import Expr, T, is_integer

Values = dict[Expr, Any]
Cached = TypeVar("Cached", bound=Callable[..., Any])


class Indefinite(Exception):
    """This method cannot tell, here and at this precision. It says nothing about the claim."""


@contextmanager
def working(precision: int) -> Iterator[None]:
    """Work with this many bits. Arb would cut each series at `ctx.cap`, so that is raised too."""
    before = ctx.prec, ctx.cap
    ctx.prec, ctx.cap = precision, MAX_ORDER + 4
    try:
        yield
    finally:
        ctx.prec, ctx.cap = before


def cached(size: int) -> Callable[[Cached], Cached]:
    """Remember results for each precision apart, so that no answer depends on what was asked before."""

    def decorate(function: Cached) -> Cached:
        memory = lru_cache(size)(lambda _precision, *arguments: function(*arguments))
        return cast(Cached, wraps(function)(lambda *arguments: memory(ctx.prec, *arguments)))

    return decorate


def ball(q: Fraction) -> arb:
    return arb(exact(q))


def interval(low: Fraction, high: Fraction) -> arb:
    return ball(low).union(ball(high))


def best_lower(*bounds: arb) -> arb:
    """The greatest of several lower bounds, as an exact number, or −∞."""
    return max((b.lower() for b in bounds if b.is_finite()), default=arb.neg_inf())


def evaluate(e: Expr, values: Values) -> Any:
    """e, given a ball or a series for each symbol. `values` also keeps what is worked out on the way.

    Raises Indefinite unless every part of e is certainly defined, and so analytic, on those balls.
    """
    if not e.symbols:
        return constant(e)
    if e not in values:
        values[e] = _apply(e, [evaluate(a, values) for a in e.args])
    return values[e]


@cached(1 << 14)
def constant(e: Expr) -> arb:
    return _apply(e, [constant(a) for a in e.args])


def _apply(e: Expr, args: list[Any]) -> Any:
    if e.op == "number":
        return ball(e.value)
    if e.op == "pi":
        return arb.pi()
    if e.op == "unknown":
        return interval(*e.value)
    if e.op in ("add", "mul"):
        result = args[0]
        for other in args[1:]:
            result = result + other if e.op == "add" else result * other
        return result
    if e.op == "call":
        return _call(e.value, args[0])
    if e.op == "symbol":
        raise Indefinite("a symbol has no value")
    base, exponent = args
    if is_integer(e.args[1]):
        return _integer_power(base, int(e.args[1].value))
    if _head(base) > 0:
        return (exponent * base.log()).exp() if isinstance(exponent, arb_series) else base**exponent
    raise Indefinite("the base of a power may not be positive")


def _head(x: Any) -> arb:
    return x[0] if isinstance(x, arb_series) else x


def _integer_power(x: Any, n: int) -> Any:
    if n < 0:
        if not (_head(x) > 0 or _head(x) < 0):
            raise Indefinite("a denominator may be zero")
        x, n = x.inv() if isinstance(x, arb_series) else 1 / x, -n
    if n < 2:
        return x if n else arb(1)
    # A power is monotone on each side of 0, and its ends are far tighter than a product of wide balls.
    head = _head(x)
    tight = (head.lower() ** n).union(head.upper() ** n) if head.is_finite() else arb.nan()
    tight = tight if head > 0 or head < 0 else tight.union(arb(0))
    if not isinstance(x, arb_series):
        return tight
    result = x**n
    result[0] = tight
    return result


def _call(name: str | Primitive, x: Any) -> Any:
    record = elementary(name)
    if record.needs_positive and not _head(x) > 0:
        raise Indefinite(f"the argument of {name} may not be positive")
    if not isinstance(x, arb_series):
        return getattr(x, name)() if isinstance(name, str) else integral(name, x)
    if record.series:
        return record.series(x)
    return (evaluate(record.derivative(U), {U: x}) * x.derivative()).integral() + _call(name, x[0])


def integral(F: Primitive, end: arb) -> arb:
    """By Taylor's theorem on parts of the path. The integrand must be analytic on all of it."""
    start, order = constant(F.start), min(max(ctx.prec // 4, 8), ctx.cap - 2)
    if not (start.is_finite() and end.is_finite()):
        raise Indefinite("an end of an integral is not finite")
    total = sum(way * evaluate(F.integrand, {T: x}) * (x - x.mid()) for way, x in ((-1, start), (1, end)))
    parts = [(start.mid(), end.mid())]
    for _ in range(MAX_QUADRATURE):
        a, b = parts.pop()
        centre, part = ((a + b) / 2).mid(), arb.nan()
        with suppress(Indefinite):
            c = coefficients(evaluate(F.integrand, {T: variable(centre, order)}), order)
            last = coefficients(evaluate(F.integrand, {T: variable(a.union(b), order)}), order)[order]
            # The remainder is a value of `last` times a power that keeps its sign on each side of the centre.
            ends = [(way, x - centre) for way, x in ((-1, a), (1, b))]
            part = sum(
                way * ck * _integer_power(h, k) / k
                for k, ck in enumerate([*c[:order], last], 1)
                for way, h in ends
            )
        if part.is_finite() and part.rel_one_accuracy_bits() >= ctx.prec - 16:
            total += part
        else:
            parts += [(a, centre), (centre, b)]
        if not parts:
            return total
    raise Indefinite("an integral takes too many parts")


def variable(at: arb, order: int, slope: arb | int = 1) -> arb_series:
    """The series at + slope·x, kept up to x^order."""
    return arb_series([at, slope], prec=order + 1)


def coefficients(x: Any, order: int) -> list[arb]:
    """Those of x⁰ to x^order. Arb would give 0 for one that it has not computed."""
    if not isinstance(x, arb_series):
        return [x] + [arb(0)] * order
    if x.prec <= order:
        raise Indefinite("the series is too short")
    known = x.coeffs()[: order + 1]
    return list(known + [arb(0)] * (order + 1 - len(known)))
