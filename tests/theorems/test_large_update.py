"""The order of large-update methods."""

import copy
import json
from fractions import Fraction
from functools import cache

import pytest
import sympy

import aetcheck
from tests.theorems.test_kernels import ROWS
from tests.theorems.test_short_step import objection, parsed

INVERSE, EXPONENTIAL = ROWS[1]["psi"], ROWS[3]["psi"]
# The orders of ψ = (t^(p+1) − 1)/(p + 1) + (t^(1−q) − 1)/(q − 1) are n^((p + q)/(q(1 + p))). All are by hand.
OTHERS = [
    ("(t^(3/2) - 1)/(3/2) + (t^(-2) - 1)/2", "n^(7/9)"),
    ("(t^2 - 1)/2 + (t^(1 - pi) - 1)/(pi - 1)", "n^((1 + pi)/(2*pi))"),
    ("(t^2 - 1)/2 + (exp(exp(1/t) - e) - 1)/e", "sqrt(n)*log(n)*log(log(n))^2"),
    ("t*log(t) + 1/t - 1", "n/sqrt(log(n))"),
    ("t - 2 + exp(1/t - 1)", "n"),
]


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    @cache
    def call(psi, order=None):
        path = tmp_path_factory.mktemp("order") / "order.json"
        result = aetcheck.prove(psi, form="kernel", method="large-update", order=order, out=path)
        return result, json.loads(path.read_text("utf-8")) if path.exists() else None

    return call


@pytest.mark.parametrize(
    ("psi", "order"), [(row["psi"], row["order"]) for row in ROWS if row["order"]] + OTHERS
)
def test_the_order(proved, psi, order):
    result, data = proved(psi)
    assert result.verdict == "proved" and sympy.simplify(parsed(result.order) / parsed(order)) == 1
    assert result.to_json()["small_update_order"] == "sqrt(n)" and data["order"] == result.order


@pytest.mark.parametrize("row", [row for row in ROWS if row["broken"]], ids=lambda row: row["psi"])
def test_a_kernel_that_is_not_eligible_has_its_witnesses(proved, row):
    result, data = proved(row["psi"])
    assert (result.verdict, result.exit_code, result.order, data) == ("undecided", 3, None, None)
    for name in row["broken"].split(","):
        found = result.to_json()["conditions"][name]
        assert found["status"] == "fails" and (found["t"] or found["limit"]) and name in result.reason


@pytest.mark.parametrize(
    ("psi", "order", "verdict"),
    [
        (INVERSE, "sqrt(n)*log(n)", "undecided"),
        (INVERSE, "n^(2/3)/log(log(n))", "undecided"),
        (INVERSE, "O(5*n^(2/3) + sqrt(n))", "proved"),
        (INVERSE, "n", "proved"),
        (INVERSE, "-n^2/(3 - n)", "proved"),
        (EXPONENTIAL, "sqrt(n)*log(n)^1.999", "undecided"),
        (EXPONENTIAL, "√(r)·(1 + ln r)^2", "proved"),
    ],
)
def test_a_claimed_order(proved, psi, order, verdict):
    result, data = proved(psi, order)
    assert (result.verdict, result.order) == (verdict, proved(psi)[0].order)
    assert objection(data) is None if verdict == "proved" else data is None and "faster" in result.reason


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data.update(order="sqrt(n)*log(n)"), "is not"),
        (lambda data: data.update(claimed_order="n^0.666"), "does not give"),
        (lambda data: data.update(claimed_order="-n"), "positive"),
        (lambda data: data.update(order="n^(2/3) + 0*log(-1)"), "not be defined"),
        (lambda data: data.update(claimed_order="-n*sqrt(1 - pi)^2"), "not be defined"),
        (lambda data: data.update(claimed_order="n*log(99 - n)/log(99 - n)"), "not be defined"),
        (lambda data: (data.update(order="sqrt(n)"), data["growth"].update(curvature=["1"])), "curvature"),
        (lambda data: data["growth"].update(slope=["1/2", "1"]), "slope"),
        (lambda data: data["growth"].update(rho=["-1/2"]), "rho"),
        (lambda data: data.update(phi=ROWS[0]["psi"]), "curvature|rho"),
        (lambda data: data.update(phi="(t - 1)^2 + (t - 1)^4/t"), "not proved"),
        (lambda data: data["proof"].update(expansions=[]), "no expansion"),
        (lambda data: data["proof"]["kernel"]["conditions"].pop("E3"), "does not follow"),
    ],
)
def test_verify_objects_to_a_changed_certificate(proved, change, cause):
    change(data := copy.deepcopy(proved(INVERSE)[1]))
    assert any(words in objection(data) for words in cause.split("|"))


def test_a_formula_that_is_no_kernel_is_bad_input():
    with pytest.raises(aetcheck.InputError, match="ψ′"):
        aetcheck.prove("(t^2 - 1)/2 - 2*log(t)", kernel=True, method="large-update")


def test_any_form_has_a_kernel():
    assert aetcheck.prove("t", method="large-update", theta="0.9", tau="2n").order == "n"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--theta", "1/sqrt(n)"], "constant --theta"),
        (["--theta", "1"], "below 1"),
        (["--tau", "1"], "multiple of n"),
        (["--order", "n*log(n/eps)"], "in n alone"),
        (["--order", "-n"], "no positive value"),
        (["--order", "n + 0*log(99 - n)"], "no positive value"),
        (["--theta", "1 + sin(2) - 2*sin(1)*cos(1)"], "cannot be proved"),
        (["--proximity", "1 - t"], "does not go with"),
    ],
)
def test_bad_input(cli, options, cause):
    done = cli("prove", INVERSE, "--kernel", "--method", "large-update", *options)
    assert done.code == 2 and cause in done.err


def test_the_section_compiles(proved, pdflatex, tmp_path):
    (path := tmp_path / "order.json").write_text(json.dumps(proved(OTHERS[2][0])[1]))
    pdflatex(text := aetcheck.export(path, to="latex").text)
    assert r"\log(\log(n))" in text


def test_a_double_pole_is_a_witness():
    result = aetcheck.prove(f"{INVERSE} + (t - 1)^4/(t - 7.123)^2", kernel=True, method="large-update")
    assert Fraction(result.to_json()["conditions"]["domain"]["t"]) == Fraction("7.123")


def test_a_removable_singularity_of_an_integrand_refutes_nothing():
    assert aetcheck.certify("integral(log(x)/(x - 1), x, 1, t)", "1/2", run=False).verdict == "undecided"
    psi = "(t^2 - 1)/2 - integral(log(x)/((x - 1)*x^2), x, 1, t)"
    assert "is not proved to be eligible" in aetcheck.prove(psi, kernel=True, method="large-update").reason
