import json

import flint
import mpmath
import pytest

from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.interactive.elements import Algebra
from aetcheck.interactive.stepping import iterates, scaled_step

FLAGSHIP = ("t**2 - t + sqrt(t)", "0.1")


def f(t):
    return -2 * (t - 1) * (t**3 + t**2 + 1) / (4 * t**3 - 2 * t + 1)


@pytest.mark.parametrize("backend", ["flint", "mpmath"])
def test_an_iteration_meets_the_equations_of_the_paper(backend):
    before = mpmath.mp.prec, flint.ctx.prec
    step, following = iterates(*FLAGSHIP, cones="lorentz:3,psd:3", max_iterations=2, backend=backend)
    assert (mpmath.mp.prec, flint.ctx.prec) == before
    with mpmath.workdps(60):
        root = mpmath.sqrt(step.mu)
        differences = [
            step.w.quadratic(step.s) - step.x,
            (step.w**0.5).quadratic(step.s) / root - step.v,
            step.v.map(f) - step.p_v,
            step.d_x + step.d_s - step.p_v,
            step.d_x - step.d_s - step.q_v,
            root * (step.w**0.5).quadratic(step.v + step.d_x) - step.x_next,
            step.v_bar / mpmath.sqrt(1 - step.theta) - following.v,
        ]
        assert all(difference.norm() < 1e-49 for difference in differences)
        check = step.lemmas["5.6"]
        assert abs(check.left - step.v_bar.map(f).norm() / 2) < 1e-49 and check.left == step.delta_bar
        assert abs(check.right - step.L1 * 10 * step.delta**2) < 1e-49
    assert step.delta_next == following.delta and isinstance(step.delta, mpmath.mpf)


def test_no_precision_stays_set_between_iterations():
    before, steps = flint.ctx.prec, iterates(*FLAGSHIP, cones="psd:2")
    next(steps)
    assert flint.ctx.prec == before


def test_a_start_given_as_a_full_matrix():
    problem = {"cones": "psd:2", "M": [[0] * 3] * 3, "q": [[2, -1], [-1, 1]], "x0": [[1, 1], [1, 2]]}
    step = next(iterates(*FLAGSHIP, problem=problem))
    assert step.x.blocks[0].tolist() == [[1, 1], [1, 2]] and step.delta < 1e-50
    assert max(map(len, str(step).splitlines())) <= 80 and json.dumps(step.to_json())


def test_bad_input_is_refused_before_the_first_iteration():
    with pytest.raises(InputError, match="outside the neighbourhood"):
        iterates(*FLAGSHIP, problem={"M": [[1, 0], [0, 1]], "q": [0, 0], "x0": [1, 2]})


def test_running_out_of_precision_raises():
    with pytest.raises(UndecidedError, match="--dps"):
        list(iterates("sqrt(t)", 0, cones="psd:2", steps="tuned", dps=10, eps="1e-50"))


def test_a_made_up_step():
    v = Algebra("psd:2").element([[1.1, 0.1], [0.1, 0.9]])
    u = v.algebra.element([0, 1, 0])
    step = scaled_step(*FLAGSHIP, v, u / 100)
    assert (step.q_v - u / 100).norm() < 1e-50 and (step.p_v - v.map(f)).norm() < 1e-50
    assert step.exit_code == 0 and step.lemmas["5.10"].skipped and step.lemmas["5.10"].left is None
    wild = scaled_step(*FLAGSHIP, v, 5 * u)
    assert wild.lemmas["5.3"].violated and wild.v_bar is None and wild.delta_next is None
    with pytest.raises(InputError, match="λmin"):
        scaled_step(*FLAGSHIP, v / 100)
