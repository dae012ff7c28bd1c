"""The step rule of Algorithm 4.1: a full Nesterov–Todd step towards μ, and then μ ← (1 − θ)μ."""

from dataclasses import dataclass

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem

# A step moves v by about θ. It must stand this far above the rounding errors for a check to mean anything.
MARGIN = 1000


@dataclass(frozen=True)
class FullStep:
    theta: Scalar
    xi: Scalar

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        if not point.interior:
            raise BreakdownError("the iterate has left the cone")
        if not point.noise * MARGIN < self.theta:
            raise PrecisionError("the rounding errors in v have come close to θ")
        if not point.lambda_min > self.xi:
            if self.xi - point.lambda_min < point.noise:
                raise PrecisionError("rounding errors hide whether λmin(v) is above ξ")
            raise BreakdownError("λmin(v) has fallen to ξ, where f ends")
        mu_next = point.arithmetic.mid(point.mu * (1 - self.theta))
        return Step(point, problem.newton(point), mu_next, number=number)
