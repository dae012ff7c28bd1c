"""The generated part of a proof: named terms, contexts and lemmas about signs."""

import re
import textwrap
from dataclasses import dataclass
from fractions import Fraction

from aetcheck.coq.terms import ATOM, SUM, Term, as_coq
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_COQ_STEPS


class Unproved(Exception):
    """One attempt has failed; another may succeed. `UndecidedError` ends the whole search."""


@dataclass(frozen=True)
class Subinterval:
    """The u past ξ from `low` to `high`. So a `low` of 0 means "from ξ on"; a `high` of None is ∞."""

    low: Fraction = Fraction(0)
    high: Fraction | None = None

    def covers(self, other: "Subinterval") -> bool:
        return self.low <= other.low and (
            self.high is None or (other.high is not None and other.high <= self.high)
        )

    def __str__(self) -> str:
        return f"{literal(self.low)} " + ("onwards" if self.high is None else f"(upto {literal(self.high)})")


EVERYWHERE, BELOW_ONE, ABOVE_ONE = Subinterval(), Subinterval(high=Fraction(1)), Subinterval(Fraction(1))


@dataclass(frozen=True)
class Fact:
    """The lemma `name` says that `term` is positive on `span` if `strict`, and otherwise nonnegative."""

    name: str
    term: Term
    span: Subinterval
    strict: bool


def literal(q: Fraction) -> str:
    """q in Coq's type Q."""
    return str(q) if q.denominator == 1 and q >= 0 else f"({q.numerator} # {q.denominator})"


def wrapped(text: str) -> str:
    options = {"subsequent_indent": "    ", "break_long_words": False, "break_on_hyphens": False}
    return "\n".join(textwrap.fill(line, 100, **options) for line in text.split("\n"))  # type: ignore[arg-type]


class Script:
    """Steps in the order of their proof. Those that only a failed attempt needed are left out at the end."""

    def __init__(self) -> None:
        self.context = "(@empty U)"
        self._names: dict[Term, str] = {}
        self._steps: dict[str, str] = {}
        self._seconds: dict[str, float] = {}

    def _add(self, letter: str, keyword: str, rest: str) -> str:
        if len(self._steps) >= MAX_COQ_STEPS:
            raise UndecidedError(f"the search for a proof took more than {MAX_COQ_STEPS} steps")
        name = f"{letter}{len(self._steps)}_"
        self._steps[name] = f"{keyword} {name} {rest}"
        return name

    def text(self, term: Term, level: int = ATOM) -> str:
        return as_coq(term, self._names, level)

    def define(self, term: Term) -> Term:
        """Give a term a name, unless it is short."""
        if term not in self._names and len(text := self.text(term, SUM)) > 12:
            self._names[term] = self._add("e", "Definition", f": expr := {text}.")
        return term

    def extend(self, how: str, argument: str) -> None:
        self.context = self._add("c", "Definition", f": context U := {how} {self.context} {argument}.")

    def lemma(self, term: Term, span: Subinterval, strict: bool, tactics: str, seconds: float = 0.01) -> Fact:
        """`seconds` is about how long Coq will take."""
        statement = f"on U {str(strict).lower()} {span} {self.text(term)}"
        name = self._add("s", "Lemma", f": {statement}.\nProof. {tactics} Qed.")
        self._seconds[name] = seconds
        return Fact(name, term, span, strict)

    def exact(self, term: Term, span: Subinterval, strict: bool, proof: str) -> Fact:
        return self.lemma(term, span, strict, f"exact ({proof}).")

    def finish(self, ending: str) -> tuple[str, float]:
        """The steps that `ending` relies on, numbered afresh, and then `ending`; and their time."""
        pattern = re.compile(r"\b[ces]\d+_")
        needed = set(pattern.findall(ending))
        for name in reversed(self._steps):
            if name in needed:
                needed.update(pattern.findall(self._steps[name]))
        kept = [name for name in self._steps if name in needed]
        numbered = {name: f"{name[0]}{n}" for n, name in enumerate(kept, 1)}
        text = "\n".join([*(self._steps[name] for name in kept), "", ending])
        seconds = sum(self._seconds.get(name, 0) for name in kept)
        return wrapped(pattern.sub(lambda match: numbered[match[0]], text)), seconds
