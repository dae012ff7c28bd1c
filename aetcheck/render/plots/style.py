"""What all plots share. No two curves differ by colour alone, so each plot can be printed in grey."""

import io
import math
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath
from aetcheck.core.outputs import write_bytes

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
else:
    Axes = Figure = Any

# The palette of Okabe and Ito, without its yellow.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY = "#222222", "#777777"

SIZE = (4.8, 3.7)  # inches

CURVE: dict[str, Any] = {"color": BLUE, "linewidth": 1.8}
BOUND: dict[str, Any] = {"color": INK, "linewidth": 1.2, "linestyle": "--"}
OTHER_BOUND: dict[str, Any] = {**BOUND, "linestyle": "-."}
GIVEN: dict[str, Any] = {"color": PURPLE, "linewidth": 1.6, "linestyle": ":"}
ALLOWED: dict[str, Any] = {"color": SKY, "alpha": 0.13, "linewidth": 0}
FORBIDDEN: dict[str, Any] = {"facecolor": "none", "edgecolor": VERMILION, "alpha": 0.45, "hatch": "///"}
_MARK: dict[str, Any] = {"linestyle": "none", "markeredgecolor": INK, "clip_on": False, "zorder": 5}
EXTREMUM: dict[str, Any] = {**_MARK, "marker": "o", "markersize": 7, "color": ORANGE}
WITNESS: dict[str, Any] = {**_MARK, "marker": "X", "markersize": 10, "color": VERMILION}


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError:
        raise InputError(
            "plots and reports need matplotlib, which is not installed. "
            'In the folder of aetcheck, run: pip install ".[plot]"'
        ) from None


def axes(ax: Axes | None) -> Axes:
    """`ax`, or the axes of a new pyplot figure."""
    if ax is not None:
        return ax
    require_matplotlib()
    from matplotlib import pyplot

    return pyplot.subplots(figsize=SIZE, layout="constrained")[1]


def new_axes() -> Axes:
    """For a file. pyplot is not told of the figure, so no window opens."""
    from matplotlib.figure import Figure

    return Figure(SIZE, layout="constrained").subplots()


def finish(ax: Axes, x_label: str, y_label: str, columns: int = 2) -> Axes:
    """Label the axes, and put the legend below them, where it hides no data."""
    from matplotlib.transforms import ScaledTranslation

    ax.set(xlabel=x_label, ylabel=y_label)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color=GREY, alpha=0.18, linewidth=0.6)
    if ax.get_legend_handles_labels()[0]:
        below = ax.transAxes + ScaledTranslation(0, -0.45, ax.figure.dpi_scale_trans)
        ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=columns,
            frameon=False,
            fontsize=9,
            columnspacing=1.1,
            handletextpad=0.5,
        )
    return ax


def logarithmic(ax: Axes, side: str, low: float, high: float) -> None:
    """A log scale for values from `low` to `high`, with plain numbers at its ticks if they span little."""
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

    ax.set(**{f"{side}scale": "log"})
    axis = ax.xaxis if side == "x" else ax.yaxis
    if high < 10**4 * low and 1e-4 < low < 1e4:
        multiples = (1, 2, 5) if high < 1000 * low else (1,)
        axis.set_major_locator(MaxNLocator(5) if high < 5 * low else LogLocator(subs=multiples))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_locator(NullLocator())


def signed_logarithmic(ax: Axes, values: Sequence[float], linear: float) -> None:
    """A y scale with no kink that is linear up to about ±`linear`, and logarithmic beyond."""
    from matplotlib.ticker import FixedLocator, NullLocator

    first, last = math.floor(math.log10(linear)), math.ceil(math.log10(max(map(abs, values))))
    decades = sum(
        math.log10(max(side * end / linear, 1)) for side, end in ((1, max(values)), (-1, min(values)))
    )
    stride = max(math.ceil(decades / 7), 1)
    powers = [10.0**k for k in range(first + stride * (stride > 1), last + 1, stride)]
    ax.set_yscale("asinh", linear_width=10.0**first)
    ax.yaxis.set_major_locator(FixedLocator([0, *powers, *(-power for power in powers)]))
    ax.yaxis.set_minor_locator(NullLocator())


def check_figure(path: FilePath, others: Sequence[str] = ()) -> None:
    """Refuse, before the work, a figure that could not be drawn. `others` are suffixes that need none."""
    if (suffix := Path(path).suffix.lower()) not in (allowed := (*others, ".pdf", ".png", ".svg")):
        raise InputError(f"{path}: the name must end in one of {', '.join(allowed)}")
    if suffix not in others:
        require_matplotlib()


def write_figure(figure: Any, path: FilePath, dpi: int) -> None:
    figure.savefig(image := io.BytesIO(), format=Path(path).suffix[1:].lower(), dpi=dpi)
    write_bytes(path, image.getvalue())
