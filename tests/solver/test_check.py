"""Each check accepts the truth, and objects to each way of being nearly true."""

import random
from dataclasses import replace
from fractions import Fraction as F

import pytest
from flint import fmpq

from aetcheck.answers.membership import in_cone as inside
from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Space
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.rational import value_of
from aetcheck.solver import check
from aetcheck.solver.complementarity import constraints, solution
from aetcheck.solver.inequalities import restate
from aetcheck.solver.standard import Candidate
from tests.solver.cases import free, in_cone, program

TOLERANCE, TINY = fmpq(1, 10**30), fmpq(1, 10**20)


def exact(*values):
    return [fmpq(value) for value in values]


@pytest.mark.parametrize("margin", [fmpq(1, 10**90), fmpq(-1, 10**90)])
def test_cone_membership_is_decided_far_below_double_precision(margin):
    assert inside(Cone("nonnegative", 2), exact(1, margin)) == (margin > 0)
    assert inside(Cone("lorentz", 3), exact(5 + margin, 3, -4)) == (margin > 0)
    assert inside(Cone("psd", 2), exact(fmpq(1, 3), 1, 3 + margin)) == (margin > 0)
    assert not inside(Cone("lorentz", 2), exact(-2, 1))


# min x + 2y with x, y ≥ 0 and x + y ≥ 1.
LP = restate(program([1, 2], [([1, 1], 1, None)]))
OPTIMUM = Candidate(exact(1, 0), exact(1, 0, 0), exact(0, 1, 1))


@pytest.mark.parametrize(
    "change",
    [
        {"x": exact(1 - TINY, 0)},
        {"x": exact(1 + TINY, 0), "s": exact(1 + TINY, 0, TINY)},
        {"x": exact(2, -1), "s": exact(2, -1, 0), "z": exact(fmpq(1, 2), fmpq(3, 2), fmpq(1, 2))},
        {"x": exact(0, 1), "s": exact(0, 1, 0), "z": exact(-1, 0, 2)},
        {"x": exact(-1, 2), "s": exact(-1, 2, 0), "z": exact(2, 1, 1)},
        {"z": exact(0, 1 + TINY, 1)},
    ],
)
def test_a_false_optimum_is_refused(change):
    assert check.optimality(LP, OPTIMUM, TOLERANCE).holds
    assert not check.optimality(LP, replace(OPTIMUM, **change), TOLERANCE).holds


def test_a_slack_outside_its_cone_is_refused_though_all_residuals_are_0():
    given = restate(program([0]))
    assert not check.optimality(given, Candidate(exact(-1), exact(-1), exact(0)), TOLERANCE).holds


def test_the_gradient_of_a_quadratic_objective_counts():
    given = restate(program([-2], [], free(1), P=[[2]]))
    assert check.optimality(given, Candidate(exact(1), [], []), TOLERANCE).holds
    assert not check.optimality(given, Candidate(exact(1 + TINY), [], []), TOLERANCE).holds


def test_small_data_get_a_small_tolerance():
    given = restate(program([1], [(["1e-40"], "1e-40", None)]))
    assert not check.optimality(given, Candidate(exact(0), exact(0, 0), exact(1, 0)), TOLERANCE).holds


def test_a_false_ray_of_infeasibility_is_refused():
    given = restate(program([0], [([1], None, -1)]))
    assert check.is_farkas_ray(given, exact(1, 1))
    for z in exact(1, 1 + TINY), exact(1, 1 + TINY**50), exact(0, 0):
        assert not check.is_farkas_ray(given, z)
    assert not check.is_farkas_ray(restate(program([0], [([1], None, 1)])), exact(-1, -1))
    # x = 10⁴⁰ is feasible, though the residual is only 10⁻⁴⁰.
    assert not check.is_farkas_ray(restate(program([0], [(["1e-40"], 1, None)])), exact(0, 1))


def test_a_false_ray_of_descent_is_refused():
    assert check.is_descent_ray(restate(program([-1])), exact(1))
    assert not check.is_descent_ray(restate(program([1])), exact(1))
    assert not check.is_descent_ray(restate(program([1])), exact(-1))
    assert not check.is_descent_ray(restate(program([-1], P=[["1e-40"]])), exact(1))
    assert not check.is_descent_ray(restate(program([-1], [(["1e-40"], None, 1)])), exact(1))
    assert not check.is_descent_ray(restate(program([0], constant=F(-1))), exact(1))
    disc = restate(program([-1], [], free(1), cone_constraints=(in_cone("lorentz", 2, [[0, 1], [1, 0]]),)))
    assert not check.is_descent_ray(disc, exact(1))


@pytest.mark.parametrize("margin", [0, TINY**50, -(TINY**50)])
def test_a_point_on_the_boundary_is_feasible_and_one_beside_it_is_not(margin):
    block = in_cone("psd", 2, [[1, 0], [0, 1], [0, 3]])
    given = restate(program([0], [], free(1), cone_constraints=(block,)))
    assert check.is_feasible(given, exact(fmpq(1, 3) + margin)) == (margin >= 0)


@pytest.mark.parametrize(
    ("x", "s", "holds"),
    [
        ((0, 1), (0, 0), True),
        ((0, 1 + TINY), (0, 0), False),
        ((TINY, 1), (TINY, 0), False),
        ((-TOLERANCE / 2, 1), (0, 0), False),
        ((0, 2), (0, 1), False),
    ],
)
def test_a_false_solution_is_refused(x, s, holds):
    problem = read_problem(([[1, 0], [0, 1]], [0, -1]))
    assert solution(problem, constraints(problem), exact(*x), exact(*s), TOLERANCE).holds == holds


@pytest.mark.parametrize("cone", [Cone("hermitian", 3), Cone("quaternion", 2), Cone("albert", 3)], ids=str)
def test_real_forms_have_the_boundary_of_the_algebra(cone):
    n, rng = cone.dimension, random.Random(0)
    problem = read_problem({"cones": [vars(cone)], "M": [[0] * n] * n, "q": [0] * n})
    block = constraints(problem).blocks[n]
    space = Space([cone], arithmetic_for("flint", 30))
    with space.arithmetic.working():
        z = space.vector(rng.randint(-5, 5) for _ in range(n))
        least = min(z.spectrum().values)
        for margin in 1e-15, -1e-15:
            x = [c.mid().fmpq() for c in (z + space.identity * (margin - least)).coordinates()]
            assert inside(block.cone, [value_of(row, x) for row in block.rows]) == (margin > 0)
