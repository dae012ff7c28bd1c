"""A claim at sample ranks and κ: whether τ and θ are in range there, and what the bound gives."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product

import numpy as np

from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import constant
from aetcheck.theorems.short_step.claim import Region, StepClaim
from aetcheck.theorems.short_step.read import checked
from aetcheck.theorems.short_step.search.model import FloatBound

_KAPPAS = [*(Fraction(2) ** k for k in range(-4, 3)), *(Fraction(10) ** k for k in (1, 2, 3, 6, 12))]
_FACTORS = [1.4, 2, 3, 4, 6, 9, 13, 18, 24, 10**2, 10**3, 10**4, 10**6, 10**9, 10**15]


def ranks(region: Region) -> list[int]:
    near = range(region.first, region.first + 12)
    return [n for n in (*near, *(int(near[-1] * factor) for factor in _FACTORS)) if n <= region.last]


def kappas(region: Region) -> list[Fraction]:
    ends = {region.low, *([region.high] if isinstance(region.high, Fraction) else [])}
    return sorted(ends | {kappa for kappa in _KAPPAS if region.low < kappa < region.high})


@lru_cache(1 << 13)
def parameter(name: str, e: Expr, n: int, kappa: Fraction) -> float:
    return min(max(float(constant(checked(name, e, n, kappa))), 1e-120), 1e120)


@dataclass(frozen=True)
class BoundAt:
    """`ratio` is δ⁺/τ by the bound, for which I must reach from 1 + `low` to 1 + `high`."""

    n: int
    kappa: Fraction
    tau: float
    theta: float
    ratio: float
    low: float
    high: float


def scan(
    claim: StepClaim, model: FloatBound, points: Iterable[tuple[int, Fraction]] | None = None
) -> list[BoundAt]:
    """By rising n, and then κ."""
    chosen = list(product(ranks(claim.region), kappas(claim.region)) if points is None else points)
    rows = [(*at, parameter("τ", claim.tau, *at), parameter("θ", claim.theta, *at)) for at in chosen]
    n, kappa, tau, theta = np.array(rows, float).T
    found = model.estimate(tau, theta, n, kappa)
    results = np.array([found.ratio, found.low, found.high]).T.tolist()
    return [BoundAt(*row, *result) for row, result in zip(rows, results, strict=True)]


def worst(samples: Iterable[BoundAt]) -> BoundAt:
    """The first whose ratio is about the greatest."""
    return max(samples, key=lambda s: round(s.ratio, 3) if s.ratio < 1e9 else 1e9)
