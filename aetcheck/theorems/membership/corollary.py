"""The constants to cite, and what Lemma 5.10 and Theorem 5.1 make of them, as exact formulas."""

from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from aetcheck.formula.tree import HALF, Expr, call, number, symbol
from aetcheck.theorems.membership.certificate import Certificate, Constants
from aetcheck.theorems.membership.claims import short_constant, square_free

KAPPA, RANK, MU, EPSILON = map(symbol, ("kappa", "r", "mu0", "epsilon"))


@dataclass(frozen=True)
class Corollary:
    """⌈`steps`⌉ + 1 iterations reach a gap of ε. Theorem 5.1 prints one less; see docs/audit.md."""

    L1: Fraction
    L2: Fraction
    tau: Expr
    theta: Expr
    steps: Expr


def corollary(certificate: Certificate) -> Corollary | None:
    if not (certificate.L1 and certificate.L2):
        return None
    c = Constants(
        certificate.direction, certificate.xi, short_constant(certificate.L1), short_constant(certificate.L2)
    )
    # √(1 − ξ²) = size·√square, and L3 + 2 + 4κ = common·(a + bκ).
    p, q = c.xi.as_integer_ratio()
    outside, square = square_free(q * q - p * p)
    top, bottom = c.K(Fraction(0)).as_integer_ratio()
    common = gcd(top, 4)
    K = Expr("add", None, (number(top // common), 4 * bottom // common * KAPPA))
    size, root = Fraction(outside * bottom, q * common) / (4 * c.L4), number(square) ** HALF
    pace = size / (4 * c.L4)
    logarithm = call("log", MU * (RANK + (c.L2 + 1) / 9) / EPSILON)
    steps = 1 / pace * K * RANK**HALF * logarithm / root
    return Corollary(c.L1, c.L2, size * root / K, pace * root / K * RANK**-HALF, steps)
