"""From a problem as it was read, or from cones alone, to a problem with a start."""

import math
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar, ScalarFunction
from aetcheck.commands.run.regimes import Theorem
from aetcheck.commands.run.settings import Options
from aetcheck.cones.space import Space
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import short
from aetcheck.methods.counts import digits_below_one
from aetcheck.methods.parameters import Parameters
from aetcheck.problems.data import Complementarity, Cone, Problem, Program
from aetcheck.problems.embed import Embedding, embed
from aetcheck.problems.generators import coupled_matrix, with_start
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import Iterate
from aetcheck.problems.starts import edge_start, given_start

# A generated start goes this share of the way to the edge of the neighbourhood.
EDGE = Fraction(99, 100)


def started(
    problem: Problem, f: ScalarFunction, arithmetic: Arithmetic
) -> tuple[HorizontalProblem | Embedding, Iterate]:
    """The problem with its own start, or else its embedding."""
    if isinstance(problem, Program) or problem.x0 is None:
        embedding = embed(problem, arithmetic)
        return embedding, embedding.start(f)
    horizontal = HorizontalProblem(problem, arithmetic)
    start = given_start(horizontal, f)
    horizontal.check_regular(start)
    return horizontal, start


def kappa_for(problem: Problem, options: Options) -> tuple[Fraction | None, list[str]]:
    """The κ to run with, and what to say about it. Only practical steps can do without one."""
    if options.kappa is not None:
        return options.kappa, []
    if isinstance(problem, Program):
        return Fraction(0), []
    if problem.kappa is not None:
        return problem.kappa, []
    from aetcheck.problems.handicap import proved_kappa

    try:
        kappa = proved_kappa(problem)
    except UndecidedError:
        if options.steps != "practical":
            raise
        return None, ["No κ was given and none could be proved, so the lemmas that need one are skipped."]
    return kappa, [f"No κ was given. The problem is proved to be P*({short(kappa, rounding='up')})."]


def generate(
    cones: tuple[Cone, ...], kappa: Fraction, seed: int, theorem: Theorem, p: Parameters
) -> Complementarity:
    """A P*(κ) problem whose start is at the edge of the theorem's neighbourhood."""
    ar, edge = p.arithmetic, p.arithmetic.number(EDGE)
    low, high = theorem.window or (p.xi, None)

    def admits(values: list[Scalar]) -> bool:
        if not 1 - min(values) < edge * (1 - low) or (high and not max(values) - 1 < edge * (high - 1)):
            return False
        f_values = list(map(p.f, values))
        return bool(ar.dot(f_values, f_values) <= (2 * edge * theorem.tau) ** 2)

    # Where ξ is near 1, the room for the eigenvalues is about τ².
    digits = 10 + 2 * digits_below_one(p.tau)
    x0, s0 = edge_start(Space(cones, ar), admits, digits, seed)
    return with_start(cones, coupled_matrix(cones, kappa, seed), x0, s0, kappa)


def check_neighbourhood(start: Iterate, theorem: Theorem, p: Parameters) -> None:
    def show(value: Scalar) -> str:
        return short(p.arithmetic.export(value))

    lowest, highest, window = start.lambda_min, max(start.eigenvalues), theorem.window
    if not lowest > p.xi:
        cause, margin = f"λmin(v) = {show(lowest)} is not above ξ = {show(p.xi)}", p.xi - lowest
    elif any(math.isnan(float(value)) for value in start.f_values):
        raise InputError("f is not defined at an eigenvalue of the start, so φ is not a member with this ξ")
    elif start.delta > theorem.tau:
        cause = f"δ = {show(start.delta)} is above τ = {show(theorem.tau)}"
        margin = (start.delta - theorem.tau) / start.slope
    elif window and not window[0] <= lowest <= highest <= window[1]:
        cause = f"v has an eigenvalue outside the tuned step's window [{', '.join(map(show, window))}]"
        margin = max(window[0] - lowest, highest - window[1])
    else:
        return
    if margin < start.noise and not start.noise < min(p.theta, p.room):
        raise PrecisionError("rounding errors hide whether the start is in the neighbourhood")
    raise InputError(
        f"the start is outside the neighbourhood: {cause}; give a more central start, or none, "
        "or use --steps practical"
    )
