import random
from fractions import Fraction

import flint
import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.arithmetic.backends import BACKENDS, arithmetic_for
from aetcheck.arithmetic.base import Pencil, SingularError
from aetcheck.arithmetic.refine import RefinedPencil
from aetcheck.core.exact import read_number
from aetcheck.directions.read import read_direction


@pytest.fixture(params=BACKENDS)
def ar(request):
    arithmetic = arithmetic_for(request.param, 50)
    with arithmetic.working():
        yield arithmetic


def matrix(ar, rows):
    return ar.matrix(len(rows), len(rows[0]), [ar.number(Fraction(a)) for row in rows for a in row])


def dense(ar, n, seed, columns=None):
    rng = random.Random(seed)
    return matrix(ar, [[Fraction(rng.randint(-99, 99), 7) for _ in range(columns or n)] for _ in range(n)])


def largest(A):
    return max(abs(float(entry)) for entry in A.entries())


@given(st.fractions())
def test_numbers_come_back_as_mpmath_numbers_with_all_their_digits(ar, q):
    value = ar.export(ar.number(q))
    assert isinstance(value, mpmath.mpf)
    assert abs(read_number(value, "it") - q) <= abs(q) / 10**55


def test_the_precision_is_restored_after_an_exception():
    before = flint.ctx.prec
    with pytest.raises(KeyError), arithmetic_for("flint", 80).working():
        assert flint.ctx.prec > 260
        raise KeyError
    assert flint.ctx.prec == before


@given(st.integers(1, 7), st.integers(0, 1000))
def test_solve(ar, n, seed):
    A = dense(ar, n, seed) + ar.block_diagonal([[ar.number(Fraction(1, 3))] * n])
    B = dense(ar, n, seed + 1, 2)
    assert largest(A * ar.solve(A, B) - B) < 1e-48


def test_solve_takes_bad_scaling_and_refuses_a_zero_column(ar):
    z = ar.solve(matrix(ar, [["1e-300", 0], [0, 1]]), matrix(ar, [[1], [1]]))
    assert float(z[0, 0]) == pytest.approx(1e300)
    with pytest.raises(SingularError):
        ar.solve(matrix(ar, [[0, 1], [0, 2]]), matrix(ar, [[1], [1]]))


def test_cholesky(ar):
    assert largest(ar.cholesky(matrix(ar, [[4, 2], [2, 10]])) - matrix(ar, [[2, 0], [1, 3]])) == 0
    assert ar.cholesky(matrix(ar, [[1, 2], [2, 4]])) is None


@pytest.mark.parametrize("dps", [5, 50, 400])
@pytest.mark.parametrize(
    "values",
    [
        [Fraction(k) for k in range(12)],
        [Fraction(1, 10 ** (5 * k)) for k in range(12)],
        [1 + Fraction(k, 2**16) for k in range(11)] + [Fraction(0)],
        [k % 3 + Fraction(k, 10**20) for k in range(12)],
        [Fraction(10) ** 500 * k for k in range(12)],
    ],
    ids=["apart", "graded", "at the cluster gap", "clusters", "beyond float64"],
)
def test_refined_eigenvectors(dps, values):
    ar = arithmetic_for("flint", dps)
    with ar.working():
        identity, noise = ar.block_diagonal([[ar.one] * 12]), ar.number(Fraction(1, 10 ** (dps + 2)))
        skew = dense(ar, 12, 0) - dense(ar, 12, 0).transpose()
        U = ar.solve(identity + skew, identity - skew)
        A = (U * ar.block_diagonal([list(map(ar.number, values))]) * U.transpose()).mid()
        found, V = ar.eigh(A)
        size = ar.number(max(values))
        assert all(abs(a - ar.number(b)) < noise * size for a, b in zip(found, sorted(values), strict=True))
        assert all(abs(entry) < noise for entry in (V.transpose() * V - identity).entries())
        assert all(abs(entry) < noise * size for entry in (A * V - V * ar.block_diagonal([found])).entries())


@pytest.mark.parametrize("dps", [15, 50, 500])
def test_refinement_agrees_with_elimination(dps):
    ar = arithmetic_for("flint", dps)
    with ar.working():
        Q, R, b = dense(ar, 30, 1), dense(ar, 30, 2), dense(ar, 30, 3, 1)
        A = [[ar.number(Fraction(10) ** (k - 12)) for k in range(26)], dense(ar, 4, 4)]
        B = [[1 / a for a in A[0]], dense(ar, 4, 5)]
        pencil = RefinedPencil(ar, Q, R)
        refined, direct = pencil.refine(A, B, *pencil.invert(A, B), b), Pencil(ar, Q, R).factor(A, B)(b)
        size = max(map(abs, direct))
        assert all(abs(x - y) * 10 ** (dps - 5) < size for x, y in zip(refined, direct, strict=True))


def test_a_pencil_does_not_depend_on_how_its_diagonals_are_divided():
    ar = arithmetic_for("flint", 30)
    with ar.working():
        A, B = ([ar.number(k + shift) for k in range(4)] for shift in (1, 7))
        pencil, b = Pencil(ar, dense(ar, 4, 1), ar.block_diagonal([[ar.one] * 4])), dense(ar, 4, 3, 1)
        whole, divided = pencil.factor([A], [B])(b), pencil.factor([A], [B[:1], B[1:]])(b)
        assert all(abs(x - y) < 1e-25 for x, y in zip(whole, divided, strict=True))


@pytest.mark.parametrize("scale", [1, Fraction(10) ** 400])
def test_refinement_falls_back_where_float64_fails(scale):
    ar, n = arithmetic_for("flint", 80), 30
    with ar.working():
        hilbert = matrix(ar, [[Fraction(scale, i + j + 1) for j in range(n)] for i in range(n)])
        pencil, ones = ar.pencil(hilbert, ar.matrix(n, n)), [ar.one] * n
        z = pencil.factor([ones], [ones])((hilbert * ar.column(ones)).mid())
        assert max(abs(float(entry - 1)) for entry in z) < 1e-35


@pytest.mark.parametrize(
    "phi", ["t**2 - t + sqrt(t)", "t + 10**40", "(t - 1/2)**7", "t*log(t) + t", "t**1.3"]
)
def test_f_is_the_same_by_every_route(phi):
    fast, reference, direction = (
        arithmetic_for("flint", 50),
        arithmetic_for("mpmath", 90),
        read_direction(phi),
    )
    points = [Fraction(71, 100), Fraction(1), Fraction(1001, 1000), Fraction(30)]
    with fast.working():
        points = list(map(fast.number, points))
        found = fast.apply(fast.compile(direction.p), points)
    for value, t in zip(found, points, strict=True):
        wanted = reference.compile(direction.p)(reference.number(t))
        assert abs(reference.number(value) - wanted) <= 1e-45 * (1 + abs(wanted))
