"""Plots of one function. The curves are samples; the bounds and the marks come from its certificate."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from aetcheck.core.exact import short
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.pieces import Point
from aetcheck.render.plots import samples, style
from aetcheck.render.plots.samples import as_float
from aetcheck.render.plots.style import Axes
from aetcheck.theorems.membership.certificate import Bound, Failure
from aetcheck.theorems.membership.decision import Decision

# The t that can be shown. A point beyond them is marked at the edge of the plot.
_NEAREST, _FARTHEST = Fraction(1, 10**45), Fraction(10**45)
# Values that differ by more than this factor get a log scale.
_SPREAD = 40


def _failure(result: Decision, *conditions: str) -> Failure | None:
    return result.failure if result.failure and result.failure.condition in conditions else None


def _places(*claims: Bound | Failure | None) -> list[Fraction]:
    return [c.t for c in claims if c and c.t is not None and _NEAREST < c.t < _FARTHEST]


def _ratio_curve(
    ax: Axes, result: Decision, e: Expr, marks: list[Fraction]
) -> tuple[list[float], list[float]]:
    """Set up a logarithmic t axis that holds the marks, and sample h or g along it."""
    low = (
        max(result.question.xi, _NEAREST)
        if result.question.xi
        else min([Fraction(1, 100), *(t / 10 for t in marks)])
    )
    high = max([Fraction(30), *(4 * t for t in marks)])
    points = [t for t in samples.grid(low, high, marks) if t != 1]
    style.logarithmic(ax, "x", float(low), float(high))
    ax.set_xlim(float(low), float(high))
    return list(map(float, points)), samples.of_f(result.question.direction, e, points)


def _finite(values: Sequence[float]) -> list[float]:
    return [y for y in values if math.isfinite(y)]


def _signed_scale(ax: Axes, values: Sequence[float]) -> None:
    if max(map(abs, _finite(values)), default=0) > _SPREAD:
        style.signed_logarithmic(ax, _finite(values), 1)


def _level(ax: Axes, y: Fraction | int, label: str, look: dict[str, Any]) -> None:
    if math.isfinite(level := as_float(y)):
        ax.axhline(level, label=label, **look)


def _equals(x: Fraction) -> str:
    text = short(x, 5)
    return f"{'=' if Fraction(text) == x else '≈'} {text}"


def _mark(ax: Axes, at: Point, y: float, label: str, look: dict[str, Any], limit: bool = False) -> None:
    """A point of the curve. A limit, or a point off the axis, becomes an arrowhead at that end."""
    low, high = ax.get_xlim()
    if limit or not low <= at <= high:
        look = {**look, "marker": ">" if at >= high else "<", "markersize": 9}
    x = float(min(max(at, low), high))
    if math.isfinite(y):
        ax.plot([x], [y], label=label, **look)
    else:
        ax.plot([x], [0], label=label, transform=ax.get_xaxis_transform(), **look)


def _mark_extremum(ax: Axes, bound: Bound, y: Fraction, name: str) -> None:
    if bound.t is not None:
        _mark(ax, bound.t, as_float(y), f"{name} near $t$ = {short(bound.t, 5)}", style.EXTREMUM)
    elif bound.limit is not None:
        _mark(ax, bound.limit, as_float(y), f"approached as {_limit_text(bound.limit)}", style.EXTREMUM, True)


def _limit_text(at: Point) -> str:
    return f"$t$ → {'∞' if at == math.inf else short(at, 5)}"


def _mark_failure(ax: Axes, result: Decision, failure: Failure, e: Expr, curve: list[float]) -> None:
    if failure.t is not None:
        (y,) = samples.of_f(result.question.direction, e, [failure.t])
        _mark(ax, failure.t, y, f"fails at $t$ {_equals(failure.t)}", style.WITNESS)
        return
    at = failure.limit or 0
    y = (_finite(curve) or [math.nan])[-1 if at == math.inf else 0]
    _mark(ax, at, y, f"fails as {_limit_text(at)}", style.WITNESS, limit=at in (result.question.xi, math.inf))


def h(result: Decision, ax: Axes) -> Axes:
    f, failure = result.question.direction.p, _failure(result, "AETa")
    L1 = result.bounds.get("L1")
    e = ((f / (2 * (1 - T**2))) ** 2) ** Fraction(1, 2)
    t, y = _ratio_curve(ax, result, e, _places(L1, failure))
    ax.plot(t, y, label="$h(t)$", **style.CURVE)
    positive = [value for value in y if value > 0]
    if positive and max(positive) > _SPREAD / 2:
        style.logarithmic(ax, "y", min(positive), max(positive))
    if L1:
        _level(ax, L1.upper, f"$L_1$ = {short(L1.upper, 5, 'up')}, proved", style.BOUND)
        _mark_extremum(ax, L1, L1.lower, "largest")
    if "L1" in result.question.given:
        _level(
            ax, result.question.given["L1"], f"your $L_1$ {_equals(result.question.given['L1'])}", style.GIVEN
        )
    if failure:
        _mark_failure(ax, result, failure, e, y)
    if ax.get_yscale() == "linear":
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    if L1:
        _shade(ax, ax.get_ylim()[0], as_float(L1.upper))
    return style.finish(ax, "$t$", r"$h = |f|\,/\,(2\,|1 - t^2|)$")


def g(result: Decision, ax: Axes) -> Axes:
    f, failure = result.question.direction.p, _failure(result, "AETb-lower", "AETb-upper")
    bound = result.bounds.get("L2")
    e = 4 * (1 - T**2 - T * f) / f**2
    t, y = _ratio_curve(ax, result, e, _places(bound, failure))
    ax.plot(t, y, label="$g(t)$", **style.CURVE)
    _signed_scale(ax, y)
    _level(ax, 1, "upper bound 1" + ", proved" * bool(bound), style.OTHER_BOUND)
    if bound:
        L2 = bound.upper
        label = f"$-L_2$ = −{short(L2, 5, 'up')}" if L2 else "lower bound 0"
        _level(ax, -L2, f"{label}, proved", style.BOUND)
        if bound.lower:
            _mark_extremum(ax, bound, -bound.lower, "least")
    if "L2" in result.question.given:
        _level(
            ax,
            -result.question.given["L2"],
            f"your $L_2$ {_equals(result.question.given['L2'])}",
            style.GIVEN,
        )
    if failure:
        _mark_failure(ax, result, failure, e, y)
    ax.margins(y=0.08)
    if bound:
        _shade(ax, -as_float(bound.upper), 1)
    elif failure and failure.condition == "AETb-upper":
        _shade(ax, 1, ax.get_ylim()[1], {**style.FORBIDDEN, "linewidth": 0, "label": "not allowed"})
    return style.finish(ax, "$t$", r"$g = 4\,(1 - t^2 - t f)\,/\,f^2$")


def _shade(ax: Axes, low: float, high: float, look: dict[str, Any] = style.ALLOWED) -> None:
    if low < high:
        ax.set_ylim(ax.get_ylim())
        ax.axhspan(low, high, **look)


def _linear_grid(ax: Axes, low: Fraction, high: Fraction, marks: Sequence[Fraction] = ()) -> list[Fraction]:
    ax.set_xlim(float(low), float(high))
    return samples.grid(low, high, marks, log=False)


def phi(result: Decision, ax: Axes) -> Axes:
    tree, failure, low = (
        result.question.direction.tree,
        _failure(result, "domain", "increasing"),
        result.question.xi**2,
    )
    marks = [t**2 for t in _places(failure)]
    # A defect near ξ² would be a speck on the usual range.
    high = max(4 * marks[0] - 3 * low, low + Fraction(1, 1000)) if marks else Fraction(3)
    points = _linear_grid(ax, low, high, marks)
    t, y = list(map(float, points)), samples.values(tree, points)
    ax.plot(t, y, label=r"$\varphi(t)$" if failure else None, **style.CURVE)
    if failure and failure.t is not None:
        bad = [not slope > 0 for slope in samples.values(derivative(tree), points, tree)]
        look = {**style.FORBIDDEN, "linewidth": 0, "transform": ax.get_xaxis_transform()}
        ax.fill_between(
            t, 0, 1, where=bad, label=r"no $\varphi' > 0$ (sampled)" if any(bad) else None, **look
        )
        at = failure.t**2
        _mark(
            ax,
            at,
            samples.values(tree, [at])[0],
            f"fails at the square of {short(failure.t, 5)}",
            style.WITNESS,
        )
    return style.finish(ax, "$t$", r"$\varphi(t)$")


def f(result: Decision, ax: Axes) -> Axes:
    direction, points = result.question.direction, _linear_grid(ax, result.question.xi, Fraction(3))
    t = list(map(float, points))
    y = samples.pole_free(direction, points, samples.of_f(direction, direction.p, points))
    ax.plot(t, y, label="$f(t)$", **style.CURVE)
    ax.plot(t, [2 * (1 - x) for x in t], label="$2(1 - t)$, the least $f$ allowed", **style.BOUND)
    _signed_scale(ax, y)
    return style.finish(ax, "$t$", "$f(t)$")


def psi(result: Decision, ax: Axes) -> Axes:
    direction = result.question.direction
    failure = _failure(result, "domain", "increasing") if direction.psi else None
    marks = _places(failure)
    points = sorted(
        {
            *_linear_grid(ax, result.question.xi, max([Fraction(3), *(2 * t for t in marks)]), marks),
            Fraction(1),
        }
    )
    y = samples.kernel_values(direction, points)
    ax.plot(list(map(float, points)), y, label=r"$\psi(t)$" if failure else None, **style.CURVE)
    _signed_scale(ax, y)
    if failure and failure.t is not None:
        (height,) = samples.values(direction.tree, [failure.t])
        _mark(ax, failure.t, height, f"fails at $t$ {_equals(failure.t)}", style.WITNESS)
    return style.finish(ax, "$t$", r"$\psi(t)$")
