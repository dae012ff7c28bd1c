"""What a method needs proved of its direction: membership for some, and for the others only an interval."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any

from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.core.exact import Number, exact_text, rounded, short
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.directions.direction import HALF_OF_P, Direction, Proximity
from aetcheck.methods.method import Method
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.decide import constants_for

# For the question whether a function is a member, when nobody has named a ξ for it.
_ASIDE_SECONDS = 15


def admitted(
    method: Method, direction: Direction, xi: Number | None, proximity: Proximity = HALF_OF_P, **claims: Any
) -> Admissible:
    """`claims` are a user's L1 and L2, as `constants_for` takes them. A member gets its `Constants`."""
    if method.needs_member and proximity != HALF_OF_P:
        raise InputError(f"{method.name} steps are proved for δ = ‖f(v)‖/2, and take no --proximity")
    if method.needs_member or any(value is not None and value is not False for value in claims.values()):
        if xi is None:
            why = f"{method.name} steps need" if method.needs_member else "--L1 and --L2 need"
            raise InputError(f"{why} --xi, the left end of the domain of f; `aetcheck explore` finds one")
        if proximity != HALF_OF_P:
            raise InputError("--L1 and --L2 are for the paper's lemmas, which take no --proximity")
        return constants_for(direction, xi, **claims)
    left = None if xi is None else read_xi(xi)
    # A tenth of the way from the end, as p may have a pole there.
    start = interval(direction, proximity).xi if left is None else left
    inside = rounded(start + (1 - start) / 10, 2 + len(str(int(1 / (1 - start)))), "up")
    asked = inside if left is None and not method.widest else start
    seconds = _ASIDE_SECONDS if left is None else DEFAULT_SECONDS
    if not (remark := _objection(direction, asked, seconds)):
        if proximity == HALF_OF_P:
            return constants_for(direction, asked, time_limit=seconds)
        remark = "The paper's lemmas on δ are skipped, because they are for δ = ‖f(v)‖/2."
    found = interval(direction, proximity)
    found = replace(found, direction=direction, xi=max(found.xi, start))
    ends = f"{short(found.xi, 10, 'up')}, {'∞' if found.upper == inf else short(found.upper, 10, 'down')}"
    where = f"On ({ends}), p is proved to be defined, with the sign of 1 − t."
    return replace(found, remarks=(remark, where))


@lru_cache(64)
def _objection(direction: Direction, xi: Fraction, seconds: int) -> str | None:
    """Why the function does not count as a member. It is kept, as a proof takes longer than many runs."""
    try:
        constants_for(direction, xi, time_limit=seconds)
    except (RefutedError, UndecidedError) as error:
        verdict = "is no member" if isinstance(error, RefutedError) else "is not proved to be a member"
        remark = f"The function {verdict} of the paper's class for ξ = {exact_text(xi)}, "
        remark += "so the lemmas that need that do not apply."
        return remark + " The formula is used as it is, and not rescaled." * (
            "rescaled_kernel" in error.details
        )
    return None


@lru_cache(64)
def interval(direction: Direction, proximity: Proximity = HALF_OF_P) -> Admissible:
    yielded = isolated(DEFAULT_SECONDS, _intervals, direction, proximity)
    if not yielded.items:
        raise UndecidedError(f"{direction} is not proved to be a direction: {yielded.stopped}")
    return yielded.items[0]


def _intervals(direction: Direction, proximity: Proximity) -> Iterator[Admissible]:
    from aetcheck.theorems.admissible.search import intervals

    return intervals(direction, proximity, DEFAULT_SECONDS)
