import dataclasses
import json
import re
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import ctx

import aetcheck
from aetcheck.theorems.membership.certificate import Bound
from aetcheck.theorems.membership.claims import exact_value
from aetcheck.theorems.membership.decide import constants_for

FLAGSHIP = "t**2 - t + sqrt(t)"
BEST_L1 = Fraction("1.930619213357074753837")


def test_the_main_job_fits_one_screen(cli):
    done = cli("certify", FLAGSHIP, "--xi", "0.1")
    assert done.code == 0
    for text in (
        "2*(1 - t)*(t**3 + t**2 + 1)/(4*t**3 - 2*t + 1)",
        "1.930619213357",
        "t = 0.427003",
        "8 exactly",
    ):
        assert text in done.out
    for text in ("t → ∞", "L1 = 2 and L2 = 8", "τ = 0.0128843045566", "empirical", "5.3", "5.10"):
        assert text in done.out
    assert len(done.out.splitlines()) <= 24 and max(map(len, done.out.splitlines())) <= 80


def test_json(cli):
    data = cli("certify", FLAGSHIP, "--xi", "1/10", "--json").json
    assert (data["phi"], data["xi"], data["verdict"], data["failure"]) == (FLAGSHIP, "0.1", "member", None)
    assert Fraction(data["L1"]["lower"]) < BEST_L1 < Fraction(data["L1"]["upper"])
    assert (data["L2"]["lower"], data["L2"]["upper"], data["L2"]["limit"]) == ("8", "8", "inf")
    assert float(data["theta_sqrt_rank"]) / 3**0.5 == pytest.approx(0.000963260472676, rel=1e-11)
    assert data["run"]["L1"] == data["L1"]["upper"]
    assert all(row["checked"] and not row["violated"] for row in data["run"]["lemmas"].values())
    assert "run" not in cli("certify", FLAGSHIP, "--xi", "1e-1", "--json", "--no-run").json


def test_a_leading_minus_is_a_formula_and_the_witness_has_both_sides(cli):
    done = cli("certify", "-1/t", "--xi", "0.5", "--json")
    failure = done.json["failure"]
    t = Fraction(failure["t"])
    f = t - t**3
    assert (done.code, done.json["verdict"], failure["condition"]) == (1, "not_member", "AETb-upper")
    assert [Fraction(failure[side]) for side in ("left", "right")] == [1 - t**2 - t * f, f**2 / 4]


@pytest.mark.parametrize(
    ("option", "value", "condition"),
    [
        ("--L1", "2", None),
        ("--L1", "1.93", "AETa"),
        ("--L1", "1.930619213357074753838", None),
        ("--L1", "1.930619213357074753837", "AETa"),
        ("--L2", "8", None),
        ("--L2", "7." + "9" * 30, "AETb-lower"),
    ],
)
def test_own_constants(cli, option, value, condition):
    done = cli("certify", FLAGSHIP, "--xi", "0.1", option, value, "--no-run", "--json")
    assert (done.code, done.json["verdict"]) == (1 if condition else 0, "member")
    assert done.json["given"][option[2:]]["status"] == ("refuted" if condition else "proved")
    if condition:
        failure = done.json["failure"]
        assert failure["condition"] == condition and Fraction(failure["left"]) > Fraction(failure["right"])


def test_a_constant_that_fails_only_beyond_any_witness_is_refuted_by_the_limit():
    failure = aetcheck.certify("t^2/log(2 + t)", 0.5, L2="7.9999999", run=False).failure
    assert (failure.condition, failure.t, failure.limit) == ("AETb-lower", None, float("inf"))


def test_a_quadratic_irrational_is_given_as_a_formula():
    psi = "t^2/50 + 13t/50 + 131*log(t^2 - t + 13/50)/1250 - 457*atan(10t - 5)/250"
    result = aetcheck.certify(f"{psi} - ({re.sub(r'(?<![a-z])t', '(1)', psi)})", 0.2, run=False, kernel=True)
    exact = sympy.sympify(result.to_json()["L1"]["exact"])
    assert result.L1.lower < exact < result.L1.upper and not exact.is_rational
    for lower, upper, root in [(1, 4, "2 + sqrt(2)"), (0, 3, "2 - sqrt(2)")]:
        assert exact_value(Bound(Fraction(lower), Fraction(upper), polynomial=(2, -4, 1))) == root


