import csv
import json
import os
import random
from dataclasses import replace
from fractions import Fraction as F
from operator import mul
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import milp

import aetcheck
from aetcheck.commands.solve.function import solve_with
from aetcheck.cones.cone import CONE_TYPES, Cone
from aetcheck.problems.data import Complementarity
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.generators import coupled_matrix, csizmadia
from aetcheck.solver import check
from tests.solver import cases
from tests.solver.cases import free, in_cone, lovasz, ones, over_psd, planted, program

EXAMPLES = Path(__file__).parents[2] / "examples"
PLAIN = cases.constants()


def solved(problem, **options):
    return solve_with(PLAIN, read_problem(problem), **{"prove": True, **options})


def assert_optimal(problem, optimum, result=None, digits=30):
    result = result or solved(problem, digits=digits)
    assert result.status == "optimal", result.note
    assert abs(result.objective - optimum) <= (abs(optimum) or 1) / F(10) ** (digits - 1)
    assert abs(cases.objective(problem, result.x) - result.objective) <= abs(result.objective) / 10**digits
    assert cases.violation(problem, result.x) < 10.0 ** (2 - digits)


def assert_solves(problem, result, digits=30):
    assert result.status == "solved", result.note
    for Q, R, q in zip(problem.Q, problem.R, problem.q, strict=True):
        assert abs(sum(map(mul, Q + R, result.x + result.s)) - q) <= F(1, 10**digits)
    weights = [w for cone in problem.cones for w in cone.weights]
    assert abs(sum(map(mul, weights, map(mul, result.x, result.s)))) <= F(1, 10**digits)
    if all(cone.type == "nonnegative" for cone in problem.cones):
        assert all(0 <= min(pair) <= F(1, 10**digits) for pair in zip(result.x, result.s, strict=True))


def public_files():
    table = Path(os.environ.get("AETCHECK_DATA", "")) / "expected.tsv"
    rows = list(csv.DictReader(table.read_text().splitlines(), delimiter="\t")) if table.exists() else []
    return [pytest.param(row, id=row["file"]) for row in rows] or [None]


@pytest.mark.parametrize("row", public_files())
def test_public_files(data, cli, row):
    outcome = cli("solve", data / row["file"], "--digits", 33, "--json")
    if row["status"] == "refused":
        assert outcome.code == 2 and "integer" in outcome.err
        return
    assert (outcome.code, outcome.json["status"]) == (0, row["status"])
    problem = read_problem(data / row["file"])
    if row["status"] == "optimal":
        assert abs(F(outcome.json["objective"]) / F(row["objective"]) - 1) < F(10) ** (1 - int(row["digits"]))
        lower, upper = map(F, outcome.json["bounds"].values())
        assert 0 <= upper - lower <= abs(upper) / 10**33
    is_polyhedral = row["file"].startswith(("lp/", "qp/", "lcp/"))
    assert outcome.json["exact"] or not is_polyhedral or row["status"] == "infeasible"
    if row["status"] in ("optimal", "unbounded"):
        assert cases.violation(problem, list(map(F, outcome.json["x"]))) < 1e-30
    if row["status"] == "solved":
        assert_solves(problem, solved(problem))


@pytest.mark.parametrize("spread", [0, 6])
@pytest.mark.parametrize("seed", range(4))
def test_degenerate_linear_programs(seed, spread):
    assert_optimal(*planted(seed, 20, 25, spread=spread))


@pytest.mark.parametrize(("seed", "spread"), [(0, 0), (1, 4), (2, 10)])
def test_degenerate_quadratic_programs(seed, spread):
    assert_optimal(*planted(seed, 6, 8, spread=spread, squares=4))


@pytest.mark.parametrize(
    "kinds", ["nonnegative", "lorentz", "rotated", "psd", "nonnegative lorentz rotated psd"]
)
@given(st.integers(0, 10**9), st.integers(3, 4))
def test_programs_around_a_known_optimum(kinds, seed, size):
    assert_optimal(*cases.planted_conic(seed, [(kind, size) for kind in kinds.split()]), digits=20)


