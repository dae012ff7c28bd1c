"""Which method a problem gets, and what they prove together."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from aetcheck.core.errors import RefutedError, UndecidedError
from aetcheck.core.exact import exact_text, rounded, short
from aetcheck.core.limits import MAX_EXACT_ORDER, MAX_SEARCH_DIMENSION
from aetcheck.core.rational import fraction
from aetcheck.problems.data import Complementarity, Vector
from aetcheck.problems.floats import within_rounding
from aetcheck.problems.handicap.orthant import enclose, insufficient_point
from aetcheck.problems.handicap.space import Kappa, Point, Subspace, parts
from aetcheck.problems.rational import ZERO

# A lower bound with more digits than these is rounded down.
_DIGITS = 100


@dataclass(frozen=True)
class Handicap:
    """lower ≤ handicap ≤ upper. `lower` is ∞ if no κ works, and `upper` is None if none is proved.

    `witness` and `witness_s` are an x and s with Qx + Rs = 0 that need κ ≥ `lower`. If `transposed`, they are
    (Rᵀy, −Qᵀy) for some y instead, so that s = Mᵀx, and they refute row sufficiency.
    """

    lower: Kappa
    upper: Fraction | None
    witness: Vector | None = None
    witness_s: Vector | None = None
    transposed: bool = False
    proof: str | None = None


@dataclass(frozen=True)
class _Part:
    lower: Kappa
    point: Point
    upper: Fraction | None = None
    proof: str | None = None
    transposed: bool = False


def handicap(problem: Complementarity) -> Handicap:
    """The handicap of a direct sum is the largest among its parts."""
    found = []
    for space, transposed in parts(problem):
        if z := space.negative_point():
            found.append(_bound(space, transposed, z))
            if found[-1].lower == math.inf:
                break
    if not found:
        return Handicap(Fraction(0), Fraction(0), proof="monotone")
    worst = max(found, key=lambda part: part.lower)
    loosest = max(found, key=lambda part: math.inf if part.upper is None else part.upper)
    lower = worst.lower
    if isinstance(lower, Fraction) and max(lower.as_integer_ratio()) > 10**_DIGITS:
        lower = rounded(lower, _DIGITS, "down")
    x, s = _witness(worst, problem.dimension)
    return Handicap(lower, loosest.upper, x, s, worst.transposed, loosest.proof)


def nearby_notes(problem: Complementarity, found: Handicap) -> list[str]:
    """What is proved about a problem within rounding of this one, if that is better than `found`."""
    if found.upper == 0:
        return []
    Q, R = list(chain(*problem.Q)), list(chain(*problem.R))
    scale = max(map(abs, Q)) / (max(map(abs, R)) or 1)
    if not (shift := within_rounding(Q + R, scale, problem.dimension)):
        return []
    rows = zip(problem.Q, problem.R, strict=True)
    moved = tuple(tuple(q - shift * r if r else q for q, r in zip(*pair, strict=True)) for pair in rows)
    nearby = replace(problem, Q=moved, M=None)
    if not any(space.negative_point() for space, _ in parts(nearby)):
        claim, kappa = "monotone", "0"
    elif found.lower == math.inf and (upper := handicap(nearby).upper):
        claim = f"P*({(kappa := short(upper, 3, 'up'))})"
    else:
        return []
    change = (
        f"Q − {short(shift)}·R in place of Q" if problem.M is None else f"M + {short(shift)}·I in place of M"
    )
    return [
        f"The witness is within rounding of the data: with {change}, the problem is proved to be {claim}. "
        f"Use that problem, or run this one with --kappa {kappa}."
    ]


def proved_kappa(problem: Complementarity) -> Fraction:
    """A κ for which the problem is proved P*(κ), for a run that was given none."""
    found = handicap(problem)
    if found.upper is not None:
        return found.upper
    assert found.witness is not None
    details = {"witness": [exact_text(value) for value in found.witness]}
    notes = "".join(f". {note}" for note in nearby_notes(problem, found))
    if found.lower == math.inf:
        raise RefutedError(
            f"the problem is not P*(κ) for any κ; `aetcheck kappa` shows the witness{notes}", details
        )
    raise UndecidedError(
        f"the problem's handicap is at least {short(found.lower, rounding='down')}, "
        f"but no upper bound is proved; give one with --kappa{notes}",
        details,
    )


def _bound(space: Subspace, transposed: Subspace, z: Point) -> _Part:
    """The bounds of a part that z shows not to be monotone."""
    if space.is_orthant and len(space.blocks) <= MAX_EXACT_ORDER:
        return _decide(space, transposed)
    best = _Part(space.least_kappa(z), z)
    if best.lower == math.inf:
        return best

    from aetcheck.problems.handicap.guesses import descents, promising_zeros
    from aetcheck.problems.handicap.scaling import scaling_bound

    is_small = len(space.coordinates) <= MAX_SEARCH_DIMENSION
    tried = [best, *(_Part(space.least_kappa(z), z) for z in descents(space))]
    if is_small and space.is_orthant:
        tried += (_decide(space.with_zeros(k), transposed.with_zeros(k)) for k in promising_zeros(space))
    best = max(tried, key=lambda part: part.lower)
    upper = scaling_bound(space) if is_small and best.lower < math.inf else None
    return _Part(best.lower, best.point, upper, None if upper is None else "scaling", best.transposed)


def _decide(space: Subspace, transposed: Subspace) -> _Part:
    if z := insufficient_point(space):
        return _Part(math.inf, z)
    if z := insufficient_point(transposed):
        return _Part(math.inf, z, transposed=True)
    # Sufficient is the same as P*(κ) for some κ, so this ends.
    z, upper = enclose(space)
    return _Part(space.least_kappa(z), z, upper, "cases")


def _witness(part: _Part, n: int) -> tuple[Vector, Vector]:
    """The point in coprime integers, the first of them positive."""
    x, s = ([fraction(part.point.get(2 * i + side, ZERO)) for i in range(n)] for side in (0, 1))
    scale = Fraction(math.lcm(*(a.denominator for a in x + s)), math.gcd(*(a.numerator for a in x + s)))
    scale *= 1 if next(filter(None, x)) > 0 else -1
    return tuple(scale * a for a in x), tuple(scale * a for a in s)
