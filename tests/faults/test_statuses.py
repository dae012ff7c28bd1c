"""A status is a proof: "infeasible" and "unbounded" come only with an exact ray."""

import random
from fractions import Fraction as F

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import aetcheck
from aetcheck.commands.solve.function import solve_with
from aetcheck.prover.check.balls import Indefinite
from tests.shares import decides
from tests.solver import cases
from tests.solver.cases import complementary, dot, free, in_cone, program

KINDS = st.sampled_from(["nonnegative", "lorentz", "psd"])
seeds = st.integers(0, 10**9)


def solved(problem, **options):
    return solve_with(cases.constants(), problem, prove=True, **options)


def conic(c, kind, size, rows):
    """min cᵀx with each row, which ends in its constant, a coordinate of the cone."""
    if kind == "nonnegative":
        return program(c, [(row[:-1], -row[-1], None) for row in rows], free(len(c)))
    return program(c, [], free(len(c)), cone_constraints=(in_cone(kind, size, rows),))


def test_a_far_solution_of_a_complementarity_problem(files):
    result = aetcheck.solve("far-solution.json")
    assert result.status == "solved" and [round(x) for x in result.x] == [10**35 + 1, 10**35]


@pytest.mark.parametrize(("name", "optimum"), [("far-minimum.mps", 10**60 + 1), ("far-bound.mps", -(10**60))])
def test_a_far_optimum(files, name, optimum):
    result = aetcheck.solve(name, digits=70)
    assert result.status == "optimal" and round(result.objective) == optimum
    assert aetcheck.solve(name).status == "optimal"


@decides(0.9, 30, KINDS, seeds, st.integers(0, 200), st.booleans())
def test_a_feasible_and_bounded_problem_gets_no_ray(kind, seed, digits, far_start):
    """Two nearly parallel columns put the optimum, or all feasible points, 10^digits away with tame data."""
    rng = random.Random(seed)
    s, z, inside = complementary(rng, kind, 3)
    u, epsilon = [rng.randint(-4, 4) for _ in s], F(1, 10**digits)
    way = 1 if far_start else -1
    A = [[a, -a + way * epsilon * e] for a, e in zip(u, inside, strict=True)]
    x = [10**digits + 1, 10**digits]
    rows = [[*row, value - dot(row, x)] for row, value in zip(A, s, strict=True)]
    c = [dot(z, column) / epsilon for column in zip(*A, strict=True)]
    result = solved(conic(c, kind, 3, rows), digits=10)
    assert result.status in ("optimal", "undecided")
    if result.status == "undecided":
        raise Indefinite(result.note)
    assert abs(result.objective - dot(c, x)) <= (abs(dot(c, x)) + 1) / 10**8


@pytest.mark.parametrize("digits", [40, 200])
@pytest.mark.parametrize("cone", ["nonnegative:2", "lorentz:2", "psd:2", "hermitian:2"])
def test_a_complementarity_problem_whose_feasible_points_are_all_far(cone, digits):
    e = [int(c) for c in aetcheck.Algebra(cone).identity.coordinates]
    M = [
        [(i == j) - (1 - F(1, 10**digits)) * a * b / dot(e, e) for j, b in enumerate(e)]
        for i, a in enumerate(e)
    ]
    result = aetcheck.solve({"cones": cone, "M": M, "q": [-a for a in e]}, digits=5, max_iterations=300)
    assert result.status in ("solved", "undecided")


@given(KINDS, seeds)
def test_a_planted_farkas_ray_is_found_exactly_even_on_the_boundary(kind, seed):
    rng = random.Random(seed)
    s, z, inside = complementary(rng, kind, 3)
    assume(any(z))

    def orthogonal(gain):
        u = [rng.randint(-4, 4) for _ in s]
        return [a - e * F(dot(u, z) + gain) / dot(inside, z) for a, e in zip(u, inside, strict=True)]

    columns = [s, orthogonal(0), orthogonal(1)]
    result = solved(conic([0, 0], kind, 3, list(zip(*columns, strict=True))))
    assert result.status == "infeasible"
    assert [dot(result.ray, column) for column in columns[:2]] == [0, 0] and dot(result.ray, columns[2]) < 0


@given(KINDS, seeds)
def test_a_planted_descent_ray_comes_with_an_exactly_feasible_point(kind, seed):
    rng = random.Random(seed)
    s, _, inside = complementary(rng, kind, 3)
    rows = [[a, rng.randint(-4, 4), e] for a, e in zip(s, inside, strict=True)]
    result = solved(problem := conic([-1, rng.randint(-3, 3)], kind, 3, rows))
    assert (result.status, dict(result.residuals)) == ("unbounded", {"ray": 0, "primal": 0})
    far = [x + 10**40 * d / max(map(abs, result.ray)) for x, d in zip(result.x, result.ray, strict=True)]
    assert max(cases.violation(problem, result.x), cases.violation(problem, far)) < 1e-100


def test_a_ray_alone_is_not_unbounded():
    """x₁ = √2 is forced, so no rational point is feasible, and x₀ falls without end."""
    below, above = [[0, 0, 2], [0, 1, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 2], [0, 2, 0]]
    blocks = in_cone("psd", 2, below), in_cone("psd", 2, above)
    result = solved(program([1, 0], [], free(2), cone_constraints=blocks), digits=5)
    assert result.status == "undecided" and "no exact one" in result.note
