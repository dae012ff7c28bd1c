"""A violation is real, whatever cancels in f and whatever other threads do."""

import json
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
from flint import ctx

import aetcheck
from aetcheck.arithmetic.backends import BACKENDS, arithmetic_for
from aetcheck.directions.read import read_direction
from aetcheck.prover.numeric import tree_float

# Each has the f of its partner.
HIDDEN = {
    "t + exp(150)": "t",
    "t + exp(200)": "t",
    "3*(sqrt(t) + exp(10^6))": "sqrt(t)",
    "t + exp(exp(1e2000))": "t",
    "t*log(exp(exp(6))*t) - t*exp(6)": "t*log(t)",
    "(sqrt(t) + exp(200))^2 - 2*exp(200)*sqrt(t)": "t",
    "(t + exp(90*t)) - exp(90*t)": "t",
}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("phi", HIDDEN)
def test_f_has_its_digits(phi, backend):
    ar, trees = arithmetic_for(backend, 50), [read_direction(text).p for text in (phi, HIDDEN[phi])]
    with ar.working():
        points = [ar.number(Fraction(k, 7)) for k in (3, 7, 8, 20)]
        found, wanted = (ar.apply(ar.compile(tree), points) for tree in trees)
        assert all(abs(a - b) < 1e-50 for a, b in zip(found, wanted, strict=True))
    assert tree_float(trees[0])(1.5) == pytest.approx(tree_float(trees[1])(1.5))


@pytest.mark.parametrize("phi", list(HIDDEN)[:6])
def test_a_constant_that_drops_out_changes_nothing(phi):
    result, plain = aetcheck.certify(phi, "0.9"), aetcheck.certify(HIDDEN[phi], "0.9", run=False)
    assert (result.exit_code, result.run.violations, result.run.iterations) == (0, 0, 25)
    assert result.L1.lower <= plain.L1.upper and plain.L1.lower <= result.L1.upper
    assert aetcheck.run(phi, "0.9", steps="practical").exit_code == 0


def test_a_run_that_cannot_evaluate_f_leaves_the_proof(cli):
    done = cli("certify", "(t + exp(10^7))^2 - 2*exp(10^7)*t", "--xi", "0.9", "--json")
    assert (done.code, done.json["verdict"], done.json["run"]) == (0, "member", None)
    assert "too many digits cancel" in done.json["notes"][0]


def test_threads_get_the_answers_of_one_thread():
    def element(dps):
        x = aetcheck.Algebra("psd:3", dps).random(1)
        return [(x**k).eigenvalues for k in range(1, 9)]

    jobs = [
        lambda dps: aetcheck.run("t*log(t)", "0.7", dps=dps, max_iterations=12).to_json(),
        lambda dps: [
            (step.delta_next, step.q_v.norm())
            for step in aetcheck.iterates("t", 0.5, dps=dps, max_iterations=8)
        ],
        lambda dps: aetcheck.certify("sqrt(t)", 0, digits=dps // 3).to_json(),
        lambda dps: aetcheck.solve(([[2, 1], [1, 2]], [-1, -1]), digits=dps // 3).x,
        element,
    ]
    tasks = [(job, dps) for job in jobs for dps in (30, 60, 200)]
    before, interval = (ctx.prec, ctx.cap, mpmath.mp.prec), sys.getswitchinterval()
    alone = [job(dps) for job, dps in tasks]
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(len(tasks)) as pool:
            assert list(pool.map(lambda task: task[0](task[1]), tasks)) == alone
    finally:
        sys.setswitchinterval(interval)
    assert (ctx.prec, ctx.cap, mpmath.mp.prec) == before


def test_tune_says_that_its_window_is_a_further_condition():
    result = aetcheck.tune("sqrt(t)", 0, rank=2)
    assert (
        "need not imply" in " ".join(str(result).split()) and "need not imply" in result.to_json()["notes"][0]
    )


def test_verify_claims_no_more_of_a_lower_end_than_it_checks(cli, files):
    aetcheck.certify("t**2 - t + sqrt(t)", "0.1", out="proof.json", run=False)
    data = json.loads((files / "proof.json").read_text())
    data["L1"] = {"lower": "0", "upper": data["L1"]["upper"], "t": "7"}
    (files / "proof.json").write_text(json.dumps(data))
    text = " ".join(cli("verify", "proof.json").out.split())
    assert "no less than the value at t = 7" in text and "reached" not in text


def test_iterations_and_elements_can_be_pickled():
    step = next(aetcheck.iterates("t", "0.1", cones="hermitian:2,albert:3", dps=70))
    copy = pickle.loads(pickle.dumps(step))
    assert (copy.to_json(), str(copy), copy.delta_next) == (step.to_json(), str(step), step.delta_next)
    assert copy.q_v.coordinates == step.q_v.coordinates and copy.v.product(step.v).algebra.dps == 70
    assert pickle.loads(pickle.dumps(copy)).lemmas == step.lemmas
