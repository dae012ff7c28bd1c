"""The way into the search, and the constants that it gives the algorithm."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any

from aetcheck.core.arguments import read_digits, read_time_limit, read_xi
from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.core.exact import Number, read_number, short
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import DEFAULT_DIGITS, DEFAULT_SECONDS
from aetcheck.directions.direction import Direction
from aetcheck.directions.read import read_direction
from aetcheck.theorems.membership import search
from aetcheck.theorems.membership.answer import Answer, Question, Undecided
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.membership.claims import undecided_text
from aetcheck.theorems.membership.decision import Decision


def read_question(
    direction: Direction, xi: Number, L1: Number | None, L2: Number | None, digits: Number, limit: Number
) -> Question:
    seconds = read_time_limit(limit)
    return Question(direction, read_xi(xi), read_digits(digits), _read_given(L1, L2), seconds, symbolic=True)


def _read_given(L1: Number | None, L2: Number | None) -> dict[str, Fraction]:
    given = {name: read_number(L, f"--{name}") for name, L in (("L1", L1), ("L2", L2)) if L is not None}
    for name, L in given.items():
        if L < 0 or (name == "L1" and not L):
            raise InputError(f"--{name} must be positive, as Definition 3.1 requires, but it is {short(L)}")
    return given


def decide(question: Question) -> Decision:
    yielded = isolated(question.seconds, search.answers, question)
    answer = yielded.items[-1] if yielded.items else Answer(Undecided("domain", question.xi, inf, ""))
    if (yielded.stopped or answer.advice) and isinstance(answer.outcome, Undecided):
        reason = answer.advice or "Try a larger --time-limit, or a simpler formula."
        reason = f"The search stopped because {yielded.stopped}. {reason}" if yielded.stopped else reason
        answer = replace(answer, outcome=replace(answer.outcome, reason=reason))
    return Decision(question, answer)


def constants_for(
    phi: Any,
    xi: Number,
    *,
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    time_limit: Number = DEFAULT_SECONDS,
) -> Constants:
    """The best constants, or the given ones once they are proved. `unchecked` takes those on trust."""
    direction, left, given = read_direction(phi), read_xi(xi), _read_given(L1, L2)
    if not unchecked:
        return replace(
            _proved(direction, left, given.get("L1"), given.get("L2"), time_limit), direction=direction
        )
    if len(given) < 2:
        raise InputError("--unchecked needs both --L1 and --L2")
    return Constants(direction, left, given["L1"], given["L2"], proved=False)


@lru_cache(64)
def _proved(
    direction: Direction, xi: Fraction, L1: Fraction | None, L2: Fraction | None, seconds: Number
) -> Constants:
    found = decide(replace(read_question(direction, xi, L1, L2, DEFAULT_DIGITS, seconds), symbolic=False))
    if why := " ".join([*found.objections(), *(found.notes if found.failure else ())]):
        if found.bounds:
            raise RefutedError(f"{why} To go on with false constants, add --unchecked.", found.to_json())
        raise RefutedError(f"{direction.text} is not a member: {why}", found.to_json())
    if found.constants and not found.is_open:
        return found.constants
    why = (
        undecided_text(found.undecided)
        if found.undecided
        else "a given constant is too close to the best one."
    )
    raise UndecidedError(f"φ is not certified: {why}", found.to_json())
