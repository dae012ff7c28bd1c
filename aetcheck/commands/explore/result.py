"""What `explore` found for one function."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.commands.explore.classes import classes_blocks, classes_json
from aetcheck.commands.explore.survey import Explored, survey_blocks, survey_json
from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.core.status import Truth, Verdict
from aetcheck.directions.catalogue import UNCHECKED
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import FORMS
from aetcheck.exploration.findings import FunctionFindings, Inflections, Namesake, NoXi, SmallestXi
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.kernel.certificate import Claim, status_of
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.schema import sparse_json

_ATTAINED = {True: "attained", False: "not attained", None: "perhaps attained"}
_OWN = {Verdict.MEMBER: "works", Verdict.NOT_MEMBER: "does not work", Verdict.UNDECIDED: "is undecided"}


@dataclass(frozen=True, repr=False)
class ExploreResult(Explored):
    """`psi` is the kernel (3.9) in closed form, as text. `stopped` says why the work ended early."""

    _subject: Direction
    _xi: Fraction | None
    _found: FunctionFindings
    psi: str | None = None
    stopped: str | None = None
    forms: Mapping[str, str | None] = field(default_factory=dict)
    _unwritten: str | None = None

    def __repr__(self) -> str:
        return f"<ExploreResult {self.phi!r}: {self._headline()}>"

    @property
    def xi_min(self) -> SmallestXi | None:
        """None only if it is proved that no ξ works."""
        return None if isinstance(self._found.xi, NoXi) else self._found.xi

    @property
    def verdict(self) -> Verdict:
        """Whether the function is a member for some ξ."""
        if not self.xi_min:
            return Verdict.NOT_MEMBER
        return Verdict.UNDECIDED if self.xi_min.upper is None else Verdict.MEMBER

    @property
    def failure(self) -> Failure | None:
        """What rules out every ξ, or those below the smallest."""
        return self._found.xi.failure

    @property
    def inflection_points(self) -> Inflections | None:
        return self._found.inflections

    @property
    def conditions(self) -> dict[str, Claim]:
        """The conditions of the neighbouring classes. With no kernel on (0, ∞), only the decided ones."""
        found = self._found.claims
        no_kernel = any(c.name == "domain" and c.status == Truth.FAILS for c in found)
        return {c.name: c for c in found if not (no_kernel and c.status == Truth.UNDECIDED)}

    @property
    def namesakes(self) -> tuple[Namesake, ...]:
        return self._found.namesakes

    @property
    def notes(self) -> list[str]:
        return [*self._subject.notes, *filter(None, [self._unwritten])]

    @property
    def concave(self) -> Truth:
        return status_of("concave", self._found.claims)

    @property
    def eligible(self) -> Truth:
        return status_of("eligible", self._found.claims)

    @property
    def self_regular(self) -> Truth:
        return status_of("self_regular", self._found.claims)

    @property
    def exit_code(self) -> int:
        return 1 if not self.xi_min else 0 if self.xi_min.is_tight else 3

    def to_json(self) -> dict[str, Any]:
        data, m = json_of(self, "phi kernel form verdict"), self.xi_min
        data["xi_min"] = m and json_of(m, "lower upper exact attained")
        if m and not m.is_tight:
            data["undecided"] = self._obstacle(m)
        data["failure"] = sparse_json(self.failure)
        if self._xi is not None:
            data["given"] = {"xi": exact_text(self._xi), "verdict": str(self._found.given)}
        if self._found.rescaling:
            data["rescaled_kernel"] = self._found.rescaling[1]
        data |= survey_json(self._found.survey, "xi") | {"psi": self.psi}
        data |= classes_json(list(self.conditions.values()), self.inflection_points)
        return data | json_of(self, "forms namesakes stopped notes")

    def _blocks(self) -> list[Block]:
        blocks: list[Block] = [
            Heading(self._title),
            *map(Paragraph, self.notes),
            Heading(self._headline()),
            *map(Paragraph, self._notes()),
        ]
        blocks += survey_blocks(self._found.survey, "ξ")
        if self.best:
            words = [self.phi, "--xi", exact_text(self.best.value), *self._subject.form.flags]
            blocks.append(Paragraph(f"Recommended: aetcheck certify {shlex.join(words)}"))
        return (
            blocks
            + self._other_names()
            + classes_blocks(list(self.conditions.values()), self.inflection_points)
        )

    def _other_names(self) -> list[Block]:
        rows = [
            (
                f"--form {name}",
                "no closed form was found"
                if not text
                else text
                if len(text) < claims.LONGEST_FORMULA
                else "see --json",
            )
            for name, text in self.forms.items()
            if name != self.form and (text or name == "kernel")
        ]
        known = [
            f"It {'is' if n.checked == 'exactly' else 'seems to be'} "
            f"{'' if n.factor == '1' else f'{n.factor} times '}{n.name}, "
            f"{FORMS[n.form].symbol} = {n.formula}"
            f"{'' if n.checked == 'exactly' else ', as compared ' + n.checked}; see {n.source}."
            for n in self.namesakes
        ]
        lines = map(Paragraph, [*known, UNCHECKED] if known else ())
        return [Heading("The same direction"), Fields(rows), *lines] if rows or known else []

    def _headline(self) -> str:
        m = self.xi_min
        if not m:
            return "No ξ works (proved)"
        if m.upper is None:
            return "Undecided whether any ξ works"
        if m.exact:
            decimal = f" ≈ {short(m.lower, 10)}" if m.lower != m.upper else ""
            return f"Smallest ξ (proved): {m.exact}{decimal}, {_ATTAINED[m.attained]}"
        return (
            f"Smallest ξ (proved): in [{exact_text(m.lower)}, {exact_text(m.upper)}], {_ATTAINED[m.attained]}"
        )

    def _notes(self) -> list[str]:
        m, notes = self.xi_min, []
        if not m:
            notes.append(self._failure_text())
        elif m.exact and m.attained is not None:
            notes.append(f"It is a member exactly for {m.exact} {'≤' if m.attained else '<'} ξ < 1.")
        elif m.upper is None and m.lower:
            notes.append(f"No ξ below {exact_text(m.lower)} does.")
        if m and self.failure:
            notes.append(self._failure_text())
        if m and not m.is_tight:
            notes.append(self._obstacle(m))
        elif self.stopped:
            notes.append(f"What follows is incomplete, because {self.stopped}.")
        if self._found.rescaling:
            notes.append(claims.rescaling_text(self._subject, *self._found.rescaling))
        if self._xi is not None:
            notes.append(f"Your ξ = {exact_text(self._xi)} {_OWN[self._found.given]}.")
        return notes

    def _failure_text(self) -> str:
        assert self.failure
        if self.failure.condition == "AETb-upper" and self.failure.t is None:
            text = "the right side of (AETb) fails at every t just below 1."
        else:
            text = claims.failure_text(self.failure, self._subject)
        return "T" + text[1:] if text.startswith("the ") else text

    def _obstacle(self, m: SmallestXi) -> str:
        if m.undecided and not self.stopped:
            return claims.undecided_text(m.undecided).replace(", or fewer --digits", "")
        return f"The search stopped because {self.stopped or 'its time ran out'}. Try a larger --time-limit."
