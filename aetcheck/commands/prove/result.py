"""What `prove` found."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, short
from aetcheck.core.status import Verdict
from aetcheck.formula.printer import as_formula, in_symbols
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.short_step.answer import ClaimAnswer, RatioAt
from aetcheck.theorems.short_step.certificate import (
    CellProof,
    LcpWitness,
    claim_json,
    steps_needed,
    witness_json,
)
from aetcheck.theorems.short_step.claim import ITERATIONS
from aetcheck.theorems.short_step.theorem import ONLY_THE_INVARIANT, ORIGIN, claim_fields, consequences

_SHOWN_RANK = 4  # a larger witness is only in the JSON


def _place(n: int, kappa: Fraction) -> str:
    return f"n = {short(n, 20)} and κ = {short(kappa, 20)}"


def _ratio_json(found: RatioAt | None) -> dict[str, Any] | None:
    return {"ratio": short(found[0], 4), "rank": found[1], "kappa": exact_text(found[2])} if found else None


def _vector(entries: tuple[Fraction, ...]) -> str:
    return f"({', '.join(map(exact_text, entries))})"


@dataclass(frozen=True)
class ProveResult(Result):
    """`tau`, `theta` and `iteration_bound` are texts that sympy reads. `witness` is as in the JSON."""

    _answer: ClaimAnswer = field(repr=False)
    _remarks: tuple[str, ...] = ()
    order = None  # only a large-update method has one

    @property
    def verdict(self) -> Verdict:
        """ "proved", "refuted" or "undecided"."""
        return self._answer.verdict

    @property
    def reason(self) -> str | None:
        """How the witness fails, or why there is no verdict."""
        return self._answer.reason

    @property
    def exit_code(self) -> int:
        return {Verdict.PROVED: 0, Verdict.REFUTED: 1}.get(self.verdict, 3)

    @property
    def tau(self) -> str | None:
        e = (self._answer.claim or self._answer.question).tau
        return as_formula(e) if e else None

    @property
    def theta(self) -> str | None:
        e = (self._answer.claim or self._answer.question).theta
        return as_formula(e) if e else None

    @property
    def iteration_bound(self) -> str | None:
        c = self._answer.certificate
        if c and isinstance(c.evidence, CellProof):
            return f"ceiling({as_formula(steps_needed(c.claim, c.evidence))})"
        return None

    @property
    def witness(self) -> dict[str, Any] | None:
        c = self._answer.certificate
        return witness_json(c.evidence) if c and isinstance(c.evidence, LcpWitness) else None

    @property
    def notes(self) -> tuple[str, ...]:
        if (t := self._answer.outside) is None:
            return self._remarks
        further = "The window is a further condition on the start: |σ| ≤ τ also holds outside it"
        return (*self._remarks, f"{further}, as at t = {short(t)}.")

    def to_json(self) -> dict[str, Any]:
        a, q = self._answer, self._answer.question
        limit = a.limit and {
            "factor": exact_text(a.limit[0]),
            "rank": a.limit[1],
            "kappa": exact_text(a.limit[2]),
        }
        return {
            "verdict": str(self.verdict),
            **q.direction.to_json(),
            "form": q.direction.form.name,
            "method": q.method,
            "iteration": ITERATIONS[q.method],
            "proximity": q.proximity.text,
            "tau": self.tau,
            "theta": self.theta,
            "min_rank": q.region.first,
            "kappa": "any" if q.region.high == inf else exact_text(Fraction(q.region.high)),
            "proposed": [name for name in ("tau", "theta") if a.claim and not getattr(q, name)],
            "iteration_bound": self.iteration_bound,
            "order": None,
            "witness": self.witness,
            "reason": a.reason,
            "fails_at": _ratio_json(a.fails_at),
            "worst_step": _ratio_json(a.worst_step),
            "nearest": list(map(claim_json, a.nearest)),
            "refuted_theta": limit,
            "notes": list(self.notes),
        }

    def _blocks(self) -> list[Block]:
        a, q = self._answer, self._answer.question
        title = f"The {q.method} method for {q.direction}: {self.verdict}"
        blocks: list[Block] = [Heading(title + (f", with {a.proposed} as proposed" if a.proposed else ""))]
        blocks += [claim_fields(a.claim)] if a.claim else []
        evidence = a.certificate.evidence if a.certificate else None
        if isinstance(evidence, CellProof):
            blocks += self._proved(evidence)
        else:
            blocks += self._refuted(evidence) if evidence else self._undecided()
        if a.nearest:
            blocks += [
                Heading(
                    "The nearest claim that is proved"
                    if len(a.nearest) == 1
                    else "The nearest claims that are proved"
                )
            ]
            blocks += [Paragraph(f"{claim.pair}, for {claim.region}") for claim in a.nearest]
        return blocks + ([Heading("Notes"), *map(Paragraph, self.notes)] if self.notes else [])

    def _proved(self, proof: CellProof) -> list[Block]:
        a = self._answer
        assert a.claim
        rows = [*consequences(a.claim, proof).rows]
        rows.append(("margin", f"δ⁺ ≤ {short(a.bound, 3, 'up')}·τ at the samples of n and κ (an estimate)"))
        if a.limit:
            factor, *place = a.limit
            larger = f"{exact_text(factor)}·θ = {in_symbols(a.claim.theta * factor)}"
            rows.append(("too large", f"{larger} is refuted with this τ, at {_place(*place)}"))  # type: ignore[arg-type]
        elif not a.question.claim:
            rows.append(("too large", "no multiple of θ was refuted"))
        return [
            Heading("From a start that meets the invariant, every iterate does"),
            Fields(rows),
            Paragraph(ORIGIN),
        ]

    def _refuted(self, w: LcpWitness) -> list[Block]:
        rows = [("at", f"{_place(w.rank, w.kappa)}; no witness of a smaller rank was found")]
        if w.rank == self._answer.question.region.first:
            rows = [("at", _place(w.rank, w.kappa))]
        if w.rank <= _SHOWN_RANK:
            rows += [("M", f"({', '.join(map(_vector, w.M))})"), ("q", _vector(w.q))]
            rows += [("start", f"x = s = {_vector(w.x0)}, and μ = {exact_text(w.mu)}")]
            rows += [("P*(κ)", f"diag{_vector(w.weights)}·M is positive semidefinite")]
        else:
            rows.append(("problem", "--json prints it, and --out stores it"))
        rows.append(("result", str(self._answer.reason)))
        return [
            Heading("A witness on the orthant, with s = Mx + q"),
            Fields(rows),
            Paragraph(ONLY_THE_INVARIANT),
        ]

    def _undecided(self) -> list[Block]:
        a = self._answer
        rows = [("reason", str(a.reason))]
        if a.fails_at:
            ratio, n, kappa = a.fails_at
            gives = "has no finite value" if ratio == inf else f"gives δ⁺ ≈ {short(ratio, 4)}·τ"
            rows.append(("where", f"at {_place(n, kappa)} the bound {gives}"))
        if a.worst_step:
            ratio, n, kappa = a.worst_step
            rows.append(("worst step", f"δ⁺ ≈ {short(ratio, 4)}·τ at {_place(n, kappa)}, in floating point"))
        return [Heading("Neither a proof nor a witness was found"), Fields(rows)]
