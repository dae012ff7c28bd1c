"""What `certify` found."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text
from aetcheck.core.status import Verdict
from aetcheck.core.threads import all_locked, once
from aetcheck.render.blocks import Block, Formula, Heading, Paragraph
from aetcheck.render.html import as_html
from aetcheck.theorems.membership.answer import Undecided
from aetcheck.theorems.membership.certificate import Bound, Failure
from aetcheck.theorems.membership.decision import Decision

if TYPE_CHECKING:
    from aetcheck.commands.run.result import RunResult
    from aetcheck.theorems.membership.derived import Derived

_LONGEST_F = 400


@all_locked
@dataclass(frozen=True, repr=False)
class CertifyResult(Result):
    """`verdict` describes the function alone. `run` is the empirical confirmation, if one was asked for.

    `phi` is the formula as it was given: φ, or ψ if `kernel` is set.
    """

    phi: str
    kernel: bool
    xi: Fraction
    digits: int
    verdict: Verdict
    L1: Bound | None
    L2: Bound | None
    failure: Failure | None
    undecided: Undecided | None
    _decision: Decision
    run: RunResult | None = field(compare=False)
    _wants_run: bool

    def __repr__(self) -> str:
        return f"<CertifyResult {self.phi!r}, ξ = {exact_text(self.xi)}: {self.verdict}>"

    @once
    def _derived(self) -> Derived:
        from aetcheck.theorems.membership.derived import Derived

        return Derived(self._decision.question.direction)

    @property
    def f(self) -> Any:
        """(3.8) as a sympy expression. `h`, `g` and `psi` are such too, all in the positive symbol t."""
        return self._derived.f

    @property
    def h(self) -> Any:
        return self._derived.h

    @property
    def g(self) -> Any:
        return self._derived.g

    @property
    def psi(self) -> Any:
        return self._derived.psi

    @property
    def exit_code(self) -> int:
        return 1 if self.failure or (self.run and self.run.violations) else 3 if self._decision.is_open else 0

    def to_json(self) -> dict[str, Any]:
        return self._decision.to_json() | (
            {"run": self.run and self.run.to_json()} if self._wants_run else {}
        )

    def _blocks(self) -> list[Block]:
        f = self._decision.answer.f or ""
        shown = f if len(f) < _LONGEST_F else "… (too long; it is in the JSON)"
        return self._around([Paragraph(f"f(t) = {shown}")] if f else [])

    def _repr_html_(self) -> str:
        from sympy import latex

        fits = 0 < len(self._decision.answer.f or "") < _LONGEST_F
        return as_html(self._around([Formula(f"f(t) = {latex(self.f)}")] if fits else []))

    def _around(self, f: list[Block]) -> list[Block]:
        confirmation = self.run.confirmation_blocks() if self.run else []
        return [Heading(self._decision.title), *f, *self._decision.blocks(), *confirmation]


def result_of(d: Decision, run: RunResult | None, asked: bool) -> CertifyResult:
    q, L1, L2 = d.question, d.bounds.get("L1"), d.bounds.get("L2")
    text, kernel = q.direction.text, q.direction.kernel
    return CertifyResult(
        text, kernel, q.xi, q.digits, d.verdict, L1, L2, d.failure, d.undecided, d, run, asked
    )
