"""The comparisons of Section 3, in words and as JSON."""

from collections.abc import Sequence
from typing import Any

from aetcheck.core.exact import exact_text, short
from aetcheck.exploration.findings import Claim, Enclosure, Inflections, Status
from aetcheck.render.blocks import Block, Fields, Heading, Table
from aetcheck.theorems.membership.claims import point_text
from aetcheck.theorems.membership.file import as_json

# The conditions that make up each class.
CLASSES = {
    "concave": ("concave",),
    "eligible": ("domain", "convex", "barrier", "E1", "E2", "E3", "E4"),
    "self_regular": ("domain", "SR1", "SR2"),
}
_ANSWERS = {"holds": "yes", "fails": "no", "undecided": "undecided"}
_LONGEST_PSI = 400


def status_of(kind: str, claims: Sequence[Claim]) -> Status:
    found = [claim.status for claim in claims if claim.name in CLASSES[kind]]
    if "fails" in found:
        return "fails"
    return "holds" if found.count("holds") == len(CLASSES[kind]) else "undecided"


def enclosure_json(value: Enclosure) -> dict[str, Any]:
    return {"lower": exact_text(value.lower), "upper": exact_text(value.upper), "exact": value.exact}


def classes_json(claims: Sequence[Claim], inflections: Inflections | None) -> dict[str, Any]:
    return {
        "inflection_points": inflections
        and {
            "above": exact_text(inflections.start),
            "points": [enclosure_json(point) for point in inflections.points],
            "complete": inflections.complete,
        },
        **{kind: status_of(kind, claims) for kind in CLASSES},
        "conditions": {
            c.name: {
                "statement": c.statement,
                "status": c.status,
                "t": as_json(c.t),
                "limit": as_json(c.limit),
                "note": c.note,
            }
            for c in claims
        },
    }


def classes_blocks(claims: Sequence[Claim], inflections: Inflections | None, psi: str | None) -> list[Block]:
    def answer(kind: str) -> str:
        failed = [c.name for c in claims if c.name in CLASSES[kind] and c.status == "fails"]
        listed = f"; it fails {', '.join(failed)}" if failed and kind != "concave" else ""
        return _ANSWERS[status_of(kind, claims)] + listed

    start = inflections.start if inflections and status_of("concave", claims) == "holds" else None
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
    if any(c.name == "phi" and c.status == "fails" for c in claims):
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
