"""Damped steps against published counts, and against the definition in plain mpmath and numpy."""

from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from mpmath import lu_solve, matrix, mp, mpf

import aetcheck
from aetcheck.methods.damped import _Progress
from aetcheck.methods.loop import StallError
from aetcheck.problems.formats.source import read_problem

EXAMPLES = Path(__file__).parents[2] / "examples"
DIRECTIONS = [("t", "0"), ("sqrt(t)", "0"), ("t - sqrt(t)", "1/2"), ("t^2 - t + sqrt(t)", "0")]
# By an independent program at 50 digits.
COUNTS = {
    "csizmadia:10": (19, 15, 20, 36),
    "csizmadia:20": (22, 18, 23, 40),
    "tridiagonal:10": (10, 9, 13, 32),
}
EXPONENTIAL = "(t^2 - 1)/2 + exp(1/t - 1) - 1"


def run(phi, problem, **options):
    return aetcheck.run(phi, problem=problem, steps="damped", **options)


@pytest.mark.parametrize("column", range(4))
def test_run_and_solve_take_the_published_number_of_iterations(column):
    phi, xi = DIRECTIONS[column]
    for problem, counts in COUNTS.items():
        ran = run(phi, problem)
        solved = aetcheck.solve(problem, phi, xi, steps="damped", eps="1e-8")
        assert (ran.status, ran.iterations, ran.violations) == ("converged", counts[column], 0)
        assert (solved.status, solved.iterations, solved.digits) == ("solved", counts[column], None)
        assert ran.xi == solved.xi == Fraction(xi)


def by_definition(problem, p, xi, theta, rho):
    """The count and the last gap on an orthant, from the unscaled system s·Δx + x·Δs = μv·p(v)."""
    n, x = problem.dimension, [mpf(1)] * problem.dimension
    Q, R = (
        matrix([[mpf(a.numerator) / a.denominator for a in r] for r in A]) for A in (problem.Q, problem.R)
    )
    s, count = list(x), 0
    while sum(products := [a * b for a, b in zip(x, s, strict=True)]) > mpf("1e-8"):
        mu = (1 - theta) * sum(products) / n
        if mp.sqrt(min(products) / mu) <= xi:
            mu = min(products) / ((1 + xi) / 2) ** 2
        right = [mp.sqrt(mu * product) * p(mp.sqrt(product / mu)) for product in products]
        system = matrix(2 * n)
        system[:n, :n], system[:n, n:] = Q, R
        system[n:, :n], system[n:, n:] = mp.diag(s), mp.diag(x)
        pairs = list(zip(x + s, lu_solve(system, [0] * n + right), strict=True))
        alpha = min([1] + [-rho * z / dz for z, dz in pairs if dz < 0])
        moved = [z + alpha * dz for z, dz in pairs]
        x, s, count = moved[:n], moved[n:], count + 1
    return count, sum(products)


@pytest.mark.parametrize(
    ("formula", "form", "p", "xi", "problem", "theta", "rho"),
    [
        ("t - sqrt(t)", "phi", lambda t: 2 * (t - t * t) / (2 * t - 1), 0.5, "csizmadia:6", "0.5", "0.999"),
        ("log(t)", "phi", lambda t: -2 * t * mp.log(t), 0, "sufficient:6:2", "0.7", "0.8"),
        ("t^2", "new-type", lambda t: (t - t**3) / (2 * t * t - 1), 0.5**0.5, "murty:5", "0.99", "0.9"),
        ("(t - 1/t)^2/2", "kernel", lambda t: t**-3 - t, 0, "harker-pang:5:1", "0.9", "0.95"),
        ("1 - t", "direction", lambda t: 1 - t, 0, "lp:6:1", "0.99", "0.5"),
    ],
)
def test_other_cases_follow_the_definition(formula, form, p, xi, problem, theta, rho):
    ran = run(formula, problem, form=form, theta=theta, rho=rho, kappa=1000)
    with mp.workdps(50):
        count, gap = by_definition(read_problem(problem), p, mpf(xi), mpf(theta), mpf(rho))
        assert ran.iterations == count and abs(ran.gap / gap - 1) < 1e-9


def test_mu_is_lowered_where_v_would_be_below_xi():
    problem = {"M": [[1, 0], [0, 1]], "q": [0, 0], "x0": [1, "0.01"]}
    first = next(aetcheck.iterates("t - sqrt(t)", problem=problem, steps="damped"))
    assert abs(min(first.v.eigenvalues) - 0.75) < 1e-40


