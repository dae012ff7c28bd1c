"""What `prove --method large-update` found."""

from dataclasses import dataclass, field
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.status import Verdict
from aetcheck.formula.printer import as_formula, in_symbols
from aetcheck.formula.tree import ONE, Expr, symbol
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.kernel.certificate import CLASSES
from aetcheck.theorems.large_update.answer import OrderAnswer
from aetcheck.theorems.large_update.certificate import OrderCertificate
from aetcheck.theorems.large_update.scheme import (
    LARGE_UPDATE,
    SMALL_UPDATE_ORDER,
    WEIGHT,
    Powers,
    product,
    whole_bound,
)
from aetcheck.theorems.large_update.theorem import ORIGIN, bounds
from aetcheck.theorems.schema import sparse_json


def _text(e: Expr | None) -> str | None:
    return as_formula(e) if e else None


@dataclass(frozen=True)
class OrderResult(Result):
    """Its formulas are texts that sympy reads. `order` is the scheme's, also where a claimed one is not."""

    tau: str
    theta: str
    notes: tuple[str, ...]
    _answer: OrderAnswer = field(repr=False)
    witness = None

    @property
    def verdict(self) -> Verdict:
        """Either "proved" or "undecided": a bound on the method cannot refute another."""
        return self._answer.verdict

    @property
    def reason(self) -> str | None:
        """Why it is undecided."""
        return self._answer.reason

    @property
    def exit_code(self) -> int:
        return 0 if self.verdict == Verdict.PROVED else 3

    @property
    def order(self) -> str | None:
        return _text(c.order) if (c := self._answer.certificate) else None

    @property
    def iteration_bound(self) -> str | None:
        """Up to a factor that depends on ψ, θ and τ/n alone."""
        return _text(whole_bound(c.order)) if (c := self._answer.certificate) else None

    def to_json(self) -> dict[str, Any]:
        a, c = self._answer, self._answer.certificate
        growth = {**vars(c.growth), "decrease": a.decrease} if c else {}
        shown = ("status", "t", "limit", "note")
        return {
            "verdict": str(self.verdict),
            **a.direction.to_json(),
            "form": a.direction.form.name,
            "method": LARGE_UPDATE,
            "tau": self.tau,
            "theta": self.theta,
            "kappa": "any",
            "order": self.order,
            "claimed_order": _text(a.claimed),
            "small_update_order": _text(SMALL_UPDATE_ORDER if c else None),
            "iteration_bound": self.iteration_bound,
            "growth": {name: _text(product(powers, symbol("s"))) for name, powers in growth.items()} or None,
            "conditions": {
                claim.name: dict.fromkeys(shown)
                | {"status": str(claim.status)}
                | {key: value for key, value in sparse_json(claim).items() if key in shown}
                for claim in a.conditions
            },
            "witness": None,
            "reason": a.reason,
            "notes": list(self.notes),
        }

    def _blocks(self) -> list[Block]:
        a = self._answer
        blocks: list[Block] = [Heading(f"The large-update method for {a.direction}: {self.verdict}")]
        if a.reason:
            blocks.append(Fields([("reason", a.reason)]))
        if a.certificate:
            blocks += [Heading("What the scheme does prove")] * bool(a.reason)
            blocks += [
                bounds(a.certificate),
                Heading("The chain that leads to it"),
                self._chain(a.certificate),
            ]
        else:
            blocks.append(
                Paragraph("The scheme then gives no bound. That does not show that the method is slow.")
            )
        blocks.append(Paragraph(ORIGIN))
        return blocks + ([Heading("Notes"), *map(Paragraph, self.notes)] if self.notes else [])

    def _chain(self, c: OrderCertificate) -> Fields:
        def of(powers: Powers, name: str) -> str:
            return in_symbols(product(powers, symbol(name)))

        g = c.growth
        varrho = (1 - g.slope[0], *(-k for k in g.slope[1:])) if g.slope else (ONE,)
        return Fields(
            [
                ("ψ", f"is eligible: {', '.join(CLASSES['eligible'][1:])} are proved"),
                ("ρ", f"the inverse of −ψ′/2 on (0, 1] has ρ(s) ≍ {of(g.rho, 's')}, as s → ∞"),
                ("ϱ", f"the inverse of ψ on [1, ∞) has ϱ(s) ≍ {of(varrho, 's')}"),
                ("δ", f"at least ψ′(ϱ(Ψ))/2 ≍ {of(g.slope, 'Ψ')}"),
                ("step", f"α = 1/((1 + 2κ)ψ″(ρ(2δ))), where ψ″(ρ(2δ)) ≍ {of(g.curvature, 'δ')}"),
                ("decrease", f"αδ² ≥ D(Ψ), where (1 + 2κ)D(Ψ) ≍ {of(self._answer.decrease, 'Ψ')}"),
                ("Ψ₀", "after μ is lowered, Ψ ≤ Ψ₀ = n·ψ(ϱ(τ/n)/√(1 − θ)) ≍ n"),
                ("inner steps", f"at most ⌈(Ψ₀ − τ)/D(τ)⌉ ≍ {in_symbols(WEIGHT * c.order)}"),
                ("outer steps", "O(log(n/ε)/θ)"),
            ]
        )
