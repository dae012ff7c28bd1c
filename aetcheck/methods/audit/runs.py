"""Lemma 5.11 and Theorem 5.1 on whole runs, which are short because ε is chosen near the first gap."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from aetcheck.arithmetic.base import Scalar, digits_below_one
from aetcheck.cones.cone import Cone
from aetcheck.core.exact import read_number, rounded
from aetcheck.methods.audit.case import DPS, parameters_for
from aetcheck.methods.lemmas.record import Sides
from aetcheck.methods.loop import follow
from aetcheck.methods.paper import FullStep
from aetcheck.methods.parameters import Parameters
from aetcheck.problems.generators import with_start
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.starts import given_start
from aetcheck.theorems.membership.certificate import Constants

MAX_ITERATIONS = 10_000
RUN_KEYS = ("5.11", "5.11 printed", "theorem 5.1", "theorem 5.1 printed")


@dataclass(frozen=True)
class RunCase:
    """s = Mx + q with M = `slope`·I on the orthant of this rank, from x⁰ = s⁰ = e, until the gap is `eps`."""

    constants: Constants
    kappa: Fraction
    dps: int
    rank: int
    slope: Fraction
    eps: Fraction

    @property
    def parameters(self) -> Parameters:
        return parameters_for(self.constants, self.kappa, self.rank, self.dps)

    def sides(self, key: str) -> list[Sides]:
        """The conclusion that belongs to one of RUN_KEYS, or none if the run would be empty or too long."""
        p = self.parameters
        ar, eps = p.arithmetic, p.arithmetic.number(self.eps)
        with ar.working():
            count = ((self.rank + (p.L2 + 1) / 9) / eps).log() / p.theta
            if not 0 < count < MAX_ITERATIONS:
                return []
            bound = math.ceil(float(count)) + (not key.endswith("printed"))
            gaps = list(islice(self._gaps(), bound + 2))
            if key.startswith("5.11"):
                return [Sides(f"⟨xᵏ, sᵏ⟩ < ε for k = {bound}", gaps[bound], eps, self.rank * bound)]
            taken = next((k for k, gap in enumerate(gaps) if gap <= eps), len(gaps))
            return [Sides("iterations ≤ their bound", ar.number(taken), ar.number(bound))]

    def _gaps(self) -> Iterator[Scalar]:
        """All coordinates move alike, so one of them is followed, with the θ of the whole rank."""
        p, one = self.parameters, (Fraction(1),)
        problem = HorizontalProblem(
            with_start([Cone("nonnegative", 1)], ((self.slope,),), one, one), p.arithmetic
        )
        start = given_start(problem, p.direction)
        yield start.gap * self.rank
        for step in follow(problem, FullStep(p.theta, p.xi), start, lambda point: False):
            yield step.after.gap * self.rank


def run_cases(constants: Constants, kappa: Fraction, rank: int) -> Iterator[RunCase]:
    """Runs whose printed bound is k, with next to nothing gained by rounding it up.

    The term (L2 + 1)/9 buys (L2 + 1)/(9rθ) iterations, so it hides the missing one unless r is large.
    """
    rough = parameters_for(constants, kappa, 1, DPS)
    first_theta, excess = read_number(rough.arithmetic.export(rough.theta), "θ"), (constants.L2 + 1) / 9
    for r in (int(rounded((4 * excess / first_theta) ** 2 + 1, 1, "up")), rank):
        rough = parameters_for(constants, kappa, r, DPS)
        digits = digits_below_one(rough.theta)
        theta = read_number(rough.arithmetic.export(rough.theta), "θ")
        for k in (1, 20):
            for slope in (0, 1):
                # (1 − θ)^k is a little below e^(−kθ), so one factor is made a little larger.
                eps = (r + excess) * (1 - theta * Fraction(9, 10)) * (1 - theta) ** (k - 1)
                yield RunCase(
                    constants, kappa, DPS + 2 * digits, r, Fraction(slope), rounded(eps, digits + 3)
                )
