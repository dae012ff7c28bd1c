"""L1, L2 and the iteration bound against ξ, or against the parameter of a family."""

import textwrap
from fractions import Fraction
from itertools import groupby

from aetcheck.commands.explore.family import FamilyResult
from aetcheck.commands.explore.result import ExploreResult
from aetcheck.core.exact import exact_text
from aetcheck.core.limits import MAX_XI_WIDTH
from aetcheck.core.status import Verdict
from aetcheck.exploration.findings import Range
from aetcheck.render.plots import style

_FROM_LEFT_TO_RIGHT = Verdict.NOT_MEMBER, Verdict.UNDECIDED, Verdict.MEMBER
_SHADES = {
    Verdict.NOT_MEMBER: {**style.FORBIDDEN, "label": "not a member (proved)"},
    Verdict.UNDECIDED: {"color": style.GREY, "alpha": 0.5, "label": "undecided"},
}


def _ranges(result: ExploreResult | FamilyResult) -> list[Range]:
    if isinstance(result, FamilyResult):
        return list(result.ranges)
    zero, one, m = Fraction(0), Fraction(1), result.xi_min
    lower, upper = (m.lower, one if m.upper is None else m.upper) if m else (one, one)
    parts = map(Range, (zero, lower, upper), (lower, upper, one), _FROM_LEFT_TO_RIGHT)
    return [part for part in parts if part.upper - part.lower > MAX_XI_WIDTH]


def figure_of(result: ExploreResult | FamilyResult) -> style.Figure:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 7), layout="constrained")
    panels = figure.subplots(3, 1, sharex=True)
    ranges, best = _ranges(result), result.best
    name = result.parameter if isinstance(result, FamilyResult) else "ξ"
    # A line must not bridge a range of non-members.
    breaks = [r.lower for r in ranges if r.verdict == Verdict.NOT_MEMBER]
    runs = [list(run) for _, run in groupby(result.constants, lambda s: sum(b < s.value for b in breaks))]
    for axes, key, label in zip(panels, ("L1", "L2", "bound"), ("L1", "L2", "B"), strict=True):
        heights = [float(min(getattr(s, key), 10**300)) for s in result.constants]
        for run in runs:
            axes.plot(
                [float(s.value) for s in run],
                [heights[result.constants.index(s)] for s in run],
                ".-",
                color=style.BLUE,
            )
        if heights and max(heights) > 30 * min(heights) > 0:
            axes.set_yscale("log")
        for r in ranges:
            if r.verdict in _SHADES:
                axes.axvspan(float(r.lower), float(r.upper), **_SHADES[r.verdict])
        if best:
            axes.axvline(
                float(best.value),
                color=style.GREEN,
                linestyle="--",
                label=f"best found: {name} = {exact_text(best.value)}",
            )
        axes.set_ylabel(label)
    panels[-1].set_ylabel("B: iterations ≈ B·√r·log(μ⁰r/ε)", fontsize="small")
    panels[-1].set(xlabel=name, xlim=(float(ranges[0].lower), float(ranges[-1].upper)))
    handles, labels = panels[0].get_legend_handles_labels()
    if legend := dict(zip(labels, handles, strict=True)):
        figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle(textwrap.shorten(result._title, 90, placeholder=" …"), parse_math=False)
    return figure
