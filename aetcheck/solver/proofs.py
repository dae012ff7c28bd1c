"""From an answer that holds to a tolerance to one with a proof. Nothing that the checker refuses is kept."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from aetcheck.answers.answer import ExactPoints, OptimumBounds
from aetcheck.answers.checker import check as check_answer
from aetcheck.answers.file import fits
from aetcheck.cones.cone import RAY
from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.exact import rounded
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Complementarity, Problem, Program, Vector
from aetcheck.problems.rational import value_of
from aetcheck.solver import check
from aetcheck.solver.bounds import bounded, enclosure
from aetcheck.solver.budget import SPARE_DIGITS, Budget, Solution
from aetcheck.solver.complementarity import constraints, solution
from aetcheck.solver.exact import exact_optimum, exact_solution
from aetcheck.solver.inequalities import Inequalities
from aetcheck.solver.lcp import solve_complementarity
from aetcheck.solver.path import Path
from aetcheck.solver.program import follow, point_answer, with_feasible_point
from aetcheck.solver.standard import Candidate

# How many ends of the path are tried for an exact solution.
_ROUNDS = 4
_LEAST_DIGITS = 30
_RAYS = SolveStatus.INFEASIBLE, SolveStatus.UNBOUNDED


def prove_program(answer: Solution, path: Path | None, budget: Budget) -> Solution:
    if path is None or path.point is None or answer.status in _RAYS or answer.ray:
        return answer
    given, further = path.problem.program, budget.for_proofs()
    if answer.status == SolveStatus.OPTIMAL and all(block.cone in (None, RAY) for block in given.blocks):
        for digits in _growing(budget.digits, given.height):
            if digits > budget.digits:
                found = follow(path, replace(further, digits=digits))
                if found.status in _RAYS:
                    return with_feasible_point(given, found, further)
                if found.status != SolveStatus.OPTIMAL:
                    break
            if pair := exact_optimum(given, path.candidate(digits)):
                return _exact_answer(given, *pair, budget)
        answer = bounded(answer, path, further)
        return replace(answer, note=answer.note or "No exact solution was found, but the bounds are proved.")
    return bounded(answer, path, further)


def one_sided(program: Program, answer: Solution) -> Solution:
    """What is left, for the P that was given, of the answer to a `convexified` program."""
    lower, upper = answer.bounds or OptimumBounds()
    bounds = OptimumBounds(lower, inf) if program.maximise else OptimumBounds(-inf, upper)
    proof = ExactPoints(answer.proof.x) if answer.proof and answer.proof.x else None
    note = answer.note
    if answer.status == SolveStatus.OPTIMAL:
        note = (
            "The value is that of the nearby convex problem. With P as it is given, it is only a bound: the "
            "optimum may be far better, or not exist."
        )
    return replace(answer, bounds=bounds, exact=None, proof=proof, note=note)


def prove_complementarity(problem: Complementarity, answer: Solution, budget: Budget) -> Solution:
    if answer.status != SolveStatus.SOLVED:
        return answer
    if any(cone != RAY for cone, _ in problem.simple_blocks()):
        return replace(answer, note="It holds only to a tolerance: exact solutions are for the orthant.")
    found, feasible = answer, constraints(problem)
    for digits in _growing(budget.digits, feasible.height):
        if digits > budget.digits:
            found = solve_complementarity(problem, replace(budget.for_proofs(), digits=digits), Fraction(0))
            if found.status == SolveStatus.INFEASIBLE:
                return found
            if found.status != SolveStatus.SOLVED:
                break
        if pair := exact_solution(problem, *(list(map(exact, v or ())) for v in (found.x, found.s))):
            for shown in _printed_digits(budget):
                x, s = (check.decimals(v, shown) for v in pair)
                if (verdict := solution(problem, feasible, x, s, budget.tolerance)).holds:
                    break
            residuals = {"primal": fraction(verdict.equations), "gap": fraction(verdict.gap)}
            proof = ExactPoints(_vector(pair[0]), s=_vector(pair[1]))
            printed = replace(answer, x=_vector(x), s=_vector(s), residuals=residuals)
            return replace(printed, exact=Fraction(0), proof=proof)
    return replace(answer, note="It holds only to a tolerance: no exact solution was found near it.")


def accepted(problem: Problem, answer: Solution, digits: int) -> Solution:
    """The answer if the checker accepts it, and otherwise one that claims nothing."""
    try:
        check_answer(problem, answer, digits)
    except InvalidCertificateError as error:
        note = f"The checker refused the proof that was found: {error}."
    else:
        if fits(answer):
            return answer
        note = "The proof that was found is past the limit on the size of an answer."
    bounds = answer.bounds and OptimumBounds()
    return replace(answer, status=SolveStatus.UNDECIDED, note=note, bounds=bounds, exact=None, proof=None)


def _growing(digits: int, height: int) -> list[int]:
    """Data with long numbers may need as many digits to tell which constraints are active."""
    return [digits, *(max(digits, _LEAST_DIGITS) * 2**k + (k - 1) * height for k in range(1, _ROUNDS))]


def _printed_digits(budget: Budget) -> list[int]:
    """The tolerance is absolute, so the decimals of a large solution need more digits to pass it."""
    return [(budget.digits + SPARE_DIGITS) << k for k in range(10)]


def _vector(values: list[Exact]) -> Vector:
    return tuple(map(fraction, values))


def _exact_answer(given: Inequalities, x: list[Exact], z: list[Exact], budget: Budget) -> Solution:
    """x, s and y stay decimals, with as many digits as the tolerance needs."""
    point, optimum = [*x, 1], given.objective(x)
    slack = [value_of(row, point) for row in given.rows]
    for shown in _printed_digits(budget):
        found = Candidate(*(check.decimals(v, shown) for v in (x, slack, z)))
        if (answer := point_answer(given, found, budget, shown)).status == SolveStatus.OPTIMAL:
            break
    value = fraction(given.sign * optimum)
    s, y = given.multipliers(z, given.sign)
    return replace(
        answer,
        s=tuple(rounded(a, shown) for a in s),
        y=tuple(rounded(a, shown) for a in y),
        objective=rounded(value, shown),
        bounds=enclosure(given, optimum, optimum, budget.digits),
        exact=value,
        proof=ExactPoints(_vector(x), y),
    )
