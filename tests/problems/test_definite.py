from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.rational import exact
from aetcheck.problems.definite import negative_direction, rows_of, squares


def sparse(A):
    return rows_of((i, j, exact(a)) for i, row in enumerate(A) for j, a in enumerate(row))


def is_semidefinite(A):
    x = negative_direction(sparse(A))
    assert x is None or sum(x[i] * exact(A[i][j]) * x[j] for i in x for j in x) < 0
    return x is None


@given(st.lists(st.integers(-2, 2), min_size=12, max_size=12), st.integers(-1, 1), st.integers(0, 3))
def test_agrees_with_the_characteristic_polynomial(entries, shift, k):
    B = np.reshape(entries, (4, 3))
    A = B @ B.T
    A[k, k] += shift
    assert is_semidefinite(A.tolist()) == all(c >= 0 for c in sympy.Matrix(-A).charpoly().all_coeffs())


@pytest.mark.parametrize(("n", "rank"), [(5, 3), (30, 10), (30, 29)])
@pytest.mark.parametrize("shift", [-1, Fraction(-1, 10**60), 0, Fraction(1, 10**60), 1])
def test_a_shift_below_rounding_error_decides(n, rank, shift):
    B = np.random.default_rng(n).integers(-9, 10, (n, rank))
    A = (B @ B.T).astype(object) + shift * np.eye(n, dtype=object)
    assert is_semidefinite(A.tolist()) == (shift >= 0)


def test_a_zero_diagonal():
    assert not is_semidefinite([[0, 1], [1, 10**9]])
    assert is_semidefinite([[0, 0], [0, 0]])


@given(st.lists(st.integers(-2, 2), min_size=12, max_size=12))
def test_the_squares_add_up_to_the_matrix(entries):
    B = np.reshape(entries, (4, 3))
    A = (B @ B.T).tolist()
    found = list(squares(sparse(A)))
    assert len(found) == np.linalg.matrix_rank(B)
    assert [[sum(d * l.get(i, 0) * l.get(j, 0) for d, l in found) for j in range(4)] for i in range(4)] == A
