"""The blocks that a result is shown as. All their text is plain text, escaped by whoever prints it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Fields:
    """Labels with their values, one pair to a line."""

    rows: Sequence[tuple[str, str]]


class Strong(str):
    """A cell of a table that is bold, where there is such a thing."""


@dataclass(frozen=True)
class Table:
    """`align` has one letter for each column: l for left, r for right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str


@dataclass(frozen=True)
class Formula:
    """LaTeX, for Jupyter."""

    text: str


Block = Heading | Paragraph | Fields | Table | Formula
