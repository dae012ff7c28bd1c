"""What `verify` found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.certificate import Certificate


@dataclass(frozen=True)
class VerifyResult(Result):
    """`reason` says why the certificate is not valid, and is None if it is."""

    reason: str | None
    _certificate: Certificate | None = field(repr=False)  # None for a tuned step
    _stated: Mapping[str, Any] = field(repr=False)

    @property
    def valid(self) -> bool:
        return self.reason is None

    @property
    def verdict(self) -> str:
        """What is proved: "member", "not_member" or "tuned". An invalid certificate leaves it "undecided"."""
        if not self.valid:
            return "undecided"
        return self._certificate.verdict if self._certificate else "tuned"

    @property
    def exit_code(self) -> int:
        return 0 if self.valid else 1

    def to_json(self) -> dict[str, Any]:
        if not self.valid:
            return {"valid": False, "verdict": self.verdict, "reason": self.reason}
        return {"valid": True, **self._stated, "verdict": self.verdict}

    def _blocks(self) -> list[Block]:
        if not self.valid:
            return [Heading("The certificate is not valid"), Paragraph(f"{self.reason}.")]
        if not (c := self._certificate):
            names = {"phi": "ψ" if self._stated["kernel"] else "φ", "xi": "ξ", "rank": "r", "kappa": "κ"}
            rows = [
                (name, str(self._stated[key])) for key, name in (names | {"tau": "τ", "theta": "θ"}).items()
            ]
            rows.append(("window", "[{lower}, {upper}]".format(**self._stated["window"])))
            proved = (
                "From a point with δ ≤ τ and the eigenvalues of v in the window, full steps keep both. "
                "That is aetcheck's own theorem on the tuned step, and not the paper's."
            )
            return [Heading("The certificate is valid"), Fields(rows), Paragraph(proved)]
        bounds = [(name, bound) for name, bound in (("L1", c.L1), ("L2", c.L2)) if bound]
        return [
            Heading(f"The certificate is valid: {'a member' if bounds else 'not a member'}"),
            Paragraph(claims.title(c.function, c.xi)),
            Fields([row for name, bound in bounds for row in claims.bound_rows(name, bound, c.xi)]),
            *([Paragraph(claims.failure_text(c.failure, c.function))] if c.failure else []),
        ]
