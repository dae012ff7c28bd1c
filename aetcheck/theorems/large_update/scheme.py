"""The relations (G1) to (G4) of proofs/large-update.md, which give the order in n."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import NamedTuple

from aetcheck.formula.tree import HALF, ONE, Expr, T, call, mul, substitute, symbol
from aetcheck.prover.check.inequality import guards
from aetcheck.prover.check.pieces import Point
from aetcheck.theorems.kernel.conditions import Derivatives
from aetcheck.theorems.short_step.claim import KAPPA, N

LARGE_UPDATE = "large-update"
SMALL_UPDATE_ORDER = N**HALF
WEIGHT = Expr("add", None, (ONE, 2 * KAPPA))  # in this order
Powers = tuple[Expr, ...]  # the exponents of s, log s, log log s, and so on


def product(powers: Powers, s: Expr) -> Expr:
    """Only where s → ∞ is this of any use. At s = 1 it stands for a bounded quantity, and is 1."""
    factors = []
    for exponent in powers if s.symbols else ():
        factors.append(s**exponent)
        s = call("log", s)
    return mul(*factors)


def whole_bound(order: Expr) -> Expr:
    return WEIGHT * order * call("log", N / symbol("epsilon"))


class Relation(NamedTuple):
    """`value` ≍ a product of powers of `argument` and its iterated logarithms, as t tends to `at`."""

    value: Expr
    argument: Expr
    at: Point


def relations(psi: Derivatives) -> dict[str, Relation]:
    """(G1) to (G3), by the fields of `Growth`."""
    return {
        "rho": Relation(T, -psi.first, Fraction(0)),
        "curvature": Relation(psi.second, -psi.first, Fraction(0)),
        "slope": Relation(psi.first, T * psi.first, inf),
    }


@dataclass(frozen=True)
class Growth:
    """That of ρ(s), of ψ″(ρ(s)) and of ψ′(ϱ(s)), as s → ∞."""

    rho: Powers
    curvature: Powers
    slope: Powers

    def decrease(self, Psi: Expr) -> Expr:
        """(1 + 2κ)·D(Ψ), up to a constant factor."""
        delta = product(self.slope, Psi)
        return delta**2 / product(self.curvature, delta)

    @property
    def steps(self) -> Expr:
        """n/D(n) of (G4), as a tree in t."""
        return T / self.decrease(T)


def in_t(order: Expr) -> Expr:
    """The prover's variable is t."""
    return substitute(order, {N: T}, tidy=False)


def domain(order: Expr) -> list[Expr]:
    """Trees in t. Where each is positive, the order is defined."""
    return [guard.base**2 if guard.any_sign else guard.base for guard in guards(in_t(order))]
