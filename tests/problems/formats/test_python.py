"""Programs from Python, against scipy and against CVXPY's own solver."""

from fractions import Fraction as F

import cvxpy as cp
import numpy as np
import pytest
from scipy import optimize, sparse

import aetcheck
from aetcheck.problems.formats.source import read_problem

LP = {"c": [-1, 4], "A_ub": [[-3, 1], [1, 2]], "b_ub": [6, 4], "bounds": [(None, None), (-3, None)]}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"bounds": None},
        {"bounds": []},
        {"bounds": (-1, 1.5)},
        {"bounds": [(-2, np.inf)]},
        {"bounds": np.array([[None, 3], [0, np.inf]], float)},
        {"A_eq": [[1, 1]], "b_eq": 0.1},
        {"A_eq": np.empty((0, 2)), "b_eq": [], "integrality": [0, 0], "method": "highs"},
        {"A_ub": sparse.coo_array(([-3, 1, 1, 1, 1], ([0, 0, 1, 1, 1], [0, 1, 0, 1, 1])))},
        {"A_ub": np.eye(2, dtype=bool), "b_ub": np.array([[6], [4]]), "c": np.array([[-1, 4]], np.float32)},
    ],
)
def test_arrays_mean_what_they_mean_to_linprog(change):
    result, peer = aetcheck.solve(LP | change), optimize.linprog(**(LP | change))
    assert float(result.exact) == pytest.approx(peer.fun) and list(map(float, result.x)) == pytest.approx(
        peer.x
    )
    assert list(map(float, result.y)) == pytest.approx([*peer.ineqlin.marginals, *peer.eqlin.marginals])


def test_numbers_are_exact():
    problem = {"c": [0.1, "1/3", 10**30 + 1], "bounds": optimize.Bounds(1, [2, 2, np.inf])}
    assert aetcheck.solve(problem).exact == F(1, 10) + F(1, 3) + 10**30 + 1


def test_a_sparse_matrix_may_be_large():
    assert (
        len(read_problem({"c": np.ones(4000), "A_eq": sparse.eye(4000), "b_eq": np.ones(4000)}).rows) == 4000
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"c": None}, "c is missing"),
        ({"c": [[1, 2], [3, 4]]}, "c must be a vector"),
        ({"c": [1, np.nan]}, "c, entry 2"),
        ({"A_ub": [[1, 2], [3]]}, "A_ub must be a matrix"),
        ({"A_ub": [[1, 2], [3, None]]}, "A_ub, row 2, entry 2"),
        ({"A_ub": sparse.coo_array((10**9, 2))}, "limit"),
        ({"b_ub": None}, "b_ub needs one entry"),
        ({"bounds": [(0, 1)] * 3}, "bounds must be"),
        ({"bounds": (np.inf, None)}, "lower end 1"),
        ({"integrality": 1}, "integer"),
        ({"A_up": [[1, 1]]}, "'A_up' is not one of"),
    ],
)
def test_bad_arrays_are_named(change, words):
    with pytest.raises(aetcheck.InputError, match=words):
        aetcheck.solve(LP | change)


def models():
    x, X, Y, H = (
        cp.Variable(2),
        cp.Variable((2, 2), PSD=True),
        cp.Variable((2, 2)),
        cp.Variable((2, 2), hermitian=True),
    )
    C, p = np.array([[2, 1], [1, 3]]), cp.Parameter(value=3)
    B, batch = cp.Variable((3, 2, 2), PSD=True), np.array([C, [[0, 5], [5, 1]], [[7, 1], [1, 0]]])
    return {
        "infinite sides": (cp.Maximize(cp.sum(x)), [x <= np.array([np.inf, 2]), x[0] - x[1] <= 1]),
        "batch": (cp.Minimize(x[0]), [x[0] * np.array([np.eye(2)] * 3) >> batch, x[1] == 1]),
        "batch of variables": (cp.Minimize(cp.sum_squares(B - batch)), [B[0, 0, 1] == 2]),
        "linear": (cp.Maximize(x[0] + 2 * x[1] + 5), [x >= 0, cp.sum(x) == p, x[1] <= 1]),
        "quadratic": (cp.Maximize(1 - cp.quad_form(x, C) - cp.sum_squares(x - 3)), [x[0] <= 0.1]),
        "unconstrained": (cp.Minimize(cp.sum_squares(C @ x - 1) + cp.norm1(x)), []),
        "second-order": (cp.Minimize(C[0] @ x), [cp.norm(x - 1) <= 2, cp.SOC(p, x), x[0] >= -0.5]),
        "semidefinite": (cp.Minimize(cp.trace(C @ X)), [cp.trace(X) == 1]),
        "not symmetric": (cp.Maximize(Y[0, 1]), [Y >> 0, cp.diag(Y) == [1, 2], Y[1, 0] == 1]),
        "mixed": (cp.Minimize(cp.lambda_max(cp.diag(x) + C) + cp.norm(x)), [cp.diag(x[:1]) >> 0, x[1] == 1]),
        "complex": (cp.Maximize(cp.imag(H[0, 1])), [H >> 0, cp.real(cp.trace(H)) == 1]),
    }


