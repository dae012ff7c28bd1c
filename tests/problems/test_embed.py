import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import islice

import pytest

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.commands.run.sources import embed
from aetcheck.cones.cone import Cone
from aetcheck.core.errors import InputError
from aetcheck.methods.lemmas.monitor import Monitor
from aetcheck.methods.lemmas.paper import LEMMAS
from aetcheck.methods.loop import follow
from aetcheck.methods.paper import FullStep
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.practical import PracticalStep
from aetcheck.problems.data import Complementarity
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.generators import coupled_matrix
from aetcheck.problems.newton import CompiledDirection
from tests.solver.cases import constants, free, in_cone, lovasz, planted, program

CONSTANTS = constants()
MIXED = (Cone("nonnegative", 2), Cone("lorentz", 3), Cone("hermitian", 2))
DISC = in_cone("rotated", 3, [[0, 0, 1], [1, 0, 0], [0, 1, 0]])


def mixed(kappa):
    rng, M = random.Random(0), coupled_matrix(MIXED, F(kappa), 0)
    return Complementarity.standard(MIXED, M, tuple(F(rng.randint(-5, 5)) for _ in M))


PROBLEMS = {
    "lp": (planted(0, 5, 6)[0], 0),
    "qp": (planted(1, 3, 4, squares=2)[0], 0),
    "cone": (program([1, -1], [], free(2), cone_constraints=(DISC,)), 0),
    "sdp": (lovasz(3, [(0, 1)]), 0),
    "monotone": (mixed(0), 0),
    "sufficient": (mixed(2), 2),
}


def walk(problem, rule, backend="flint", gap=0):
    ar = arithmetic_for(backend, 40)
    embedding = embed(problem, ar)
    start = embedding.start(CompiledDirection(CONSTANTS.direction, ar))
    return embedding, start, follow(embedding, rule, start, lambda point: point.gap < gap)


@pytest.mark.parametrize("backend", ["flint", "mpmath"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_lemmas_hold_from_the_central_start(name, backend):
    problem, kappa = PROBLEMS[name]
    embedding, start, _ = walk(problem, None, backend)
    assert start.delta < 1e-35
    p = Parameters.of(CONSTANTS, F(kappa), start.space.rank, start.arithmetic)
    monitor = Monitor(LEMMAS, p, embedding.newton_error)
    for step in islice(follow(embedding, FullStep(p.theta, p.xi), start, lambda _: False), 4):
        monitor.observe(step)
    assert all(t.checked == 4 and not t.violated for t in monitor.tallies().values())
    assert embedding.newton_error(step.after) < 1e-35


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_direction_solves_the_scaled_system_off_the_path(name):
    _, start, steps = walk(PROBLEMS[name][0], PracticalStep(CONSTANTS))
    step = list(islice(steps, 3))[-1]
    with start.arithmetic.working():
        assert step.before.delta > 1
        assert (step.d_x + step.d_s - step.before.p_v).norm() < 1e-30
        if name not in ("monotone", "sufficient"):
            assert abs(step.d_x.inner(step.d_s)) < 1e-30


@pytest.mark.parametrize("side", ["dx", "ds"])
def test_the_newton_error_sees_both_halves_of_the_direction(side):
    embedding, start, _ = walk(PROBLEMS["lp"][0], None)

    class Sloppy(type(embedding)):
        def factor(self, point):
            found = super().factor(point)()
            if point is start:
                found = replace(found, **{side: getattr(found, side) + self.space.identity})
            return lambda: found

    embedding.__class__ = Sloppy
    assert embedding.newton_error(start) > 1


def test_the_answer_maps_back():
    problem, optimum = planted(3, 6, 8)
    embedding, _, steps = walk(problem, PracticalStep(CONSTANTS), gap=1e-20)
    original = embedding.original(list(steps)[-1].after)
    assert original.note is None and len(original.x) == 8
    assert abs(original.objective - optimum) < 1e-15


@pytest.mark.parametrize(
    "problem", [program([1], [([1], None, -1)]), program([-1]), read_problem(([[1, -1], [-1, 1]], [1, -2]))]
)
def test_a_point_that_solves_nothing_comes_with_a_warning(problem):
    embedding, _, steps = walk(problem, PracticalStep(CONSTANTS), gap=1e-10)
    assert "aetcheck solve" in embedding.original(list(steps)[-1].after).note


def test_no_embedding_is_known_if_both_matrices_are_singular():
    problem = read_problem({"Q": [[1, 0], [0, 0]], "R": [[0, 0], [0, 1]], "q": [1, 1]})
    with pytest.raises(InputError, match=r"no embedding is known.*x0"):
        embed(problem, arithmetic_for("flint", 30))
