"""What `prove --method large-update` finds."""

from dataclasses import dataclass, field

from aetcheck.core.status import Truth, Verdict
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr
from aetcheck.theorems.kernel.certificate import CLASSES, Claim, status_of
from aetcheck.theorems.large_update.certificate import OrderCertificate
from aetcheck.theorems.large_update.scheme import Powers


@dataclass(frozen=True)
class OrderAnswer:
    """A `certificate` proves the scheme's order. With an `obstacle`, it does not prove the `claimed` one."""

    direction: Direction
    claimed: Expr | None = None
    conditions: tuple[Claim, ...] = ()
    certificate: OrderCertificate | None = field(default=None, repr=False)
    decrease: Powers = ()
    obstacle: str | None = None

    @property
    def verdict(self) -> Verdict:
        return Verdict.PROVED if self.certificate and not self.obstacle else Verdict.UNDECIDED

    def lacking(self, names: tuple[str, ...]) -> str | None:
        """Those of these conditions that fail, or else those that are undecided, each with its witness."""
        found = [c for c in self.conditions if c.name in names]
        # Without a domain, the other conditions have nothing to add.
        wrong = [c for c in found if c.fails] or [c for c in found if not c.holds]
        wrong = wrong[:1] if wrong and wrong[0].name == "domain" else wrong
        if not wrong and len(found) < len(names):
            return self.obstacle
        return "; ".join(f"{c.name} ({c.statement}) {_finding(c)}" for c in wrong) or None

    @property
    def reason(self) -> str | None:
        if status_of("eligible", self.conditions) == Truth.HOLDS:
            return self.obstacle
        state = "is not" if any(c.fails for c in self.conditions) else "is not proved to be"
        return f"the kernel {state} eligible: {self.lacking(CLASSES['eligible'])}"


def _finding(claim: Claim) -> str:
    return claim.finding() if claim.fails else f"is {claim.finding()}"
