"""What an audit found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import json_of, ratio_text, short
from aetcheck.core.status import AuditStatus
from aetcheck.methods.audit.adversary import MethodCase
from aetcheck.methods.audit.case import DPS
from aetcheck.methods.audit.climb import Ledger
from aetcheck.methods.audit.runs import RunCase
from aetcheck.methods.audit.statements import STATEMENTS
from aetcheck.methods.audit.stored import FORMAT, constants_json, witness_json
from aetcheck.methods.audit.witness import Witness
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.certificate import Constants

MEANING = '"Holds" means that no counterexample was found. It is not a proof.'
_OWN = "The tuned theorem is aetcheck's own and not the paper's, and so are those that --method audits."
_ERRATA = "They concern the working paper of 15 June 2022. The order of complexity stands."
_SHOWN_COORDINATES = 4


@dataclass(frozen=True)
class Audited:
    """`witness` is the worst of `cases` for the corrected form, and `counterexample` refutes the printed one.

    `worst_ratio` is an mpmath number, above 1 exactly if the corrected form fails. An equation has none.
    """

    name: str
    cases: int
    erratum: str | None
    witness: Witness | None = field(repr=False)
    counterexample: Witness | None = field(repr=False)

    @property
    def corrected(self) -> AuditStatus:
        return AuditStatus.REFUTED if self.witness and self.witness.violated else AuditStatus.HOLDS

    @property
    def as_printed(self) -> AuditStatus:
        return AuditStatus.REFUTED if self.counterexample else AuditStatus.HOLDS

    @property
    def worst_ratio(self) -> Any | None:
        return self.witness and self.witness.ratio


@dataclass(frozen=True)
class AuditResult(Result):
    statements: tuple[Audited, ...]
    notes: tuple[str, ...]
    _functions: tuple[Admissible, ...] = field(repr=False)
    _setting: str = field(repr=False)

    @classmethod
    def of(
        cls, ledger: Ledger, functions: Sequence[Admissible], setting: str, notes: Sequence[str]
    ) -> AuditResult:
        findings = []
        for s in STATEMENTS:
            worst, against = ledger.worst.get(s), ledger.counterexample.get(s)
            if s.printed is None and worst and worst.violated:
                against = worst
            if worst or against:
                findings.append(Audited(s.name, ledger.cases[s], s.erratum, worst, against))
        return cls(tuple(findings), tuple(notes), tuple(functions), setting)

    @property
    def _refuted(self) -> list[Audited]:
        return [finding for finding in self.statements if finding.corrected == AuditStatus.REFUTED]

    @property
    def exit_code(self) -> int:
        return 1 if self._refuted else 0

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "functions": [{"phi": c.direction.text, **constants_json(c)} for c in self._functions],
            "statements": [
                {
                    **json_of(s, "name as_printed corrected erratum cases"),
                    "worst_ratio": ratio_text(s.worst_ratio, DPS),
                    "witness": witness_json(s.witness),
                    "counterexample": witness_json(s.counterexample),
                }
                for s in self.statements
            ],
            "notes": [MEANING, _OWN, *self.notes],
        }

    def _blocks(self) -> list[Block]:
        refuted = self._refuted
        errata = [s for s in self.statements if s.erratum and s not in refuted]
        rows = [
            (s.name, s.as_printed, s.corrected, str(s.cases), ratio_text(s.worst_ratio, 5) or "-")
            for s in self.statements
        ]
        verdict = f"{len(refuted)} refuted" if refuted else "no corrected statement is refuted"
        blocks: list[Block] = [
            Heading(f"Audit ({self._setting}): {verdict}"),
            *(Paragraph(_constants_text(constants)) for constants in self._functions),
            Heading("Statements"),
            Table(("statement", "as printed", "corrected", "cases", "worst ratio"), rows, "lllrr"),
            Paragraph(f"{MEANING} The ratio is left side over right side in the corrected form. {_OWN}"),
            *map(Paragraph, self.notes),
        ]
        if refuted:
            blocks += (
                Heading("Violations"),
                Fields([(s.name, _text(s.witness)) for s in refuted if s.witness]),
            )
        if errata:
            texts = [f"{s.erratum} {_text(s.counterexample) if s.counterexample else ''}" for s in errata]
            blocks += (
                Heading("Errata"),
                Paragraph(_ERRATA),
                Fields([*zip((s.name for s in errata), texts, strict=True)]),
            )
        return [*blocks, Heading("--json gives each witness in full, and --replay evaluates it again.")]


def _constants_text(c: Admissible) -> str:
    if not isinstance(c, Constants):
        return str(c.direction)
    constants = f"L1 = {short(c.L1, 12, 'up')}, L2 = {short(c.L2, 12, 'up')}"
    return f"{c.direction.text} with ξ = {short(c.xi)}, {constants}{'' if c.proved else ' (not checked)'}"


def _text(witness: Witness) -> str:
    case = witness.case
    if isinstance(case, RunCase):
        M = f"{short(case.slope)}·I".removeprefix("1·") if case.slope else "0"
        place = f"M = {M}, x⁰ = s⁰ = e, r = {short(case.rank)}, ε = {short(case.eps, 16)}"
    else:
        place = "cones " + ", ".join(map(str, case.cones))
        if len(case.v) == 1:
            t, xi = case.v[0], case.constants.xi
            place = f"v = ξ + {short(t - xi)}" if 0 < (t - xi) * 10**9 < xi else f"v = {short(t, 16)}"
        elif len(case.v) <= _SHOWN_COORDINATES:
            vectors = {"v": case.v, "q_v": case.q_v, "w^½": case.root}
            if isinstance(case, MethodCase):
                vectors = {"v": case.v, "the direction of q_v": case.q_v}
            place += "".join(f", {name} = ({', '.join(map(short, x))})" for name, x in vectors.items() if x)
    digits = next((n for n in range(4, 50) if short(witness.left, n) != short(witness.right, n)), 50) + 1
    return (
        f"For {case.constants.direction.text} with {place}, {witness.conclusion} fails: the sides are "
        f"{short(witness.left, digits)} and {short(witness.right, digits)}."
    )
