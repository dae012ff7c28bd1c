"""Splits the range of a parameter into members, non-members and what stays undecided.

Single values only suggest what to prove. A part gets its verdict from one proof for all of it.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from aetcheck.core.limits import MAX_PARTS
from aetcheck.core.status import Verdict
from aetcheck.exploration.findings import Range
from aetcheck.exploration.parameter import Family
from aetcheck.exploration.parts import certificate_like, has_margin, has_witness
from aetcheck.prover.search.effort import remaining, share
from aetcheck.prover.search.points import roundest, simplest
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.prove import outcome_of

Models = tuple[Certificate, Certificate]
_PLAIN = 12  # the largest denominator of a plain number


class Splitting:
    """`parts` tile the range. `points` has the certificate of each value that was tried on its own.

    A half of a part first tries the models of the whole, in `inherited`, which saves most single values.
    """

    def __init__(self, family: Family, xi: Fraction, deadline: float) -> None:
        self.family, self.xi, self.deadline = family, xi, deadline
        self.goal = family.widest_gap
        self.parts = [Range(family.low, family.high, Verdict.UNDECIDED)]
        self.points: dict[Fraction, Certificate | None] = {}
        self.inherited: dict[Range, Models | None] = {}

    def steps(self) -> Iterator[tuple[Range, ...]]:
        """Each item is the answer if the work is stopped there."""
        for _ in range(MAX_PARTS):
            if not (remaining(self.deadline) and (part := self.next_part())):
                return
            k = self.parts.index(part)
            self.parts[k : k + 1] = new = self.refined(part)
            if len(new) == 1:
                yield tuple(replace(run[0], upper=run[-1].upper) for run in self.runs())

    def runs(self) -> list[list[Range]]:
        return [list(run) for _, run in groupby(self.parts, lambda part: part.verdict)]

    def next_part(self) -> Range | None:
        """The widest part within an undecided stretch that is still too wide."""
        wide = [part for run in self.runs() if self.is_wide(run) for part in run]
        return max(wide, key=lambda part: part.upper - part.lower, default=None)

    def is_wide(self, run: list[Range]) -> bool:
        """A gap between equal verdicts can usually be closed, so it is pursued further than a boundary is."""
        low, high = run[0].lower, run[-1].upper
        if run[0].verdict != Verdict.UNDECIDED or high - low <= self.goal / 64:
            return False
        around = {p.verdict for p in self.parts if p.upper == low or p.lower == high}
        at_end = low == self.family.low or high == self.family.high
        return high - low > self.goal or (bool(self.models(low, high)) if at_end else len(around) == 1)

    def refined(self, part: Range) -> list[Range]:
        """The part with its verdict, or else its two halves."""
        low, high = part.lower, part.upper
        models = self.inherited.pop(part, None) or self.models(low, high)
        direction = self.family.between(low, high)
        blurred = False
        if (
            models
            and models[0].verdict == Verdict.MEMBER
            and not (has_margin(direction) or Conditions(direction).rational)
        ):
            margins = [has_margin(self.family.at(end)) for end in (low, high)]
            blurred, models = all(margins), models if all(margins) or not any(margins) else None
        if models and not blurred:
            verdict = models[0].verdict
            if (verdict == Verdict.NOT_MEMBER and has_witness(direction, low, high, self.xi)) or (
                certificate_like(direction, models, share(self.deadline, 0.1))
            ):
                return [replace(part, verdict=verdict)]
            models = self.models(low, high)
        cut = self.cut(low, high, at_boundary=not models)
        halves = [replace(part, upper=cut), replace(part, lower=cut)]
        self.inherited |= dict.fromkeys(halves, models)
        return halves

    def cut(self, low: Fraction, high: Fraction, at_boundary: bool) -> Fraction:
        """A round number near the middle. A verdict tends to change at a plain one, such as 0 or 1/3."""
        margin = (high - low) / 5
        plain = simplest(low + margin, high - margin)
        return (
            plain
            if at_boundary and plain.denominator <= _PLAIN
            else roundest(low + 2 * margin, high - 2 * margin)
        )

    def models(self, low: Fraction, high: Fraction) -> Models | None:
        """The certificates of both ends, if they agree."""
        left, right = self.point(low), self.point(high)
        return (left, right) if left and right and left.verdict == right.verdict else None

    def point(self, value: Fraction) -> Certificate | None:
        if value not in self.points:
            outcome = outcome_of(self.family.at(value), self.xi, share(self.deadline, 0.3))
            self.points[value] = outcome if isinstance(outcome, Certificate) else None
        return self.points[value]