def test_on_matrices_a_short_step_goes_the_share_rho_of_the_way_to_the_boundary():
    def share(z, dz):
        z, dz = (np.array([[a, b, c], [b, d, e], [c, e, f]], float) for a, b, c, d, e, f in (z, dz))
        return -min(np.linalg.eigvals(np.linalg.solve(z, dz)).real)

    steps = list(aetcheck.iterates("t", problem="sdp:3:1", steps="damped", rho="0.6", max_iterations=6))
    for a, b in pairwise(steps):
        shares = (share(z.coordinates, (new - z).coordinates) for z, new in ((a.x, b.x), (a.s, b.s)))
        assert max(shares) == pytest.approx(0.6)


@pytest.mark.parametrize("cones", ["lorentz:4,nonnegative:2", "hermitian:2,quaternion:2"])
def test_any_cone(cones):
    ran = aetcheck.run("sqrt(t)", cones=cones, steps="damped", eps="1e-4")
    assert (ran.exit_code, float(ran.theta)) == (0, 0.9) and ran.iterations < 20


@pytest.mark.parametrize("problem", [EXAMPLES / "workshop.mps", EXAMPLES / "csizmadia.csv"])
def test_a_problem_with_no_start_is_embedded_alike_in_run_and_solve(problem):
    ran, solved = run("t", problem), aetcheck.solve(problem, steps="damped", eps="1e-8")
    assert (ran.status, solved.status, solved.iterations) == ("converged", "converged", ran.iterations)
    assert "not checked" in solved.note


def test_the_gap_of_an_embedding_is_no_success_where_there_is_no_solution():
    solved = aetcheck.solve(([[0, 1], [-1, 0]], [-1, -1]), steps="damped", eps="1e-8")
    assert solved.exit_code == 3 and "at no solution" in solved.note


def test_steps_of_1e_minus_17_are_no_stall():
    assert aetcheck.solve("csizmadia:100", steps="damped", eps="1e-8").iterations == 51


@pytest.mark.parametrize(
    ("formula", "form", "problem", "theta", "words"),
    [
        ("sin(4*(1 - t))", "direction", "tridiagonal:2", "0.99", "has not fallen below 2 in 102"),
        (EXPONENTIAL, "kernel", "csizmadia:10", "0.5", "|p| is above 1e10000"),
        ("t - sqrt(t)", "phi", "sdp:4:3", "0.999", "50 digits are too few"),
    ],
)
def test_a_stall_is_reported(formula, form, problem, theta, words):
    ran = run(formula, problem, form=form, theta=theta)
    solved = aetcheck.solve(problem, formula, form=form, steps="damped", theta=theta, eps="1e-8")
    assert (ran.status, solved.status, ran.exit_code, solved.exit_code) == ("stalled", "stalled", 3, 3)
    assert words in solved.note and words in " ".join(str(ran).split())


def test_a_cycle_is_reported_with_its_period():
    points = [
        next(aetcheck.iterates("t", problem={"M": [[1]], "q": [0], "x0": [x]}, steps="damped"))
        for x in (1, 2, 3)
    ]
    progress = _Progress(1e-4, 20)
    with pytest.raises(StallError, match="cycles with period 3"):
        for number in range(1, 40):
            progress.check(points[number % 3]._step.before, number)


def test_the_way_down_from_a_peak_is_no_stall():
    solved = aetcheck.solve("sdp:4:5", EXPONENTIAL, kernel=True, steps="damped", theta="0.5", eps="1e-8")
    assert solved.status == "solved" and solved.iterations > 140


def test_a_leap_past_the_precision_is_not_reported_as_convergence():
    problem = {"M": [[1, 0], [0, 1]], "q": [0, "1/3"], "x0": [1, "1e-60"]}
    ran = run("(t - 1/t)^2/2", problem, kernel=True)
    assert ran.status == "precision_exhausted" and "hide the equations" in ran.notes[-1]
    solved = aetcheck.solve(problem, "(t - 1/t)^2/2", kernel=True, steps="damped", eps="1e-8")
    assert solved.exit_code == 3 and "Even with 400 digits" in solved.note


def test_a_direction_that_ends_below_v_is_a_breakdown():
    ran = run("(1 - t)*sqrt(2 - t)", "murty:3", form="direction")
    assert ran.status == "breakdown" and "no value at the eigenvalue 3.16228" in ran.notes[-1]


def test_a_small_theta_gets_more_iterations_and_may_depend_on_the_rank():
    ran = run("t", "tridiagonal:1", theta="1/(60*n)")
    assert ran.status == "converged" and ran.iterations > 1000


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--theta", "1"], "below 1"),
        (["--rho", "1"], "(0, 1)"),
        (["--tau", "1"], "take no --tau"),
        (["--eps", "0"], "--eps"),
        (["--eps", "1e-8", "--digits", "9"], "takes the place"),
    ],
)
def test_bad_options(cli, arguments, cause):
    done = cli("solve", "murty:3", "--steps", "damped", *arguments)
    assert done.code == 2 and cause in done.err
