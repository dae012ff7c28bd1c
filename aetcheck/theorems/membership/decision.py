"""A question about membership together with its answer, and what follows from the two."""

import shlex
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from typing import Any

from aetcheck.core.exact import as_json, exact_text, json_of, rounded, short
from aetcheck.core.status import Finding, Verdict
from aetcheck.formula.parser import as_written
from aetcheck.formula.printer import as_formula, in_symbols
from aetcheck.render.blocks import Block, Fields, Formula, Heading, Paragraph
from aetcheck.render.latex import formula
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.answer import Answer, Closed, Question, Undecided
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Constants, Failure
from aetcheck.theorems.membership.corollary import Corollary, corollary
from aetcheck.theorems.schema import sparse_json


@dataclass(frozen=True)
class Decision:
    question: Question
    answer: Answer
    remarks: tuple[str, ...] = ()

    @property
    def notes(self) -> list[str]:
        return [*self.question.direction.notes, *self.remarks]

    @property
    def certificate(self) -> Certificate | None:
        return self.answer.outcome if isinstance(self.answer.outcome, Certificate) else None

    @property
    def undecided(self) -> Undecided | None:
        return self.answer.outcome if isinstance(self.answer.outcome, Undecided) else None

    @property
    def verdict(self) -> Verdict:
        return self.certificate.verdict if self.certificate else Verdict.UNDECIDED

    @property
    def bounds(self) -> dict[str, Bound]:
        return self.certificate.bounds if self.certificate else {}

    @property
    def failure(self) -> Failure | None:
        return self.certificate.failure if self.certificate else None

    @property
    def given(self) -> dict[str, Finding]:
        """What became of each of the user's own constants."""

        def finding(name: str, L: Fraction) -> Finding:
            if self.failure and self.failure.condition == CONDITION_OF[name]:
                return Finding.REFUTED
            bound = self.bounds.get(name)
            if not bound or bound.lower <= L < bound.upper:
                return Finding.UNDECIDED
            return Finding.PROVED if bound.upper <= L else Finding.REFUTED

        return {name: finding(name, L) for name, L in self.question.given.items()}

    @property
    def is_open(self) -> bool:
        return bool(self.undecided) or Finding.UNDECIDED in self.given.values()

    @property
    def constants(self) -> Constants | None:
        """What the algorithm gets: the user's own constants where they are proved, and otherwise the best."""
        own = {name: L for name, L in self.question.given.items() if self.given[name] == Finding.PROVED}
        best = {name: bound.upper for name, bound in self.bounds.items()} | own
        return Constants(self.question.direction, self.question.xi, best["L1"], best["L2"]) if best else None

    @property
    def corollary(self) -> Corollary | None:
        return corollary(self.certificate) if self.certificate else None

    def closed(self, name: str) -> Closed:
        """Where sympy has nothing, the checker's own formula serves."""
        found, exact = self.answer.closed.get(name, Closed()), claims.exact_value(self.bounds[name])
        return Closed(as_written(exact), proved=True) if exact and not found.proved else found

    def _steps(self, c: Constants) -> tuple[Fraction, Fraction]:
        """τ and θ√r of Lemma 5.10 for κ = 0, rounded down."""
        digits = max(self.question.digits, 30)
        square, scale = 1 - c.xi**2, 10 ** (digits + 5)
        root = Fraction(isqrt(square.numerator * square.denominator * scale**2), square.denominator * scale)
        tau = root / (4 * c.L4 * c.K(Fraction(0)))
        return rounded(tau, digits, "down"), rounded(tau / (4 * c.L4), digits, "down")

    def _is_tight(self, bound: Bound) -> bool:
        return (
            bound.upper - bound.lower <= max(Fraction(1), bound.lower) / Fraction(10) ** self.question.digits
        )

    def to_json(self) -> dict[str, Any]:
        question, answer = self.question, self.answer
        data: dict[str, Any] = {**question.direction.to_json(), "xi": exact_text(question.xi)}
        data |= {"verdict": str(self.verdict), "L1": None, "L2": None}
        data |= {
            name: as_formula(shown.tree) if (shown := answer.formulas.get(name)) else None for name in "fhg"
        }
        data["checked"] = {name: shown.checked for name, shown in answer.formulas.items()}
        for name, bound in self.bounds.items():
            data[name] = sparse_json(bound) | {
                "exact": claims.exact_value(bound),
                "tight": self._is_tight(bound),
            }
            data[name]["short"] = exact_text(claims.short_constant(bound))
            data[name] |= _closed_json(self.closed(name))
        data["failure"] = sparse_json(self.failure)
        if sides := answer.sides:
            data["failure"]["inequality"] = f"{sides.left} {sides.relation} {sides.right}"
            data["failure"] |= {"left": exact_text(sides.left_value), "right": exact_text(sides.right_value)}
        if u := self.undecided:
            interval = sparse_json((u.low, u.high))
            data["undecided"] = {"condition": u.condition, "interval": interval, "reason": u.reason}
        if given := question.given:
            data["given"] = as_json({k: {"value": L, "status": self.given[k]} for k, L in given.items()})
        if answer.rescaling:
            data["rescaled_kernel"] = answer.rescaling[1]
        if self.constants:
            data["tau"], data["theta_sqrt_rank"] = map(exact_text, self._steps(self.constants))
        data["cite"] = data["iteration_bound"] = None
        if c := self.corollary:
            data["cite"] = json_of(c, "L1 L2") | {"tau": as_formula(c.tau), "theta": as_formula(c.theta)}
            data["iteration_bound"] = f"ceiling({as_formula(c.steps)}) + 1"
        return data | {"notes": self.notes}

    @property
    def title(self) -> str:
        return claims.title(self.question.direction, self.question.xi)

    def objections(self) -> list[str]:
        """What fails, in words, and for a function that is no member what may help."""
        if not (failure := self.failure):
            return []
        direction = self.question.direction
        found = [claims.failure_text(failure, direction, self.answer.sides)]
        if not self.bounds and self.answer.rescaling:
            found.append(claims.rescaling_text(direction, *self.answer.rescaling))
        elif not self.bounds and (failure.t or failure.limit or 0) < 1:
            command = shlex.join(["aetcheck", "explore", direction.text, *direction.form.flags])
            found.append(f"A larger ξ may work. This finds the smallest: {command}")
        return found

    def blocks(self, typeset: bool = False) -> list[Block]:
        return [*map(Paragraph, self.notes), *self._findings(typeset)]

    def _findings(self, typeset: bool) -> list[Block]:
        if self.undecided:
            return [Heading("Undecided"), Paragraph(claims.undecided_text(self.undecided))]
        notes = self.objections()
        if not (self.certificate and self.constants):
            return [Heading("Not a member (proved)"), *map(Paragraph, notes)]
        rows = claims.constant_rows(self.certificate, self.answer.closed)
        rows += [(f"your {k}", f"{exact_text(L)} is {self.given[k]}") for k, L in self.question.given.items()]
        tau, theta = self._steps(self.constants)
        whose = "your" if Finding.PROVED in self.given.values() else "best"
        rows.append((f"{whose} τ, θ", f"τ = {short(tau, 12)} and θ = {short(theta, 12)}/√r, for κ = 0"))
        if loose := " and ".join(name for name, bound in self.bounds.items() if not self._is_tight(bound)):
            notes.append(f"The bound on {loose} is proved, but to fewer than {self.question.digits} digits.")
        heading = f"Member (proved): (AETa) and (AETb) hold for all t > {exact_text(self.question.xi)}"
        values = {
            name: closed.value
            for name in self.bounds
            if (closed := self.closed(name)).proved and closed.value
        }
        best = [Formula(rf"L_{name[1]}^* = {formula(e)}") for name, e in values.items() if typeset and e.args]
        return [Heading(heading), Fields(rows), *best, *map(Paragraph, notes), *self._citation(typeset)]

    def _citation(self, typeset: bool) -> list[Block]:
        c = self.corollary
        assert c
        L2 = f"L2 = {exact_text(c.L2)}" if c.L2 else "any L2 > 0"
        heading = Heading(f"To cite (also proved): L1 = {exact_text(c.L1)} and {L2}, which give")
        if typeset:
            steps = rf"\left\lceil {formula(c.steps)} \right\rceil + 1"
            return [
                heading,
                Formula(rf"\tau = {formula(c.tau)}, \quad \theta = {formula(c.theta)}"),
                Formula(rf"\mathrm{{iterations}} \leq {steps}"),
            ]
        rows = [
            ("τ", in_symbols(c.tau)),
            ("θ", in_symbols(c.theta)),
            ("iterations", f"at most ⌈{in_symbols(c.steps)}⌉ + 1"),
        ]
        return [heading, Fields(rows)]


def _closed_json(closed: Closed) -> dict[str, Any]:
    point = closed.t and {
        "t": exact_text(closed.t),
        "equation": closed.equation and as_formula(closed.equation),
    }
    return {
        "closed_form": closed.value and as_formula(closed.value),
        "closed_form_proved": closed.proved,
        "critical_point": point,
    }
