"""Iterations one at a time: along a run, or made up at a point of the user's choice."""

from collections.abc import Iterator
from typing import Any

from aetcheck.arithmetic.base import PrecisionError
from aetcheck.commands.run.plan import Plan, make_plan, precision_message
from aetcheck.commands.run.settings import read_options
from aetcheck.core.arguments import read_kappa
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_number, short
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_proximity
from aetcheck.interactive.elements import Algebra, Element
from aetcheck.interactive.iteration import Iteration
from aetcheck.methods.admit import admitted
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import Choices
from aetcheck.methods.lemmas.monitor import Monitor, examine
from aetcheck.methods.lemmas.paper import LEMMAS
from aetcheck.methods.paper import paper_invariant
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.formats.source import Source
from aetcheck.theorems.membership.decide import constants_for


@locked
def iterates(
    phi: Any,
    xi: Number | None = None,
    *,
    problem: Source | None = None,
    cones: Any = None,
    seed: Number = 0,
    kappa: Number | None = None,
    eps: Number = "1e-8",
    dps: Number = 50,
    steps: str = "paper",
    max_iterations: Number | None = None,
    backend: str = "flint",
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
    tau: Any = None,
    theta: Any = None,
    rho: Number | None = None,
    line_search: bool = False,
) -> Iterator[Iteration]:
    """The iterations that `run` takes with the same arguments, each computed when it is asked for.

    To start at a point of your own, give `problem={"cones": ..., "M": ..., "q": ..., "x0": ...}`. Bad input
    is refused at once. If the precision runs out or the run breaks down, the iterator raises UndecidedError.
    """
    method = read_method(steps, Choices.read(tau, theta, rho, line_search))
    options = read_options(problem, cones, seed, kappa, eps, dps, method, max_iterations, backend)
    constants = admitted(
        options.method,
        read_direction(phi, kernel, form, set),
        xi,
        read_proximity(proximity, set),
        L1=L1,
        L2=L2,
        unchecked=unchecked,
    )
    plan = make_plan(constants, options)
    return _iterations(plan, Algebra(plan.start.space.cones, plan.start.arithmetic.dps), plan.monitor())


def _iterations(plan: Plan, algebra: Algebra, monitor: Monitor) -> Iterator[Iteration]:
    steps = plan.steps()
    try:
        # The lock is free while the caller has control.
        while iteration := _next(steps, algebra, monitor, plan):
            yield iteration
    except PrecisionError as error:
        raise PrecisionError(precision_message(error, plan.admissible, plan.options)) from None


@locked
def _next(steps: Iterator[Step], algebra: Algebra, monitor: Monitor, plan: Plan) -> Iteration | None:
    if (step := next(steps, None)) is None:
        return None
    return Iteration(algebra, step, monitor.observe(step), plan.parameters, plan.algorithm.invariant)


@locked
def scaled_step(
    phi: Any,
    xi: Number,
    v: Element,
    q_v: Element | None = None,
    *,
    kappa: Number = 0,
    theta: Number | None = None,
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
) -> Iteration:
    """The full step from x = s = v and μ = 1 with d_x + d_s = f(v) and d_x − d_s = `q_v`, by default 0.

    No problem stands behind it, so v may lie at the edge of a hypothesis or beyond. The step belongs to a
    P*(κ) problem only if q_v is small enough; ‖q_v‖ ≤ ‖f(v)‖ always is. `theta` defaults to the paper's.
    """
    if not isinstance(v, Element):
        raise InputError("v must be an Element, such as Algebra('psd:2').element([[1, 0.1], [0.1, 1]])")
    algebra, ar = v.algebra, v.algebra._space.arithmetic
    constants = constants_for(read_direction(phi, kernel, form, set), xi, L1=L1, L2=L2, unchecked=unchecked)
    p = Parameters.of(constants, read_kappa(kappa), algebra.rank, ar)
    update = p.theta if theta is None else ar.number(read_number(theta, "theta"))
    if not 0 <= update < 1:
        raise InputError(f"theta must lie in [0, 1), not {short(theta)}")
    if not ar.number(v.eigenvalues[0]) > p.xi:
        raise InputError(f"f(v) needs λmin(v) > ξ = {short(constants.xi)}, not {short(v.eigenvalues[0])}")
    with ar.working():
        p_v, q = v._spectrum.map(p.direction.p), v._operand(v * 0 if q_v is None else q_v)
        step = Step.scaled(v._vector, (p_v + q) / 2, (p_v - q) / 2, p.direction, update)
    return Iteration(algebra, step, [examine(record, step, p) for record in LEMMAS], p, paper_invariant(p))
