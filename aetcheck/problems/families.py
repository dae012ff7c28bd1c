"""The test problems of the field, with exact data and the central start x = s = e. See docs/problems.md."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from operator import mul

from flint import fmpz_mat

from aetcheck.cones.cone import Cone
from aetcheck.problems.data import Complementarity, Matrix

Integers = list[list[int]]
# The largest weight of a random sufficient matrix. It is 1 + 4κ.
_HEAVIEST = 5


class Draws:
    """Knuth's linear congruential generator for MMIX, so that any program can make the same problems."""

    def __init__(self, seed: int) -> None:
        self._state = seed

    def integer(self, low: int, high: int) -> int:
        self._state = (6364136223846793005 * self._state + 1442695040888963407) % 2**64
        return low + (self._state * (high - low + 1) >> 64)

    def matrix(self, rows: int, columns: int, bound: int) -> Integers:
        return [[self.integer(-bound, bound) for _ in range(columns)] for _ in range(rows)]

    def monotone(self, n: int, columns: int, bound: int, unit: int = 1) -> Integers:
        """AAᵀ + unit·(U − Uᵀ), where U is the part of a second matrix above its diagonal."""
        A = fmpz_mat(self.matrix(n, columns, bound))
        M = [list(map(int, row)) for row in (A * A.transpose()).tolist()]
        for i in range(n):
            for j in range(i + 1, n):
                skew = unit * self.integer(-bound, bound)
                M[i][j] += skew
                M[j][i] -= skew
        return M


def _exact(rows: Iterable[Iterable[int]], denominator: int = 1) -> Matrix:
    # Equal entries are one object, which keeps a large matrix small.
    number = cache(lambda k: Fraction(k, denominator))
    return tuple(tuple(map(number, row)) for row in rows)


def _centred(rows: Integers, kappa: int | None, denominator: int = 1) -> Complementarity:
    """s = Mx + q on the orthant, with q = e − Me."""
    e = (Fraction(1),) * len(rows)
    q = tuple(1 - Fraction(sum(row), denominator) for row in rows)
    cones, M = (Cone("nonnegative", len(rows)),), _exact(rows, denominator)
    return Complementarity.standard(cones, M, q, e, e, None if kappa is None else Fraction(kappa))


def _table(n: int, entry: Callable[[int, int], int]) -> Integers:
    return [[entry(i, j) for j in range(1, n + 1)] for i in range(1, n + 1)]


def csizmadia(n: int) -> Complementarity:
    return _centred(_table(n, lambda i, j: (i == j) - (i > j)), None)


def tridiagonal(n: int) -> Complementarity:
    return _centred(_table(n, lambda i, j: max(2 - abs(i - j), 0)), 0)


def murty(n: int) -> Complementarity:
    """M + Mᵀ = 2eeᵀ."""
    return _centred(_table(n, lambda i, j: (i == j) + 2 * (i < j)), 0)


def fathi(n: int) -> Complementarity:
    """M = UᵀU, where U is Murty's matrix."""
    return _centred(_table(n, lambda i, j: 4 * min(i, j) - 2 - (i == j)), 0)


def harker_pang(n: int, seed: int) -> Complementarity:
    """M = AAᵀ + B + diag(η), with A and the skew B in tenths from −5 to 5, and η in hundredths up to 0.3."""
    draws = Draws(seed)
    M = draws.monotone(n, n, 50, unit=10)
    for i in range(n):
        M[i][i] += draws.integer(1, 30)
    return _centred(M, 0, denominator=100)


def monotone(n: int, seed: int) -> Complementarity:
    """The symmetric part of M has only about half the full rank."""
    return _centred(Draws(seed).monotone(n, (n + 1) // 2, 5), 0)


def sufficient(n: int, seed: int) -> Complementarity:
    """M = D(M₀ + I) with M₀ monotone. So D⁻¹M is monotone, and 1 ≤ D ≤ 5 gives κ = 1."""
    draws = Draws(seed)
    M = draws.monotone(n, (n + 1) // 2, 5)
    D = [draws.integer(1, _HEAVIEST) for _ in range(n)]
    rows = [[d * (m + (i == j)) for j, m in enumerate(M[i])] for i, d in enumerate(D)]
    return replace(_centred(rows, (_HEAVIEST - 1) // 4), weights=tuple(Fraction(1, d) for d in D))


def linear(n: int, seed: int) -> Complementarity:
    return _program(Cone("nonnegative", n), [1] * n, Draws(seed))


def semidefinite(n: int, seed: int) -> Complementarity:
    return _program(Cone("psd", n), [int(i == j) for i in range(n) for j in range(i, n)], Draws(seed))


def _program(cone: Cone, e: Sequence[int], draws: Draws) -> Complementarity:
    """The optimality conditions of min ⟨c, x⟩ with Ax = Ae, where A = [I N] acts on coordinates and c = e.

    The dual asks that W(s − e) = Aᵀy, where W holds the weights of the trace form. As the columns of
    Z = [−Nᵀ I]ᵀ span the null space of A, that is ZᵀW(s − e) = 0.
    """
    n = cone.dimension
    m = n // 2
    N = draws.matrix(m, n - m, 5)
    A = [[int(i == j) for j in range(m)] + N[i] for i in range(m)]
    Z = [[-row[k] for row in N] + [int(j == k) for j in range(n - m)] for k in range(n - m)]
    B = [list(map(mul, row, cone.weights)) for row in Z]
    q, start = _exact([[sum(map(mul, row, e)) for row in A + B], e])
    Q, R = _exact(A + [[0] * n] * (n - m)), _exact([[0] * n] * m + B)
    return Complementarity((cone,), Q, R, q, None, start, start, Fraction(0))
