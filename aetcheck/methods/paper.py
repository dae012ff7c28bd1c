"""Algorithm 4.1 of Darvay and Rigó (2022): full steps with the τ and θ of Lemma 5.10."""

from dataclasses import dataclass

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.method import Algorithm, Invariant, Method, Setting
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem

# A step moves v by about θ. It must stand this far above the rounding errors for a check to mean anything.
MARGIN = 1000
BOUND = "5.11"


@dataclass(frozen=True)
class FullStep:
    """A full Nesterov–Todd step towards μ, and then μ ← (1 − θ)μ. p is defined on (ξ, `upper`).

    If it `predicts`, a second full step with d_x + d_s = −θv comes before μ is lowered.
    """

    theta: Scalar
    xi: Scalar
    upper: Scalar | None = None
    predicts: bool = False

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        if not point.interior:
            raise BreakdownError("the iterate has left the cone")
        if not point.noise * MARGIN < self.theta:
            raise PrecisionError("the rounding errors in v have come close to θ")
        if not point.lambda_min > self.xi:
            if self.xi - point.lambda_min < point.noise:
                raise PrecisionError("rounding errors hide whether λmin(v) is above ξ")
            raise BreakdownError("λmin(v) has fallen to ξ, where f ends")
        if self.upper is not None and not max(point.eigenvalues) < self.upper:
            raise BreakdownError("λmax(v) has grown past the interval of p, or beyond all bounds")
        mu_next = point.arithmetic.mid(point.mu * (1 - self.theta))
        step = Step(point, problem.factor(point)(), mu_next, number=number)
        if not (self.predicts and (centred := step.moved).interior):
            return step
        affine = problem.factor(centred)(centred.v.times(-self.theta))
        return step.completed(predictor=Step(centred, affine, mu_next, number=number))


def paper_invariant(p: Parameters) -> Invariant:
    return Invariant(BOUND, p.tau, p.theta, (p.L2 + 1) / 9)


def bound_record(invariant: Invariant, mu: Scalar, bound: int) -> Record:
    """Lemma 5.11 and Theorem 5.1 for a run from μ⁰ = `mu`, where the paper's `excess` is (L2 + 1)/9.

    Their hypothesis concerns the start and the step rule, which the caller has checked.
    """

    def sides(step: Step, p: Parameters) -> list[Sides]:
        k, one = step.number, p.arithmetic.one
        found = step.after.gap / (mu * (one - invariant.theta) ** (k - 1)) - p.rank
        return [
            Sides("⟨xᵏ, sᵏ⟩/(μ⁰(1 − θ)^(k−1)) − r ≤ its bound", found, invariant.excess, p.rank * k),
            Sides("k ≤ the iteration bound", one * k, one * bound, one),
        ]

    return Record(invariant.name, "the iteration bound", lambda step, p: step.full, sides)


def _build(s: Setting) -> Algorithm:
    p = Parameters.of(s.given, s.kappa, s.rank, s.arithmetic)
    return Algorithm(FullStep(p.theta, p.xi), paper_invariant(p))


METHOD = Method("paper", "full steps with the paper's τ and θ", _build, short=True, needs_member=True)
