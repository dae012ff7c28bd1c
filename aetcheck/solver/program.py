"""Solving a program: follow the central path of its embedding until a point or a ray passes its check."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError, digits_below_one
from aetcheck.core.errors import UndecidedError
from aetcheck.core.rational import Exact, exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Program, Vector
from aetcheck.problems.newton import CompiledDirection
from aetcheck.problems.rational import ONE, value_of
from aetcheck.solver import check, rounding
from aetcheck.solver.arc import ArcStep, FastScaling
from aetcheck.solver.budget import RAY_DIGITS, SPARE_DIGITS, Budget, Solution, finer
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.faces import Face, find_face
from aetcheck.solver.inequalities import Inequalities, restate
from aetcheck.solver.standard import Candidate
from aetcheck.solver.system import Point

_DOUBLE_DPS = 15
# τ must be below this power of κ before a ray is tried.
_RAY_MARGIN = 8
# An optimum that is not attained needs μ near ε³, or ε⁷ if it is singular to the second degree.
_PATIENCE = 10


def solve_program(program: Program, budget: Budget) -> Solution:
    if crossed := _crossed_bounds(program):
        note = f"The lower bound of {crossed} is above its upper bound."
        return Solution(SolveStatus.INFEASIBLE, note=note)
    given = restate(program)
    if (face := find_face(given)) and (reduced := _solve_on(face, budget)):
        return reduced
    answer = solve_inequalities(given, budget)
    if answer.status != SolveStatus.UNBOUNDED:
        return answer
    # The ray leaves open whether there is any point to start it from.
    feasible = solve_inequalities(given.without_objective(), budget, exactly=True)
    if feasible.status == SolveStatus.OPTIMAL:
        return replace(answer, x=feasible.x, residuals={**answer.residuals, "primal": Fraction(0)})
    if feasible.status == SolveStatus.INFEASIBLE:
        return feasible
    note = f"An exact ray shows that the program is unbounded or infeasible. Which is open: {feasible.note}"
    return replace(answer, status=SolveStatus.UNDECIDED, note=note)


def _solve_on(face: Face, budget: Budget) -> Solution | None:
    """None if the face does not settle the program."""
    # With no interior point the reduced program may have a lower optimum: that of the dual, across a gap.
    inner = solve_inequalities(face.reduced.without_objective(), budget)
    if inner.x is None or not face.has_inside(list(map(exact, inner.x))):
        return None
    answer = solve_inequalities(face.reduced, budget, face)
    # A ray of the reduced program need not be one of the given program.
    return answer if answer.status in (SolveStatus.OPTIMAL, SolveStatus.UNDECIDED) else None


def _crossed_bounds(program: Program) -> str | None:
    names = [f"variable {name}" for name in program.names or range(1, program.variables + 1)]
    names += [f"row {row.name or i}" for i, row in enumerate(program.rows, 1)]
    for name, bounds in zip(names, (*program.bounds, *(row.bounds for row in program.rows)), strict=True):
        if bounds.lower is not None and bounds.upper is not None and bounds.lower > bounds.upper:
            return name
    return None


def solve_inequalities(
    given: Inequalities, budget: Budget, face: Face | None = None, exactly: bool = False
) -> Solution:
    """Here "unbounded" stands for a ray alone. If `face` has reduced the program, it takes points back.

    With `exactly`, the x of an optimum has to be feasible with no tolerance.
    """
    dps = _DOUBLE_DPS if budget.method.along_arcs else budget.first_dps
    problem = SelfDual(given, arithmetic_for("flint", dps))
    for ray in problem.standard.exact_rays():
        if answer := _ray_answer(given, [ray.z], [ray.x]):
            return answer
    point, seen = None, ""
    try:
        for point in _points(problem, budget):
            with ctx.workprec(point.data.bits):
                answer, seen = _conclude(problem, point, budget, face, exactly)
                if answer:
                    return answer
                _check_patience(problem, point, budget, seen)
    except UndecidedError as error:
        reached = _point_answer(problem, point, budget, face) if point else Solution(SolveStatus.UNDECIDED)
        if reached.status == SolveStatus.OPTIMAL and not exactly:
            return reached
        return replace(
            reached, status=SolveStatus.UNDECIDED, note=f"It stopped early: {error}. {seen}".strip()
        )
    raise AssertionError("the points end only with an error")


def _points(problem: SelfDual, budget: Budget) -> Iterator[Point]:
    direction = budget.admissible.direction
    iterate = problem.start(CompiledDirection(direction, problem.space.arithmetic))
    if budget.method.along_arcs:
        for iterate in budget.follow(problem, ArcStep(budget.admissible, problem), iterate):  # noqa: B020
            assert isinstance(iterate.scaling, FastScaling)
            yield iterate.scaling.fast.point
        return
    while True:
        try:
            for iterate in budget.follow(problem, budget.rule(iterate, Fraction(0)), iterate):  # noqa: B020
                if budget.is_checkpoint:
                    yield problem.point(iterate)
        except PrecisionError as error:
            problem = problem.using(finer(iterate.arithmetic, error))
            iterate = iterate.in_space(problem.space)


def _conclude(
    problem: SelfDual, point: Point, budget: Budget, face: Face | None, exactly: bool
) -> tuple[Solution | None, str]:
    """The answer, or else what nearly passed. The exact checks are slow, so they wait until they could."""
    tau, kappa, mu = (arb(value).mid() for value in (point.x[-1], point.s[-1], point.mu[0]))
    size, lost, given = abs(arb(point.data.c @ point.x).mid()) / tau, digits_below_one(mu), problem.program
    may_pass = mu * point.data.rank <= tau * tau * budget.tolerance * max(size, 1)
    if may_pass and (answer := _point_answer(problem, point, budget, face)).status == SolveStatus.OPTIMAL:
        if not exactly:
            return answer, ""
        for x in rounding.points(given, list(map(exact, answer.x or ())), lost - digits_below_one(tau)):
            if check.is_feasible(given, x):
                return replace(answer, x=_fractions(x)), ""
        return None, f"A point is feasible to {budget.digits} digits, but no exact one was found near it."
    # A true ray keeps κ away from 0. If both τ and κ vanish there are only near-rays, which prove nothing.
    if not tau * 10**RAY_DIGITS <= min(kappa, arb(1)) ** _RAY_MARGIN:
        return None, ""
    ray, digits = _printed(problem.candidate(point, ray=True), lost + SPARE_DIGITS), digits_below_one(tau)
    gain = sum(z * row.get(ONE, 0) for z, row in zip(ray.z, given.rows, strict=True))
    farkas = rounding.farkas_rays(given, ray.z, digits) if gain < 0 else ()
    descents = rounding.descent_rays(given, ray.x, digits) if value_of(given.c, [*ray.x, 0]) < 0 else ()
    seen = f"A ray holds to about {digits} digits but not exactly, so there may be a very large solution."
    return _ray_answer(given, farkas, descents), seen


def _check_patience(problem: SelfDual, point: Point, budget: Budget, seen: str) -> None:
    lost = digits_below_one(arb(point.mu[0]).mid())
    # Long numbers can put a solution as far out as they have digits.
    digits = max(budget.digits, RAY_DIGITS) + problem.standard.spread + bool(seen) * problem.program.height
    if lost > _PATIENCE * digits:
        cause = "it may have a duality gap, or be infeasible or unbounded with no ray to show it"
        guess = "" if seen else f", so the program is probably ill-posed: {cause}"
        raise UndecidedError(f"at μ = 1e-{lost} there is neither a solution nor a ray{guess}")


def _printed(found: Candidate, digits: int) -> Candidate:
    return Candidate(check.decimals(found.x, digits), found.s, check.decimals(found.z, digits))


def _fractions(values: list[Exact]) -> Vector:
    return tuple(map(fraction, values))


def _point_answer(problem: SelfDual, point: Point, budget: Budget, face: Face | None) -> Solution:
    with ctx.workprec(point.data.bits):
        digits = max(budget.digits, digits_below_one(arb(point.mu[0]).mid())) + SPARE_DIGITS
    given, found = problem.program, _printed(problem.candidate(point), digits)
    if face:
        given, found = face.given, face.lift(found, digits)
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
