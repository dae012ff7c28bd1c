"""How a proved optimum is shown, by `solve` and by `verify`."""

from fractions import Fraction

from aetcheck.answers.answer import OptimumBounds
from aetcheck.core.exact import rounded, short
from aetcheck.core.rational import exact

_LONGEST_FRACTION = 64
_MORE_DIGITS = 3


def proved_digits(bounds: OptimumBounds, digits: int) -> str | None:
    """The optimum rounded to as many digits, up to `digits`, as the bounds decide."""
    if not bounds.is_finite:
        return None
    lower, upper = Fraction(bounds.lower), Fraction(bounds.upper)
    if lower == upper == rounded(lower, digits):
        return short(lower, digits)
    for k in range(digits, 0, -1):
        if rounded(lower, k) == rounded(upper, k):
            return f"{short(lower, k)} (proved to {k} digit{'s' * (k > 1)})"
    return f"0 ± {short(max(-lower, upper), 1, 'up')}" if lower <= 0 <= upper else None


def proof_rows(bounds: OptimumBounds | None, value: Fraction | None, digits: int) -> list[tuple[str, str]]:
    """`value` is the exact optimum, if there is one."""
    if value is not None:
        fraction = str(exact(value))
        top, _, bottom = fraction.lstrip("-").partition("/")
        long = f"a fraction with {len(top)} digits over {len(bottom or '1')}, which is in the JSON"
        return [("exact", fraction if len(fraction) <= _LONGEST_FRACTION else long)]
    if bounds is None:
        return []
    lower = short(bounds.lower, digits + _MORE_DIGITS, "down")
    upper = short(bounds.upper, digits + _MORE_DIGITS, "up")
    sides = ("lower bound", lower), ("upper bound", upper)
    return [(name, f"{side} (none is proved)" if side.endswith("inf") else side) for name, side in sides]
