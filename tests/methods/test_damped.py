"""Damped steps against published counts."""

import pytest

import aetcheck

DIRECTIONS = [("t", "0"), ("sqrt(t)", "0"), ("t - sqrt(t)", "1/2"), ("t^2 - t + sqrt(t)", "0")]
# By an independent program at 50 digits.
COUNTS = {"csizmadia:10": (19, 15, 20, 36), "csizmadia:20": (22, 18, 23, 40)}


@pytest.mark.parametrize("column", range(4))
def test_run_and_solve_take_the_published_number_of_iterations(column):
    phi, xi = DIRECTIONS[column]
    for problem, counts in COUNTS.items():
        ran = aetcheck.run(phi, problem=problem, steps="damped")
        solved = aetcheck.solve(problem, phi, xi, steps="damped", eps="1e-8")
        assert (ran.status, ran.iterations, ran.violations) == ("converged", counts[column], 0)
        assert (solved.status, solved.iterations, solved.digits) == ("solved", counts[column], None)
        assert ran.xi == solved.xi
