"""Directions of the literature. They only give a name to a user's own; no result depends on them."""

import csv
from dataclasses import dataclass
from importlib.resources import files

from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import FORMS

UNCHECKED = "The attributions have not been checked against the sources."


@dataclass(frozen=True)
class Entry:
    direction: Direction
    name: str
    source: str


def catalogue() -> list[Entry]:
    lines = files(__package__).joinpath("catalogue.tsv").read_text("utf-8").splitlines()
    rows = csv.DictReader(lines, delimiter="\t")
    return [Entry(Direction.of(r["formula"], FORMS[r["form"]]), r["name"], r["source"]) for r in rows]
