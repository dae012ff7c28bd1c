"""The checker accepts known proofs, and objects to each way of being nearly right."""

from dataclasses import replace
from fractions import Fraction as F
from math import inf

import pytest

from aetcheck.answers.answer import ClaimedSolution, ExactPoints, OptimumBounds, fingerprint
from aetcheck.answers.checker import check
from aetcheck.cones.cone import Cone
from aetcheck.core.errors import InvalidCertificateError
from aetcheck.problems.data import ConeVariable
from aetcheck.problems.formats.source import read_problem
from tests.solver.cases import free, in_cone, over_psd, program

HAIR = F(1, 10**200)


def v(*values):
    return tuple(map(F, values))


def claim(lower, upper, **points):
    proof = ExactPoints(**{name: v(*values) for name, values in points.items()})
    return ClaimedSolution("undecided", bounds=OptimumBounds(lower, upper), proof=proof)


def refused(problem, answer, words=None):
    with pytest.raises(InvalidCertificateError, match=words):
        check(problem, answer, 30)


def conic(kind, rows):
    return program([1], [], free(1), cone_constraints=(in_cone(kind, 2 if kind == "psd" else 3, rows),))


def over(kind, c, rows):
    return program(c, rows, free(3), cone_variables=(ConeVariable(Cone(kind, 3), 0),))


LP = program([1, 2], [([1, 1], 1, None)])
# Each is a program, its optimum, and the x and y that prove it.
OPTIMA = {
    "linear": (LP, 1, (1, 0), (1,)),
    "maximum": (program([3], [([2], 1, 4)], maximise=True, constant=F(5)), 11, (2,), ("3/2",)),
    "lower end of a range": (program([3], [([2], 1, 4)], free(1)), F(3, 2), ("1/2",), ("3/2",)),
    "upper bound": (program([-1, 1], [([0, 1], 2, 2)], [(0, 7), (None, None)]), -5, (7, 2), (1,)),
    "quadratic": (program([0], [([1], 3, None)], free(1), P=[[2]]), 9, (3,), (6,)),
    "concave": (program([0], [([1], 3, None)], free(1), P=[[-2]], maximise=True), -9, (3,), (-6,)),
    "lorentz": (conic("lorentz", [[1, 0], [0, 3], [0, 4]]), 5, (5,), (1, "-3/5", "-4/5")),
    "rotated": (conic("rotated", [[1, 0], [0, 1], [0, 2]]), 2, (2,), (1, 2, -2)),
    "psd": (conic("psd", [[1, 0], [0, 1], [1, 0]]), 1, (1,), ("1/2", -1, "1/2")),
    "lorentz variable": (over("lorentz", [1, 0, 0], [([0, 1, 0], 2, 2)]), 2, (2, 2, 0), (1,)),
    "psd variable": (over_psd(2, {(0, 0): 1, (1, 1): 1}, [({(0, 1): 1}, 2)]), 2, (1, 1, 1), (1,)),
}


@pytest.mark.parametrize("name", OPTIMA)
def test_no_points_near_an_optimum_prove_more_than_it(name):
    problem, optimum, x, y = OPTIMA[name]
    assert check(problem, claim(optimum, optimum, x=x, y=y), 30) == ["bounds"]
    for key, point in ("x", v(*x)), ("y", v(*y)):
        for k, step in ((k, step) for k in range(len(point)) for step in (0, HAIR, -HAIR, 1, -1)):
            points = {"x": x, "y": y, key: [a + step * (i == k) for i, a in enumerate(point)]}
            refused(problem, claim(optimum + HAIR**3, inf, **points))
            refused(problem, claim(-inf, optimum - HAIR**3, **points))


def test_a_bound_needs_the_point_of_its_own_side():
    assert check(LP, claim(-inf, 2, x=(0, 1)), 30) == check(LP, claim(0, inf, y=(0,)), 30) == ["bounds"]
    refused(LP, claim(0, inf, x=(1, 0)), "lower bound")
    refused(LP, claim(-inf, 9, y=(1,)), "upper bound")
    refused(LP, claim(-inf, 9, x=(1, 0, 0)), "2 entries")
    assert check(LP, claim(-inf, inf), 30) == []


def test_the_tangent_of_a_quadratic_objective_may_be_anywhere():
    problem = OPTIMA["quadratic"][0]
    assert check(problem, claim(8, inf, y=(4,), w=(2,)), 30)
    refused(problem, claim(8 + HAIR, inf, y=(4,), w=(2,)))
    refused(problem, claim(8, inf, y=(4,)), "w is missing")


@pytest.mark.parametrize("P", [[[-1, 0], [0, 1]], [[1, 2], [2, 4 - HAIR]], [[1, -1], [1, 1]]])
def test_a_tangent_bounds_only_a_convex_objective(P):
    refused(program([0, 0], P=P), claim(0, inf, y=(), w=(0, 0)), "convex")