def test_a_constant_is_not_refuted_by_the_failure_of_another_condition():
    assert aetcheck.certify("log(1 + t)", 0.5, L1=100).to_json()["given"]["L1"]["status"] == "undecided"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["", "--xi", "0.1"], "empty"),
        (["t +", "--xi", "0.1"], "character 4"),
        (["9**9**9**9", "--xi", "0.1"], "too large"),
        (["t", "--xi", "1"], "[0, 1)"),
        (["t", "--xi", "-0.1"], "[0, 1)"),
        (["t", "--xi", "small"], "not a number"),
        (["t"], "aetcheck explore t"),
        (["t", "--xi", "0.1", "--L1", "0"], "--L1 must be positive"),
        (["t", "--xi", "0.1", "--digits", "100000"], "--digits"),
        (["t", "--xi", "0.1", "--time-limit", "0"], "time limit"),
        (["t", "--xi", "0.1", "--out", "no/such/folder/a.json"], "does not exist"),
        (["t", "--xi", "0.1", "--bogus"], "--bogus"),
        (["t^2", "--xi", "0.1", "--kernel"], "ψ(1) = 1"),
        (["t - 1", "--xi", "0.1", "--kernel"], "ψ′(1) = 1"),
    ],
)
def test_bad_input(cli, arguments, cause):
    done = cli("certify", *arguments)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1) and cause in done.err


def test_undecided_names_the_condition_and_writes_no_certificate(cli, tmp_path):
    done = cli("certify", "t + (t - 2)*abs(t - 2)/10", "--xi", "0.5", "--out", tmp_path / "a", "--json")
    low, high = map(Fraction, done.json["undecided"]["interval"])
    assert (done.code, done.json["verdict"], done.json["L1"]) == (
        3,
        "undecided",
        None,
    ) and low**2 < 2 < high**2
    assert not (tmp_path / "a").exists() and "not written" in done.err


def test_the_time_limit_gives_undecided(cli):
    done = cli("certify", "t + sin(10^6*t)/10^7", "--xi", "0.5", "--time-limit", "0.01")
    assert done.code == 3 and "--time-limit" in done.out


@pytest.mark.parametrize(("kernel", "phi"), [("(t^2 - 1)/2 - log(t)", "t"), ("(t - 1)^2", "sqrt(t)")])
def test_a_kernel_has_the_constants_of_its_phi(kernel, phi):
    one, other = aetcheck.certify(kernel, 0.1, kernel=True, run=False), aetcheck.certify(phi, 0.1, run=False)
    assert (one.L1, one.L2) == (other.L1, other.L2) and one.verdict == "member"


def test_a_kernel_is_not_rescaled_silently():
    result = aetcheck.certify("(t - 1)^2/2", 0.1, kernel=True, run=False)
    assert (result.verdict, result.failure.condition) == ("not_member", "AETb-upper")
    assert (
        aetcheck.certify(result.to_json()["rescaled_kernel"], 0.1, kernel=True, run=False).verdict == "member"
    )


def test_the_python_function_takes_sympy_and_gives_sympy():
    before, x = (mpmath.mp.dps, ctx.prec, ctx.cap), sympy.Symbol("x")
    result = aetcheck.certify(x**2 - x + x**0.5, Fraction(1, 10))
    (t,) = result.h.free_symbols
    assert sympy.cancel(result.h - (t**3 + t**2 + 1) / ((t + 1) * (4 * t**3 - 2 * t + 1))) == 0
    assert (
        sympy.cancel(result.g * (t**3 + t**2 + 1) ** 2 / (4 * t**3 - 2 * t + 1))
        == 1 - 2 * t - 4 * t**2 - 2 * t**3
    )
    assert (mpmath.mp.dps, ctx.prec, ctx.cap) == before
    assert (
        json.loads(json.dumps(result.to_json()))["verdict"] == "member" and "\\frac" in result._repr_html_()
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.xi = 0


def test_the_algorithm_gets_no_constants_without_a_proof():
    assert constants_for("t", 0.1, L2=3).L2 == 3
    with pytest.raises(aetcheck.RefutedError, match="fails at t = "):
        constants_for(FLAGSHIP, 0.1, L1=0.01, L2=8)
    with pytest.raises(aetcheck.RefutedError, match="not a member"):
        constants_for("log(t)", 0.1)
    with pytest.raises(aetcheck.UndecidedError):
        constants_for("t + (t - 2)*abs(t - 2)/10", 0.5)
    assert not constants_for(FLAGSHIP, 0.1, L1=0.01, L2=8, unchecked=True).proved
