"""A report that was written, and what it says."""

from dataclasses import dataclass
from typing import Any

from aetcheck.commands.certify.result import CertifyResult
from aetcheck.commands.result import Result
from aetcheck.core.status import Verdict
from aetcheck.render.blocks import Block, Heading


@dataclass(frozen=True)
class ReportResult(Result):
    """`out` is the file. `findings` is what `certify` would return, with the report's run as its `run`."""

    out: str
    findings: CertifyResult

    @property
    def verdict(self) -> Verdict:
        return self.findings.verdict

    @property
    def exit_code(self) -> int:
        return self.findings.exit_code

    def to_json(self) -> dict[str, Any]:
        return {"out": self.out, **self.findings.to_json()}

    def _blocks(self) -> list[Block]:
        found = self.findings
        blocks = [Heading(found._decision.title), *found._decision.blocks()]
        if found.run:
            blocks.append(Heading(f"Observed in {found.run.iterations} iterations: {found.run._verdict}"))
        return [*blocks, Heading(f"The report is in {self.out}")]
