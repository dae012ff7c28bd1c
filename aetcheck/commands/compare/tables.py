"""A comparison as a file: CSV, LaTeX, JSON, or a plot."""

import csv
import io
import json
import re
from pathlib import Path
from typing import Any

from aetcheck.commands.compare import figures
from aetcheck.commands.compare.latex import as_latex
from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.compare.wide import MEASURES, TableCell
from aetcheck.core.exact import short
from aetcheck.core.files import FilePath
from aetcheck.core.outputs import write_text
from aetcheck.core.threads import locked
from aetcheck.render.plots.style import write_figure

FORMAT = 1
_TEXT_COLUMNS = ("problem", "phi", "note", "name", "theta", "proposed_tau", "proposed_theta")


def as_csv(result: CompareResult) -> str:
    if result.wide:
        averaged = any(row.series for row in result.rows)
        rows = [_wide_row(line, averaged) for line in result.cells]
    else:
        rows = [{k: v for k, v in row.to_json().items() if k != "gaps"} for row in result.rows]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, rows[0]))
    writer.writerows([_inert(v) if key in _TEXT_COLUMNS else v for key, v in row.items()] for row in rows)
    return text.getvalue()


def _inert(text: str | None) -> str | None:
    """A spreadsheet would run a text such as -1/t as a formula of its own."""
    return f"'{text}" if text and re.match(r"\s*[-+=@]", text) else text


def _wide_row(line: list[TableCell], averaged: bool) -> dict[str, Any]:
    row: dict[str, Any] = {"problem": line[0].problem, "theta": line[0].theta}
    for cell in line:
        numbers = {measure: cell.mean(measure) for measure in MEASURES}
        spreads = {f"{measure} spread": cell.spread(measure) for measure in MEASURES if averaged}
        for key, value in {**numbers, **spreads, "failures": cell.failures}.items():
            row[f"{cell.direction} {key}"] = None if value is None else short(value, 12)
    return row | {"unchecked": sum(cell.unchecked for cell in line)}


def _as_json(result: CompareResult) -> str:
    return json.dumps({"format": FORMAT, **result.to_json()}, indent=1) + "\n"


TEXTS = {".csv": as_csv, ".tex": as_latex, ".json": _as_json}


@locked
def write_comparison(result: CompareResult, path: FilePath) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in TEXTS:
        write_text(path, TEXTS[suffix](result))
    else:
        write_figure(figures.profiles(result), path, dpi=200)


@locked
def write_gaps(result: CompareResult, path: FilePath) -> None:
    write_figure(figures.gaps(result), path, dpi=200)
