"""The numbers that several commands take, each with its range."""

from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.limits import MAX_DIGITS, MAX_DPS, MAX_SECONDS, MIN_DPS, SOLVE_DIGITS


def read_xi(value: Any) -> Fraction:
    xi = read_number(value, "ξ (--xi)")
    if not 0 <= xi < 1:
        raise InputError(f"ξ (--xi) must lie in [0, 1), as Definition 3.1 requires, but it is {short(xi)}")
    return xi


def read_kappa(value: Number) -> Fraction:
    if (kappa := read_number(value, "--kappa")) < 0:
        raise InputError(f"--kappa must be at least 0, not {short(kappa)}")
    return kappa


def read_eps(value: Number) -> Fraction:
    if (eps := read_number(value, "--eps")) <= 0:
        raise InputError(f"--eps must be above 0, not {short(eps)}")
    return eps


def read_goal(digits: Number, eps: Number | None) -> tuple[int, Fraction | None]:
    """The digits to get right, and the gap that takes their place if there is one."""
    if (wanted := read_digits(digits)) != SOLVE_DIGITS and eps is not None:
        raise InputError("--eps takes the place of --digits; give one of them")
    return wanted, None if eps is None else read_eps(eps)


def read_seed(value: Number) -> int:
    return read_count(value, "--seed", 0, 2**64)


def read_dps(value: Number) -> int:
    return read_count(value, "--dps", MIN_DPS, MAX_DPS)


def read_time_limit(value: Any) -> float:
    seconds = read_number(value, "the time limit (--time-limit)")
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"the time limit must be above 0 and at most {MAX_SECONDS} s, not {short(seconds)}")
    return float(seconds)


def read_digits(value: Number) -> int:
    return read_count(value, "--digits", 1, MAX_DIGITS)


def read_max_iterations(value: Number | None) -> int | None:
    return None if value is None else read_count(value, "--max-iterations", 0, 2**63)
