"""Bounds enclose optima that are known by construction, and exact solutions are those optima."""

import random
from dataclasses import replace
from fractions import Fraction as F
from math import inf

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import aetcheck
from aetcheck.answers.answer import OptimumBounds
from aetcheck.commands.solve.function import solve_with
from aetcheck.commands.solve.optimum import proved_digits
from aetcheck.cones.cone import Cone
from aetcheck.methods.admit import admitted
from aetcheck.methods.catalogue import read_method
from aetcheck.problems.data import Bounds, ConeConstraint, Program, Row
from aetcheck.problems.rational import ONE, value_of
from aetcheck.solver import bounds
from aetcheck.solver.budget import default_direction
from aetcheck.solver.projection import Projection
from tests.solver import cases
from tests.solver.cases import free, in_cone, ones, over_psd, planted, planted_conic, program

FEW = settings(max_examples=max(10, settings().max_examples // 4))
SEEDS = st.integers(0, 10**9)
CONES = st.lists(st.sampled_from(["nonnegative", "lorentz", "rotated", "psd"]), min_size=1, max_size=3)


def negated(problem):
    c, P = tuple((j, -a) for j, a in problem.c), tuple((i, j, -a) for i, j, a in problem.P)
    return replace(problem, c=c, P=P, constant=7 - problem.constant, maximise=True)


def assert_encloses(result, optimum):
    assert result.bounds.lower <= optimum <= result.bounds.upper and "refused" not in (result.note or "")


@given(SEEDS, CONES, st.booleans(), st.sampled_from([1, 2, 5, 30]), st.sampled_from([1, 2, 4, None, None]))
def test_bounds_enclose_a_known_optimum_at_starved_precision_too(seed, kinds, maximise, digits, limit):
    problem, optimum = planted_conic(seed, [(kind, 3) for kind in kinds])
    if maximise:
        problem, optimum = negated(problem), 7 - optimum
    assert_encloses(aetcheck.solve(problem, digits=digits, max_iterations=limit), optimum)


@pytest.mark.parametrize("digits", range(1, 7))
def test_few_digits_do_not_end_the_search_for_an_interior_point(digits):
    """min x with (x, 1) in the Lorentz cone."""
    cone = ConeConstraint(Cone("lorentz", 2), ((0, 0, F(1)),), ((1, F(1)),))
    result = aetcheck.solve(Program((Bounds(),), ((0, F(1)),), cone_constraints=(cone,)), digits=digits)
    assert_encloses(result, 1)
    assert result.bounds.is_within(digits) and result.note is None


@FEW
@given(SEEDS, CONES, st.booleans())
def test_with_interior_points_the_bounds_agree(seed, kinds, quadratic):
    """The box and the term ½‖x − x⁰‖², where x⁰ is the point that was found, do not change the optimum."""
    problem, optimum = planted_conic(seed, [(kind, 3) for kind in (*kinds, "psd")])
    problem = replace(problem, bounds=(Bounds(F(-99), F(99)),) * problem.variables)
    if quadratic:
        rng = random.Random(seed)
        x = [rng.randint(-5, 5) for _ in range(rng.randint(2, 4))]
        c = cases.sparse([dict(problem.c).get(j, 0) - a for j, a in enumerate(x)])
        P = tuple((j, j, F(1)) for j in range(len(x)))
        problem = replace(problem, c=c, P=P, constant=F(cases.dot(x, x), 2))
    result = aetcheck.solve(problem, digits=20)
    assert_encloses(result, optimum)
    assert result.bounds.is_within(20) and result.note is None and result.exact is None
    assert cases.violation(problem, result.proof.x) < 1e-140


@FEW
@given(SEEDS, st.sampled_from([0, 3]), st.sampled_from([0, 8]), st.booleans(), st.sampled_from([1, 30]))
def test_degenerate_programs_have_their_exact_optimum(seed, squares, spread, maximise, digits):
    problem, optimum = planted(seed, 6, 8, spread=spread, squares=squares)
    if maximise:
        problem, optimum = negated(problem), 7 - optimum
    result = aetcheck.solve(problem, digits=digits)
    assert result.exact == optimum == cases.objective(problem, result.proof.x)
    assert cases.violation(problem, result.proof.x) == 0
    assert_encloses(result, optimum)


def test_costs_that_differ_beyond_the_digits_are_told_apart():
    result = aetcheck.solve(program([1 + F(1, 10**70), 1], [([1, 1], 1, 1)]))
    assert (result.exact, result.x) == (1, (0, 1))


def test_a_program_that_is_infeasible_within_the_tolerance_is_not_optimal():
    problem = program([1], [([1], None, 1), ([1], 1 + F(1, 10**45), None)])
    assert aetcheck.solve(problem).status == "infeasible"
    assert aetcheck.solve(program([1, -F(1, 10**45)], [([1, 0], 1, None)])).status == "unbounded"


@FEW
@given(SEEDS)
def test_degenerate_complementarity_problems_are_solved_exactly(seed):
    rng = random.Random(seed)
    B = [[rng.randint(-2, 2) for _ in range(2)] for _ in range(4)]
    M = [[cases.dot(a, b) for b in B] for a in B]
    x, s = zip(*(rng.choice([(F(1, 3), 0), (0, F(2, 7)), (0, 0)]) for _ in M), strict=True)
    q = [a - cases.dot(row, x) for row, a in zip(M, s, strict=True)]
    result = aetcheck.solve((M, q), digits=8)
    x, s = result.proof.x, result.proof.s
    assert result.exact == 0 == cases.dot(x, s) and min(x + s) >= 0
    assert list(s) == [cases.dot(row, x) + a for row, a in zip(M, q, strict=True)]


def test_a_complementarity_problem_on_a_curved_cone_is_said_to_hold_to_a_tolerance():
    result = aetcheck.solve({"cones": "lorentz:2", "M": [[1, 0], [0, 1]], "q": [1, 2]}, digits=5)
    assert (result.status, result.exact, result.bounds) == (
        "solved",
        None,
        None,
    ) and "tolerance" in result.note


def lmi(c, size, rows):
    return program(c, [], free(len(c)), cone_constraints=(in_cone("psd", size, rows),))


def test_with_no_interior_point_the_bounds_come_from_a_face_and_with_a_warning():
    problem = over_psd(3, {(0, 1): 1}, [*(({(i, i): 1}, 1) for i in range(3)), (ones(3), 0)])
    result = aetcheck.solve(problem)
    assert_encloses(result, -1)
    assert result.bounds.is_within(30) and "ill-posed" in result.note


def test_linear_constraints_with_no_interior_need_no_warning():
    problem = lmi([1, 1], 2, [[1, 0, 0], [0, 0, 1], [1, 1, 0]])
    rows = tuple(Row(((1, F(3)),), ends) for ends in (Bounds(F(1)), Bounds(None, F(1))))
    result = aetcheck.solve(replace(problem, rows=rows))
    assert result.bounds.is_within(30) and result.note is None
    # x(x + 1/3) = 1.
    assert (6 * result.bounds.lower - 1) ** 2 < 37 < (6 * result.bounds.upper - 1) ** 2


def test_a_constant_objective_needs_no_warning():
    result = aetcheck.solve(replace(lmi([0], 2, [[1, 0], [0, 1], [1, 0]]), constant=F(3)))
    assert result.bounds.lower == 3 == result.bounds.upper and result.note is None


@pytest.mark.parametrize("width", [F(1, 10**7), F(1, 10**13), F(1, 10**22)])
def test_a_thin_interior_is_not_taken_for_a_face(width):
    # x ≥ 1 − y, with 0 ≤ y ≤ width.
    problem = lmi([1, 0], 2, [[1, 1, 0], [0, 0, 1], [1, 1, 0]])
    result = aetcheck.solve(replace(problem, bounds=(Bounds(), Bounds(F(0), width))))
    assert_encloses(result, 1 - width)
    assert result.bounds.is_within(30)


def test_a_side_with_no_rational_point_is_infinite_and_the_output_says_why():
    # The two blocks leave x = √2 alone.
    blocks = in_cone("psd", 2, [[0, 2], [1, 0], [0, 1]]), in_cone("psd", 2, [[1, 0], [0, 2], [2, 0]])
    result = aetcheck.solve(program([1], [], free(1), cone_constraints=blocks), digits=12)
    assert (result.status, result.to_json()["bounds"]["upper"]) == ("optimal", "inf")
    assert result.bounds.lower > 1.4 and result.bounds.lower**2 < 2
    shown = " ".join(str(result).split())
    assert (
        "about 1.41421 (only to a tolerance)" in shown and "for the program" in shown and "far off" in shown
    )


def test_a_value_that_hangs_on_the_last_digits_of_the_data_gets_a_warning():
    # x ≥ 1/δ, and the objective is x − 1/δ + 1.
    problem = replace(lmi([1], 2, [[1, 0], [0, 1], [0, F(1, 10**14)]]), constant=F(1 - 10**14))
    result = aetcheck.solve(problem)
    assert_encloses(result, 1)
    assert result.bounds.is_within(30) and "nearly ill-posed" in result.note


def test_what_the_checker_refuses_is_not_reported(monkeypatch):
    monkeypatch.setattr(bounds, "enclosure", lambda *_: OptimumBounds(F(1), F(1)))
    result = aetcheck.solve(lmi([1], 2, [[1, 0], [0, 1], [1, 0]]))
    assert (result.status, result.bounds, result.proof) == ("undecided", (-inf, inf), None)


def test_only_solve_pays_for_proofs_and_they_add_no_iterations():
    problem = planted(0, 4, 5)[0]
    plain, proved = solve_with(default_direction(), problem), aetcheck.solve(problem)
    assert (plain.proof, plain.exact, plain.iterations) == (None, None, proved.iterations)
    to_gap = aetcheck.solve(problem, eps="1e-6")
    assert (to_gap.bounds, to_gap.exact, to_gap.proof) == ((-inf, inf), None, None)


def test_the_default_direction_is_as_the_prover_finds_it():
    mine = default_direction()
    proved = admitted(read_method("practical"), mine.direction, mine.xi)
    assert (proved.xi, proved.upper, proved.notes) == (mine.xi, mine.upper, mine.notes)


@pytest.mark.parametrize(
    ("lower", "upper", "shown"),
    [
        ("1.23449", "1.23451", "1.2345 (proved to 5 digits)"),
        ("1.231", "1.238", "1.2 (proved to 2 digits)"),
        ("-0.002", "0.0011", "0 ± 0.002"),
        ("490", "490", "490"),
        ("1", "7", None),
    ],
)
def test_only_the_digits_that_hold_are_shown(lower, upper, shown):
    assert proved_digits(OptimumBounds(F(lower), F(upper)), 30) == shown


@given(SEEDS, st.sampled_from([2, 30]))
def test_a_point_near_the_equations_changes_little(seed, per_row):
    rng = random.Random(seed)
    x = [fmpq(rng.randint(-9, 9), 7) for _ in range(40)]
    rows = [{j: fmpq(rng.randint(1, 99), 10) for j in rng.sample(range(40), per_row)} for _ in range(25)]
    rows = [{**row, ONE: -value_of(row, x)} for row in [*rows, rows[0]]]
    rows = [{j: a for j, a in row.items() if a} for row in rows]
    near = [a + fmpq(rng.randint(-9, 9), 10**30) for a in x]
    found = Projection(rows)(near)
    assert not any(value_of(row, [*found, 1]) for row in rows)
    assert max(abs(a - b) for a, b in zip(found, near, strict=True)) < fmpq(1, 10**20)
