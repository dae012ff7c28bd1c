"""A formula as people type it is read, and where it has a second reading the output says so."""

import pytest

import aetcheck
from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import as_written, parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.symbolic import as_sympy


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"t^2 + \log_2{t} / 3", "t^2 + log2(t)/3"),
        ("t^2 + log(t, 2)/3", "t^2 + log2(t)/3"),
        ("math.log(log(1 + t,10), 2)", "log2(log10(1 + t))"),
        (r"\log_{10} t", "log10(t)"),
        (r"\log_2t + log_2(t) + log₂(t)", "log2(t) + log2(t) + log2(t)"),
        (r"\log_{e}(t) + \log_e t + log(t, e)", "log(t) + log(t) + log(t)"),
        (r"\log_{3}^{2}(t)", "(log(t)/log(3))^2"),
        (r"t + \frac12 t^2", "t + t^2/2"),
        (r"t + \frac{t^2}2", "t + t^2/2"),
        (r"\frac t2 + \dfrac1t + \frac\pi4 + \frac1{\frac12 + t}", "t/2 + 1/t + pi/4 + 1/(1/2 + t)"),
        (r"t + \tan^{-1}(t)", "t + atan(t)"),
        (r"\sinh^{-1} t + tan⁻¹(t) + tan^-1(t)", "asinh(t) + atan(t) + atan(t)"),
        (r"\[ \psi_{10}(t) := \frac{t^2-1}{2} - \ln t, \quad t > 0. \]", "(t^2 - 1)/2 - log(t)"),
        (r"\begin{equation}\psi_1(t) &= \displaystyle t~+~1, \label{eq:1}\end{equation}", "t + 1"),
        (r"t \\ &+ 1\,", "t + 1"),
        (r"\Biggl(t + 1\Biggr)^2 + \exp\left\{t\right\} \div 2", "(t + 1)^2 + exp(t)/2"),
        (r"|t - 2|^3 + 2\left|t - 3\right| + \lvert t\rvert", "abs(t - 2)^3 + 2*abs(t - 3) + abs(t)"),
        (r"||t - 2| - 1| + \log|t - 5|", "abs(abs(t - 2) - 1) + log(abs(t - 5))"),
        (r"\int^{t}_{1} {\rm e}^{x}\,{\rm d}x", "integral(e^x, x, 1, t)"),
    ],
)
def test_ordinary_notation_is_read(typed, plain):
    assert as_formula(parse(typed)) == as_formula(parse(plain))


@pytest.mark.parametrize(
    ("typed", "values", "plain"),
    [
        (r"\tan^p(t) + \coth^{p-1} t + \sinh^{-p}(t)", "p=5/2", "tan(t)^2.5 + coth(t)^1.5 + sinh(t)^(-2.5)"),
        (r"\sinh^{-p}(t)", "p=1", "1/sinh(t)"),
        (r"\frac{p-q}{pq}t + pt^2 + qe^t", "p=2 q=3", "-t/6 + 2*t^2 + 3*e^t"),
        (r"\sigma t + λ t^2", r"σ=2 \lambda=3", "2*t + 3*t^2"),
        (r"\beta_1 t + q_{2} t^2", "beta_1=2 q_2=3", "2*t + 3*t^2"),
        ("exp(x*t) + p*pi*i", "x=2 p=3 i=5", "exp(2*t) + 15*pi"),
        (r"s*sqrt(t) + r*t^q + √t + \sqrt{t}", "q=3 r=5 s=2", "4*sqrt(t) + 5*t^3"),
        (r"c*cbrt(t) + b*\frac{r}{a}*f", "a=2 b=3 c=5 f=1 r=7", "5*t^(1/3) + 21/2"),
        (r"\eta^a", "a=2", "t^2"),
        ("px + x^p/2", "p=1", "3*t/2"),
        (r"\int_1^t e^{px}dx", "p=2", "integral(exp(2*x), x, 1, t)"),
        ("integral(px,x,0,2*t)", "p=3", "integral(3*x, x, 0, 2*t)"),
    ],
)
def test_parameters_are_read_as_papers_print_them(typed, values, plain):
    assert as_sympy(read_direction(typed, set=values.split()).written) == as_sympy(as_written(plain))


