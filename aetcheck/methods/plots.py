"""Plots of iterations. Everything here is observed, and proves nothing."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

from aetcheck.methods.lemmas.monitor import Observation
from aetcheck.methods.method import Invariant
from aetcheck.methods.step import Step
from aetcheck.render.plots import style
from aetcheck.render.plots.samples import as_float
from aetcheck.render.plots.style import Axes

# A ratio below this says only that the lemma is far from tight.
_LEAST_RATIO = 1e-7
_COLOURS = (style.BLUE, style.VERMILION, style.GREEN, style.ORANGE, style.PURPLE, style.SKY, style.GREY)
_MARKERS = "osD^v<>Pp*hXd"


class Moment(NamedTuple):
    """One iteration: δ before it and the gap after it, each with its bound, or NaN if there is none."""

    number: int
    delta: float
    tau: float
    gap: float
    gap_bound: float
    ratios: Mapping[str, float]


def moment(step: Step, seen: Sequence[Observation], invariant: Invariant | None) -> Moment:
    tau, excess = (float(invariant.tau), float(invariant.excess)) if invariant else (math.nan, math.nan)
    delta, gap, mu = (as_float(float(x)) for x in (step.before.delta, step.after.gap, step.before.mu))
    found = {o.record.name: as_float(float(o.ratio)) for o in seen if o.ratio is not None}
    return Moment(step.number, delta, tau, gap, mu * (step.before.space.rank + excess), found)


class SidesAt(NamedTuple):
    """The two sides of one conclusion on one step, at the abscissa `x`."""

    x: float
    left: float
    right: float
    violated: bool


def _positive(values: Sequence[float]) -> list[float]:
    """For a log scale, which leaves a gap at each NaN."""
    return [value if 0 < value < math.inf else math.nan for value in values]


def _log_y(ax: Axes, *curves: Sequence[float]) -> None:
    if shown := [value for curve in curves for value in curve if 0 < value < math.inf]:
        style.logarithmic(ax, "y", min(shown), max(shown))


def _by_iteration(ax: Axes, y_label: str, columns: int = 2) -> Axes:
    from matplotlib.ticker import MaxNLocator

    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    return style.finish(ax, "iteration $k$", y_label, columns)


def _against_bound(ax: Axes, k: Sequence[float], curves: Mapping[str, Sequence[float]]) -> None:
    """The first curve is observed, and the second is its bound."""
    _log_y(ax, *curves.values())
    for (label, curve), look in zip(curves.items(), (style.CURVE, style.BOUND), strict=True):
        if any(value > 0 for value in curve):
            ax.plot(k, _positive(curve), label=label, marker="." if len(k) < 30 else "", **look)


def gap(moments: Sequence[Moment], ax: Axes) -> Axes:
    curves = {"gap": [m.gap for m in moments], "its bound": [m.gap_bound for m in moments]}
    _against_bound(ax, [m.number for m in moments], curves)
    return _by_iteration(ax, r"gap $\langle x^k, s^k \rangle$")


def delta(moments: Sequence[Moment], ax: Axes) -> Axes:
    curves = {r"$\delta$ before the step": [m.delta for m in moments], r"$\tau$": [m.tau for m in moments]}
    _against_bound(ax, [m.number for m in moments], curves)
    return _by_iteration(ax, r"proximity $\delta(x, s; \mu)$")


def ratios(moments: Sequence[Moment], names: Sequence[str], ax: Axes) -> Axes:
    k, lowest, highest = [m.number for m in moments], 0.1, 1.0
    spacing = max(len(k) // 6, 1)
    for i, (name, colour, marker) in enumerate(zip(names, cycle(_COLOURS), cycle(_MARKERS))):
        curve = _positive([m.ratios.get(name, math.nan) for m in moments])
        if shown := [value for value in curve if value > 0]:
            lowest, highest = min(lowest, *shown), max(highest, *shown)
            look: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 4.5, "linewidth": 1.1}
            ax.plot(k, curve, label=name, markevery=(i * spacing // len(names), spacing), **look)
    ax.axhline(1, label="limit", **style.BOUND)
    lowest = max(lowest, _LEAST_RATIO)
    style.logarithmic(ax, "y", lowest, highest)
    ax.set_ylim(lowest / 1.5, highest * 1.5)
    return _by_iteration(ax, "left side / right side", columns=5)


def sides(comparisons: Sequence[SidesAt], text: str, by_delta: bool, ax: Axes) -> Axes:
    """`text` is the conclusion. Against δ the steps are not a sequence, so their left sides are dots."""
    x, left, right, violated = zip(*sorted(comparisons), strict=True)
    dots = {"color": style.BLUE, "linestyle": "none", "marker": "o", "markersize": 3.5, "alpha": 0.7}
    ax.plot(x, left, label="left side", **(dots if by_delta else style.CURVE))
    ax.plot(x, right, label="right side", **style.BOUND)
    if wrong := [(a, b) for a, b, bad in zip(x, left, violated, strict=True) if bad]:
        look = {**style.WITNESS, "markersize": 6, "markeredgewidth": 0.5}
        ax.plot(*zip(*wrong, strict=True), label="violated", **look)
    sizes = [abs(value) for value in (*left, *right)]
    if min(*left, *right) > max(sizes) * 1e-14:
        _log_y(ax, left, right)
    elif (least := min(right)) > 0 and max(sizes) > 100 * least:
        # A left side may be 0 or negative, which a log scale would hide.
        style.signed_logarithmic(ax, (*left, *right), least)
    ax.set_title(text, fontsize=10)
    if not by_delta:
        return _by_iteration(ax, "value", columns=3)
    if 0 < 12 * min(x) < max(x):
        style.logarithmic(ax, "x", min(x), max(x))
    return style.finish(ax, r"$\delta$ before the step", "value", columns=3)
