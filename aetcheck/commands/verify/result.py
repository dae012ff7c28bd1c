"""What `verify` found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.status import Verdict
from aetcheck.render.blocks import Block, Heading, Paragraph
from aetcheck.theorems.kinds import THEOREMS


@dataclass(frozen=True)
class VerifyResult(Result):
    """`reason` says why the certificate is not valid, and is None if it is."""

    reason: str | None
    _kind: str = field(repr=False)
    _certificate: Any = field(repr=False)
    _stated: Mapping[str, Any] = field(repr=False)

    @property
    def valid(self) -> bool:
        return self.reason is None

    @property
    def verdict(self) -> Verdict:
        """What is proved: "member", "not_member" or "tuned". An invalid certificate leaves it "undecided"."""
        return THEOREMS[self._kind].verdict(self._certificate) if self.valid else Verdict.UNDECIDED

    @property
    def exit_code(self) -> int:
        return 0 if self.valid else 1

    @property
    def _notes(self) -> list[str]:
        return list(self._certificate.direction.notes)

    def to_json(self) -> dict[str, Any]:
        if not self.valid:
            return {"valid": False, "verdict": str(self.verdict), "reason": self.reason}
        return {"valid": True, **self._stated, "verdict": str(self.verdict), "notes": self._notes}

    def _blocks(self) -> list[Block]:
        if not self.valid:
            return [Heading("The certificate is not valid"), Paragraph(f"{self.reason}.")]
        return [*THEOREMS[self._kind].blocks(self._certificate), *map(Paragraph, self._notes)]
