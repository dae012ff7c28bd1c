"""What a certificate about a kernel says, and its file. docs/explore.md defines the conditions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, cast

from aetcheck.core.exact import exact_text, read_count, read_number, short
from aetcheck.core.limits import MAX_PRECISION
from aetcheck.core.status import Truth, Verdict
from aetcheck.directions.direction import Direction
from aetcheck.prover.check.pieces import Cover, Piece, Point
from aetcheck.theorems import schema
from aetcheck.theorems.schema import list_of, one_of, piece, point, record

KIND = "kernel"
STATEMENTS = {
    "domain": "ψ is defined for t > 0",
    "convex": "ψ″ > 0 for t > 0",
    "barrier": "ψ → ∞ as t → 0",
    "E1": "tψ″ + ψ′ > 0 for t < 1",
    "E2": "ψ‴ < 0 for t > 0",
    "E3": "2ψ″² − ψ′ψ‴ > 0 for t < 1",
    "E4": "tψ″/ψ′ decreases for t > 1",
    "SR1": "ψ″ ≍ t^(p−1) + t^(−1−q), p, q ≥ 1",
    "SR2": "tψ″ + ψ′ ≥ 0 for t > 0",
}
# The conditions that make up each class.
CLASSES = {
    "concave": ("concave",),
    "eligible": ("domain", "convex", "barrier", "E1", "E2", "E3", "E4"),
    "self_regular": ("domain", "SR1", "SR2"),
}
_ANSWERS = {Truth.HOLDS: "yes", Truth.FAILS: "no", Truth.UNDECIDED: "undecided"}
_VERDICTS = {
    Truth.HOLDS: Verdict.ELIGIBLE,
    Truth.FAILS: Verdict.NOT_ELIGIBLE,
    Truth.UNDECIDED: Verdict.UNDECIDED,
}


@dataclass(frozen=True)
class Claim:
    """One condition of a class. It fails at the point `t`, `between` two points near it, or towards `limit`.

    `note` says why it is undecided. `covers` and the expansions in `limits` are its proof.
    """

    name: str
    statement: str
    status: Truth = Truth.UNDECIDED
    t: Fraction | None = None
    limit: Point | None = None
    note: str | None = None
    between: tuple[Fraction, Fraction] | None = field(default=None, repr=False)
    covers: tuple[Cover, ...] = field(default=(), repr=False, compare=False)
    limits: tuple[Piece, ...] = field(default=(), repr=False, compare=False)

    @property
    def holds(self) -> bool:
        return self.status == Truth.HOLDS

    @property
    def fails(self) -> bool:
        return self.status == Truth.FAILS

    def finding(self) -> str:
        text: str = self.status
        if self.t is not None:
            text += f" near t = {short(self.t, 12)}" if self.between else f" at t = {exact_text(self.t)}"
        elif self.limit is not None:
            text += f" as t → {'∞' if self.limit else 0}"
        return f"{text}: {self.note}" if self.note and not self.between else text


def status_of(kind: str, claims: Sequence[Claim]) -> Truth:
    found = [claim for claim in claims if claim.name in CLASSES[kind]]
    if any(claim.fails for claim in found):
        return Truth.FAILS
    return Truth.HOLDS if sum(claim.holds for claim in found) == len(CLASSES[kind]) else Truth.UNDECIDED


def answer_text(kind: str, claims: Sequence[Claim]) -> str:
    failed = [c.name for c in claims if c.name in CLASSES[kind] and c.fails and kind != "concave"]
    return _ANSWERS[status_of(kind, claims)] + (f"; it fails {', '.join(failed)}" if failed else "")


def verdict_of(claims: Sequence[Claim]) -> Verdict:
    return _VERDICTS[status_of("eligible", claims)]


@dataclass(frozen=True)
class KernelCertificate:
    """`claims` are those that are decided. `verdict` and `self_regular` sum them up."""

    direction: Direction
    claims: tuple[Claim, ...]
    verdict: Verdict
    self_regular: Truth
    precision: int

    @classmethod
    def of(cls, direction: Direction, found: Sequence[Claim], precision: int) -> "KernelCertificate":
        """Without a kernel on all of (0, ∞), the other conditions say nothing."""
        has_kernel = any(c.name == "domain" and c.holds for c in found)
        names = STATEMENTS if has_kernel else ("domain",)
        claims = tuple(c for c in found if c.name in names and c.status != Truth.UNDECIDED)
        return cls(direction, claims, verdict_of(claims), status_of("self_regular", claims), precision)


_WITNESS: dict[str, schema.Reader] = {
    "t": read_number,
    "limit": point,
    "note": schema.text,
    "between": list_of(read_number, 2),
}
_CONDITION = record(dict, {"status": one_of("holds", "fails")}, **_WITNESS)
_PIECES = {"covers": list_of(list_of(piece)), "limits": list_of(piece)}
_PROOF = {key: record(dict, {}, **dict.fromkeys(STATEMENTS, read)) for key, read in _PIECES.items()}
KEYS: dict[str, schema.Reader] = {
    "verdict": one_of(*map(str, _VERDICTS.values())),
    "self_regular": one_of(*map(str, Truth)),
    "conditions": record(dict, {}, **dict.fromkeys(STATEMENTS, _CONDITION)),
    "proof": record(dict, {"precision": partial(read_count, low=2, high=MAX_PRECISION), **_PROOF}),
}


def kernel_json(c: KernelCertificate) -> dict[str, Any]:
    return schema.heading(KIND, c.direction) | conditions_json(c)


def conditions_json(c: KernelCertificate) -> dict[str, Any]:
    claims = {claim.name: schema.sparse_json(claim) for claim in c.claims}
    proof = {key: {name: claim[key] for name, claim in claims.items() if key in claim} for key in _PIECES}
    return {
        "verdict": str(c.verdict),
        "self_regular": str(c.self_regular),
        "conditions": {
            name: {k: claim[k] for k in ("status", *_WITNESS) if k in claim} for name, claim in claims.items()
        },
        "proof": {"precision": c.precision, **proof},
    }


def with_conditions(
    direction: Direction, conditions: Any, verdict: str, self_regular: str, proof: Any
) -> KernelCertificate:
    """From what the readers of `KEYS` give."""
    claims = tuple(
        Claim(
            name,
            text,
            Truth(found.pop("status")),
            **found,
            **{key: proof[key].get(name, ()) for key in _PIECES},
        )
        for name, text in STATEMENTS.items()
        if (found := conditions.get(name))
    )
    return KernelCertificate(direction, claims, Verdict(verdict), Truth(self_regular), proof["precision"])


def kernel_from(data: Any) -> KernelCertificate:
    return cast(KernelCertificate, schema.headed(with_conditions, KEYS)(data, ""))
