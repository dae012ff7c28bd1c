"""How many iterations a run with a fixed θ takes. Step k aims at μ⁰(1 − θ)^(k−1)."""

import math
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Scalar
from aetcheck.problems.newton import Iterate


def iteration_bound(start: Iterate, theta: Scalar, excess: Scalar, eps: Fraction) -> int:
    """⌈log(μ⁰(r + excess)/ε)/θ⌉ + 1, if a step towards μ leaves a gap of at most μ(r + excess).

    Theorem 5.1 prints one less, because it takes step k to aim at μ⁰(1 − θ)^k.
    """
    ar = arithmetic_for("mpmath", start.arithmetic.dps)
    ratio = ar.number(start.mu) * (start.space.rank + ar.number(excess)) / ar.number(eps)
    return _count(ratio, ar.number(theta))


def predicted_iterations(start: Iterate, theta: Scalar, eps: Fraction) -> int:
    """The count if each step leaves a gap of exactly μr, as it nearly does."""
    ar = arithmetic_for("mpmath", start.arithmetic.dps)
    ratio = ar.number(start.gap) / ar.number(eps)
    return _count(ratio, -ratio.context.log1p(-ar.number(theta))) if ratio > 1 else 0


def _count(ratio: Scalar, rate: Scalar) -> int:
    return max(int(ratio.context.ceil(ratio.context.log(ratio) / rate)), 0) + 1


def digits_below_one(value: Scalar) -> int:
    """About −log₁₀ of a positive value, and at least 0."""
    _, _, exponent, length = value._mpf_
    return max(0, math.ceil((1 - int(exponent + length)) * math.log10(2)))
