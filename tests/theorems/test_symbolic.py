"""The short formulas, the closed forms and the corollary, against sympy's own route and against mpmath."""

import csv
import math
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy

import aetcheck
from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.isolation import attempt
from aetcheck.formula.parser import as_written, parse
from aetcheck.formula.symbolic import t
from aetcheck.prover.check.balls import working
from aetcheck.prover.search.agreement import agreement, hidden_identity
from aetcheck.theorems.membership.answer import Answer
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.search import explain, extremes

TABLE = Path(__file__).parent / "search" / "functions.tsv"
MEMBERS = [
    row
    for row in csv.DictReader(TABLE.read_text().splitlines(), delimiter="\t")
    if row["verdict"] == "member"
]
FLAGSHIP = "t**2 - t + sqrt(t)", "0.1"
kappa, r = sympy.symbols("kappa r")


@cache
def certified(phi, xi):
    return aetcheck.certify(phi, xi, run=False)


def read(text):
    return sympy.sympify(text, {"t": t})


@pytest.mark.parametrize("row", MEMBERS, ids=lambda row: f"{row['phi']}@{row['xi']}")
def test_the_formulas_and_constants_of_a_member(row):
    result, phi = certified(row["phi"], row["xi"]), read(row["phi"])
    data, f = result.to_json(), (phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2))
    assert sympy.count_ops(result.f) <= 1.2 * sympy.count_ops(sympy.simplify(f))
    for name, e in {"f": f, "h": f / (2 - 2 * t**2), "g": 4 * (1 - t**2 - t * f) / f**2}.items():
        shown, at = getattr(result, name), sympy.Rational(17, 10)
        assert all(abs((form - e).subs(t, at).n(40)) < 1e-30 for form in (shown, read(data[name]))) and parse(
            data[name]
        )
        assert sympy.lambdify(t, shown)(1.7) == pytest.approx(float(e.subs(t, at)))
    for name in ("L1", "L2"):
        best = getattr(result, name)
        assert best.closed_form_proved == (best.t is None) == (best.critical_point is None)
        if best.t is None:
            assert abs(best.closed_form.n(30) - sympy.Rational(row[name])) < 1e-18
            assert abs((read(data[name]["closed_form"]) - best.closed_form).n(30)) < 1e-25
        else:
            point, equation = best.critical_point
            assert math.prod(equation.subs(t, point * (1 + Fraction(k, 10**15))).n(80) for k in (-1, 1)) < 0


@pytest.mark.parametrize("phi", ["t**2 - t + sqrt(t)", "t**(2/3)", "t + sqrt(2)*sqrt(t)", "t + sqrt(1 + t)"])
def test_the_zero_at_one_is_divided_out(phi):
    result, e = certified(phi, "0.5"), read(phi)
    assert float(result.h.subs(t, 1)) == pytest.approx(0.5)
    assert float(result.g.subs(t, 1)) == pytest.approx(float(-2 * (e.diff(t, 2) / e.diff(t)).subs(t, 1)))


def test_nothing_that_has_a_name_is_left_in_a_formula():
    assert certified("t*log(t)", "0.7").to_json()["f"] == "-2*t*log(t)/(2*log(t) + 1)"
    assert "atan(1)" not in str(certified("t + atan(t)", "0.5"))


def test_a_false_form_is_not_shown():
    with working(256):
        assert agreement(parse("(1 - t^2)/(1 + t)"), parse("1 - t")) == "exactly"
        assert agreement(parse("sin(2*t)"), parse("2*sin(t)*cos(t)")) == "at random points"
        assert not agreement(parse("1 - t + 1e-25"), parse("1 - t")) and not agreement(
            parse("abs(t - 2)"), parse("2 - t")
        )


def test_a_candidate_is_exact_only_if_the_checker_proves_it():
    certificate = certified("t*log(t)", "0.7")._decision.certificate
    loose, c = replace(certificate, L1=replace(certificate.L1, exact=None)), parse(certificate.L1.exact)
    with working(256):
        assert extremes._proved(loose, "L1", c).L1.exact
        with pytest.raises(InvalidCertificateError):
            extremes._proved(loose, "L1", c + Fraction(1, 10**18))
        assert not extremes._is_inside(sympy.Rational(17078445949, 10**10), loose.L1)


