"""The comparisons of Section 3, in words and as JSON."""

from collections.abc import Sequence
from typing import Any

from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.core.status import Truth
from aetcheck.exploration.findings import Claim, Inflections
from aetcheck.render.blocks import Block, Fields, Heading, Table
from aetcheck.theorems.membership.claims import point_text

# The conditions that make up each class.
CLASSES = {
    "concave": ("concave",),
    "eligible": ("domain", "convex", "barrier", "E1", "E2", "E3", "E4"),
    "self_regular": ("domain", "SR1", "SR2"),
}
_ANSWERS = {Truth.HOLDS: "yes", Truth.FAILS: "no", Truth.UNDECIDED: "undecided"}
_LONGEST_PSI = 400


def status_of(kind: str, claims: Sequence[Claim]) -> Truth:
    found = [claim for claim in claims if claim.name in CLASSES[kind]]
    if any(claim.fails for claim in found):
        return Truth.FAILS
    return Truth.HOLDS if sum(claim.holds for claim in found) == len(CLASSES[kind]) else Truth.UNDECIDED


def classes_json(claims: Sequence[Claim], found: Inflections | None) -> dict[str, Any]:
    return {
        "inflection_points": found
        and {"above": exact_text(found.start), **json_of(found, "points complete")},
        **{kind: str(status_of(kind, claims)) for kind in CLASSES},
        "conditions": {c.name: json_of(c, "statement status t limit note") for c in claims},
    }


def classes_blocks(claims: Sequence[Claim], inflections: Inflections | None, psi: str | None) -> list[Block]:
    def answer(kind: str) -> str:
        failed = [c.name for c in claims if c.name in CLASSES[kind] and c.fails]
        listed = f"; it fails {', '.join(failed)}" if failed and kind != "concave" else ""
        return _ANSWERS[status_of(kind, claims)] + listed

    start = inflections.start if inflections and status_of("concave", claims) == Truth.HOLDS else None
    region = f", for t > {exact_text(start)}" if start else ""
    rows = [
        (
            "kernel ψ",
            "no closed form was found" if not psi else psi if len(psi) < _LONGEST_PSI else "see --json",
        ),
        ("inflection points of φ", _inflections_text(inflections)),
        ("concave φ", answer("concave") + region),
        ("eligible ψ", answer("eligible")),
        ("self-regular ψ", answer("self_regular")),
    ]
    if any(c.name == "phi" and c.fails for c in claims):
        del rows[1:3]
    table = [[c.name, c.statement, _finding(c)] for c in claims]
    blocks: list[Block] = [Heading("Neighbouring classes"), Fields(rows)]
    if table:
        blocks += [Heading("Their conditions"), Table(["name", "condition", "proved"], table, "lll")]
    return blocks


def _finding(claim: Claim) -> str:
    text: str = claim.status
    if claim.t is not None:
        text += (
            f" near t = {short(claim.t, 12)}" if claim.note == "near" else f" at t = {exact_text(claim.t)}"
        )
    elif claim.limit is not None:
        text += f" as t → {point_text(claim.limit)}"
    return f"{text}: {claim.note}" if claim.note and claim.note != "near" else text


def _inflections_text(found: Inflections | None) -> str:
    if not found or not (found.points or found.complete):
        return "undecided"
    region = f"for t > {exact_text(found.start)}"
    if not found.points:
        return f"none {region}"
    listed = ", ".join(f"t = {p.exact}" if p.exact else f"t ≈ {short(p.lower, 10)}" for p in found.points)
    return f"{listed}, and {f'no other {region}' if found.complete else 'perhaps others'}"
