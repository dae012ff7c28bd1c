"""Terms on Arb balls. This only plans a proof: Coq repeats whatever the proof relies on."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, arb_series, ctx

from aetcheck.coq.terms import Term
from aetcheck.prover.check.balls import ball

PRECISIONS = (60, 120, 240, 480, 960, 1920)
DEGREE = 6
_METHODS = {"Sqrt": "sqrt", "Exp": "exp", "Ln": "log", "Atan": "atan", "Sin": "sin", "Cos": "cos"}


def _evaluate(e: Term, x: Any, seen: dict[Term, Any]) -> Any:
    if e not in seen:
        parts = [_evaluate(a, x, seen) for a in e.args]
        match e.op:
            case "X" | "Pi" | "Num":
                seen[e] = x if e.op == "X" else arb.pi() if e.op == "Pi" else +arb(e.value)
            case "Add" | "Mul":
                seen[e] = parts[0] + parts[1] if e.op == "Add" else parts[0] * parts[1]
            case "Neg" | "Inv":
                seen[e] = -parts[0] if e.op == "Neg" else 1 / parts[0]
            case "Pow":
                seen[e] = math.prod([parts[0]] * e.value, start=arb(1))
            case "poly":
                seen[e] = arb(0)
                for c in reversed(e.value):
                    seen[e] = seen[e] * parts[0] + c
            case _:
                seen[e] = getattr(parts[0], _METHODS[e.op])()
    return seen[e]


def enclosure(e: Term, low: Fraction, high: Fraction | None = None, bits: int = PRECISIONS[-1]) -> Any:
    """e at `low`, or from there to `high`."""
    with ctx.workprec(bits):
        return _evaluate(e, ball(low) if high is None else ball(low).union(ball(high)), {})


def sign_at(e: Term, u: Fraction) -> int:
    """0 if e vanishes at u, or is too close to that to tell."""
    for bits in PRECISIONS[1::2]:
        if (value := enclosure(e, u, bits=bits)) > 0 or value < 0:
            return 1 if value > 0 else -1
    return 0


def bits_at(e: Term, u: Fraction) -> int | None:
    """A precision at which e is positive at u, with 20 bits to spare."""
    values = ((bits, enclosure(e, u, bits=bits)) for bits in PRECISIONS)
    return next((bits for bits, value in values if value > 0 and value.rel_accuracy_bits() >= 20), None)


def _series(e: Term, x: Any) -> list[Any]:
    try:
        series = _evaluate(e, arb_series([x, 1], prec=DEGREE + 2), {})
    except (ValueError, ZeroDivisionError):
        return [arb.nan()] * (DEGREE + 2)
    return [series[n] if n < series.prec else arb.nan() for n in range(DEGREE + 2)]


def is_analytic(e: Term, low: Fraction, high: Fraction) -> bool:
    with ctx.workprec(PRECISIONS[-1]):
        return all(c.is_finite() for c in _series(e, ball(low).union(ball(high))))


def _model_is_positive(e: Term, low: Fraction, high: Fraction, bits: int) -> bool:
    with ctx.workprec(bits):
        middle, radius = ball((low + high) / 2), ball((high - low) / 2)
        *coefficients, _ = _series(e, middle)
        coefficients.append(_series(e, ball(low).union(ball(high)))[-1])
        rest = sum(abs(c) * radius**n for n, c in enumerate(coefficients) if n)
        return bool(coefficients[0] > rest * 1.25)


@dataclass(frozen=True)
class Bisection:
    """What it took to see that a term is positive on an interval."""

    bits: int
    depth: int
    models: int
    succeeded: bool


def bisect(e: Term, low: Fraction, high: Fraction, budget: int) -> Bisection:
    """Bisect as the tactic `interval` will, with Taylor models that are no tighter than its own."""
    bits, deepest, models = PRECISIONS[0], 0, 0
    waiting = [(low, high, 0)]
    while waiting and models < budget:
        a, b, depth = waiting.pop()
        middle = (a + b) / 2
        needed = [bits_at(e, u) for u in ((a, middle, b) if depth == 0 else (middle,))]
        if None in needed:
            return Bisection(bits, deepest, models + 1, False)
        bits = max(bits, *filter(None, needed), depth + 30)
        deepest, models = max(deepest, depth), models + 1
        if not _model_is_positive(e, a, b, bits):
            waiting += [(middle, b, depth + 1), (a, middle, depth + 1)]
    return Bisection(bits, deepest, models, not waiting)