@pytest.mark.parametrize("way", ["missing", "stuck"])
def test_without_sympy_the_answer_stands(monkeypatch, way):
    def forever(*_):
        while True:
            pass

    certificate = certified("t*log(t)", "0.7")._decision.certificate
    plain = Answer(certificate, explain.plain_formulas(certificate.direction))
    if way == "missing":
        monkeypatch.setitem(sys.modules, "aetcheck.theorems.membership.search.symbolic", None)
    for module in ("symbolic", "extremes") if way == "stuck" else ():
        monkeypatch.setattr(f"aetcheck.theorems.membership.search.{module}.as_sympy", forever)
    *_, last = plain, *explain.symbolic(plain, certificate.direction, certificate.xi, 0.3)
    assert (last.outcome, last.formulas) == (certificate, plain.formulas)


def test_an_attempt_lets_ctrl_c_through():
    with pytest.raises(KeyboardInterrupt), attempt(5):
        raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("phi", "twin"),
    [
        ("sinh(asinh(sqrt(t)))", "sqrt(t)"),
        ("sqrt(t)*(cosh(t)^2 - sinh(t)^2)", "sqrt(t)"),
        ("t*(sin(t)^2 + cos(t)^2)", "t"),
        ("tan(atan(t))", "t"),
    ],
)
def test_the_checker_sees_through_identities(phi, twin):
    assert certified(phi, "0.1").L1 == certified(twin, "0.1").L1


def test_kinks():
    smooth, kinked = certified("t + ((t - 2)^2)^(3/2)/100", "0.5"), certified("sqrt((t - 2)^2) + 3*t", "0.5")
    phi = lambda x: x + abs(x - 2) ** 3 / 100  # noqa: E731
    h = (phi(1) - phi(0.25)) / (0.5 * mpmath.diff(phi, 0.25)) / 1.5
    assert float(smooth.L1.upper) == pytest.approx(float(h))
    assert aetcheck.certify(t + abs(t - 2) ** 3 / 100, "0.5", run=False).L1.upper == smooth.L1.upper
    assert kinked.failure.kink and float(kinked.failure.t) == pytest.approx(2**0.5)
    assert "absolute value" in certified("t + (t - 2)*abs(t - 2)/10", "0.5").undecided.reason


@pytest.mark.parametrize(
    "phi",
    [
        "t + abs(t - 2)^3/100",
        "t + (t - 2)*abs(t - 2)/10",
        "3*t + abs(t - 2) - abs(t - 2)",
        "3*t + abs(t - 3)",
    ],
)
def test_a_false_kink_is_rejected(phi):
    certificate = certified("sqrt((t - 2)^2) + 3*t", "0.5")._decision.certificate
    with pytest.raises(InvalidCertificateError):
        check(replace(certificate, direction=certificate.direction.of(phi)))


def test_a_true_kink_cannot_be_passed_over():
    certificate = certified("t + ((t - 2)^2)^(3/2)/100", "0.5")._decision.certificate
    with pytest.raises(InvalidCertificateError, match="domain"):
        check(replace(certificate, direction=certificate.direction.of("t + ((t - 2)^2)^(1/2)/100")))


def test_the_flagship_has_one_set_of_constants(tmp_path):
    result = aetcheck.certify(*FLAGSHIP, run=False, out=tmp_path / "proof.json")
    tau = 3 * sympy.sqrt(11) / (160 * (5 + 2 * kappa))
    wanted = {"L1": 2, "L2": 8, "tau": tau, "theta": tau / 8 / sympy.sqrt(r)}
    for cite in result.cite, {key: read(text) for key, text in result.to_json()["cite"].items()}:
        assert cite.keys() == wanted.keys() and all(
            sympy.simplify(cite[key] - wanted[key]) == 0 for key in cite
        )
    assert (
        "3√11/(1280(5 + 2κ)√r)" in str(result)
        and r"\frac{3\,\sqrt{11}}{160\,(5 + 2\,\kappa)}" in result._repr_html_()
    )
    latex = aetcheck.export(tmp_path / "proof.json", to="latex").text
    assert (
        "$L_1 = 2$ and $L_2 = 8$" in latex
        and r"{1280\,(5 + 2\,\kappa)\,\sqrt{r}}" in latex.rpartition(r"\begin{corollary}")[2]
    )


