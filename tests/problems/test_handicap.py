import itertools
import math
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.errors import RefutedError, UndecidedError
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.formats.values import read_cones
from aetcheck.problems.generators import coupled_matrix
from aetcheck.problems.handicap import scaling
from aetcheck.problems.handicap.bounds import handicap, proved_kappa
from aetcheck.problems.handicap.space import parts


def problem(M=None, **fields):
    return read_problem({"M": M, **fields}, needs_q=False)


def checked(M=None, **fields):
    """The handicap, once its witness has been checked against the definition."""
    data = problem(M, **fields)
    found = handicap(data)
    if found.lower == 0:
        assert (found.upper, found.witness) == (0, None)
        return found
    x, s = np.array(found.witness), np.array(found.witness_s)
    if found.transposed:
        assert (np.array(data.M).T @ x == s).all()
    else:
        assert not (np.array(data.Q) @ x + np.array(data.R) @ s).any()
    terms, products = iter(x * s), []
    for cone in data.cones:
        block = [w * next(terms) for w in cone.weights]
        products += block if cone.type == "nonnegative" else [sum(block)]
    positive = sum(p for p in products if p > 0)
    assert sum(products) < 0
    needed = -sum(products) / (4 * positive) if positive else math.inf
    assert needed * (1 - F(1, 10**99)) <= found.lower <= needed
    assert found.upper is None or found.lower <= found.upper
    return found


def csizmadia(n):
    return np.eye(n, dtype=int) - np.tril(np.ones((n, n), int), -1)


def matrices(n, low, high):
    return st.lists(st.integers(low, high), min_size=n * n, max_size=n * n).map(
        lambda a: np.reshape(a, (n, n))
    )


@pytest.mark.parametrize("n", [3, 4, 5, 6, 9, 12])
def test_csizmadia(n):
    found, bound = checked(csizmadia(n)), F(2) ** (2 * n - 8) - F(1, 4)
    assert found.lower == bound
    assert found.upper <= bound * F(1001, 1000)


def test_every_small_matrix_of_order_2_against_the_closed_form():
    for a, b, c, d in itertools.product((0, 1, 2), (-3, 0, 1, 5), (-3, -1, 0, 2), (-1, 0, 1)):
        found, det = checked([[a, b], [c, d]]), a * d - b * c
        if d < 0 or det < 0 or (a * d == 0 and b * c == 0 and (b or c)):
            assert (found.lower, found.upper) == (math.inf, None)
        else:
            gain = max(b * b, c * c) / (math.sqrt(a * d) + math.sqrt(det)) ** 2 if b or c else 0
            expected = pytest.approx(max(0, gain - 1) / 4, rel=1e-8, abs=1e-14)
            assert float(found.lower) == expected and float(found.upper) == expected


@given(matrices(4, -4, 4), st.integers(0, 6))
def test_no_sampled_point_beats_the_upper_bound(A, diagonal):
    M = A - A.T + np.tril(A, -1) + diagonal * np.eye(4, dtype=int)
    found = checked(M)
    if found.lower < math.inf:
        assert found.upper <= found.lower * (1 + F(1, 10**8))
        x = np.random.default_rng(0).standard_cauchy((20_000, 4))
        p = x * (x @ M.T)
        assert (p.sum(axis=1) + (4 * float(found.upper) + 1e-9) * p.clip(0).sum(axis=1)).min() >= 0


@given(matrices(3, -3, 3), st.lists(st.booleans(), min_size=3, max_size=3))
def test_pivots_scalings_and_row_operations_keep_the_handicap(A, swapped):
    M = A + 3 * np.eye(3, dtype=int)
    D = np.diag([F(1), F(-(10**20)), F(1, 7)])
    Q, R = -D @ M @ D, np.eye(3, dtype=int)
    Q, R = np.where(swapped, R, Q), np.where(swapped, Q, R)
    mix = np.array([[1, 2, 0], [0, 1, 3], [1, 0, 1]])
    other = handicap(problem(Q=mix @ Q, R=mix @ R))
    assert float(other.lower) == pytest.approx(float(checked(M).lower), rel=1e-8)


def test_column_sufficient_is_not_enough():
    found = checked([[0, 1], [0, 1]])
    assert found.lower == math.inf and found.transposed


def test_dependent_equations_are_never_sufficient():
    assert checked(Q=[[1, 0], [1, 0]], R=[[-1, 0], [-1, 0]]).lower == math.inf


def test_a_handicap_far_below_rounding_error():
    found = checked([[1, 0], [2 + F(1, 10**40), 1]])
    assert found.lower <= ((2 + F(1, 10**40)) ** 2 / 4 - 1) / 4 <= found.upper <= found.lower * F(1001, 1000)


def test_monotone_refers_to_the_trace():
    # Both matrices are skew for one of the two products, and have a negative form for the other.
    assert checked([[0, 2, 0], [-1, 0, 0], [0, 0, 0]], cones="psd:2").upper == 0
    assert checked([[0, 1, 0], [-1, 0, 0], [0, 0, 0]], cones="psd:2").lower == math.inf


def test_blocks_that_a_scaling_makes_monotone():
    M = [[0, 10, 0], [-1, 0, 0], [0, 0, 1]]
    found = checked(M, cones="nonnegative:1,lorentz:2")
    assert F(999, 1000) <= found.lower <= 1 == found.upper


@pytest.mark.parametrize("cones", ["nonnegative:3,lorentz:4,psd:3", "hermitian:2,lorentz:3"])
def test_generated_problems_keep_the_kappa_that_they_were_built_with(cones):
    found = checked(coupled_matrix(read_cones(cones, "cones"), F(2), seed=1), cones=cones)
    assert 0 < found.lower <= found.upper <= F(2001, 1000)


def test_a_direct_sum_has_the_handicap_of_its_worst_part():
    M = np.kron(np.eye(10, dtype=int), csizmadia(4))
    M[:2, :2] = [[1, 0], [0, 1]]
    assert checked(M).upper == F(3, 4)


def test_the_search_finds_a_negative_minor_in_a_large_matrix():
    M = csizmadia(10)
    M[2, 7] = -2
    assert checked(M).lower == math.inf


def test_a_wrong_scaling_proves_nothing(monkeypatch):
    [(space, _)] = parts(problem(csizmadia(4)))
    monkeypatch.setattr(scaling, "_guesses", lambda space: [np.array([1, 0.9, 0.8, 0.7])])
    assert scaling.scaling_bound(space) is None


def test_a_run_gets_only_a_proved_kappa():
    assert proved_kappa(problem(csizmadia(4))) == F(3, 4)
    with pytest.raises(RefutedError, match="any κ"):
        proved_kappa(problem([[-1]]))
    with pytest.raises(UndecidedError, match="--kappa"):
        proved_kappa(problem(np.eye(70) + 2.1 * np.eye(70, k=1) + np.diag([0, 0] + [9] * 68)))
