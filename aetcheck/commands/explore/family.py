"""What `explore` found for a family."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.commands.explore.survey import Explored, survey_blocks, survey_json
from aetcheck.core.exact import exact_text, json_of
from aetcheck.core.status import Verdict
from aetcheck.exploration.findings import FamilyFindings, Range
from aetcheck.exploration.parameter import Family
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph

_WORDS = {"member": "a member (proved)", "not_member": "not a member (proved)", "undecided": "undecided"}
_MAX_ROWS = 30


@dataclass(frozen=True, repr=False)
class FamilyResult(Explored):
    """`stopped` says why the work ended early, if it did."""

    _subject: Family
    xi: Fraction
    _found: FamilyFindings
    stopped: str | None = None

    def __repr__(self) -> str:
        return f"<FamilyResult {self.phi!r}, ξ = {exact_text(self.xi)}: {len(self.ranges)} ranges>"

    @property
    def parameter(self) -> str:
        return self._subject.name

    @property
    def ranges(self) -> tuple[Range, ...]:
        """In order, and without gaps. A proved verdict holds for every value of its closed range."""
        return self._found.ranges

    @property
    def points(self) -> dict[Fraction, Verdict]:
        """Single values within undecided ranges that are decided on their own."""
        return dict(self._found.points)

    @property
    def _is_split(self) -> bool:
        return all(r.upper - r.lower <= self._subject.widest_gap or r.verdict.decided for r in self.ranges)

    @property
    def exit_code(self) -> int:
        if all(r.verdict == Verdict.NOT_MEMBER for r in self.ranges):
            return 1
        has_member = self.best or any(r.verdict == Verdict.MEMBER for r in self.ranges)
        return 0 if self._is_split and has_member else 3

    def to_json(self) -> dict[str, Any]:
        return {
            **json_of(self, "phi kernel form xi parameter ranges"),
            "points": [{"value": exact_text(x), "verdict": str(v)} for x, v in self.points.items()],
            **survey_json(self._found.survey, "value"),
            "stopped": self.stopped,
            "notes": list(self._subject.notes),
        }

    @property
    def _title(self) -> str:
        return f"{super()._title},  ξ = {exact_text(self.xi)}"

    def _blocks(self) -> list[Block]:
        rows = [self._row(r) for r in self.ranges[:_MAX_ROWS]]
        rows += [("…", "--json has the rest")] * (len(self.ranges) > _MAX_ROWS)
        blocks: list[Block] = [Heading(self._title), *map(Paragraph, self._subject.notes), Fields(rows)]
        if not self._is_split:
            why = f"The search stopped because {self.stopped}. " if self.stopped else ""
            blocks.append(
                Paragraph(f"{why}Try a narrower range or a larger --time-limit, or certify single values.")
            )
        return blocks + survey_blocks(self._found.survey, self.parameter)

    def _row(self, r: Range) -> tuple[str, str]:
        family, name = self._subject, self.parameter
        closed = r.verdict != Verdict.UNDECIDED
        left, right = (
            "≤" if closed or end in (family.low, family.high) else "<" for end in (r.lower, r.upper)
        )
        known = [
            f", but {name} = {exact_text(value)} is {_WORDS[verdict]}"
            for value, verdict in self.points.items()
            if r.lower <= value <= r.upper
        ]
        return f"{exact_text(r.lower)} {left} {name} {right} {exact_text(r.upper)}", "".join(
            [_WORDS[r.verdict], *known]
        )
