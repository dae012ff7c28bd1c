"""The test problems against their definitions in docs/problems.md."""

from dataclasses import replace
from fractions import Fraction
from operator import mul

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aetcheck
from aetcheck.core.errors import InputError
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.named import FAMILIES


def M(name):
    return np.array(read_problem(name).M, dtype=object)


def test_the_fixed_matrices():
    assert M("csizmadia:3").tolist() == [[1, 0, 0], [-1, 1, 0], [-1, -1, 1]]
    assert M("tridiagonal:3").tolist() == [[2, 1, 0], [1, 2, 1], [0, 1, 2]]
    assert M("murty:3").tolist() == [[1, 2, 2], [0, 1, 2], [0, 0, 1]]
    assert (M("fathi:6") == M("murty:6").T @ M("murty:6")).all()


def test_the_random_problems_are_those_of_the_manual():
    def draws(state):
        def draw(low, high, *shape):
            nonlocal state
            found = np.zeros(shape, dtype=object)
            for index in np.ndindex(shape):
                state = (6364136223846793005 * state + 1442695040888963407) % 2**64
                found[index] = low + state * (high - low + 1) // 2**64
            return found

        return draw

    def skew(draw, bound):
        U = np.zeros((5, 5), dtype=object)
        U[np.triu_indices(5, 1)] = draw(-bound, bound, 10)
        return U - U.T

    A = (draw := draws(7))(-5, 5, 5, 3)
    assert (M("monotone:5:7") == (monotone := A @ A.T + skew(draw, 5))).all()
    assert (M("sufficient:5:7") == np.diag(draw(1, 5, 5)) @ (monotone + np.eye(5, dtype=int))).all()
    A = (draw := draws(7))(-50, 50, 5, 5)
    assert (100 * M("harker-pang:5:7") == A @ A.T + 10 * skew(draw, 50) + np.diag(draw(1, 30, 5))).all()
    assert (np.array(read_problem("lp:5:7").Q)[:2] == np.hstack([np.eye(2), draws(7)(-5, 5, 2, 3)])).all()


@settings(max_examples=60)
@given(st.sampled_from(list(FAMILIES)), st.integers(1, 6), st.integers(0, 2**64))
def test_each_starts_on_the_central_path_and_has_its_kappa(name, n, seed):
    problem = read_problem(f"{name}:{n}:{seed}")
    for Q, R, q in zip(problem.Q, problem.R, problem.q, strict=True):
        assert sum(map(mul, Q + R, problem.x0 + problem.s0)) == q
    assert aetcheck.Algebra(str(problem.cones[0])).element(problem.x0).eigenvalues == (1,) * n
    assert problem.x0 == problem.s0
    if problem.kappa is not None and n < 5:
        assert aetcheck.kappa(problem).upper <= problem.kappa


def test_the_random_lp_has_the_optimum_of_its_program():
    from scipy.optimize import linprog

    problem = read_problem("lp:9:4")
    A = np.array(problem.Q[:4], dtype=float)
    found = aetcheck.solve("lp:9:4", digits=12)
    assert float(sum(found.x)) == pytest.approx(linprog(np.ones(9), A_eq=A, b_eq=A.sum(axis=1)).fun)


def test_weights_prove_kappa_past_the_search_and_false_ones_do_not(monkeypatch):
    monkeypatch.setattr("aetcheck.problems.handicap.bounds.MAX_SEARCH_DIMENSION", 0)
    problem = read_problem("sufficient:12:1")
    found = aetcheck.kappa(problem)
    assert 0 < found.lower <= found.upper <= 1
    assert aetcheck.kappa(replace(problem, weights=(Fraction(1),) * 12)).upper is None


def test_every_command_takes_a_name(cli):
    for command in (
        ["kappa"],
        ["solve"],
        ["compare", "--phi", "t@0.1"],
        ["run", "t", "--steps", "damped", "--problem"],
    ):
        assert cli(*command, "Harker_Pang:3:1").code == 0


def test_the_seed_of_run_is_that_of_a_name_without_one():
    def x(name, seed):
        return aetcheck.run("t", problem=name, seed=seed, steps="damped", max_iterations=1).x

    assert x("monotone:3", 5) == x("monotone:3:5", 6) != x("monotone:3", 6)


def test_a_file_comes_before_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "murty:3").write_text('{"cones": "nonnegative:1", "M": [[7]], "q": [1]}')
    assert read_problem("murty:3").M == ((7,),)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("murty:0", "from 1 to 1000"),
        ("sdp:45", "from 1 to 44"),
        ("lp:3:-1", "the seed"),
        ("lp:3:1:1", "lp:N:SEED"),
        ("murti:3", "the test problems are csizmadia"),
        ("murty", "murty:10"),
    ],
)
def test_a_bad_name(name, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(name)
