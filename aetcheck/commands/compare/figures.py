"""The plots of a comparison: the performance profiles, and the gap against the iteration."""

import math
from fractions import Fraction
from itertools import cycle, takewhile
from typing import Any

from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.compare.rows import Contender, Outcome
from aetcheck.commands.compare.wide import MEASURES, TableCell
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_PANELS
from aetcheck.render.plots import style
from aetcheck.render.plots.style import Axes, Figure
from aetcheck.render.terminal import visible

_LINE_STYLES = ("-", "--", "-.", ":")
_COLOURS = (style.BLUE, style.VERMILION, style.GREEN, style.PURPLE, style.ORANGE, style.SKY)
_MARKERS = "os^Dv"
_CURVE: dict[str, Any] = {"linewidth": 1.4, "markersize": 4, "markevery": 0.12}
_COLUMNS = 3
_MOST_RISE = 4  # decades above its start, at which the curve of a failed run is cut
GAP_LABEL = "gap ⟨x, s⟩"


def _literal(text: str) -> str:
    """matplotlib would read $…$ as mathematics, and leave a leading _ out of the legend."""
    return " " * text.startswith("_") + visible(text).replace("$", r"\$")


def _label(direction: Contender) -> str:
    function = direction.function
    text = f"{function}{', new type' * bool(function.form.remark)}, ξ = {short(direction.xi)}"
    return _literal(direction.name or text)


def _legend_below(figure: Figure, columns: int) -> None:
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=columns, frameon=False, fontsize=9)


def profiles(result: CompareResult) -> Figure:
    """The profiles of iterations and of seconds, side by side."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, measure in zip(figure.subplots(1, 2, sharey=True), MEASURES, strict=True):
        profile = result.profile(measure)
        end = 1.1 * max(float(steps[-1][0]) for steps in profile.values())
        for (direction, steps), dashes, colour in zip(profile.items(), cycle(_LINE_STYLES), cycle(_COLOURS)):
            factors, shares = ([float(value) for value in column] for column in zip(*steps, strict=True))
            x, y = [*factors, end], [*shares, shares[-1]]
            axes.step(x, y, dashes, color=colour, where="post", label=_label(direction))
        axes.set(xlim=(1, end), ylim=(-0.02, 1.02), xlabel=f"factor of the fewest {measure}")
        if end > 10:
            axes.set_xscale("log")
    figure.axes[0].set_ylabel("share of the problems solved")
    _legend_below(figure, _COLUMNS)
    return figure


def draw_gaps(line: list[TableCell], ax: Axes, eps: Fraction | None) -> None:
    """One curve for each direction, on the first instance. The logarithms are drawn, as doubles end early."""
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    for cell, colour, dashes, marker in zip(line, cycle(_COLOURS), cycle(_LINE_STYLES), cycle(_MARKERS)):
        gaps = _curve(outcome := cell.outcomes[0])
        label = _label(cell.direction)
        ax.plot(list(gaps), list(gaps.values()), marker + dashes, color=colour, label=label, **_CURVE)
        if gaps and not outcome.is_solved:
            ax.plot([max(gaps)], [gaps[max(gaps)]], **style.WITNESS)[0].set_color(colour)
    if not any(cell.outcomes[0].gaps for cell in line):
        is_old = any(cell.outcomes[0].iterations for cell in line)
        text = "no gaps were recorded" + ";\nrun again with no journal" * is_old
        ax.text(0.5, 0.5, text, ha="center", transform=ax.transAxes)
        ax.set_axis_off()
    if eps:
        ax.axhline(_log10(eps), color=style.GREY, linewidth=0.8)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{power + 0.0:g}}}$"))
    title = line[0].problem + ", first instance" * (len(line[0].outcomes) > 1)
    ax.set_title(_literal(title + f", θ = {line[0].theta}" * bool(line[0].theta)), fontsize=10)


def _curve(outcome: Outcome) -> dict[int, float]:
    points = [(k, _log10(gap)) for k, gap in outcome.gaps if gap > 0]
    return dict(takewhile(lambda point: outcome.is_solved or point[1] <= points[0][1] + _MOST_RISE, points))


def _log10(value: Fraction) -> float:
    return math.log10(value.numerator) - math.log10(value.denominator)


def gaps(result: CompareResult) -> Figure:
    """A panel for each line of the wide table, above one legend."""
    from matplotlib.figure import Figure

    lines = (every := result.cells)[:MAX_PANELS]
    columns = 2 if len(lines) == 4 else min(len(lines), _COLUMNS)
    rows, legend = math.ceil(len(lines) / columns), math.ceil(len(result.directions) / columns)
    figure = Figure((1.2 + 3.2 * columns, 0.3 + 2.7 * rows + 0.22 * legend), layout="constrained")
    for number, line in enumerate(lines):
        ax = figure.add_subplot(rows, columns, number + 1)
        draw_gaps(line, ax, result.settings[0].eps)
        if own := style.finish(ax, "iteration", GAP_LABEL * (number % columns == 0)).get_legend():
            own.remove()
    _legend_below(figure, columns)
    if len(every) > len(lines):
        figure.suptitle(f"The first {len(lines)} of {len(every)} rows")
    return figure
