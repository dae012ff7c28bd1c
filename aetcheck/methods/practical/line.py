"""Practical steps along a straight line."""

from aetcheck.arithmetic.base import PrecisionError
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.practical.search import Compass, Neighbourhood, next_sigma, wanted_sigma
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem
from aetcheck.theorems.membership.constants import Constants

WIDTH = 0.1
_WIDEST = 1e-30
_SHORT = 0.1
# The relative error that v and the direction may have.
_NOISE = 1e-6


class PracticalStep:
    """A damped Newton step, for any problem and any interior point. It needs no κ."""

    def __init__(self, constants: Constants) -> None:
        self._compass = Compass(constants)

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        if not point.interior:
            raise BreakdownError("the iterate has left the cone")
        if not point.noise < _NOISE:
            raise PrecisionError("rounding errors hide the eigenvalues of v")
        ar, mean = point.arithmetic, point.gap / point.space.rank
        roots = [float(value) for value in point.at(mean).eigenvalues]
        if not min(roots) > 1e-100:
            raise BreakdownError("the iterate is too far from the central path")
        aim = self._compass.aim(roots, wanted_sigma(float(point.mu / mean)))
        before = point.at(mean * ar.number(aim.mu))
        direction, near = problem.newton(before), Neighbourhood(WIDTH, roots, aim)
        whole = Step(before, direction, before.mu)
        if not (whole.d_x + whole.d_s - before.p_v).norm() < _NOISE * before.delta:
            raise PrecisionError("the Newton system is too ill-conditioned")

        def trial(share: float) -> list[float] | None:
            moved = Step(before, direction, before.mu, ar.number(share * aim.length)).moved
            if not moved.interior:
                return None
            products = [float(value * value / mean) for value in moved.scaling.values]
            return products if near.admits(share, min(products), sum(products) / len(products)) else None

        reach = near.longest(trial)
        if reach is None or reach.share < _SHORT:
            # Where κ is large the path bends sharply, and it pays to cut the corner.
            near = Neighbourhood(max(min(roots) ** 2 / 10, _WIDEST), roots, aim)
            reach = near.longest(trial)
        if reach is None:
            raise BreakdownError("no step along the direction stays near the central path")
        products = reach.result
        wanted = next_sigma(aim, reach.share) * sum(products) / len(products)
        mu_next = min(wanted, self._compass.highest([min(products) ** 0.5]))
        return Step(
            before, direction, ar.mid(mean * ar.number(mu_next)), ar.number(reach.share * aim.length), number
        )
