"""Runs and audits of the methods that `prove` decides."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import strategies as st

import aetcheck
from aetcheck.directions.read import read_direction
from aetcheck.methods.admit import interval
from aetcheck.methods.audit.adversary import MethodGround, algorithm_for
from aetcheck.methods.audit.shapes import products
from aetcheck.methods.audit.witness import evaluate
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import Choices
from aetcheck.prover.check.balls import Indefinite
from tests.shares import decides

CONES = "nonnegative:1,lorentz:3,psd:2,hermitian:2,quaternion:2,albert:3"
METHODS = ["full-step", "predictor-corrector"]
KEYS = ["short.1", "short.2", "short.3"]
DIRECTIONS = [
    ("t", "phi"),
    ("t - sqrt(t)", "phi"),
    ("log(t)", "phi"),
    ("t^2", "new-type"),
    ("1 - t", "direction"),
]


@pytest.mark.parametrize("method", METHODS)
def test_a_proved_pair_on_all_cones(method):
    pair = {"tau": "1/(8 + 8κ)", "theta": "1/((5 + 8*kappa)*sqrt(r))", "kappa": "1/4", "max_iterations": 8}
    result = aetcheck.run("t^2", form="new-type", steps=method, cones=CONES, **pair)
    assert (result.steps_verdict, result.violations) == (
        "proved",
        0,
    ) and result.start_delta > 0.9 * result.tau
    assert [result.lemmas[key].checked for key in (*KEYS, "short.4")] == [8] * 4


@pytest.mark.parametrize("method", METHODS)
def test_the_proposed_pair_is_that_of_prove_and_meets_its_bound(method):
    result, claim = (
        aetcheck.run("sqrt(t)", steps=method, problem="csizmadia:3"),
        aetcheck.prove("sqrt(t)", method=method),
    )
    assert result.exit_code == 0 and result.iterations <= result.iteration_bound
    assert abs(result.tau - float(Fraction(claim.tau))) < 1e-12


def test_the_predictor_against_a_step_by_hand():
    """For s = x, a step with d_x + d_s = p moves v to v + p/2."""
    problem = {"M": [[1]], "q": [0], "x0": [1]}
    options = {"steps": "predictor-corrector", "tau": "1/4", "theta": "1/2", "max_iterations": 2}
    first, second = aetcheck.iterates("sqrt(t)", problem=problem, **options)
    assert abs(first.gap_next - 9 / 16) < 1e-40 and abs(second.gap_next - 9 / 32) < 1e-40


def test_the_monitors_object_to_a_refuted_pair(cli):
    done = cli("run", "t - sqrt(t)", "--steps", "full-step", "--tau", "1/10", "--theta", "1/2", "--json")
    assert (done.code, done.json["steps_verdict"], done.json["iteration_bound"]) == (1, "refuted", None)
    assert done.json["lemmas"]["short.2"]["violated"]


def test_a_run_whose_iterates_lag_behind_mu_ends():
    options = {"steps": "full-step", "tau": "1/10", "theta": "0.9", "problem": "csizmadia:2"}
    result = aetcheck.run("(1 - t)/(1 + t^2)", form="direction", **options)
    assert result.status == "breakdown" and result.steps_verdict != "proved"


@pytest.mark.parametrize(
    ("method", "tau", "theta", "refuted"),
    [
        ("full-step", "1/2", "1/(2*sqrt(n))", set()),
        ("full-step", "1/2", "0.7/sqrt(n)", {"δ⁺ ≤ τ"}),
        ("full-step", "1/10", "1/2", {"window"}),
        ("full-step", "0.9", "1/100", {"feasibility"}),
        ("predictor-corrector", "1/4", "0.99", {"feasibility"}),
    ],
)
def test_an_audit_refutes_only_false_pairs_and_replays(method, tau, theta, refuted):
    kappa = 3 if "feasibility" in refuted else 0
    result = aetcheck.audit("sqrt(t)", method=method, tau=tau, theta=theta, rank=2, kappa=kappa)
    found = {s.name.partition(", ")[2] for s in result.statements if s.corrected == "refuted"}
    assert refuted <= found and result.exit_code == bool(refuted)
    again = aetcheck.audit(replay=result.to_json())
    assert [s.worst_ratio for s in again.statements] == [s.worst_ratio for s in result.statements]


@decides(
    0.4,
    15,
    st.sampled_from(DIRECTIONS),
    st.sampled_from(METHODS),
    st.integers(3, 5),
    st.sampled_from([Fraction(0), Fraction(1, 2), Fraction(4)]),
    st.integers(3, 9),
    st.integers(2, 8),
    st.integers(0, 99),
)
def test_no_random_step_on_any_cone_breaks_a_proved_claim(formula, name, rank, kappa, a, c, seed):
    given, rng = interval(read_direction(formula[0], form=formula[1])), random.Random(seed)
    method = read_method(name, Choices.read(f"1/({a} + 4*kappa)", f"1/(({c} + 5*kappa)*sqrt(n))"))
    if algorithm_for(method, given, kappa, rank, 50).verdict != "proved":
        raise Indefinite
    for cones in products(rank):
        ground = MethodGround(given, kappa, cones, "tau", method)
        for shape in rng.sample(list(ground.shapes(rank, rng)), 3):
            found = evaluate(ground.case(replace(shape, proximity=1)), KEYS)
            assert list(found) == KEYS and not any(witness.violated for witness in found.values())


@pytest.mark.parametrize("goal", [{"digits": 6}, {"eps": "1e-3"}])
def test_solve_says_whether_its_pair_is_proved(goal):
    result = aetcheck.solve("tridiagonal:2", steps="full-step", tau="1/2", theta="1/(3*sqrt(n))", **goal)
    assert result.status == "solved" and any("are proved to keep" in note for note in result.notes)