@pytest.mark.parametrize(
    "case", [FLAGSHIP, ("t*log(t)", "0.7"), ("sqrt(t)", "0"), ("t - sqrt(t)", "0.6"), ("t", "0.8")]
)
def test_the_corollary_is_what_a_run_uses(case):
    result = certified(*case)
    run = aetcheck.run(*case, L1=str(result.cite.L1), L2=str(result.cite.L2), kappa="1/3", max_iterations=0)
    at = {"kappa": sympy.Rational(1, 3), "r": run.rank, "mu0": float(run.gap) / run.rank, "epsilon": 1e-8}
    assert [float(result.cite[key].subs(at)) for key in ("tau", "theta")] == pytest.approx(
        [float(run.tau), float(run.theta)]
    )
    assert (
        result.iteration_bound.subs(at)
        == read(result.to_json()["iteration_bound"]).subs(at)
        == run.iteration_bound
    )


@pytest.mark.parametrize(
    "case", [FLAGSHIP, ("t**2 + sqrt(t)", "0"), ("t*log(t)", "0.7"), ("t + atan(t)", "0.5")]
)
def test_psi_can_be_lambdified(case):
    result = certified(*case)
    wanted = -mpmath.quad(sympy.lambdify(t, result.f, "mpmath"), [1, 2])
    assert [sympy.lambdify(t, result.psi, modules)(2.0) for modules in (None, "mpmath")] == pytest.approx(
        [wanted] * 2
    )
    if result.psi.has(sympy.RootSum):
        assert sympy.lambdify(t, result.psi, "numpy")(np.array([1.0, 2.0])) == pytest.approx(
            [0, float(wanted)]
        )


def test_the_rescaled_kernel_is_short():
    psi = "(t^2 - 1)/2 - integral(((e - 1)/(e^x - 1))^p, x, 1, t)"
    result = aetcheck.certify(psi, "0.5", form="kernel", set="p=2", run=False)
    rescaled = result.to_json()["rescaled_kernel"]
    assert "exp(x)" in rescaled and len(rescaled) < len(result.phi) + 40
    assert read(rescaled).diff(t, 2).subs(t, 1).n() == pytest.approx(2)
    assert aetcheck.explore(result.phi, kernel=True).to_json()["rescaled_kernel"] == rescaled


@pytest.mark.parametrize(
    ("phi", "part", "twin"),
    [
        ("cosh(acosh(t + 2))", "cosh(acosh(t + 2))", "t + 2"),
        ("t*(sec(1/(1 + t))^2 - tan(1/(1 + t))^2)", "sec(1/(1 + t))^2 - tan(1/(1 + t))^2", "1"),
        ("t + exp(-100*t) + tanh(50*t) + log(t)", None, None),
        ("t + abs(t - 1)^3 + abs(5 - t)", None, None),
    ],
)
def test_a_hidden_identity_is_found(phi, part, twin):
    assert hidden_identity(as_written(phi), Fraction(1, 2)) == (part and (as_written(part), as_written(twin)))


def test_an_undecided_answer_names_the_identity():
    result = aetcheck.certify("t*(tanh(t)^2 + sech(t)^2)", "0.3", time_limit=3)
    assert "tanh(t)**2 + sech(t)**2 seems to equal 1" in result.undecided.reason


def test_a_direction_with_the_wrong_sign_is_not_blamed_on_phi():
    text = str(aetcheck.certify("(1 - t)*(3 - t)", "0.5", form="direction"))
    assert "The sign condition fails" in text and "φ′" not in text
