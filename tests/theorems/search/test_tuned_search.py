from fractions import Fraction
from math import sqrt

import numpy as np
import pytest
from scipy.optimize import brentq

from aetcheck.core.errors import UndecidedError
from aetcheck.directions.read import read_direction
from aetcheck.theorems.tuned.search.tuning import find_tuning

FLAGSHIP = "t**2 - t + sqrt(t)"
# f in closed form, so that the checks below share no code with the search.
F = {
    FLAGSHIP: lambda t: -2 * (t - 1) * (t**3 + t**2 + 1) / (4 * t**3 - 2 * t + 1),
    "sqrt(t)": lambda t: 2 * (1 - t),
    "t": lambda t: 1 / t - t,
    "t - sqrt(t)": lambda t: 2 * t * (1 - t) / (2 * t - 1),
}


def tuned(formula, xi, rank=10, kappa=0, **options):
    return find_tuning(read_direction(formula), Fraction(xi), rank, Fraction(kappa), **options)


def next_delta(f, c, theta):
    """The largest δ⁺ on problems like those in the proof's last remark, where k eigenvalues share δ = τ."""
    gamma, skew = sqrt(1 + 4 * c.kappa), np.zeros((c.rank, c.rank))
    skew[0, 1], skew[1, 0] = 1 / gamma, -gamma
    deltas = []
    for k in range(1, 11):
        x = np.ones(c.rank)
        x[:k] = brentq(lambda t, k=k: f(t) + 2 * float(c.tau) / sqrt(k), 1, float(c.w2))
        # The last M is monotone too. It turns p_v onto the last coordinate.
        turn = np.outer(np.eye(c.rank)[-1], np.arange(c.rank) < k) / sqrt(k)
        for M in (skew, np.eye(c.rank), turn - turn.T):
            dx = np.linalg.solve(np.eye(c.rank) + M, f(x))
            deltas.append(np.linalg.norm(f(np.sqrt((x + dx) * (x + M @ dx) / (1 - theta)))) / 2)
    return max(deltas)


# `simpler` is the θ of the proof's simpler condition. `room` is larger where f²/4 is not convex in y.
@pytest.mark.parametrize(
    ("formula", "xi", "rank", "kappa", "simpler", "room"),
    [
        (FLAGSHIP, "0.1", 10, 0, 0.062, 1.07),
        (FLAGSHIP, "0.1", 10, 1, 0.041, 1.005),
        (FLAGSHIP, "0.1", 100, 0, 0.0195, 1.02),
        ("sqrt(t)", "0", 10, 0, 0.179, 1.005),
        ("t", "0.1", 10, 0, 0.144, 1.005),
        ("t - sqrt(t)", "0.75", 10, 0, 0.109, 1.07),
    ],
)
def test_theta_holds_and_a_little_more_fails(formula, xi, rank, kappa, simpler, room):
    c, f = tuned(formula, xi, rank, kappa), F[formula]
    assert c.theta > 2 * simpler
    assert next_delta(f, c, float(c.theta)) <= c.tau < next_delta(f, c, room * float(c.theta))


def test_a_far_component_lies_outside_the_window():
    c = tuned("t + 100*atan(10**6*(t - 7))/10**6", "0.5")
    assert c.w2**2 < 7 and c.G < 2 and c.theta > 0.3


@pytest.mark.parametrize("width", ["10**12", "10**30"])
def test_a_spike_that_no_sample_sees_is_kept_out_of_the_window(width):
    c = tuned(f"t + atan({width}*(t - 1.5))/{width}", "0.5")
    assert c.w2**2 < 1.5 and c.theta > 0.1


def test_a_sharp_bend_at_1_leaves_only_a_tiny_step():
    assert 1e-13 < tuned("2*t + sqrt((t - 1)**2 + 1/10**24)", "0.5").theta < 1e-11


@pytest.mark.parametrize(("rank", "kappa"), [(10**12, 0), (10**6, 10**9), (10**6, 10**59)])
def test_theta_keeps_the_order_of_the_paper(rank, kappa):
    assert 0.5 < tuned("t", "0.1", rank, kappa).theta * (1 + 4 * kappa) * sqrt(rank) < 2.01


def test_xi_near_1_cuts_the_window():
    c = tuned("t", "0.999999")
    assert c.xi < c.w1 < 1 and c.theta > 0.2


def test_a_passed_deadline_is_undecided():
    with pytest.raises(UndecidedError, match="time limit"):
        tuned(FLAGSHIP, "0.1", deadline=0)


def test_a_function_that_is_not_defined_at_1_is_undecided():
    with pytest.raises(UndecidedError):
        tuned("sqrt(t - 2)", "0.5")
