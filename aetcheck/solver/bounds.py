"""Bounds on the optimum from a feasible point of each side, and what to say where they fall short."""

import math
from dataclasses import replace
from fractions import Fraction

from aetcheck.answers.answer import ExactPoints, OptimumBounds
from aetcheck.core.exact import rounded, short
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.rational import ONE, ZERO, log2, value_of
from aetcheck.solver.budget import SPARE_DIGITS, Budget, Solution
from aetcheck.solver.feasible import Side
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.path import Path
from aetcheck.solver.program import follow
from aetcheck.solver.standard import Candidate

# How often the path is followed further for closer bounds, and by how many digits at most, beyond --digits.
_ROUNDS, _FURTHER = 3, 10
# Past this condition number, a solver that works in doubles is likely to report another value.
_ILL_CONDITIONED = 10**10
_FRAGILE = (
    "The bounds are proved for these exact data. For rounded data, or from a solver that works to a "
    "tolerance, the value may be far off."
)


def enclosure(given: Inequalities, lower: Exact | None, upper: Exact | None, digits: int) -> OptimumBounds:
    """From bounds on the minimum of `given`, as decimals, in the sense of the program."""
    low = -math.inf if lower is None else rounded(fraction(lower), digits + SPARE_DIGITS, "down")
    high = math.inf if upper is None else rounded(fraction(upper), digits + SPARE_DIGITS, "up")
    return OptimumBounds(low, high) if given.sign > 0 else OptimumBounds(-high, -low)


def bounded(answer: Solution, path: Path, budget: Budget) -> Solution:
    """The answer with bounds. While they are too far apart, it is replaced by one from further on."""
    sides, digits = (Side(path, budget, dual=False), Side(path, budget, dual=True)), budget.digits
    found = path.candidate(digits, on_equations=True)
    best, wanted = _with_bounds(answer, path, found, sides, digits, is_first=True), digits
    for _ in range(_ROUNDS):
        if best.status != SolveStatus.OPTIMAL or not (missing := _missing_digits(best, digits)):
            break
        wanted = max(wanted, _gap_digits(best)) + min(missing, digits + _FURTHER)
        later = follow(path, replace(budget, digits=wanted))
        if later.status != SolveStatus.OPTIMAL:
            break
        found = path.candidate(digits, on_equations=True)
        later = _with_bounds(later, path, found, sides, digits, is_first=False)
        if not 10 * _width(later) < _width(best):
            break
        best = later
    if best.status != SolveStatus.OPTIMAL:
        return best
    is_flat = bool(path.face) or any(side.is_flat for side in sides)
    return replace(best, note=_doubt(best, digits) or _fragility(best, path.problem.program, found, is_flat))


def _size(answer: Solution) -> Fraction:
    return abs(answer.objective or Fraction(0))


def _width(answer: Solution) -> Fraction | float:
    bounds = answer.bounds or OptimumBounds()
    return bounds.upper - bounds.lower if bounds.is_finite else math.inf


def _missing_digits(answer: Solution, digits: int) -> int:
    """By how many the bounds are too far apart, or 0 if more would not help."""
    if not answer.bounds or not answer.bounds.is_finite or answer.bounds.is_within(digits):
        return 0
    width, size = Fraction(_width(answer)), _size(answer)
    # An optimum of 0 has no digits of its own.
    return max(log2(exact(width / size if size > width else width)) * 3 // 10 + digits, 0) + 1


def _gap_digits(answer: Solution) -> int:
    """The digits that the answer has by the tolerance's measure. A last step often gives more than asked."""
    gap, size = answer.residuals["gap"], _size(answer)
    return -log2(exact(gap / size if gap < size else gap)) * 3 // 10


def _with_bounds(
    answer: Solution, path: Path, found: Candidate, sides: tuple[Side, Side], digits: int, is_first: bool
) -> Solution:
    given, face = path.problem.program, path.face
    primal = sides[0].near(found, is_first)
    if given.P or given.c.keys() - {ONE}:
        dual = sides[1].near(found, is_first)
    else:
        dual = [ZERO] * (given.variables + len(given.rows))  # a constant objective is its own bound
    lower, upper, proof = None, None, ExactPoints()
    if primal is not None:
        upper = given.objective(primal)
        x = face.lift_point(primal, max(digits, path.lost) + SPARE_DIGITS) if face else primal
        proof = ExactPoints(x=tuple(map(fraction, x)))
    if dual is not None:
        w, z = dual[: given.variables], dual[given.variables :]
        # The constant, less ½wᵀPw and hᵀz.
        lower = given.c.get(ONE, 0) + value_of(given.c, [*w, 1]) - given.objective(w)
        lower -= sum(a * row[ONE] for a, row in zip(z, given.rows, strict=True) if ONE in row)
        whole, z = (face.given, face.lift_multipliers(z)) if face else (given, z)
        y = whole.multipliers(z, given.sign)[1]
        proof = replace(proof, y=y, w=tuple(map(fraction, w)) if given.P else None)
    bounds = enclosure(given, lower, upper, digits)
    answer = replace(answer, bounds=bounds, proof=None if proof == ExactPoints() else proof)
    if answer.status != SolveStatus.OPTIMAL or (value := answer.objective) is None:
        return answer
    # The objective is that of a point with residuals, and so may lie just outside.
    margin = (1 + abs(value)) / 10 ** (digits // 2)
    if value + margin < bounds.lower or bounds.upper < value - margin:
        note = f"The residuals are small at {short(value)}, but the proved bounds rule that value out."
        return replace(answer, status=SolveStatus.UNDECIDED, note=note)
    return replace(answer, bounds=OptimumBounds(min(bounds.lower, value), max(bounds.upper, value)))


def _doubt(answer: Solution, digits: int) -> str | None:
    """Why the value holds only to a tolerance, if it does."""
    bounds, proof = answer.bounds or OptimumBounds(), answer.proof or ExactPoints()
    if bounds.is_within(digits):
        return None
    if bounds.is_within((digits + 2) // 3):
        return "Beyond the digits that the bounds share, the value holds only to a tolerance."
    cause = "the only points that were proved feasible leave the bounds apart"
    if missing := [name for name, v in (("the program", proof.x), ("its dual", proof.y)) if v is None]:
        cause = f"no interior point, nor any exactly feasible one, was found for {' or for '.join(missing)}"
    return (
        f"The value holds only to a tolerance, because {cause}. The problem is probably ill-posed. Small "
        "residuals then say little, and the value may be far off."
    )


def _fragility(answer: Solution, given: Inequalities, found: Candidate, is_flat: bool) -> str | None:
    """A warning for a value that is proved, but that the least change of the data would move."""
    if is_flat:
        return f"The problem is probably ill-posed: it or its dual showed no interior point. {_FRAGILE}"
    # To first order, a change of each entry of G and h by the share δ moves the value by at most δ·terms.
    point = [*map(abs, found.x), 1]
    pairs = zip(found.z, given.rows, strict=True)
    terms = fraction(sum((abs(z * a) * point[j] for z, row in pairs for j, a in row.items()), exact(0)))
    size = _size(answer)
    if size <= _width(answer) or terms <= _ILL_CONDITIONED * size:
        return None
    return (
        f"The problem is nearly ill-posed: a relative change in its data can move the value about "
        f"{short(terms / size, 1)} times as much. {_FRAGILE}"
    )
