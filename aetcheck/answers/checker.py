"""The check of an answer's claims. `solve` reports only what passes it, and `verify` runs it again."""

from fractions import Fraction
from math import inf

from aetcheck.answers import duality
from aetcheck.answers.answer import ClaimedSolution, ExactPoints, OptimumBounds
from aetcheck.core.errors import require
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Complementarity, Problem, Program, Vector


def check(problem: Problem, answer: ClaimedSolution, digits: int) -> list[str]:
    """The keys whose claims are proved; the others are not checked. Raises InvalidCertificateError.

    x, s, y and the objective of a solution are claimed to so many `digits`.
    """
    if isinstance(problem, Program):
        require(answer.status != SolveStatus.SOLVED, "it is an answer to a complementarity problem")
        return _of_program(problem, answer, digits)
    of_program = answer.status in (SolveStatus.OPTIMAL, SolveStatus.UNBOUNDED) or answer.bounds
    require(not of_program, "it is an answer to a program")
    return _of_complementarity(problem, answer, digits)


def _point(vector: Vector | None, length: int, name: str) -> list[Exact]:
    require(vector is not None, f"{name} is missing")
    require(len(vector or ()) == length, f"{name} does not have the {length} entries that the problem needs")
    return list(map(exact, vector or ()))


def _agrees(printed: Vector | None, values: list[Exact], digits: int, name: str) -> None:
    pairs = zip(_point(printed, len(values), name), values, strict=True)
    close = all(abs(a - value) * 10**digits <= abs(value) for a, value in pairs)
    require(close, f"{name} is not that of the exact solution, to {digits} digits")


def _of_program(program: Program, answer: ClaimedSolution, digits: int) -> list[str]:
    n, m = program.variables, duality.multiplier_count(program)
    proof, bounds, checked = answer.proof or ExactPoints(), answer.bounds or OptimumBounds(), []

    best: Fraction | float = duality.sense(program) * inf
    limit = -best
    if proof.x is not None:
        best = fraction(duality.primal_value(program, x := _point(proof.x, n, "the proof's x")))
    if proof.y is not None:
        require(not program.convexified, "P is not semidefinite as it is given, so y proves no bound")
        tangent = proof.w or proof.x if program.P else (Fraction(0),) * n
        y, w = _point(proof.y, m, "the proof's y"), _point(tangent, n, "the proof's w")
        limit = fraction(duality.dual_value(program, y, w))
    lower, upper = (best, limit) if program.maximise else (limit, best)
    require(bounds.lower <= lower, "the lower bound is above what the proof shows")
    require(bounds.upper >= upper, "the upper bound is below what the proof shows")
    if bounds != OptimumBounds():
        checked += ["bounds"]

    if answer.exact is not None:
        require(lower == answer.exact == upper, "the proof does not show that `exact` is the optimum")
        require(answer.status == SolveStatus.OPTIMAL, "the proof shows that the status is optimal")
        objective = None if answer.objective is None else (answer.objective,)
        _agrees(objective, [exact(answer.exact)], digits, "the objective")
        _agrees(answer.x, x, digits, "x")
        _agrees(answer.y, y, digits, "y")
        _agrees(answer.s, duality.reduced_costs(program, y, w), digits, "s")
        return ["status", *checked, "exact", "objective", "x", "s", "y"]
    if answer.status == SolveStatus.OPTIMAL:
        within = answer.objective is not None and bounds.lower <= answer.objective <= bounds.upper
        require(within, "the objective is not within the bounds")
        return ["status", *checked, "objective"] if bounds.is_within(digits) else checked
    if answer.status == SolveStatus.INFEASIBLE:
        if answer.ray is None and duality.crossed_bounds(program):
            return ["status", *checked]
        duality.check_infeasible(program, _point(answer.ray, m, "the ray"))
        return ["status", *checked, "ray"]
    if answer.status == SolveStatus.UNBOUNDED:
        duality.check_unbounded(program, _point(answer.x, n, "x"), _point(answer.ray, n, "the ray"))
        return ["status", *checked, "x", "ray"]
    return checked


def _of_complementarity(problem: Complementarity, answer: ClaimedSolution, digits: int) -> list[str]:
    n = problem.dimension
    if answer.exact is not None or answer.proof is not None:
        proof = answer.proof or ExactPoints()
        x, s = _point(proof.x, n, "the proof's x"), _point(proof.s, n, "the proof's s")
        duality.check_solution(problem, x, s)
        require(answer.exact == 0, "`exact` is not 0, which is ⟨x, s⟩ at a solution")
        require(answer.status == SolveStatus.SOLVED, "the proof shows that the status is solved")
        _agrees(answer.x, x, digits, "x")
        _agrees(answer.s, s, digits, "s")
        return ["status", "exact", "x", "s"]
    if answer.status == SolveStatus.INFEASIBLE:
        duality.check_no_solution(problem, _point(answer.ray, n, "the ray"))
        return ["status", "ray"]
    return []
