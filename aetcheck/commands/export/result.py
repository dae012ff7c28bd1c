"""What `export` wrote."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import json_of
from aetcheck.core.status import Verdict
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph

_CLAIMS = {Verdict.MEMBER: "membership", Verdict.TUNED: "a tuned step", Verdict.PROVED: "a theorem"}
_CLAIMS |= dict.fromkeys((Verdict.NOT_MEMBER, Verdict.REFUTED), "a refutation")


@dataclass(frozen=True)
class ExportResult(Result):
    """`text` is the whole file, and `out` where it went. `theorems` has each Coq statement by its name."""

    to: str
    verdict: Verdict
    text: str = field(repr=False)
    out: str | None
    theorems: Mapping[str, str]
    notes: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        found = json_of(self, "to verdict out theorems notes")
        return found if self.out else found | {"text": self.text}

    def _verbatim(self) -> str | None:
        return None if self.out else self.text

    def _blocks(self) -> list[Block]:
        what = "a Coq proof" if self.to == "coq" else "LaTeX"
        claim = _CLAIMS.get(self.verdict, "the conditions on a kernel")
        blocks: list[Block] = [Heading(f"Exported {claim} as {what}"), *map(Paragraph, self.notes)]
        blocks += [Fields(list(self.theorems.items()))] if self.theorems else []
        if self.out is None:
            return [*blocks, Paragraph("No file was named; the attribute `text` holds it.")]
        if self.to == "latex":
            return [*blocks, Paragraph(f"Typeset it with: pdflatex {shlex.quote(self.out)}")]
        if not re.fullmatch(r"[^\W\d][\w']*\.v", Path(self.out).name):
            rule = "coqc only takes a name like proof_1.v: letters, digits and _, and then .v."
            return [*blocks, Paragraph(f"Coq has not run yet. Rename {self.out} first, because {rule}")]
        return [*blocks, Paragraph(f"Coq has not run yet. Check it with: coqc {shlex.quote(self.out)}")]