PROOF = ExactPoints(v(1, 0), v(1))
EXACT = ClaimedSolution(
    "optimal", v(1, 0), v(0, 1), v(1), None, F(1), bounds=OptimumBounds(1, 1), exact=F(1), proof=PROOF
)


@pytest.mark.parametrize(
    "change",
    [
        {"exact": 1 + HAIR},
        {"proof": ExactPoints(v(1, 0), v(1 - HAIR)), "bounds": OptimumBounds()},
        {"proof": None, "bounds": None},
        {"objective": 1 + F(1, 10**29)},
        {"x": v(1, HAIR)},
        {"s": v(0, 2)},
        {"y": None},
        *({"status": status} for status in ("infeasible", "unbounded", "solved", "undecided")),
    ],
)
def test_each_claim_of_an_exact_answer_is_checked(change):
    assert check(LP, EXACT, 30) == ["status", "bounds", "exact", "objective", "x", "s", "y"]
    refused(LP, replace(EXACT, **change))


def test_optimal_is_proved_only_by_bounds_that_agree():
    answer = replace(EXACT, exact=None, bounds=OptimumBounds(1 - F(1, 10**20), 1))
    assert check(LP, answer, 19) == ["status", "bounds", "objective"]
    assert check(LP, answer, 21) == ["bounds"]
    refused(LP, replace(answer, objective=1 + HAIR), "not within the bounds")


def test_rays_of_infeasibility():
    problem = program([5], [([1], None, -1)], maximise=True)
    assert check(problem, ClaimedSolution("infeasible", ray=v(-1)), 30) == ["status", "ray"]
    assert check(program([1], [], [(2, 1)]), ClaimedSolution("infeasible"), 30) == ["status"]
    for ray in v(1), v(0), None:
        refused(problem, ClaimedSolution("infeasible", ray=ray))
    refused(program([5], [([1], None, 0)]), ClaimedSolution("infeasible", ray=v(-1)))
    refused(program([5], [([HAIR], 1, None)]), ClaimedSolution("infeasible", ray=v(1)))


def test_rays_of_descent():
    answer = ClaimedSolution("unbounded", v(1), ray=v(1))
    for problem in program([-1]), program([1], maximise=True):
        assert check(problem, answer, 30) == ["status", "x", "ray"]
    disc = in_cone("lorentz", 2, [[0, 1], [1, 0]])
    for problem in (
        program([1]),
        program([0], constant=F(-1)),
        program([-1], maximise=True),
        program([-1], P=[[HAIR]]),
        program([-1], [([HAIR], None, 1)]),
        program([-1], [], [(2, None)]),
        program([-1], cone_constraints=(disc,)),
    ):
        refused(problem, answer)


@pytest.mark.parametrize(
    ("x", "s"), [((0, 1 + F(1, 10**20)), (0, 0)), ((HAIR, 1), (HAIR, 0)), ((0, 0), (0, -1)), ((0, 2), (0, 1))]
)
def test_solutions_of_a_complementarity_problem(x, s):
    def answer(x, s):
        return ClaimedSolution("solved", v(*x), v(*s), exact=F(0), proof=ExactPoints(v(*x), s=v(*s)))

    problem = read_problem(([[1, 0], [0, 1]], [0, -1]))
    assert check(problem, answer((0, 1), (0, 0)), 30) == ["status", "exact", "x", "s"]
    assert check(problem, ClaimedSolution("solved", v(*x), v(*s)), 30) == []
    refused(problem, answer(x, s))
    refused(problem, replace(answer((0, 1), (0, 0)), x=v(*x), s=v(*s)))


def test_rays_of_a_complementarity_problem():
    problem = read_problem(([[1, -1], [-1, 1]], [1, -2]))
    assert check(problem, ClaimedSolution("infeasible", ray=v(1, 1)), 30) == ["status", "ray"]
    for ray in v(1, 1 + HAIR), v(-1, -1), v(0, 0):
        refused(problem, ClaimedSolution("infeasible", ray=ray))
    refused(read_problem(([[1, -1], [-1, 1]], [2, -2])), ClaimedSolution("infeasible", ray=v(1, 1)))
    refused(problem, EXACT, "to a program")


def test_every_number_is_in_the_fingerprint_and_no_name():
    changes = {"maximise": True}, {"constant": HAIR}, {"P": ((0, 0, F(1)),)}, {"bounds": LP.bounds[:1] * 3}
    problems = [problem for problem, *_ in OPTIMA.values()] + [replace(LP, **change) for change in changes]
    problems += [program([1, 2], [([1, 1], *ends)]) for ends in ((None, 1), (1, 1), (10**5000, None))]
    problems += [read_problem(([[m]], [q])) for m in (0, 1) for q in (0, 1)]
    assert len(set(map(fingerprint, problems))) == len(problems)
    assert fingerprint(replace(LP, names=("a", "b"))) == fingerprint(LP)
