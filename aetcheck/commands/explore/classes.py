"""The comparisons of Section 3, in words and as JSON."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.core.status import Truth
from aetcheck.exploration.findings import Inflections
from aetcheck.render.blocks import Block, Fields, Heading, Table
from aetcheck.theorems.kernel.certificate import CLASSES, Claim, answer_text, status_of


def classes_json(claims: Sequence[Claim], found: Inflections | None) -> dict[str, Any]:
    return {
        "inflection_points": found
        and {"above": exact_text(found.start), **json_of(found, "points complete")},
        **{kind: str(status_of(kind, claims)) for kind in CLASSES},
        "conditions": {c.name: json_of(c, "statement status t limit note") for c in claims},
    }


def classes_blocks(claims: Sequence[Claim], inflections: Inflections | None) -> list[Block]:
    answer = partial(answer_text, claims=claims)
    start = inflections.start if inflections and status_of("concave", claims) == Truth.HOLDS else None
    region = f", for t > {exact_text(start)}" if start else ""
    rows = [
        ("inflection points of φ", _inflections_text(inflections)),
        ("concave φ", answer("concave") + region),
        ("eligible ψ", answer("eligible")),
        ("self-regular ψ", answer("self_regular")),
    ]
    if any(c.name == "phi" and c.fails for c in claims):
        del rows[:2]
    table = [[c.name, c.statement, c.finding()] for c in claims]
    blocks: list[Block] = [Heading("Neighbouring classes"), Fields(rows)]
    if table:
        blocks += [Heading("Their conditions"), Table(["name", "condition", "proved"], table, "lll")]
    return blocks


def _inflections_text(found: Inflections | None) -> str:
    if not found or not (found.points or found.complete):
        return "undecided"
    region = f"for t > {exact_text(found.start)}"
    if not found.points:
        return f"none {region}"
    listed = ", ".join(f"t = {p.exact}" if p.exact else f"t ≈ {short(p.lower, 10)}" for p in found.points)
    return f"{listed}, and {f'no other {region}' if found.complete else 'perhaps others'}"
