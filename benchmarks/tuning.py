"""The tuned θ beside the paper's, and how much larger it can be before a step refutes it.

python benchmarks/tuning.py
"""

import os
from dataclasses import replace
from fractions import Fraction

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import aetcheck
from aetcheck.methods.audit.shapes import Ground, Shape, products
from aetcheck.methods.audit.witness import evaluate
from aetcheck.theorems.membership.decide import constants_for
from aetcheck.theorems.tuned.search.tuning import proved_tuning

FLAGSHIP = "t**2 - t + sqrt(t)"
ROWS = (
    (FLAGSHIP, "0.1", 10, 0),
    (FLAGSHIP, "0.1", 10, 1),
    (FLAGSHIP, "0.1", 100, 0),
    ("sqrt(t)", "0", 10, 0),
    ("t", "0.1", 10, 0),
    ("t - sqrt(t)", "0.75", 10, 0),
)


def refuting_factor(phi: str, xi: str, rank: int, kappa: Fraction) -> float:
    """The least multiple of θ, in steps of 0.1%, at which a step from δ = τ on the orthant ends above τ."""
    constants = constants_for(phi, xi)
    tuning = proved_tuning(constants.direction, constants.xi, rank, kappa)
    ground, first = Ground(constants, kappa, products(rank)[0], "given", tuning), (1, *[0] * (rank - 1))
    cases = [ground.case(Shape(first, first[::-1], 1, length, 0, 0, 0)) for length in (0, 1)]
    for factor in (Fraction(k, 1000) for k in range(1000, 2000)):
        larger = replace(tuning, theta=tuning.theta * factor)
        steps = (replace(case, tuning=larger, theta=larger.theta) for case in cases)
        if any(evaluate(step, ["tuned.4"])["tuned.4"].violated for step in steps):
            return float(factor)
    return float("inf")


def main() -> None:
    print("| φ | ξ | r | κ | paper's θ | tuned τ | tuned θ | gain | refuted at θ × |")
    print("|---|---|---|---|---|---|---|---|---|")
    for phi, xi, rank, kappa in ROWS:
        result = aetcheck.tune(phi, xi, rank=rank, kappa=kappa)
        numbers = f"{float(result.paper_theta):.3g} | {float(result.tau)} | {float(result.theta)}"
        factor = refuting_factor(phi, xi, rank, Fraction(kappa))
        print(f"| `{phi}` | {xi} | {rank} | {kappa} | {numbers} | {result.gain:.0f} | {factor} |")


if __name__ == "__main__":
    main()
