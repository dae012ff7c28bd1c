"""A question about membership together with its answer, and what follows from the two."""

import shlex
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from typing import Any

from aetcheck.core.exact import as_json, exact_text, rounded, short
from aetcheck.core.status import Finding, Verdict
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.answer import Answer, Question, Undecided
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Constants, Failure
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
        data |= {"verdict": str(self.verdict), "f": answer.f, "L1": None, "L2": None}
        for name, bound in self.bounds.items():
            data[name] = sparse_json(bound) | {
                "exact": claims.exact_value(bound),
                "tight": self._is_tight(bound),
            }
            data[name]["short"] = exact_text(claims.short_constant(bound))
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
            found.append(claims.rescaling_text(*self.answer.rescaling))
        elif not self.bounds and (failure.t or failure.limit or 0) < 1:
            command = shlex.join(["aetcheck", "explore", direction.text, *direction.form.flags])
            found.append(f"A larger ξ may work. This finds the smallest: {command}")
        return found

    def blocks(self) -> list[Block]:
        return [*map(Paragraph, self.notes), *self._findings()]

    def _findings(self) -> list[Block]:
        if self.undecided:
            return [Heading("Undecided"), Paragraph(claims.undecided_text(self.undecided))]
        notes = self.objections()
        if not (self.certificate and self.constants):
            return [Heading("Not a member (proved)"), *map(Paragraph, notes)]
        rows = claims.constant_rows(self.certificate)
        plain = (
            f"{name} = {short(claims.short_constant(bound))}" if bound.upper else f"{name} > 0 arbitrary"
            for name, bound in self.bounds.items()
        )
        rows.append(("to cite", f"{' and '.join(plain)}, also proved"))
        rows += [(f"your {k}", f"{exact_text(L)} is {self.given[k]}") for k, L in self.question.given.items()]
        tau, theta = self._steps(self.constants)
        rows.append(("for κ = 0", f"τ = {short(tau, 12)}, θ = {short(theta, 12)}/√r"))
        if loose := " and ".join(name for name, bound in self.bounds.items() if not self._is_tight(bound)):
            notes.append(f"The bound on {loose} is proved, but to fewer than {self.question.digits} digits.")
        heading = f"Member (proved): (AETa) and (AETb) hold for all t > {exact_text(self.question.xi)}"
        return [Heading(heading), Fields(rows), *map(Paragraph, notes)]
