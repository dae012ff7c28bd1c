"""Plots and formulas as SVG images. Their letters are outlines, so they look the same on every machine."""

import re
from base64 import b64encode
from collections.abc import Callable
from contextlib import AbstractContextManager
from html import escape
from io import BytesIO
from typing import Any

from aetcheck.render.plots.style import SIZE, Axes

_FORMULA_POINTS = 14
# On a narrow screen a formula shrinks to this share of its width, and then scrolls.
_SMALLEST = 0.68


def data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{b64encode(content).decode()}"


def _settings(**more: str) -> AbstractContextManager[None]:
    """matplotlib's defaults, whatever the user's are. The fixed salt makes equal reports equal files."""
    from matplotlib import style

    return style.context(["default", {"svg.hashsalt": "aetcheck", **more}])


def _svg(figure: Any, **options: Any) -> bytes:
    buffer = BytesIO()
    figure.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")), **options
    )
    return buffer.getvalue()


def plot(draw: Callable[[Axes], object], description: str) -> str:
    from matplotlib.figure import Figure

    with _settings():
        figure = Figure(SIZE, layout="constrained")
        draw(figure.add_subplot())
        return f'<img src="{data_url("image/svg+xml", _svg(figure))}" alt="{escape(description)}">'


def formula(latex: str) -> str:
    """The typeset formula, with its LaTeX as the alternative text; or the LaTeX alone if it cannot be set."""
    from matplotlib.figure import Figure

    with _settings(**{"mathtext.fontset": "cm"}):
        figure = Figure()
        text = figure.text(0, 0, f"${_for_mathtext(latex)}$", fontsize=_FORMULA_POINTS)
        try:
            svg = _svg(figure, bbox_inches="tight", pad_inches=0.04, transparent=True)
        except (ValueError, RecursionError):
            return f"<pre>{escape(latex)}</pre>"
        least = _SMALLEST * text.get_window_extent().width * 72 / figure.dpi
    image = (
        f'<img src="{data_url("image/svg+xml", svg)}" alt="{escape(latex)}" style="min-width:{least:.0f}pt">'
    )
    return f'<div class="formula">{image}</div>'


def _for_mathtext(latex: str) -> str:
    r"""mathtext has no \displaystyle, so the outermost fractions are enlarged. It breaks no lines."""
    latex = re.sub(r"\\(allowbreak|mathbin|big[lr]?)\b", "", latex)

    def enlarged(match: re.Match[str]) -> str:
        before = latex[: match.start()]
        return r"\dfrac" if before.count("{") == before.count("}") else match[0]

    return re.sub(r"\\frac", enlarged, latex)
