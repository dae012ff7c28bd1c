"""Blocks as HTML, for Jupyter and for reports."""

from collections.abc import Iterable, Sequence
from html import escape

from aetcheck.render.blocks import Block, Fields, Formula, Heading, Strong, Table


def as_html(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"<h4>{escape(block.text)}</h4>")
        elif isinstance(block, Fields):
            rows = (_cells("th", [label], "l") + _cells("td", [value], "l") for label, value in block.rows)
            parts.append(_table(rows))
        elif isinstance(block, Table):
            body = (_cells("td", row, block.align) for row in block.rows)
            parts.append(_table([_cells("th", block.header, block.align), *body]))
        elif isinstance(block, Formula):
            parts.append(f"<p>$\\displaystyle {escape(block.text)}$</p>")
        else:
            parts.append(f"<p>{escape(block.text)}</p>")
    return "\n".join(parts)


def _cells(tag: str, row: Sequence[str], align: str) -> str:
    return "".join(
        f'<{tag} style="text-align:{"left" if side == "l" else "right"}">{_content(cell)}</{tag}>'
        for cell, side in zip(row, align, strict=True)
    )


def _content(cell: str) -> str:
    return f"<b>{escape(cell)}</b>" if isinstance(cell, Strong) else escape(cell)


def _table(rows: Iterable[str]) -> str:
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
