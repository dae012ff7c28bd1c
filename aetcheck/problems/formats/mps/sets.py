"""The named sets of the sections RHS, RANGES and BOUNDS."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from aetcheck.core.limits import MAX_MPS_SETS
from aetcheck.problems.formats.lines import Line, quoted

# A float is only ever ±∞.
Extended = Fraction | float

# Writers have no common spelling of infinity, and solvers take anything from here on for it.
_INFINITE = 10**20


def extended_number(line: Line, word: str) -> Extended:
    if word.lower().lstrip("+-") in ("inf", "infinity"):
        return -math.inf if word[0] == "-" else math.inf
    value = line.number(word)
    return value if abs(value) < _INFINITE else math.inf if value > 0 else -math.inf


@dataclass
class Sets:
    """A section's values, by the name of their set and then by what they apply to."""

    section: str
    values: dict[str, dict[str, Extended]] = field(default_factory=dict)
    openings: dict[str, Line] = field(default_factory=dict)
    latest: str = ""

    def named(self, name: str, line: Line) -> dict[str, Extended]:
        """A blank name continues the set of the line before."""
        self.latest = name = name or self.latest
        self.openings.setdefault(name, line)
        if len(self.openings) > MAX_MPS_SETS:
            raise line.error(f"{self.section} has more sets than the limit of {MAX_MPS_SETS}")
        return self.values.setdefault(name, {})

    def first(self) -> dict[str, Extended]:
        """The first set counts, and later ones are alternatives to it.

        A later set with nothing in common may be meant as more of the first. Solvers differ on that.
        """
        first = next(iter(self.values.values()), {})
        for name, values in list(self.values.items())[1:]:
            if first.keys().isdisjoint(values):
                raise self.openings[name].error(
                    f"{self.section} has a second set, {quoted(name)}; give it the name of the first "
                    "if it counts too, and otherwise delete it"
                )
        return first
