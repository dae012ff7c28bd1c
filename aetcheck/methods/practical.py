"""Practical steps: the direction of (3.6) towards a much lower μ, as far as a wide neighbourhood allows.

The paper's iteration bound does not cover them. The eigenvalues of v stay in the interval of p.
"""

from aetcheck.arithmetic.base import PrecisionError
from aetcheck.methods.long_steps import Centering, Neighbourhood, next_sigma, wanted_sigma
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.method import Algorithm, Method
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem
from aetcheck.theorems.admissible.certificate import Admissible

WIDTH = 0.1  # of the wide neighbourhood: the least product over their mean
_SHORT, _WIDEST = 0.1, 1e-30  # below this share of a step, the neighbourhood widens, down to this
_NOISE = 1e-6  # the relative error that v and the direction may have
_LEAST_ROOT = 1e-100  # doubles must hold its square


class PracticalStep:
    """A damped Newton step, for any problem and any interior point. It needs no κ."""

    def __init__(self, given: Admissible) -> None:
        self._centering = Centering(given)

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        if not point.interior:
            raise BreakdownError("the iterate has left the cone")
        if not point.noise < _NOISE:
            raise PrecisionError("rounding errors hide the eigenvalues of v")
        ar, mean = point.arithmetic, point.gap / point.space.rank
        roots = [float(value) for value in point.at(mean).eigenvalues]
        if not min(roots) > _LEAST_ROOT:
            raise BreakdownError("the iterate is too far from the central path")
        target = self._centering.target(roots, wanted_sigma(float(point.mu / mean)))
        spread = self._centering.spread
        before = point.at(mean * ar.number(target.mu))
        direction, neighbourhood = problem.factor(before)(), Neighbourhood(WIDTH, spread, roots, target)
        whole = Step(before, direction, before.mu)
        if not (whole.d_x + whole.d_s - before.p_v).norm() < _NOISE * before.p_norm / 2:
            raise PrecisionError("the Newton system is too ill-conditioned")

        def trial(share: float) -> list[float] | None:
            moved = Step(before, direction, before.mu, ar.number(share * target.length)).moved
            if not moved.interior:
                return None
            products = [float(value * value / mean) for value in moved.scaling.values]
            return (
                products
                if neighbourhood.admits(share, min(products), sum(products) / len(products), max(products))
                else None
            )

        found = neighbourhood.longest(trial)
        if found is None or found.share < _SHORT:
            # Where κ is large the path bends sharply, and it pays to cut the corner.
            neighbourhood = Neighbourhood(max(min(roots) ** 2 / 10, _WIDEST), spread, roots, target)
            found = neighbourhood.longest(trial)
        if found is None:
            raise BreakdownError("no step along the direction stays near the central path")
        products = found.result
        wanted = next_sigma(target, found.share) * sum(products) / len(products)
        mu_next = self._centering.within(wanted, [product**0.5 for product in products])
        alpha = ar.number(found.share * target.length)
        return Step(before, direction, ar.mid(mean * ar.number(mu_next)), alpha, number)


METHOD = Method(
    "practical",
    "long steps, which the paper's iteration bound does not cover",
    lambda s: Algorithm(PracticalStep(s.given)),
    short=False,
    along_arcs=True,
)
