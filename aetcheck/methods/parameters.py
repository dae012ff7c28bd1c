"""The constants of Section 5."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.cones.lazy import lazy
from aetcheck.problems.newton import CompiledDirection
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.certificate import Constants


@dataclass(frozen=True, eq=False)
class Parameters:
    """Scalars of one arithmetic. τ and θ are the paper's (Lemma 5.10), whatever steps are taken.

    K stands for L3 + 2 + 4κ. L2 = 0 is sound: every statement is continuous in L2. Only a member has
    the fields from L1 on.
    """

    arithmetic: Arithmetic
    direction: CompiledDirection
    rank: int
    root_rank: Scalar
    xi: Scalar
    kappa: Scalar
    L1: Scalar = None
    L2: Scalar = None
    L3: Scalar = None
    L4: Scalar = None
    K: Scalar = None
    tau: Scalar = None
    theta: Scalar = None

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
    def of(cls, given: Admissible, kappa: Fraction, rank: int, arithmetic: Arithmetic) -> Parameters:
        number, xi = arithmetic.number, given.xi
        with arithmetic.working():
            direction = CompiledDirection(given.direction, arithmetic, given.proximity)
            plain = cls(arithmetic, direction, rank, arithmetic.sqrt(number(rank)), number(xi), number(kappa))
            if not isinstance(given, Constants):
                return plain
            L4, K = given.L4, given.K(kappa)
            tau = arithmetic.sqrt(number((1 - xi**2) / (4 * L4 * K) ** 2))
            theta = arithmetic.sqrt(number((1 - xi**2) / (16 * L4**2 * K) ** 2 / rank))
            L = {name: number(getattr(given, name)) for name in ("L1", "L2", "L3", "L4")}
            return replace(plain, **L, K=number(K), tau=tau, theta=theta)
