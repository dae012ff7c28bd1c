"""The short run that `certify` prints. It is evidence for the lemmas, and no part of the proof."""

from dataclasses import replace
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.commands.run.execute import execute
from aetcheck.commands.run.plan import make_plan, short_run_digits
from aetcheck.commands.run.result import RunResult
from aetcheck.commands.run.settings import Options
from aetcheck.cones.cone import Cone
from aetcheck.core.status import RunStatus
from aetcheck.theorems.membership.certificate import Constants

CONES = (Cone("nonnegative", 3), Cone("lorentz", 4), Cone("psd", 3))
# Past this many digits, the run gets fewer iterations.
SLOW_DPS = 200
ITERATIONS = 25


def confirm(constants: Constants) -> RunResult:
    """A few iterations in mpmath on a monotone problem, from the edge of the neighbourhood.

    The status is "iteration_limit" by design, so read `violations` and not `exit_code`.
    """
    dps = short_run_digits(constants, Fraction(0))
    iterations = max(2, min(ITERATIONS, ITERATIONS * SLOW_DPS // dps))
    options = Options(CONES, arithmetic_for("mpmath", dps), max_iterations=iterations)
    # `certify` itself says how the formula was read.
    constants = replace(constants, direction=replace(constants.direction, notes=()))
    result = execute(make_plan(constants, options))
    if result.status == RunStatus.INTERRUPTED:
        raise KeyboardInterrupt
    return replace(result, notes=()) if result.status == RunStatus.ITERATION_LIMIT else result
