"""The constants of Section 5."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.cones.lazy import lazy
from aetcheck.problems.newton import CompiledDirection
from aetcheck.theorems.membership.certificate import Constants


@dataclass(frozen=True, eq=False)
class Parameters:
    """Scalars of one arithmetic. τ and θ are the paper's (Lemma 5.10), whatever steps are taken.

    K stands for L3 + 2 + 4κ. L2 = 0 is sound: every statement is continuous in L2.
    """

    arithmetic: Arithmetic
    direction: CompiledDirection
    rank: int
    root_rank: Scalar
    xi: Scalar
    kappa: Scalar
    L1: Scalar
    L2: Scalar
    L3: Scalar
    L4: Scalar
    K: Scalar
    tau: Scalar
    theta: Scalar

    @lazy
    def weight(self) -> Scalar:
        """1 + 4κ."""
        return 1 + 4 * self.kappa

    @lazy
    def root_weight(self) -> Scalar:
        return self.arithmetic.sqrt(self.weight)

    @lazy
    def quadratic_region(self) -> Scalar:
        """(1 − ξ²)/(1 + 4κ), the δ² up to which Lemmas 5.6 and 5.9 give quadratic convergence."""
        return (1 - self.xi**2) / self.weight

    @classmethod
    def of(cls, constants: Constants, kappa: Fraction, rank: int, arithmetic: Arithmetic) -> Parameters:
        number = arithmetic.number
        L3, L4, K = constants.L3, constants.L4, constants.K(kappa)
        with arithmetic.working():
            return cls(
                arithmetic,
                CompiledDirection(constants.direction, arithmetic),
                rank,
                arithmetic.sqrt(number(rank)),
                xi=number(constants.xi),
                kappa=number(kappa),
                L1=number(constants.L1),
                L2=number(constants.L2),
                L3=number(L3),
                L4=number(L4),
                K=number(K),
                tau=arithmetic.sqrt(number((1 - constants.xi**2) / (4 * L4 * K) ** 2)),
                theta=arithmetic.sqrt(number((1 - constants.xi**2) / (16 * L4**2 * K) ** 2 / rank)),
            )
