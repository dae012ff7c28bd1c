"""What `certify` found."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text
from aetcheck.core.status import Verdict
from aetcheck.core.threads import all_locked, once
from aetcheck.formula.tree import Expr, number
from aetcheck.render.blocks import Block, Formula, Heading, Paragraph
from aetcheck.render.html import as_html
from aetcheck.render.latex import formula
from aetcheck.theorems.membership.answer import Closed, Undecided
from aetcheck.theorems.membership.certificate import Bound, Failure
from aetcheck.theorems.membership.claims import fitting
from aetcheck.theorems.membership.conditions import derived
from aetcheck.theorems.membership.decision import Decision

if TYPE_CHECKING:
    from aetcheck.commands.run.result import RunResult


def _in_sympy(e: Expr) -> Any:
    from aetcheck.formula.symbolic import as_sympy

    return as_sympy(e)


class Citation(dict[str, Any]):
    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(key)
        return self[key]


@dataclass(frozen=True)
class Best(Bound):
    """A best constant, with what sympy has found of it."""

    _closed: Closed = field(default=Closed(), repr=False, compare=False)

    @property
    def closed_form(self) -> Any:
        """A sympy expression within the enclosure, or None."""
        return self._closed.value and _in_sympy(self._closed.value)

    @property
    def closed_form_proved(self) -> bool:
        return self._closed.proved

    @property
    def critical_point(self) -> tuple[Fraction, Any] | None:
        """About where an extremum with no closed form lies, and a sympy expression that is 0 there."""
        c = self._closed
        return (c.t, c.equation and _in_sympy(c.equation)) if c.t else None


@all_locked
@dataclass(frozen=True, repr=False)
class CertifyResult(Result):
    """`verdict` describes the function alone. `run` is the empirical confirmation, if one was asked for.

    `phi` is the formula as it was given: it has the `form`, and is ψ if `kernel` is set.
    """

    phi: str
    kernel: bool
    xi: Fraction
    digits: int
    verdict: Verdict
    L1: Best | None
    L2: Best | None
    failure: Failure | None
    undecided: Undecided | None
    _decision: Decision
    run: RunResult | None = field(compare=False)
    _wants_run: bool

    def __repr__(self) -> str:
        return f"<CertifyResult {self.phi!r}, ξ = {exact_text(self.xi)}: {self.verdict}>"

    def _tree(self, name: str) -> Expr:
        shown = self._decision.answer.formulas.get(name)
        return shown.tree if shown else derived(self._decision.question.direction.p)[name]

    @property
    def form(self) -> str:
        return self._decision.question.direction.form.name

    @property
    def f(self) -> Any:
        """(3.8) as a sympy expression. `h`, `g` and `psi` are such too, all in the positive symbol t."""
        return _in_sympy(self._tree("f"))

    @property
    def h(self) -> Any:
        return _in_sympy(self._tree("h"))

    @property
    def g(self) -> Any:
        return _in_sympy(self._tree("g"))

    @once
    def psi(self) -> Any:
        from aetcheck.theorems.membership.derived import kernel

        return kernel(self._decision.question.direction, self._tree("f"))

    @property
    def cite(self) -> Citation | None:
        """L1, L2, tau and theta as sympy expressions in the symbols kappa and r, by key or as attributes."""
        c, keys = self._decision.corollary, ("L1", "L2", "tau", "theta")
        return Citation({key: _in_sympy(number(getattr(c, key))) for key in keys}) if c else None

    @property
    def iteration_bound(self) -> Any:
        """That of the cited constants, in kappa, r, mu0 and epsilon."""
        from sympy import ceiling

        return (c := self._decision.corollary) and ceiling(_in_sympy(c.steps)) + 1

    @property
    def exit_code(self) -> int:
        return 1 if self.failure or (self.run and self.run.violations) else 3 if self._decision.is_open else 0

    def to_json(self) -> dict[str, Any]:
        return self._decision.to_json() | (
            {"run": self.run and self.run.to_json()} if self._wants_run else {}
        )

    def _blocks(self, typeset: bool = False) -> list[Block]:
        decision, lines = self._decision, list[Block]()
        for name, shown in decision.answer.formulas.items():
            if name == "f" or decision.bounds:
                text = fitting(shown.tree)
                fits = typeset and not text.startswith("…")
                lines.append(
                    Formula(f"{name}(t) = {formula(shown.tree)}")
                    if fits
                    else Paragraph(f"{name}(t) = {text}")
                )
        confirmation = self.run.confirmation_blocks() if self.run else []
        return [Heading(decision.title), *lines, *decision.blocks(typeset), *confirmation]

    def _repr_html_(self) -> str:
        return as_html(self._blocks(typeset=True))


def result_of(d: Decision, run: RunResult | None, asked: bool) -> CertifyResult:
    L1, L2 = (Best(**vars(d.bounds[k]), _closed=d.closed(k)) if d.bounds else None for k in ("L1", "L2"))
    q = d.question
    text, kernel = q.direction.text, q.direction.kernel
    return CertifyResult(
        text, kernel, q.xi, q.digits, d.verdict, L1, L2, d.failure, d.undecided, d, run, asked
    )
