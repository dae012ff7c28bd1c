"""Exact numbers: reading them as people write them, rounding them in a chosen direction, printing them."""

import decimal
import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import is_dataclass
from fractions import Fraction
from typing import Any, Literal

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_DECIMAL_EXPONENT, MAX_NUMBER_DIGITS

Number = str | int | float | Fraction | decimal.Decimal
Rounding = Literal["down", "nearest", "up"]

_DECIMAL = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([+-]?\d+))?", re.ASCII)
_MINUS = str.maketrans("−–‐‑⁄", "----/")
_MODES = {"down": decimal.ROUND_FLOOR, "nearest": decimal.ROUND_HALF_EVEN, "up": decimal.ROUND_CEILING}


def read_number(value: Any, where: str) -> Fraction:
    """The exact value of `0.1`, `1/10`, `1e-1` or `1D-1`, as text or as a number. `where` names its place.

    A float stands for the decimal that it prints as, so 0.1 is 1/10. An mpmath number keeps all its bits.
    """
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_") and not hasattr(value, "is_Float"):
        sign, mantissa, exponent, _ = value._mpf_
        if mantissa or not exponent:
            return int(-mantissa if sign else mantissa) * Fraction(2) ** int(exponent)
    text = str(value).translate(_MINUS).strip()
    if len(text) > MAX_NUMBER_DIGITS:
        raise InputError(f"{where}: a number may have at most {MAX_NUMBER_DIGITS} digits")
    top, slash, bottom = text.partition("/")
    if not slash:
        return _read_decimal(top, text, where)
    denominator = _read_decimal(bottom.strip(), text, where)
    if denominator == 0:
        raise InputError(f"{where}: {text!r} divides by zero")
    return _read_decimal(top.strip(), text, where) / denominator


def _read_decimal(part: str, text: str, where: str) -> Fraction:
    # "0,25" can only be a decimal comma; "1,250" could be either, and is refused.
    match = _DECIMAL.fullmatch(re.sub(r"^([+-]?0),", r"\1.", part) if "," in part else part)
    if not match:
        raise InputError(f"{where}: {text[:40]!r} is not a number; write it as 0.1, 1/10 or 1e-1")
    exponent = int(match[2] or 0)
    if abs(exponent) > MAX_DECIMAL_EXPONENT:
        raise InputError(f"{where}: the exponent of {text[:40]!r} is beyond ±{MAX_DECIMAL_EXPONENT}")
    return Fraction(match[1]) * Fraction(10) ** exponent


def read_count(value: Any, where: str, low: int, high: int) -> int:
    """A whole number from `low` to `high`."""
    number = read_number(value, where)
    if number.denominator != 1 or not low <= number <= high:
        raise InputError(f"{where} must be a whole number from {low} to {high}, not {short(number)}")
    return int(number)


def _as_decimal(x: Fraction, digits: int, rounding: Rounding) -> decimal.Decimal:
    context = decimal.Context(digits, _MODES[rounding], decimal.MIN_EMIN, decimal.MAX_EMAX)
    return context.divide(x.numerator, x.denominator).normalize(context)


def rounded(x: Fraction, digits: int, rounding: Rounding = "nearest") -> Fraction:
    """x with at most `digits` significant decimal digits."""
    return Fraction(_as_decimal(x, digits, rounding))


def short(x: Any, digits: int = 6, rounding: Rounding = "nearest") -> str:
    """A number for people to read, with at most `digits` significant digits."""
    if x in (math.inf, -math.inf):
        return "inf" if x > 0 else "-inf"
    value = _as_decimal(read_number(x, "a result"), digits, rounding)
    return format(value, "f" if -5 < value.adjusted() < max(digits, 7) else "e").replace("e+", "e")


def exact_text(x: Fraction) -> str:
    """x without loss, as `Fraction` reads it: a decimal where that ends, and otherwise p/q."""
    places = x.denominator.bit_length()
    if pow(10, places, x.denominator):
        # Python refuses to print a very long int, but not a Decimal.
        return f"{decimal.Decimal(x.numerator)}/{decimal.Decimal(x.denominator)}"
    value = _as_decimal(x, places + x.numerator.bit_length() + 1, "nearest")
    return format(value, "f" if -7 < value.adjusted() < 16 else "e").replace("e+", "e")


def count_text(count: int) -> str:
    return str(count) if count < 10**12 else short(count, 3, "up")


def ratio_text(ratio: Any | None, digits: int) -> str | None:
    """Rounding must not carry a ratio across 1."""
    return None if ratio is None else short(ratio, digits, "up" if ratio > 1 else "down")


def as_json(value: Any) -> Any:
    """Exact numbers as text, records as objects, and tuples as lists. The only float is ∞."""
    if isinstance(value, Fraction | float):
        return "inf" if value == math.inf else exact_text(Fraction(value))
    if isinstance(value, str):
        return str(value)  # a status becomes its plain string
    if isinstance(value, tuple | list):
        return list(map(as_json, value))
    if isinstance(value, Mapping) or is_dataclass(value):
        return {
            key: as_json(item) for key, item in (value if isinstance(value, Mapping) else vars(value)).items()
        }
    return value


def json_of(record: Any, keys: str) -> dict[str, Any]:
    """These attributes, named with spaces between."""
    return {key: as_json(getattr(record, key)) for key in keys.split()}