@pytest.mark.filterwarnings("ignore:.*dimension greater than 2")
@pytest.mark.parametrize("name", models())
def test_a_cvxpy_problem_gets_its_values(name):
    def values():
        duals = [v.value for constraint in problem.constraints for v in constraint.dual_variables]
        found = [v.value for v in problem.variables()] + duals * (name != "complex")
        return np.concatenate([np.ravel(value) for value in (problem.value, *found)])

    problem = cp.Problem(*models()[name])
    result = aetcheck.solve(problem)
    assert problem.status == result.status == "optimal" and result.bounds.is_within(30)
    assert problem.value == pytest.approx(float(result.objective), abs=1e-12)
    mine = values()
    problem.solve(cp.CLARABEL)
    assert mine == pytest.approx(values(), abs=1e-3)


def test_a_semidefinite_constraint_carries_no_rounded_root(tmp_path):
    t = cp.Variable()
    problem = cp.Problem(cp.Minimize(t), [t * np.eye(2) >> np.array([[1, 1], [1, -1]])])
    lower, upper = aetcheck.solve(problem, digits=50, out=tmp_path / "a").bounds
    assert lower**2 < 2 < upper**2 and upper - lower < 1e-49
    assert aetcheck.verify(tmp_path / "a", problem=problem).bounds == (lower, upper)


def test_other_statuses_of_a_cvxpy_problem():
    x = cp.Variable()
    for constraints, status, value in (
        ([x >= 1, x <= 0], "infeasible", -np.inf),
        ([x >= 1], "unbounded", np.inf),
    ):
        problem = cp.Problem(cp.Maximize(x), constraints)
        assert aetcheck.solve(problem).status == problem.status == status
        assert (problem.value, x.value) == (value, None)
    problem = cp.Problem(cp.Minimize(x), [x >= 1])
    assert aetcheck.solve(problem, max_iterations=0).status == "undecided" and problem.status == "user_limit"


def test_an_objective_that_floats_cannot_evaluate_keeps_its_value():
    S = cp.Variable((3, 3), symmetric=True)
    problem = cp.Problem(cp.Minimize(cp.matrix_frac(np.array([1, 2, 3]), S)), [cp.trace(S) <= 1])
    assert aetcheck.solve(problem).status == problem.status == "optimal"
    assert problem.value == pytest.approx(14) and S.value[2, 2] == pytest.approx(9 / 14)
    problem = cp.Problem(cp.Minimize(cp.lambda_max(S)), [cp.trace(S) == 1])
    assert aetcheck.solve(problem, max_iterations=0).status == "undecided" and problem.status == "user_limit"
    problem = cp.Problem(cp.Minimize(t := cp.Variable()), [t >= 1e308])
    assert aetcheck.solve(problem).exact == 10**308 and problem.value == 1e308


def refusals():
    x, n = cp.Variable(3), cp.Variable(integer=True)
    return {
        "exponential cone": (cp.Maximize(cp.sum(cp.entr(x))), []),
        "power cone": (cp.Maximize(x[2]), [cp.PowCone3D(x[0], x[1], x[2], 0.3), x <= 1]),
        "integer": (cp.Minimize(n), [n >= 0.5]),
        "finite set": (cp.Minimize(x[0]), [cp.FiniteSet(x[0], [1, 2]), x >= 0]),
        "DCP": (cp.Maximize(cp.norm(x)), []),
        "no variables": (cp.Minimize(1), []),
        "parameter": (cp.Minimize(cp.sum(x) * cp.Parameter()), []),
    }


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("words", refusals())
def test_what_cannot_be_solved_is_refused_by_name(words):
    with pytest.raises(aetcheck.InputError, match=words):
        aetcheck.solve(cp.Problem(*refusals()[words]))
