"""The problem file, and the same keys from Python."""

import json
from fractions import Fraction as F
from pathlib import Path

import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy

from aetcheck.cones.cone import Cone
from aetcheck.core.errors import InputError
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.formats.values import read_cones, read_vector

GOOD = {"cones": [{"type": "nonnegative", "size": 2}], "M": [[2, 0.1], [0, 1]], "q": [-1, 3]}
I = [[1, 0], [0, 1]]


def test_a_stored_file_of_format_1():
    problem = read_problem(Path(__file__).parent / "stored" / "problem-1.json")
    assert problem.cones == (Cone("nonnegative", 1), Cone("lorentz", 2))
    assert (problem.Q[0][0], problem.Q[1][1], problem.kappa) == (F(-1, 10), F(-1, 3), F(1, 4))
    assert (problem.M, problem.q, problem.s0) == (None, (F(9, 10), F(2, 3), 0), (1, 1, 0))


def test_the_standard_form_gets_Q_R_and_s0(examples):
    problem = read_problem(examples / "tridiagonal.json")
    assert (problem.Q[0], problem.R[1], problem.s0) == ((-2, -1, 0), (0, 1, 0), (1, 1, 1))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2}, "format 2"),
        ({"kapa": 1}, "'kapa'"),
        ({"cones": None}, '"cones" is missing'),
        ({"cones": []}, "cones must be a list"),
        ({"cones": [{"type": "exponential", "size": 2}]}, "'exponential'"),
        ({"cones": [{"type": "albert", "size": 2}]}, "size 3"),
        ({"cones": [{"type": "psd", "size": 2}]}, "M has 2 rows, but the cones have dimension 3"),
        ({"cones": [{"type": "psd", "size": 1000}]}, "limit"),
        ({"cones": [{"type": "psd", "size": 1.5}]}, "whole number"),
        ({"M": [[1, 2], [3]]}, "M, row 2 has 1 entries"),
        ({"M": [[1, 2], [3, "x"]]}, "M, row 2, entry 2"),
        ({"M": [[1, 2], [3, [4]]]}, "not a list"),
        ({"M": [1, 2]}, "must be a matrix"),
        ({"q": [1, float("nan")]}, "q, entry 2"),
        ({"q": [1, True]}, "q, entry 2"),
        ({"q": [1, 2, 3]}, "q has 3 entries"),
        ({"q": None}, "q is missing"),
        ({"Q": I}, "either M"),
        ({"M": None, "Q": I, "R": I, "x0": [1, 1]}, "needs s0"),
        ({"s0": [1, 1]}, "without x0"),
        ({"kappa": -1}, "at least 0"),
    ],
)
def test_refusals(refusal, change, cause):
    assert cause in refusal("a.json", json.dumps(GOOD | change))


def test_broken_json(refusal):
    assert "line 2" in refusal("a.json", '{"M":\n [1,,]}')
    assert "JSON object" in refusal("a.json", "[[1]]")


@pytest.mark.parametrize(
    "wrap",
    [
        np.array,
        np.float32,
        np.complex128,
        sympy.Matrix,
        lambda a: scipy.sparse.csr_matrix(np.atleast_2d(a)),
        lambda a: np.array(a).astype(str),
    ],
)
def test_arrays_mean_the_decimals_that_they_print(wrap):
    assert read_problem((wrap(GOOD["M"]), wrap(GOOD["q"]))) == read_problem(GOOD)


def test_mpmath_matrices_keep_their_bits():
    assert read_problem((mpmath.matrix(GOOD["M"]), mpmath.matrix(GOOD["q"]))).M[0][1] == F(0.1)


@pytest.mark.parametrize(
    ("cones", "value", "flat"),
    [
        ("psd:2", [[1, 2], [2, 3]], (1, 2, 3)),
        ("psd:2", [np.array([[1, 2], [2, 3]])], (1, 2, 3)),
        ("psd:2", [[1], [2], [3]], (1, 2, 3)),
        ("nonnegative:1,psd:2,lorentz:2", [7, [[1, 2], [2, 3]], [5, 4]], (7, 1, 2, 3, 5, 4)),
        ("psd:1,psd:1", [[[1]], [[2]]], (1, 2)),
        ("hermitian:2", np.array([[1, 2 + 3j], [2 - 3j, 4]]), (1, 2, 3, 4)),
        ("quaternion:2", [[1, [2, 3, 4, 5]], [[2, -3, -4, -5], 6]], (1, 2, 3, 4, 5, 6)),
    ],
)
def test_blocks_as_full_matrices(cones, value, flat):
    assert read_vector(value, read_cones(cones, "cones"), "x0") == flat


@pytest.mark.parametrize(
    ("cones", "value", "cause"),
    [
        ("psd:2", [[1, 2], [0, 3]], r"not symmetric at entry \(1, 2\)"),
        ("hermitian:2", [[1, 2j], [2j, 3]], "not Hermitian"),
        ("hermitian:2", [[1j, 0], [0, 3]], "not Hermitian"),
        ("psd:2", [[1, 2j], [-2j, 3]], "not a number"),
        ("psd:2,psd:2", [[1, 2, 3], [[1, 2], [2]]], "block 2 must be a 2 × 2"),
    ],
)
def test_bad_blocks(cones, value, cause):
    with pytest.raises(InputError, match=cause):
        read_vector(value, read_cones(cones, "cones"), "x0")
