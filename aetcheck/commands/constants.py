"""The constants that the algorithm gets, for every command that takes φ and ξ."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from aetcheck.commands.certify.function import certify, read_given
from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.core.exact import Number
from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.directions.direction import Function, read_function, read_xi
from aetcheck.theorems.membership.claims import failure_text, undecided_text
from aetcheck.theorems.membership.constants import Constants


def constants_for(
    phi: Any,
    xi: Number,
    *,
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    kernel: bool = False,
    time_limit: Number = DEFAULT_SECONDS,
) -> Constants:
    """The best constants, or the given ones once they are proved. `unchecked` takes those on trust."""
    function, left, given = read_function(phi, kernel), read_xi(xi), read_given(L1, L2)
    if not unchecked:
        return _proved(function, left, given.get("L1"), given.get("L2"), time_limit)
    if len(given) < 2:
        raise InputError("--unchecked needs both --L1 and --L2")
    return Constants(function, left, given["L1"], given["L2"], proved=False)


@lru_cache(64)
def _proved(
    function: Function, xi: Fraction, L1: Fraction | None, L2: Fraction | None, seconds: Number
) -> Constants:
    result = certify(function, xi, L1=L1, L2=L2, time_limit=seconds, run=False)
    if result._constants and result.exit_code == 0:
        return result._constants
    details = result.to_json()
    if result.failure:
        why = failure_text(result.failure, function, result._answer.sides)
        if result.verdict == "member":
            raise RefutedError(f"{why} To go on with false constants, add --unchecked.", details)
        raise RefutedError(" ".join([f"{function.text} is not a member: {why}", *result._hints()]), details)
    why = (
        undecided_text(result.undecided)
        if result.undecided
        else "a given constant is too close to the best one."
    )
    raise UndecidedError(f"φ is not certified: {why}", details)
