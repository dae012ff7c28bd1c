"""Data from floats stays exact, and a refutation or refusal within its rounding says so."""

import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import aetcheck
from aetcheck.problems.data import Bounds, Program, Row

rng = np.random.default_rng


@pytest.mark.parametrize(("n", "kind"), [(4, np.float64), (8, np.float32), (15, np.float64)])
def test_a_float_gram_matrix_is_within_rounding_of_a_monotone_one(n, kind):
    B = rng(1).standard_normal((n, 2)).astype(kind)
    result = aetcheck.kappa(M := B @ B.T)
    assert (
        not result.monotone
        and "within rounding" in result.notes[0]
        and result.notes[0] in result.to_json()["notes"]
    )
    shift = Fraction(re.search(r"M \+ (\S+)·I", result.notes[0])[1])
    assert shift < 1000 * np.finfo(kind).eps
    assert aetcheck.kappa(
        [[Fraction(str(a)) + shift * (i == j) for j, a in enumerate(row)] for i, row in enumerate(M)]
    ).monotone
    with pytest.raises(aetcheck.AetcheckError, match=r"within rounding.*--kappa 0"):
        aetcheck.run("t", 0.1, problem=(M, np.ones(n)))


@pytest.mark.parametrize("M", [[[1, 2], [2, 1]], [[1, 1.001], [1.001, 1]], rng(1).standard_normal((4, 4))])
def test_a_real_refutation_is_not_put_down_to_rounding(M):
    result = aetcheck.kappa(M)
    assert result.sufficient is False and not result.notes


def started():
    B, x0 = rng(2).standard_normal((4, 4)), rng(3).uniform(1, 2, 4)
    M = B @ B.T + np.eye(4)
    q = 1 / x0 - M @ x0
    return {"M": M, "q": q, "x0": x0, "s0": M @ x0 + q}


def test_a_float_s0_follows_from_x0():
    result = aetcheck.run("t", 0.1, problem=started(), steps="practical")
    assert result.exit_code == 0 and "within rounding" in result.notes[0]
    assert "within rounding" in aetcheck.solve(started()).notes[0]


def test_a_wrong_s0_is_refused_with_the_remedy():
    with pytest.raises(aetcheck.InputError, match="off by 1e-6; leave out s0"):
        aetcheck.run("t", 0.1, problem=started() | {"s0": started()["s0"] + 1e-6})
    problem = started()
    with pytest.raises(aetcheck.InputError, match=r"within rounding.*nearby q"):
        aetcheck.run("t", 0.1, problem={"Q": -problem.pop("M"), "R": np.eye(4), **problem})


def test_a_block_that_is_symmetric_within_rounding_says_so():
    q = [[1, 0.1234567890123456], [0.1234567890123457, 1]]
    with pytest.raises(aetcheck.InputError, match=r"not symmetric.*within rounding"):
        aetcheck.solve({"cones": "psd:2", "M": np.eye(3), "q": q})


def test_a_rounded_hessian(files):
    result, text = aetcheck.solve("rounded-hessian.qps"), Path("rounded-hessian.qps").read_text()
    assert (
        abs(result.objective / Fraction(2, 9) - 1) < 1e-15
        and "diagonal is multiplied by 1 + " in result.notes[0]
    )
    Path("a.qps").write_text(text.replace("QUADOBJ", "QMATRIX\n y x 0.2222222222222222"))
    assert "symmetric only within rounding" in aetcheck.solve("a.qps").notes[0]
    for entry, cause in (
        ("0.222223", "within rounding of the data: add"),
        ("0.322223", "not convex, in 'x', 'y'$"),
    ):
        Path("a.qps").write_text(re.sub(r"(\.\d{6})\d+", r"\1", text.replace("0.2222222222222223", entry)))
        with pytest.raises(aetcheck.InputError, match=cause):
            aetcheck.solve("a.qps")


def equations(*sides):
    one = Fraction(1)
    return Program(
        (Bounds(),), ((0, one),), tuple(Row(((0, one),), Bounds(b, b)) for b in map(Fraction, sides))
    )


def test_a_status_within_rounding_names_the_nearby_problem():
    result = aetcheck.solve(equations("0.3", str(0.1 + 0.2)))
    assert result.status == "infeasible" and result.notes[0].endswith("the optimum is 0.3.")
    assert not aetcheck.solve(equations("0.31", str(0.1 + 0.2))).notes
    result = aetcheck.solve(([[1, -1], [-1, 1]], [0.3, -(0.1 + 0.2)]))
    assert result.status == "infeasible" and result.notes[0].endswith("it has a solution.")
    costs, positive = ((0, Fraction("0.3")), (1, -Fraction(str(0.1 + 0.2)))), Bounds(Fraction(0))
    result = aetcheck.solve(
        Program((positive,) * 2, costs, (Row(((0, Fraction(1)), (1, Fraction(-1))), Bounds(Fraction(1))),))
    )
    assert result.status == "unbounded" and result.notes[0].endswith("the optimum is 0.3.")
