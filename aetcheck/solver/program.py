"""Solving a program: follow the central path of its embedding until a point or a ray passes its check."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx

from aetcheck.answers.duality import crossed_bounds
from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import digits_below_one
from aetcheck.core.errors import UndecidedError
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Program, Vector
from aetcheck.problems.rational import ONE, value_of
from aetcheck.solver import check, rounding
from aetcheck.solver.arrays import DOUBLE
from aetcheck.solver.budget import RAY_DIGITS, SPARE_DIGITS, Budget, Solution
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.faces import Face, face_along, find_face
from aetcheck.solver.feasible import Side
from aetcheck.solver.inequalities import Inequalities, restate
from aetcheck.solver.path import Path
from aetcheck.solver.standard import Candidate
from aetcheck.solver.system import Point

_DOUBLE_DPS = 15
# τ must be below this power of κ before a ray is tried.
_RAY_MARGIN = 8
# An optimum that is not attained needs μ near ε³, or ε⁷ if it is singular to the second degree.
_PATIENCE = 10
# With τ this small and κ smaller, it is worth looking for a face, from a point with so many digits.
_DRIFTING, _FACE_DIGITS = 1e-4, 8
_PAUSED = Solution(SolveStatus.UNDECIDED)


def solve_program(program: Program, budget: Budget) -> tuple[Solution, Path | None]:
    """The answer, and the path that led to it."""
    if crossed := crossed_bounds(program):
        note = f"The lower bound of {crossed} is above its upper bound."
        return Solution(SolveStatus.INFEASIBLE, note=note), None
    given = restate(program)
    if reduced := _solve_on(find_face(given), budget):
        return reduced
    path = _path(given, budget)
    has_matrix = any(block.cone and block.cone.type == "psd" for block in given.blocks)
    answer = follow(path, budget, may_pause=has_matrix and not given.P and budget.method.along_arcs)
    if answer is _PAUSED:
        if reduced := _solve_on(_face_of_dual(path, budget), budget):
            return reduced
        answer = follow(path, budget)
    return with_feasible_point(given, answer, budget), path


def _solve_on(face: Face | None, budget: Budget) -> tuple[Solution, Path] | None:
    """None if the face does not settle the program."""
    if face is None:
        return None
    path, aside = _path(face.reduced, budget, face), budget.for_proofs()
    # With no interior point the reduced program may have a lower optimum: that of the dual, across a gap.
    if (x := Side(path, aside, dual=False).inner_point()) is None or not face.has_inside(x):
        return None
    if len(face.direction) > 1:
        # Several variables become huge, and the check weighs the residual of each by its size.
        if (dual := Side(path, aside, dual=True)).inner_point() is None:
            return None
        path.exact_dual = dual.near
    answer = follow(path, budget)
    # A ray of the reduced program need not be one of the given program.
    return (answer, path) if answer.status in (SolveStatus.OPTIMAL, SolveStatus.UNDECIDED) else None


def _face_of_dual(drifting: Path, budget: Budget) -> Face | None:
    """With h = 0, the path ends at an x that costs nothing and keeps all blocks in their cones."""
    given, path = drifting.problem.program, Path(drifting.problem.feasibility(dual=True))
    with suppress(UndecidedError):
        for point in path.points(budget):
            if path.problem.may_be_inside(point, dual=True) and point.data.bits == DOUBLE:
                break
            if path.accuracy >= _FACE_DIGITS:
                x = path.candidate(ray=True).x
                rays = rounding.level_rays(given, x, path.accuracy)
                return next(filter(None, (face_along(given, dict(enumerate(d))) for d in rays)), None)
            if path.lost > 2 * _FACE_DIGITS:
                break
    return None


def with_feasible_point(given: Inequalities, answer: Solution, budget: Budget) -> Solution:
    """A ray of descent leaves open whether there is any point to start it from."""
    if answer.status != SolveStatus.UNBOUNDED:
        return answer
    feasible = solve_inequalities(given.without_objective(), budget, exactly=True)
    if feasible.status == SolveStatus.OPTIMAL:
        return replace(answer, x=feasible.x, residuals={**answer.residuals, "primal": Fraction(0)})
    if feasible.status == SolveStatus.INFEASIBLE:
        return feasible
    note = f"An exact ray shows that the program is unbounded or infeasible. Which is open: {feasible.note}"
    return replace(answer, status=SolveStatus.UNDECIDED, note=note)


def _path(given: Inequalities, budget: Budget, face: Face | None = None) -> Path:
    dps = _DOUBLE_DPS if budget.method.along_arcs else budget.first_dps
    return Path(SelfDual(given, arithmetic_for("flint", dps)), face)


def solve_inequalities(given: Inequalities, budget: Budget, exactly: bool = False) -> Solution:
    return follow(_path(given, budget), budget, exactly)


def follow(path: Path, budget: Budget, exactly: bool = False, may_pause: bool = False) -> Solution:
    """Go on until there is an answer. Here "unbounded" stands for a ray alone.

    With `exactly`, the x of an optimum has to be feasible with no tolerance. If it `may_pause`, it returns
    _PAUSED once x seems to grow without end.
    """
    for ray in path.problem.standard.exact_rays():
        if answer := _ray_answer(path.problem.program, [ray.z], [ray.x]):
            return answer
    seen = ""
    try:
        for point in path.points(budget):
            with ctx.workprec(point.data.bits):
                answer, seen = _conclude(path, point, budget, exactly)
                if answer:
                    return answer
                _check_patience(path, budget, seen)
                if may_pause and point.s[-1] < point.x[-1] < _DRIFTING:
                    return _PAUSED
    except UndecidedError as error:
        reached = _last_answer(path, budget) if path.point else Solution(SolveStatus.UNDECIDED)
        if reached.status == SolveStatus.OPTIMAL and not exactly:
            return reached
        return replace(
            reached, status=SolveStatus.UNDECIDED, note=f"It stopped early: {error}. {seen}".strip()
        )
    raise AssertionError("the points end only with an error")


def _conclude(path: Path, point: Point, budget: Budget, exactly: bool) -> tuple[Solution | None, str]:
    """The answer, or else what nearly passed. The exact checks are slow, so they wait until they could."""
    tau, kappa, mu = (arb(value).mid() for value in (point.x[-1], point.s[-1], point.mu[0]))
    size, given = abs(arb(point.data.c @ point.x).mid()) / tau, path.problem.program
    may_pass = mu * point.data.rank <= tau * tau * budget.tolerance * max(size, 1)
    if may_pass and (answer := _last_answer(path, budget)).status == SolveStatus.OPTIMAL:
        if not exactly:
            return answer, ""
        for x in rounding.points(given, list(map(exact, answer.x or ())), path.accuracy):
            if check.is_feasible(given, x):
                return replace(answer, x=_fractions(x)), ""
        return None, f"A point is feasible to {budget.digits} digits, but no exact one was found near it."
    # A true ray keeps κ away from 0. If both τ and κ vanish there are only near-rays, which prove nothing.
    if not tau * 10**RAY_DIGITS <= min(kappa, arb(1)) ** _RAY_MARGIN:
        return None, ""
    ray, digits = path.candidate(ray=True), digits_below_one(tau)
    gain = sum(z * row.get(ONE, 0) for z, row in zip(ray.z, given.rows, strict=True))
    farkas = rounding.farkas_rays(given, ray.z, digits) if gain < 0 else ()
    descents = rounding.descent_rays(given, ray.x, digits) if value_of(given.c, [*ray.x, 0]) < 0 else ()
    seen = f"A ray holds to about {digits} digits but not exactly, so there may be a very large solution."
    return _ray_answer(given, farkas, descents), seen


def _check_patience(path: Path, budget: Budget, seen: str) -> None:
    # Long numbers can put a solution as far out as they have digits.
    problem = path.problem
    digits = max(budget.digits, RAY_DIGITS) + problem.standard.spread + bool(seen) * problem.program.height
    if path.lost > _PATIENCE * digits:
        cause = "it may have a duality gap, or be infeasible or unbounded with no ray to show it"
        guess = "" if seen else f", so the program is probably ill-posed: {cause}"
        raise UndecidedError(f"at μ = 1e-{path.lost} there is neither a solution nor a ray{guess}")


def _fractions(values: list[Exact]) -> Vector:
    return tuple(map(fraction, values))


def _last_answer(path: Path, budget: Budget) -> Solution:
    given, found = path.problem.program, path.candidate(budget.digits)
    digits = max(budget.digits, path.lost) + SPARE_DIGITS
    if path.exact_dual and (dual := path.exact_dual(path.candidate(digits, on_equations=True))):
        found = replace(found, z=check.decimals(dual[given.variables :], 4 * digits))
    if path.face:
        given, found = path.face.given, path.face.lift(found, digits)
    return point_answer(given, found, budget, digits)


def point_answer(given: Inequalities, found: Candidate, budget: Budget, digits: int) -> Solution:
    """Optimal if the point passes the check to a tolerance. Its objective gets so many digits."""
    verdict = check.optimality(given, found, budget.tolerance)
    s, y = given.multipliers(found.z, given.sign)
    return Solution(
        SolveStatus.OPTIMAL if verdict.holds else SolveStatus.UNDECIDED,
        _fractions(found.x),
        s,
        y,
        objective=fraction(*check.decimals([given.sign * verdict.objective], digits)),
        residuals={name: fraction(getattr(verdict, name)) for name in ("primal", "dual", "gap")},
    )


def _ray_answer(
    given: Inequalities, farkas: Iterable[list[Exact]], descents: Iterable[list[Exact]]
) -> Solution | None:
    residuals = {"ray": Fraction(0)}
    if z := next((z for z in farkas if check.is_farkas_ray(given, z)), None):
        return Solution(SolveStatus.INFEASIBLE, ray=given.multipliers(z)[1], residuals=residuals)
    if x := next((x for x in descents if check.is_descent_ray(given, x)), None):
        return Solution(SolveStatus.UNBOUNDED, ray=_fractions(x), residuals=residuals)
    return None