def test_parameters_get_the_notes_that_their_values_would():
    assert read_direction("t^p/q", set=["p=3", "q=2"]).notes == read_direction("t^3/2").notes != ()


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("log(2, t)", "base b comes second"),
        ("log(t, 1)", "base of a logarithm"),
        (r"\log_{-2} t", "base of a logarithm"),
        ("log(t, 2, 3)", "expected"),
        ("exp(t, 2)", "expected"),
        ("t, 2", "expected"),
        (r"\frac1", "expected"),
        (r"\log_", "expected"),
        (r"\tan^{-2}(t)", "tan"),
        (r"\log^{-1}(t)", "write a power"),
        (r"\tan^t(t)", "write a power"),
        ("|t + 2|t - 1| + 1|", "may open or close"),
        ("|t - 1", "expected"),
        (r"\(t + 1\)^2", "no meaning"),
        (r"t^2, \quad t > 1", "no meaning"),
        (r"t^2 \quad (3)", "unknown function"),
        ("t^p", "--set"),
    ],
)
def test_what_has_no_reading_is_refused(typed, cause):
    with pytest.raises(aetcheck.InputError, match=cause):
        parse(typed)


@pytest.mark.parametrize(
    ("typed", "read", "other"),
    [
        ("t^2 - t^-1/2", "(t^(-1))/2", "t^(-1/2)"),
        ("t^3/2", "(t^3)/2", "t^(3/2)"),
        ("t + 2^t/3", "(2^t)/3", "2^(t/3)"),
        (r"t^2 + \ln{t}^{2}", "log(t)^2", "log(t^2)"),
        (r"t^2 + 2\frac{1}{2}t", "2*(1/2)", "2 + 1/2"),
        (r"t^2 + 3\frac12 t", "3*(1/2)", "3 + 1/2"),
        ("t + log t/2", "(log(t))/2", "log(t/2)"),
        ("t^2^3", "a^(b^c)", "t^8"),
        ("t + √t/2", "(t^(1/2))/2", "(t/2)^(1/2)"),
        (r"t + \log_2{t}^2", "(log(t)/log(2))^2", "log(t^2)/log(2)"),
        ("t + e^2/t", "exp(2)/t", "exp(2/t)"),
        (r"\frac{2e-1}{e}t", "2*10^(-1)", "2*e - 1"),
        (r"\tan^{-1} t", "the inverse", "atan"),
    ],
)
def test_a_second_reading_is_named(typed, read, other):
    [note] = read_direction(typed).notes
    assert f"read as {read}" in note and other in note


@pytest.mark.parametrize(
    "typed",
    [
        "t^2/2",
        "t^3/6",
        "t + 1e-3*t^2",
        "t*√3/2",
        "t^3 / 2",
        "t^(3)/2",
        "log(t)^2",
        "log(t)/2",
        r"2\frac{t}{2}",
        r"\sqrt{t}^3",
    ],
)
def test_a_plain_formula_gets_no_note(typed):
    assert not read_direction(typed).notes


def test_every_command_says_how_it_read_the_formula(cli, files):
    phi = ["t^2 - t^-1/2", "--xi", "0.6"]
    for command in (
        ["certify", *phi, "--out", "proof.json"],
        ["verify", "proof.json"],
        ["export", "proof.json", "--to", "latex", "--out", "proof.tex"],
        ["explore", *phi, "--time-limit", "1"],
        ["explore", "t^a - t^-1/2", "--xi", "0.6", "--param", "a=2:3", "--time-limit", "1"],
        ["run", *phi, "--max-iterations", "1"],
        ["run", "-t^3/2", "--xi", "0.6"],
        ["tune", *phi, "--rank", "2"],
        ["audit", *phi, "--rank", "1", "--kappa", "0"],
        ["report", *phi, "--no-run", "--out", "report.html"],
        ["solve", "b-first.csv", "--phi", *phi],
        ["compare", "b-first.csv", "--phi", f"{phi[0]}@0.6"],
    ):
        done = cli(*command)
        assert "formula is read as" in " ".join((done.out + done.err).split()), command
        assert "formula is read as" in " ".join(cli(*command, "--json").json["notes"]), command
