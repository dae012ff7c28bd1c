"""Problems with exact data that Python code makes: Csizmadia's, and the one of a run on given cones."""

import random
from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from aetcheck.cones.cone import Cone
from aetcheck.core.exact import read_count
from aetcheck.core.limits import MAX_RUN_DIMENSION
from aetcheck.problems import families
from aetcheck.problems.data import Complementarity, Matrix, Vector, check_dimension


def csizmadia(order: int | str) -> Complementarity:
    """s = Mx + q with 1 on the diagonal of M and −1 below it, and the central start x = s = e.

    The solution is x = 0. M is a P-matrix whose handicap is at least 2^(2n−8) − 1/4 for order n ≥ 3.
    """
    return families.csizmadia(read_count(order, "the order of Csizmadia's matrix", 1, MAX_RUN_DIMENSION))


def with_start(
    cones: Sequence[Cone], M: Matrix, x0: Vector, s0: Vector, kappa: Fraction | None = None
) -> Complementarity:
    """The problem s = Mx + q whose q makes (x0, s0) feasible."""
    q = tuple(s - sum(map(mul, row, x0)) for row, s in zip(M, s0, strict=True))
    return Complementarity.standard(tuple(cones), M, q, x0, s0, kappa)


def coupled_matrix(cones: Sequence[Cone], kappa: Fraction, seed: int) -> Matrix:
    """A dense M that is P*(κ) for tr(x∘s), and not monotone if κ > 0 and there are two blocks or more.

    M = D·W⁻¹(S + C), where W holds the weights of the trace form, S is skew and C ⪰ 0, so W⁻¹(S + C) is
    monotone. D is 1 and 1 + 4κ on alternate blocks: it multiplies each ⟨x⁽ⁱ⁾, s⁽ⁱ⁾⟩ by at most 1 + 4κ, which
    is what P*(κ) allows. The first row of C is 0 and no entry of S off its diagonal is, so for κ > 0 the
    symmetric part of WM has a 0 on its diagonal in a row that is not 0.
    """
    n = sum(cone.dimension for cone in cones)
    check_dimension(n)
    rng = random.Random(seed)
    blocks = [
        weights
        for cone in cones
        for weights in ([(1,)] * cone.size if cone.type == "nonnegative" else [cone.weights])
    ]
    scales = [(1 + 4 * kappa * (k % 2)) / (10 * w) for k, weights in enumerate(blocks) for w in weights]
    factor = [[rng.randint(-2, 2) if i else 0 for _ in range(3)] for i in range(n)]
    rows = [[sum(map(mul, a, b)) for b in factor] for a in factor]
    for i in range(1, n):
        rows[i][i] += rng.randint(1, 9)
        for j in range(i):
            skew = rng.randint(1, 9) * rng.choice((-1, 1))
            rows[i][j] += skew
            rows[j][i] -= skew
    return tuple(tuple(scale * entry for entry in row) for scale, row in zip(scales, rows, strict=True))
