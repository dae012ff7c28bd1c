"""A comparison as a file: CSV, LaTeX, JSON, or a plot of the performance profiles."""

import csv
import io
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from aetcheck.commands.compare.result import MEASURES, CompareResult, Contender
from aetcheck.core.exact import exact_text
from aetcheck.core.files import FilePath
from aetcheck.core.outputs import write_text
from aetcheck.core.threads import locked
from aetcheck.render.latex import formula, point
from aetcheck.render.plots.style import write_figure
from aetcheck.render.terminal import in_ascii

FORMAT = 1
_LINE_STYLES = ("-", "--", "-.", ":")


def as_csv(result: CompareResult) -> str:
    rows = [row.to_json() for row in result.rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        # A spreadsheet would run a text such as -1/t as a formula of its own.
        risky = (key for key in ("problem", "phi", "note") if re.match(r"\s*[-+=@]", row[key] or ""))
        writer.writerow(row | {key: f"'{row[key]}" for key in risky})
    return text.getvalue()


def as_latex(result: CompareResult) -> str:
    """Two tables for `\\input`, which need the packages booktabs and longtable."""
    cases, profile = result.case_table(), result.profile_table()
    legend = "; ".join(f"({i}) {_direction(d)}" for i, d in enumerate(result.directions, 1))
    rows = [
        (_escaped(name), i, _escaped(status), *rest, _power(residual))
        for name, i, status, *rest, residual in cases.rows
    ]
    return (
        "% Written by aetcheck compare. Needs \\usepackage{booktabs,longtable}.\n"
        + _longtable(
            f"Problems solved to {result.digits} digits with {result.steps} steps. Directions: {legend}.",
            cases.align,
            [cases.header, *rows],
        )
        + _longtable(
            "Performance profile: the number of problems solved within a factor of the fewest iterations.",
            profile.align,
            [profile.header, *profile.rows],
        )
    )


def _longtable(caption: str, align: str, rows: Sequence[Sequence[str]]) -> str:
    # The empty group keeps a leading [ or * from being read as an argument of the line before.
    header, *body = ("{}" * row[0].startswith(("[", "*")) + " & ".join(row) + r" \\" for row in rows)
    head = [r"\toprule", header, r"\midrule"]
    lines = [rf"\begin{{longtable}}{{{align}}}", rf"\caption{{{caption}}} \\", *head, r"\endfirsthead"]
    return "\n".join([*lines, *head, r"\endhead", *body, r"\bottomrule", r"\end{longtable}", ""])


def _direction(direction: Contender) -> str:
    name = direction.function.form.latex
    return rf"${name}(t) = {formula(direction.function.written)}$, $\xi = {point(direction.xi)}$"


def _escaped(text: str) -> str:
    return re.sub(r"[^\w .,:;()/+=*\[\]-]|_", lambda m: rf"\texttt{{\symbol{{{ord(m[0])}}}}}", in_ascii(text))


def _power(number: str) -> str:
    return re.sub(r"(.+)e(.+)", r"$\1 \\cdot 10^{\2}$", number)


def as_figure(result: CompareResult) -> Any:
    """The profiles of iterations and of seconds, side by side in a matplotlib figure."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, measure in zip(figure.subplots(1, 2, sharey=True), MEASURES, strict=True):
        profile = result.profile(measure)
        end = 1.1 * max(float(steps[-1][0]) for steps in profile.values())
        for i, (direction, steps) in enumerate(profile.items()):
            factors, shares = ([float(value) for value in column] for column in zip(*steps, strict=True))
            style = _LINE_STYLES[i % len(_LINE_STYLES)]
            label = f"{direction.function.text}, ξ = {exact_text(direction.xi)}"
            axes.step([*factors, end], [*shares, shares[-1]], style, where="post", label=label)
        axes.set(xlim=(1, end), ylim=(-0.02, 1.02), xlabel=f"factor of the fewest {measure}")
        if end > 10:
            axes.set_xscale("log")
    figure.axes[0].set_ylabel("share of the problems solved")
    figure.axes[0].legend(loc="lower right")
    return figure


def _as_json(result: CompareResult) -> str:
    return json.dumps({"format": FORMAT, **result.to_json()}, indent=1) + "\n"


TEXTS = {".csv": as_csv, ".tex": as_latex, ".json": _as_json}


@locked
def write_comparison(result: CompareResult, path: FilePath) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in TEXTS:
        write_text(path, TEXTS[suffix](result))
    else:
        write_figure(as_figure(result), path, dpi=200)
