"""Blocks as plain text. Long lines wrap, and no number is ever cut."""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from typing import Any, TextIO

from aetcheck.core.files import legible
from aetcheck.render.blocks import Block, Fields, Heading, Table

_ASCII = {
    **dict(zip("−–—·×∘’‘“”′⟨⟩⁺", "---**o''\"\"'<>+", strict=True)),
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "∞": "inf", "√": "sqrt ", "…": "..."},
    **{"²": "^2", "³": "^3", "⁰": "0", "″": "''", "‴": "'''", "±": "+-", "≻": ">", "⪰": ">=", "∈": "in"},
    **{"λ": "lambda", "‖": "||", "⁻": "^-", "½": "1/2", "ᵀ": "^T", "∫": "int", "∑": "sum", "∼": "~"},
    **{"⌈": "ceil(", "⌉": ")"},
}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def as_text(blocks: Iterable[Block], width: int = 80) -> str:
    lines: list[str] = []
    for block in (with_text(block, visible) for block in blocks):
        if isinstance(block, Heading):
            lines += [*([""] if lines else []), *_wrap(block.text, width, "", "")]
        elif isinstance(block, Fields):
            pad = max((len(label) for label, _ in block.rows), default=0)
            for label, value in block.rows:
                lines += _wrap(value, width, f"  {label:<{pad}}  ", " " * (pad + 4))
        elif isinstance(block, Table):
            lines += _table(block, width)
        else:
            lines += _wrap(block.text, width, "  ", "  ")
    return "\n".join(lines)


def _wrap(text: str, width: int, first: str, rest: str) -> list[str]:
    wrapper = textwrap.TextWrapper(width, first, rest, break_long_words=False, break_on_hyphens=False)
    return wrapper.wrap(text) or [first.rstrip()]


def _table(table: Table, width: int) -> list[str]:
    rows = [table.header, *table.rows]
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    # A table that is too wide gives up room in its widest column of words.
    words = [i for i, side in enumerate(table.align) if side == "l"]
    if words and (excess := sum(widths) + 2 * len(widths) - width) > 0:
        widest = max(words, key=widths.__getitem__)
        longest = max((len(word) for row in rows for word in row[widest].split()), default=1)
        widths[widest] = max(widths[widest] - excess, longest, min(widths[widest], 16))
    return [line for row in rows for line in _row(row, widths, table.align)]


def _row(row: Sequence[str], widths: Sequence[int], align: str) -> Iterable[str]:
    cells = [_wrap(cell, size, "", "") for cell, size in zip(row, widths, strict=True)]
    for i in range(max(map(len, cells))):
        parts = (
            (str.ljust if side == "l" else str.rjust)(cell[i] if i < len(cell) else "", size)
            for cell, size, side in zip(cells, widths, align, strict=True)
        )
        yield ("  " + "  ".join(parts)).rstrip()


def in_ascii(text: str) -> str:
    """The text for a terminal that has no Greek letters: φ′ ≥ 0 becomes phi' >= 0."""
    return "".join(c if c.isascii() else _ASCII.get(c) or _spelled(c) for c in text)


def printable(text: str, stream: TextIO) -> str:
    """The text, in ASCII if the stream cannot take more."""
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return in_ascii(text)
    return text


def visible(text: str) -> str:
    """With control characters spelt out, so that a name in a file cannot steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], legible(text))


def with_text(block: Block, change: Callable[[str], str]) -> Block:
    def changed(part: Any) -> Any:
        return change(part) if isinstance(part, str) else [changed(item) for item in part]

    return type(block)(*(changed(getattr(block, field.name)) for field in fields(block)))


def _spelled(character: str) -> str:
    if unicodedata.combining(character):
        return "bar" if character == "\u0304" else ""
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower() if "SMALL" in name else name.split()[-1].title()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
