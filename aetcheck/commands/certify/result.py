"""What `certify` found."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import isqrt
from typing import TYPE_CHECKING, Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, rounded, short
from aetcheck.directions.direction import Function
from aetcheck.render.blocks import Block, Fields, Formula, Heading, Paragraph
from aetcheck.render.html import as_html
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.answer import Answer, Undecided
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Failure, Verdict
from aetcheck.theorems.membership.constants import Constants
from aetcheck.theorems.membership.file import as_json

if TYPE_CHECKING:
    from aetcheck.commands.run.result import RunResult
    from aetcheck.formula.symbolic import Derived

_LONGEST_F = 400


@dataclass(frozen=True, repr=False)
class CertifyResult(Result):
    """`verdict` describes the function alone. `run` is the empirical confirmation, if one was asked for."""

    _function: Function
    xi: Fraction
    digits: int
    _given: Mapping[str, Fraction]
    _answer: Answer
    run: RunResult | None = field(default=None, compare=False)
    _wants_run: bool = False

    def __repr__(self) -> str:
        return f"<CertifyResult {self.phi!r}, ξ = {exact_text(self.xi)}: {self.verdict}>"

    @property
    def phi(self) -> str:
        """The formula as it was given: φ, or ψ if `kernel` is set."""
        return self._function.text

    @property
    def kernel(self) -> bool:
        return self._function.kernel

    @property
    def _certificate(self) -> Certificate | None:
        return self._answer.outcome if isinstance(self._answer.outcome, Certificate) else None

    @property
    def verdict(self) -> Verdict:
        return self._certificate.verdict if self._certificate else "undecided"

    @property
    def L1(self) -> Bound | None:
        return self._certificate.L1 if self._certificate else None

    @property
    def L2(self) -> Bound | None:
        return self._certificate.L2 if self._certificate else None

    @property
    def failure(self) -> Failure | None:
        return self._certificate.failure if self._certificate else None

    @property
    def undecided(self) -> Undecided | None:
        return self._answer.outcome if isinstance(self._answer.outcome, Undecided) else None

    @cached_property
    def _derived(self) -> Derived:
        from aetcheck.formula.symbolic import derive

        return derive(self._function)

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
    def _bounds(self) -> dict[str, Bound]:
        return {"L1": self.L1, "L2": self.L2} if self.L1 and self.L2 else {}

    @property
    def _claims(self) -> dict[str, str]:
        """Each of the user's own constants is "proved", "refuted" or "undecided"."""
        refuted = self.failure.condition if self.failure else None

        def status(name: str, L: Fraction) -> str:
            if refuted == CONDITION_OF[name]:
                return "refuted"
            bound = self._bounds.get(name)
            if not bound or bound.lower <= L < bound.upper:
                return "undecided"
            return "proved" if bound.upper <= L else "refuted"

        return {name: status(name, L) for name, L in self._given.items()}

    @property
    def _constants(self) -> Constants | None:
        """What the algorithm gets: the user's own constants where they are proved, and otherwise the best."""
        own = {name: self._given[name] for name, status in self._claims.items() if status == "proved"}
        best = {name: bound.upper for name, bound in self._bounds.items()} | own
        return Constants(self._function, self.xi, best["L1"], best["L2"]) if best else None

    def _steps(self, c: Constants) -> tuple[Fraction, Fraction]:
        """τ and θ√r of Lemma 5.10 for κ = 0, rounded down."""
        digits = max(self.digits, 30)
        square, scale = 1 - self.xi**2, 10 ** (digits + 5)
        root = Fraction(isqrt(square.numerator * square.denominator * scale**2), square.denominator * scale)
        tau = root / (4 * c.L4 * c.K(Fraction(0)))
        return rounded(tau, digits, "down"), rounded(tau / (4 * c.L4), digits, "down")

    def _is_tight(self, bound: Bound) -> bool:
        return bound.upper - bound.lower <= max(Fraction(1), bound.lower) * Fraction(10) ** -self.digits

    @property
    def exit_code(self) -> int:
        if self.failure or (self.run and self.run.violations):
            return 1
        return 3 if self.undecided or "undecided" in self._claims.values() else 0

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"phi": self.phi, "kernel": self.kernel, "xi": exact_text(self.xi)}
        data |= {"verdict": self.verdict, "f": self._answer.f, "L1": None, "L2": None}
        for name, bound in self._bounds.items():
            data[name] = as_json(bound) | {"exact": claims.exact_value(bound), "tight": self._is_tight(bound)}
            data[name]["short"] = exact_text(claims.short_constant(bound))
        data["failure"] = as_json(self.failure)
        if sides := self._answer.sides:
            data["failure"]["inequality"] = f"{sides.left} {sides.relation} {sides.right}"
            data["failure"] |= {"left": exact_text(sides.left_value), "right": exact_text(sides.right_value)}
        if u := self.undecided:
            interval = as_json((u.low, u.high))
            data["undecided"] = {"condition": u.condition, "interval": interval, "reason": u.reason}
        if self._given:
            data["given"] = {
                k: {"value": exact_text(L), "status": self._claims[k]} for k, L in self._given.items()
            }
        if self._answer.rescaling:
            data["rescaled_kernel"] = self._answer.rescaling[1]
        if self._constants:
            data["tau"], data["theta_sqrt_rank"] = map(exact_text, self._steps(self._constants))
        if self._wants_run:
            data["run"] = self.run.to_json() if self.run else None
        return data

    def _blocks(self) -> list[Block]:
        f = self._answer.f
        shown = (
            [Paragraph(f"f(t) = {f if len(f) < _LONGEST_F else '… (too long; it is in the JSON)'}")]
            if f
            else []
        )
        return [Heading(claims.title(self._function, self.xi)), *shown, *self._findings()]

    def _repr_html_(self) -> str:
        from sympy import latex

        typeset = (
            [Formula("", f"f(t) = {latex(self.f)}")]
            if len(self._answer.f or "") in range(1, _LONGEST_F)
            else []
        )
        return as_html([Heading(claims.title(self._function, self.xi)), *typeset, *self._findings()])

    def _findings(self) -> list[Block]:
        return [*self._verdict_blocks(), *(self.run.confirmation_blocks() if self.run else [])]

    def _verdict_blocks(self) -> list[Block]:
        if self.undecided:
            return [Heading("Undecided"), Paragraph(claims.undecided_text(self.undecided))]
        failed = (
            [claims.failure_text(self.failure, self._function, self._answer.sides)] if self.failure else []
        )
        if not self._constants:
            return [Heading("Not a member (proved)"), *map(Paragraph, [*failed, *self._hints()])]
        rows = [
            row for name, bound in self._bounds.items() for row in claims.bound_rows(name, bound, self.xi)
        ]
        plain = [
            f"{k} = {short(claims.short_constant(b)) if b.upper else 'any'}" for k, b in self._bounds.items()
        ]
        rows.append(("to cite", f"{' and '.join(plain).replace('= any', '> 0 arbitrary')}, also proved"))
        rows += [(f"your {k}", f"{exact_text(L)} is {self._claims[k]}") for k, L in self._given.items()]
        tau, theta = self._steps(self._constants)
        rows.append(("for κ = 0", f"τ = {short(tau, 12)}, θ = {short(theta, 12)}/√r"))
        loose = [name for name, bound in self._bounds.items() if not self._is_tight(bound)]
        note = f"The bound on {' and '.join(loose)} is proved, but to fewer than {self.digits} digits."
        heading = f"Member (proved): (AETa) and (AETb) hold for all t > {exact_text(self.xi)}"
        return [Heading(heading), Fields(rows), *map(Paragraph, [*failed, *([note] if loose else [])])]

    def _hints(self) -> list[str]:
        if self._answer.rescaling:
            second, kernel = self._answer.rescaling
            return [f"Every member has ψ″(1) = 2, and here it is {second}. The rescaled kernel is {kernel}."]
        if self.failure and (self.failure.t or self.failure.limit or 0) < 1:
            command = f"aetcheck explore {shlex.quote(self.phi)}{' --kernel' * self.kernel}"
            return [f"A larger ξ may work. This finds the smallest: {command}"]
        return []
