"""From a problem as it was read, or from cones alone, to a problem with a start."""

import math
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar, digits_below_one
from aetcheck.commands.run.settings import Options
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Space
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import short
from aetcheck.methods.method import Invariant
from aetcheck.methods.parameters import Parameters
from aetcheck.problems.data import Complementarity, Problem, Program
from aetcheck.problems.generators import coupled_matrix, with_start
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import CompiledDirection, Embedding, Iterate
from aetcheck.problems.starts import edge_start, given_start

# A generated start goes this share of the way to the edge of the neighbourhood.
EDGE = Fraction(99, 100)


def embed(problem: Problem, arithmetic: Arithmetic) -> Embedding:
    """The embedding for this kind of problem. Raises InputError if none is known."""
    if isinstance(problem, Program):
        from aetcheck.solver.embedding import SelfDual
        from aetcheck.solver.inequalities import restate

        return SelfDual(restate(problem), arithmetic)
    from aetcheck.problems.artificial import Artificial

    return Artificial(problem, arithmetic)


def started(problem: Problem, direction: CompiledDirection) -> tuple[HorizontalProblem | Embedding, Iterate]:
    """The problem with its own start, or else its embedding."""
    if isinstance(problem, Program) or problem.x0 is None:
        embedding = embed(problem, direction.arithmetic)
        return embedding, embedding.start(direction)
    horizontal = HorizontalProblem(problem, direction.arithmetic)
    start = given_start(horizontal, direction)
    horizontal.check_regular(start)
    return horizontal, start


def kappa_for(problem: Problem, options: Options) -> tuple[Fraction | None, list[str]]:
    """The κ to run with, and what to say about it. Only long steps can do without one."""
    if options.kappa is not None:
        return options.kappa, []
    if isinstance(problem, Program):
        return Fraction(0), []
    if problem.kappa is not None:
        return problem.kappa, []
    from aetcheck.problems.handicap.bounds import proved_kappa

    try:
        kappa = proved_kappa(problem)
    except UndecidedError:
        if options.method.needs_kappa:
            raise
        return None, ["No κ was given and none could be proved, so the lemmas that need one are skipped."]
    return kappa, [f"No κ was given. The problem is proved to be P*({short(kappa, rounding='up')})."]


def generate(
    cones: tuple[Cone, ...], kappa: Fraction, seed: int, invariant: Invariant, p: Parameters
) -> Complementarity:
    """A P*(κ) problem whose start is at the edge of the theorem's neighbourhood."""
    ar, edge = p.arithmetic, p.arithmetic.number(EDGE)
    low, high = invariant.window or (p.xi, None)

    def admits(values: list[Scalar]) -> bool:
        if not 1 - min(values) < edge * (1 - low) or (high and not max(values) - 1 < edge * (high - 1)):
            return False
        return bool(p.direction.delta_squared(values) <= (edge * invariant.tau) ** 2)

    # Where ξ is near 1, the eigenvalues must lie within about τ² of 1.
    digits = 10 + 2 * digits_below_one(min(p.tau or 1, (1 - low) * invariant.tau))
    x0, s0 = edge_start(Space(cones, ar), admits, digits, seed)
    return with_start(cones, coupled_matrix(cones, kappa, seed), x0, s0, kappa)


def check_neighbourhood(start: Iterate, invariant: Invariant, p: Parameters, proved: bool) -> None:
    def show(value: Scalar) -> str:
        return short(p.arithmetic.export(value))

    lowest, highest, window = start.lambda_min, max(start.eigenvalues), invariant.window
    if not (lowest > p.xi or (window and lowest > window[0])):
        cause, margin = f"λmin(v) = {show(lowest)} is not above ξ = {show(p.xi)}", p.xi - lowest
    elif any(math.isnan(float(value)) for value in start.p_values):
        if proved:
            raise UndecidedError("f cannot be evaluated at the start, because too many digits cancel in it")
        raise InputError("f is not defined at an eigenvalue of the start, so φ is not a member with this ξ")
    elif start.delta > invariant.tau:
        cause = f"δ = {show(start.delta)} is above τ = {show(invariant.tau)}"
        margin = (start.delta - invariant.tau) / start.slope
    elif window and not window[0] <= lowest <= highest <= window[1]:
        cause = f"v has an eigenvalue outside the window [{', '.join(map(show, window))}]"
        margin = max(window[0] - lowest, highest - window[1])
    else:
        return
    if margin < start.noise and not start.noise < min(p.theta or invariant.theta, 1 - p.xi):
        raise PrecisionError("rounding errors hide whether the start is in the neighbourhood")
    raise InputError(
        f"the start is outside the neighbourhood: {cause}; give a more central start, or none, "
        "or use --steps practical"
    )