@pytest.mark.parametrize("kind", CONE_TYPES)
@settings(max_examples=max(4, settings().max_examples // 10))
@given(st.integers(0, 10**9))
def test_complementarity_problems_around_a_known_solution(kind, seed):
    """With M = I, x is the projection of −q on the cone."""
    algebra = aetcheck.Algebra(f"{kind}:{CONE_TYPES[kind].only_size or 2}")
    rng, n = random.Random(seed), algebra.dimension
    q = [rng.choice((-1, 1)) * F(rng.randint(1, 999), 100) for _ in range(n)]
    result = solved({"cones": algebra.cones, "M": np.eye(n), "q": q}, digits=6)
    expected = (-algebra.element(q)).map(lambda value: max(value, 0))
    assert result.status == "solved" and (algebra.element(result.x) - expected).norm() < 1e-5


def lmi(c, size, rows, kind="psd"):
    return program(c, [], free(len(c)), cone_constraints=(in_cone(kind, size, rows),))


UNIT_DIAGONAL = [({(i, i): 1}, 1) for i in range(3)]
CHAIN = [({0: 1}, 1, None), *(({k: -(10**4), k + 1: 1}, 0, None) for k in range(10))]
OPTIMA = {
    "no constraint": (program([0], [], free(1)), 0),
    "zero optimum": (program([1, 1], [([1, -1], 0, 0)]), 0),
    "all fixed": (program([1, 2], [], [(1, 1), (2, 2)]), 5),
    "tiny optimum": (program([1], [([1], "1e-40", None)]), F("1e-40")),
    "huge solution from tame data": (program([0] * 10 + [1], CHAIN), 10**40),
    "beyond doubles": (program([1, "1e400"], [(["1e-400", 1], 1, None)]), 10**400),
    "cancelling constant": (program([-2000], P=[[2]], constant=F(10**6)), 0),
    "concave maximum": (program([2], [], free(1), P=[[-2]], maximise=True), 1),
    "not attained": (lmi([1, 0], 3, [[1, 0, -1], [0, 1, 0], [0, 0, 1]], "rotated"), 1),
    "no interior": (over_psd(3, {(0, 1): 1}, [*UNIT_DIAGONAL, (ones(3), 0)]), -1),
}


@pytest.mark.parametrize("name", OPTIMA)
def test_awkward_optima(name):
    assert_optimal(*OPTIMA[name])


def bisection(n, sign=1, cost=1):
    """The dual of the relaxed bisection of a cycle: min Σxᵢ with Diag(x) + y·eeᵀ + Laplacian ⪰ 0."""
    laplacian = {0: 2, 1: -1, n - 1: -1}
    places = [(i, j) for i in range(n) for j in range(i, n)]
    rows = [[*(i == j == k for k in range(n)), sign, laplacian.get(j - i, 0)] for i, j in places]
    return lmi([cost] * n + [0], n, rows)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_multiplier_that_must_be_singular_costs_no_iterations(sign):
    result = solved(bisection(6, sign))
    # −n·λ₂, and λ₂ = 1 for the cycle of length 6.
    assert_optimal(bisection(6, sign), -6, result)
    assert result.iterations < 20


def test_the_same_where_no_single_variable_shows_it():
    """The cycle of length 6 with a chord, whose optimum is not attained, after x₁ becomes x₁ + y."""
    places = [(i, j) for i in range(6) for j in range(i, 6)]
    laplacian = {(i, j): {0: 2, 1: -1, 5: -1}.get(j - i, 0) for i, j in places}
    laplacian |= {(0, 0): 3, (2, 2): 3, (0, 2): -1}

    def mixed(k):
        rows = [[*(i == j == m for m in range(6)), 1 + k * (i == j == 0), laplacian[i, j]] for i, j in places]
        return lmi([1] * 6 + [k], 6, rows)

    plain, result = solved(mixed(0)), solved(mixed(1))
    assert_optimal(mixed(1), plain.objective, result)
    assert result.iterations < 45 and result.bounds.is_within(30)


def test_a_complementarity_problem_whose_only_ray_is_irrational_says_what_was_seen():
    """y and My are both in the cone only along (4, −√12, −2)."""
    problem = {"cones": "lorentz:3", "M": [[0, -4, 0], [4, 0, 2], [0, -2, 0]], "q": [0, 3, -2]}
    result = aetcheck.solve(problem, digits=10)
    assert result.status == "undecided" and "open too" in result.note and "A ray holds" in result.note


def test_a_ray_is_sought_in_the_program_as_given():
    assert solved(bisection(4, cost=-1)).status == "unbounded"


@pytest.mark.parametrize("digits", [3, 100])
def test_digits_of_the_pentagons_lovasz_number(digits):
    pentagon = lovasz(5, [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)])
    with mpmath.workdps(120):
        assert_optimal(pentagon, F(str(mpmath.sqrt(5))), digits=digits)


@pytest.mark.parametrize("maximise", [False, True])
def test_multipliers_add_up_to_the_gradient(maximise):
    problem = planted(5, 6, 8, squares=3)[0]
    if maximise:
        c, P = tuple((j, -v) for j, v in problem.c), tuple((i, j, -v) for i, j, v in problem.P)
        problem = replace(problem, c=c, P=P, maximise=True)
    result = solved(problem)
    rest = [dict(problem.c).get(j, 0) - s for j, s in enumerate(result.s)]
    for i, j, value in problem.P:
        rest[i] += value * result.x[j]
    for row, y in zip(problem.rows, result.y, strict=True):
        for j, value in row.terms:
            rest[j] -= value * y
    assert max(map(abs, rest)) < 1e-30


INFEASIBLE = {
    "equations contradict": program([1, 2], [([1, 1], 1, 1), ([2, 2], 3, 3)]),
    "both ways": program([-1, -1], [([1, -1], 1, None), ([-1, 1], 1, None)]),
    "a free ray as well": program([1, 1], [([0, 1], None, -1)], [(None, None), (0, None)]),
    "empty row": program([1], [([0], 1, None)]),
    "by a hair": program([1], [([1], None, 1), ([1], 1 + F(1, 10**20), None)]),
    "quadratic": program([0, 1], [([1, 1], None, -1)], P=[[2, 0], [0, 1]]),
}


@pytest.mark.parametrize("name", INFEASIBLE)
def test_infeasible_programs_come_with_a_ray(name):
    problem = INFEASIBLE[name]
    result = solved(problem)
    assert (result.status, result.exit_code, result.x) == ("infeasible", 0, None)
    pairs = list(zip(problem.rows, result.ray, strict=True))
    least = sum(y * (row.bounds.lower if y > 0 else row.bounds.upper) for row, y in pairs if y)
    assert least > 0
    assert all(sum(y * dict(row.terms).get(j, 0) for row, y in pairs) <= 0 for j in range(2))


def test_few_digits_do_not_make_a_linear_or_quadratic_program_optimal():
    assert (
        solved(program([1], [([1], None, 1), ([1], "1.0000000001", None)]), digits=4).status == "infeasible"
    )
    assert solved(program([1, "-1e-10"], [([1, 0], 1, None)]), digits=4).status == "unbounded"
    flat = program([1, "-1e-10"], [([1, 0], 1, None)], P=[[1, 0], [0, "1e-22"]])
    assert_optimal(flat, F("-48.5"), digits=4)


def test_few_digits_do_not_turn_a_large_solution_into_a_ray():
    assert_optimal(*OPTIMA["huge solution from tame data"], digits=4)


@given(st.integers(0, 10**9))
def test_small_linear_programs_against_highs(seed):
    rng = random.Random(seed)
    m, n = rng.randint(1, 4), rng.randint(1, 5)
    c, *A = ([rng.choice([-2, -1, 0, 0, 1, 3]) for _ in range(n)] for _ in range(m + 1))
    sides = [(0, None), (None, 1), (1, 1), (-1, 2), (0, 0)]
    bounds, ranges = rng.choices([*sides, (None, None), (0, None)], k=n), rng.choices(sides, k=m)
    result = solved(program(c, [(row, *ends) for row, ends in zip(A, ranges, strict=True)], bounds))

    def highs(cost):
        rows, box = (np.array(ends, float) for ends in (ranges, bounds))
        rows, box = (np.where(np.isnan(ends), [-np.inf, np.inf], ends).T for ends in (rows, box))
        return milp(cost, constraints=(np.array(A), *rows), bounds=tuple(box))

    if highs([0] * n).status == 2:
        assert result.status == "infeasible"
    elif (peer := highs(c)).status == 0:
        assert result.status == "optimal" and float(result.objective) == pytest.approx(peer.fun, abs=1e-8)
    else:
        assert result.status == "unbounded"


def test_crossed_bounds_are_named():
    result = solved(program([1], [], [(2, 1)], names=("WIDTH",)))
    assert result.status == "infeasible" and "WIDTH" in result.note


@pytest.mark.parametrize(
    "problem",
    [
        program([1, 2], [([1, 1], 1, 1)], free(2)),
        program([-1, 0, 1], [([1, -1, 0], None, 1), ([0, 0, 1], 1, 2)]),
        program([1, 1], P=[[-1, 1], [1, -1]], maximise=True),
        lmi([-1, 0], 2, [[1, 0, -3], [0, 1, 0], [0, 0, 1]]),
    ],
)
def test_unbounded_programs_come_with_a_point_and_a_ray(problem):
    result = solved(problem)
    assert result.status == "unbounded"
    far = [x + 10**6 * d / max(map(abs, result.ray)) for x, d in zip(result.x, result.ray, strict=True)]
    assert max(cases.violation(problem, result.x), cases.violation(problem, far)) < 1e-20
    assert cases.objective(problem, far) * (-1 if problem.maximise else 1) < -(10**5)


ILL_POSED = {
    "weakly infeasible": lmi([0], 2, [[1, 0], [0, 1], [0, 0]]),
    "bounded, with near-rays": lmi([1, 0], 2, [[0, 0, 0], [1, 0, 0], [0, 1, 0]]),
    "duality gap": lmi([1, 0], 3, [[0, 0, 0], [1, 0, 0], [0, 0, 0], [0, 1, 0], [0, 0, 0], [1, 0, 1]]),
}


@pytest.mark.parametrize("name", ILL_POSED)
@pytest.mark.parametrize("digits", [3, 30])
def test_ill_posed_programs_stay_undecided(name, digits):
    result = solved(ILL_POSED[name], digits=digits)
    assert (result.status, result.exit_code) == ("undecided", 3) and "ill-posed" in result.note


def test_no_status_is_given_without_its_check(monkeypatch):
    for name in "in_cone", "in_dual_cone":
        monkeypatch.setattr(check, name, lambda *_: False)
    for problem in program([1]), program([-1]), program([1], [([1], None, -1)]):
        assert solved(problem, max_iterations=20).status == "undecided"


def lower_triangle(n):
    return [[1 if i == j else -(j < i) for j in range(n)] for i in range(n)]


def on_cones(*cones):
    rng, M = random.Random(0), coupled_matrix(cones, F(1), 0)
    return Complementarity.standard(cones, M, tuple(F(rng.randint(-5, 5)) for _ in M))


COMPLEMENTARITY = {
    "zero": ([[0]], [0]),
    "degenerate": ([[1, 0], [0, 1]], [0, -1]),
    "beyond the first bound": ([[1, -1], [-1, 1 + F(1, 10**12)]], [1, -2]),
    "tiny": ([[2, 1], [1, 2]], ["-1e-50", "-1e-50"]),
    "huge": ([[2, 1], [1, 2]], ["-1e150", "1e150"]),
    "Csizmadia": csizmadia(40),
    "Csizmadia with no start": replace(csizmadia(40), x0=None, s0=None),
    "Csizmadia with a far solution": (lower_triangle(10), [-1] * 10),
    "a start far from the path": {"M": [[2, 1], [1, 2]], "q": [1, -1], "x0": ["1e-12", 1000]},
    "R is regular": {"Q": [[-2, -1], [-1, -2]], "R": [[2, 0], [0, 3]], "q": [-1, 1]},
    "only Q is regular": {"Q": [[1, 0], [0, 1]], "R": [[-1, 1], [1, -1]], "q": [2, -1]},
    "both singular": {"Q": [[1, 0], [0, 0]], "R": [[0, 0], [0, 1]], "q": [1, 1], "x0": [1, 3], "s0": [2, 1]},
    "mixed cones": on_cones(Cone("nonnegative", 2), Cone("lorentz", 3), Cone("psd", 2)),
    "hermitian": on_cones(Cone("hermitian", 2)),
}


@pytest.mark.parametrize("name", COMPLEMENTARITY)
def test_complementarity_problems(name):
    problem = read_problem(COMPLEMENTARITY[name])
    assert_solves(problem, solved(problem))


def test_the_precision_rises_when_the_direction_loses_its_digits():
    result = solved(on_cones(Cone("psd", 3)), digits=40)
    assert result.status == "solved" and result.dps > 200 and result.iterations < 200


def test_a_tiny_solution_has_its_digits():
    assert abs(solved(COMPLEMENTARITY["tiny"]).x[0] * 3 * 10**50 - 1) < 1e-28


def test_an_infeasible_complementarity_problem_comes_with_a_ray():
    M, q = np.array([[1, -1], [-1, 1]]), np.array([1, -2])
    result = solved((M, q))
    y = np.array(result.ray)
    assert result.status == "infeasible" and min(y) >= 0 and q @ y < 0 and max(M.T @ y) <= 0


def test_infeasibility_on_a_hermitian_cone():
    problem = {"cones": [{"type": "hermitian", "size": 2}], "M": [[0] * 4] * 4, "q": [1, 0, 2, 1]}
    assert solved(problem).status == "infeasible"


def test_a_feasible_problem_with_no_solution_is_undecided():
    result = solved(([[0, 1], [0, -1]], [-1, 2]))
    assert result.status == "undecided" and "aetcheck kappa" in result.note


@pytest.mark.parametrize("steps", ["paper", "tuned"])
@pytest.mark.parametrize("problem", [program([1], [([1], 2, None)]), ([[1]], [-2])])
def test_short_steps(problem, steps):
    result = aetcheck.solve(problem, "sqrt(t)", 0, steps=steps, digits=4)
    assert result.exit_code == 0 and abs(result.x[0] - 2) < 1e-3
    assert result.iterations > 60 and "does not cover" not in str(result)


def test_python_arrays_and_global_precision():
    before = mpmath.mp.dps, flint.ctx.prec
    result = aetcheck.solve((np.array([[2.0, 1], [1, 2]]), np.array([-1, -0.1])), "t - sqrt(t)", 0.75)
    assert abs(result.x[0] - F(1, 2)) < 1e-30 and abs(result.s[1] - F(2, 5)) < 1e-30
    assert aetcheck.solve(EXAMPLES / "disc.cbf").status == "optimal"
    assert (mpmath.mp.dps, flint.ctx.prec) == before


def test_the_command_line(cli, tmp_path):
    shown = cli("solve", EXAMPLES / "workshop.mps", "--out", tmp_path / "answer.json")
    assert shown.code == 0 and "490" in shown.out and "bound does not cover" in shown.out
    assert max(map(len, shown.out.splitlines())) <= 80
    stored = json.loads((tmp_path / "answer.json").read_text())
    assert (stored["format"], stored["status"], stored["names"]) == (1, "optimal", ["CHAIRS", "TABLES"])
    assert [round(F(x), 28) for x in stored["x"]] == [24, 14]
    assert all(F(value) < 1e-27 for value in stored["residuals"].values()) and F(stored["seconds"]) > 0


@pytest.mark.parametrize("file", ["nearest.qps", "tridiagonal.json"])
@pytest.mark.parametrize("limit", [0, 2])
def test_the_iteration_limit_gives_exit_code_3(cli, file, limit):
    outcome = cli("solve", EXAMPLES / file, "--max-iterations", limit, "--json")
    assert (outcome.code, outcome.json["status"], outcome.json["iterations"]) == (3, "undecided", limit)
    assert (outcome.json["x"] is None) == (limit == 0)
    assert "--max-iterations" in cli("solve", EXAMPLES / file, "--max-iterations", limit).out


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        (["--digits", "0"], 2, "--digits"),
        (["--phi", "sqrt(t)", "--steps", "paper"], 2, "--xi"),
        (["--kernel"], 2, "--phi"),
        (["--out", "no/such/folder/answer.json"], 2, "does not exist"),
        (["--phi", "log(t)", "--xi", "0.5", "--steps", "paper"], 1, "not a member"),
    ],
)
def test_bad_options(cli, options, code, words):
    outcome = cli("solve", EXAMPLES / "disc.cbf", *options)
    assert outcome.code == code and words in outcome.err


def test_a_program_past_the_limit_is_refused():
    with pytest.raises(aetcheck.InputError, match="limit"):
        solved(program([1] * 6000, [], [(0, 1)] * 6000))
