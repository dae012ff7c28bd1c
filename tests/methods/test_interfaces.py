"""What a new method or direction may rely on."""

from fractions import Fraction
from pathlib import Path

import pytest

import aetcheck
from aetcheck.arithmetic.backends import BACKENDS, arithmetic_for
from aetcheck.commands.run.sources import started
from aetcheck.directions.direction import Proximity
from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.methods.catalogue import METHODS
from aetcheck.methods.method import Algorithm, Method
from aetcheck.methods.practical import PracticalStep
from aetcheck.methods.step import Step
from aetcheck.problems.formats.source import read_problem
from aetcheck.problems.newton import CompiledDirection, Iterate
from aetcheck.theorems.admissible.certificate import Admissible

EXAMPLES = Path(__file__).parents[2] / "examples"
PROBLEMS = {
    "horizontal": aetcheck.csizmadia(3),
    "refined": aetcheck.csizmadia(24),
    "artificial": read_problem({"cones": "lorentz:2", "M": [[2, 1], [0, 1]], "q": [-1, 1]}),
    "self-dual": read_problem(EXAMPLES / "eigenvalue.dat-s"),
}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_one_factorisation_serves_any_right_side(name, backend):
    ar, direction = arithmetic_for(backend, 40), read_direction("t")
    problem, start = started(PROBLEMS[name], CompiledDirection(direction, ar))
    with ar.working():
        point = PracticalStep(Admissible(direction, Fraction(1, 10))).step(problem, start, 1).after
        solve = problem.factor(point)
        for p in (-point.v, point.v.product(point.v), None):
            step = Step(point, solve(p), point.mu)
            assert (step.d_x + step.d_s - (p or point.p_v)).norm() < 1e-30


def test_an_iterate_takes_the_slope_and_the_proximity_from_its_direction():
    ar, kernel = arithmetic_for("flint", 30), read_direction("5*(t - 1)^2", kernel=True)
    _, start = started(aetcheck.csizmadia(4), CompiledDirection(kernel, ar))
    for proximity, delta in ((Proximity(), 10), (Proximity(parse("1 - t^2"), Fraction(1)), 6)):
        point = Iterate.of(start.x * 2, start.s * 2, CompiledDirection(kernel, ar, proximity), ar.one)
        assert (point.delta, point.p_norm, point.direction.slope) == (delta, 20, 10)


def test_a_new_method_is_one_record_that_every_command_offers(monkeypatch, cli):
    def build(setting):
        return Algorithm(PracticalStep(setting.given))

    monkeypatch.setitem(METHODS, "mine", Method("mine", "my own steps", build, short=False))
    file = EXAMPLES / "workshop.mps"
    for command in (["run", "t", "--xi", "0.1"], ["solve", file], ["compare", "--phi", "t@0.1", file]):
        done = cli(*command, "--steps", "mine", "--json")
        assert (done.code, done.json["steps"]) == (0, "mine")
        assert "mine: my own steps" in " ".join(cli(command[0], "--help").out.split())
