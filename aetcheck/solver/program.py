"""Solving a program: follow the central path of its embedding until a point or a ray passes its check."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx, fmpq

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError
from aetcheck.core.errors import UndecidedError
from aetcheck.methods.counts import digits_below_one
from aetcheck.problems.data import Program, Vector
from aetcheck.problems.embed import transfer
from aetcheck.problems.rational import Exact, exact
from aetcheck.prover.check.normal import fraction
from aetcheck.solver import check
from aetcheck.solver.arc import ArcStep, FastScaling
from aetcheck.solver.effort import RAY_DIGITS, SPARE_DIGITS, Answer, Effort, finer
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.faces import Face, find_face
from aetcheck.solver.inequalities import Inequalities, restate
from aetcheck.solver.standard import Candidate
from aetcheck.solver.system import Point

_DOUBLE_DPS = 15
_RAY_MARGIN = 8
# An optimum that is not attained needs μ near ε³, or ε⁷ if it is singular to the second degree.
_PATIENCE = 10


def solve_program(program: Program, effort: Effort) -> Answer:
    if crossed := _crossed_bounds(program):
        return Answer("infeasible", note=f"The lower bound of {crossed} is above its upper bound.")
    given = restate(program)
    if (face := find_face(given)) and (reduced := _solve_on(face, effort)):
        return reduced
    answer = solve_inequalities(given, effort)
    if answer.status != "unbounded":
        return answer
    # The ray leaves open whether there is any point to start it from.
    feasible = solve_inequalities(given.without_objective(), effort)
    if feasible.status == "optimal":
        return replace(
            answer, x=feasible.x, residuals={**answer.residuals, "primal": feasible.residuals["primal"]}
        )
    if feasible.status == "infeasible":
        return feasible
    note = f"A checked ray shows that the program is unbounded or infeasible. Which is open: {feasible.note}"
    return replace(answer, status="undecided", note=note)


def _solve_on(face: Face, effort: Effort) -> Answer | None:
    """None if the face does not settle the program."""
    # With no interior point the reduced program may have a lower optimum: that of the dual, across a gap.
    inner = solve_inequalities(face.reduced.without_objective(), effort)
    if inner.x is None or not face.has_inside(list(map(exact, inner.x))):
        return None
    answer = solve_inequalities(face.reduced, effort, face)
    # A ray of the reduced program need not be one of the given program.
    return answer if answer.status in ("optimal", "undecided") else None


def _crossed_bounds(program: Program) -> str | None:
    names = [f"variable {name}" for name in program.names or range(1, program.variables + 1)]
    names += [f"row {row.name or i}" for i, row in enumerate(program.rows, 1)]
    for name, bounds in zip(names, (*program.bounds, *(row.bounds for row in program.rows)), strict=True):
        if bounds.lower is not None and bounds.upper is not None and bounds.lower > bounds.upper:
            return name
    return None


def solve_inequalities(given: Inequalities, effort: Effort, face: Face | None = None) -> Answer:
    """Here "unbounded" stands for a ray alone. If `face` has reduced the program, it takes points back."""
    dps = 2 * effort.digits + 30 if effort.short_steps else _DOUBLE_DPS
    problem = SelfDual(given, arithmetic_for("flint", dps))
    for ray in problem.standard.exact_rays():
        if answer := _ray_answer(given, ray, effort):
            return answer
    point = None
    try:
        for point in _points(problem, effort):
            with ctx.workprec(point.data.bits):
                if answer := _conclude(problem, point, effort, face):
                    return answer
    except UndecidedError as error:
        reached = _point_answer(problem, point, effort, face) if point else Answer("undecided")
        if reached.status == "undecided":
            return replace(reached, note=f"It stopped early: {error}.")
        return reached
    raise AssertionError("the points end only with an error")


def _points(problem: SelfDual, effort: Effort) -> Iterator[Point]:
    function, ar = effort.constants.function, problem.space.arithmetic
    iterate = problem.start(ar.compile(function))
    if effort.short_steps is None:
        for iterate in effort.follow(problem, ArcStep(effort.constants, problem), iterate):  # noqa: B020
            assert isinstance(iterate.scaling, FastScaling)
            yield iterate.scaling.fast.point
        return
    while True:
        try:
            for iterate in effort.follow(problem, effort.short_steps(iterate, Fraction(0)), iterate):  # noqa: B020
                if effort.is_checkpoint:
                    yield problem.point(iterate)
        except PrecisionError as error:
            problem = problem.using(finer(iterate.arithmetic, error))
            iterate = transfer(iterate, problem.space, iterate.f)


def _conclude(problem: SelfDual, point: Point, effort: Effort, face: Face | None) -> Answer | None:
    """The exact checks are slow, so they wait until the embedding itself says that they could pass."""
    tau, kappa, mu = (arb(value).mid() for value in (point.x[-1], point.s[-1], point.mu[0]))
    size = abs(arb(point.data.c @ point.x).mid()) / tau
    near = mu * point.data.rank <= tau * tau * effort.tolerance * max(size, 1)
    if near and (answer := _point_answer(problem, point, effort, face)).status == "optimal":
        return answer
    lost = digits_below_one(mu)
    # A true ray keeps κ away from 0. If both τ and κ vanish there are only near-rays, which prove nothing.
    if tau <= min(kappa, arb(1)) ** _RAY_MARGIN * effort.ray_tolerance:
        ray = _printed(problem.candidate(point, ray=True), lost + SPARE_DIGITS)
        for share in fmpq(1, 10 ** (lost // 4)), fmpq(1, 10 ** (3 * lost // 4)), 0:
            if found := _ray_answer(problem.program, check.without_dust(problem.program, ray, share), effort):
                return found
    if lost > _PATIENCE * (max(effort.digits, RAY_DIGITS) + problem.standard.spread):
        raise UndecidedError(
            f"at μ = 1e-{lost} there is neither a solution nor a ray, so the program is probably ill-posed: "
            "it may have a duality gap, or be infeasible or unbounded with no ray to show it"
        )
    return None


def _printed(found: Candidate, digits: int) -> Candidate:
    return Candidate(check.decimals(found.x, digits), found.s, check.decimals(found.z, digits))


def _fractions(values: list[Exact]) -> Vector:
    return tuple(map(fraction, values))


def _point_answer(problem: SelfDual, point: Point, effort: Effort, face: Face | None) -> Answer:
    with ctx.workprec(point.data.bits):
        digits = max(effort.digits, digits_below_one(arb(point.mu[0]).mid())) + SPARE_DIGITS
    given, found = problem.program, _printed(problem.candidate(point), digits)
    if face:
        given, found = face.given, face.lift(found, digits)
    verdict = check.optimality(given, found, effort.tolerance)
    s, y = given.multipliers(found.z, given.sign)
    return Answer(
        "optimal" if verdict.holds else "undecided",
        _fractions(found.x),
        s,
        y,
        objective=fraction(*check.decimals([given.sign * verdict.objective], digits)),
        residuals={name: fraction(getattr(verdict, name)) for name in ("primal", "dual", "gap")},
    )


def _ray_answer(given: Inequalities, ray: Candidate, effort: Effort) -> Answer | None:
    if (residual := check.infeasibility(given, ray.z, effort.ray_tolerance)) is not None:
        return Answer("infeasible", ray=given.multipliers(ray.z)[1], residuals={"ray": fraction(residual)})
    if (residual := check.descent(given, ray.x, ray.s, effort.ray_tolerance)) is not None:
        return Answer("unbounded", ray=_fractions(ray.x), residuals={"ray": fraction(residual)})
    return None
