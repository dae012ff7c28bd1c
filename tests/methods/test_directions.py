"""Any direction of the literature runs, in each of its forms."""

import csv
import json
from fractions import Fraction
from math import inf
from pathlib import Path

import mpmath
import pytest
import sympy

import aetcheck
from aetcheck.directions.read import read_direction
from aetcheck.formula.elementary import written_out
from aetcheck.formula.parser import as_written, parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.symbolic import as_sympy
from aetcheck.formula.tree import T
from aetcheck.methods.admit import interval
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working
from aetcheck.prover.check.taylor import Taylor
from aetcheck.prover.numeric import tree_mpmath

TESTS = Path(__file__).parents[1]
TRIDIAGONAL = TESTS.parent / "examples" / "tridiagonal.json"


def table(name):
    return csv.DictReader((TESTS / "theorems" / name).read_text("utf-8").splitlines(), delimiter="\t")


DIRECTIONS = [(row["psi"], "kernel") for row in table("kernels.tsv")]
DIRECTIONS += dict.fromkeys((row["formula"], row["form"]) for row in table("claims.tsv"))
BOUNDED = [("sin(pi*t)", "direction"), ("t - t^2/3", "phi"), ("(1 - t)*(1.2 - t)*(t - 0.9)", "direction")]


@pytest.mark.parametrize(
    ("formula", "form"), [*dict.fromkeys(DIRECTIONS), *BOUNDED, ("(1 - t)^3", "direction"), ("-t", "phi")]
)
def test_a_direction_solves_the_examples(formula, form):
    run = aetcheck.run(formula, form=form, problem=TRIDIAGONAL, steps="practical")
    solved, reference = (
        aetcheck.solve(TRIDIAGONAL, formula, form=form, digits=12),
        aetcheck.solve(TRIDIAGONAL),
    )
    assert (run.exit_code, solved.status) == (0, "solved") and run.lemmas["5.1"].checked == run.iterations
    assert all(abs(a - b) < 1e-10 for a, b in zip(solved.x, reference.x, strict=True))
    assert (run.L1 is None) == ("no member" in " ".join(run.notes)) == (run.lemmas["5.4"].checked == 0)
    assert (
        aetcheck.solve(TESTS.parent / "examples" / "workshop.mps", formula, form=form, digits=8).status
        == "optimal"
    )


@pytest.mark.parametrize(
    ("formula", "form", "ends"),
    [
        ("t", "phi", (0, inf)),
        ("t - sqrt(t)", "phi", (Fraction(1, 2), inf)),
        ("t^2", "new-type", (0.5**0.5, inf)),
        (*BOUNDED[0], (0, 2)),
        (*BOUNDED[1], (0, 1.5**0.5)),
        (*BOUNDED[2], (Fraction(9, 10), Fraction(6, 5))),
        ("(1 - t)*(t - 3)^2", "direction", (0, 3)),
    ],
)
def test_the_interval_is_the_widest_and_the_eigenvalues_stay_in_it(formula, form, ends):
    found = interval(read_direction(formula, form=form))
    assert ends[0] <= found.xi <= ends[0] + 1e-11 and ends[1] - 1e-11 <= found.upper <= ends[1]
    for step in aetcheck.iterates(formula, form=form, steps="practical", eps="1e-3"):
        assert all(float(ends[0]) < x < float(ends[1]) for v in (step.v, step.v_next) for x in v.eigenvalues)


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["t - 1", "--form", "direction", "--steps", "practical"], 1, "sign of 1 − t"),
        (["2 - t", "--form", "direction", "--steps", "practical"], 2, "p(1)"),
        (["log(t - 1)", "--steps", "practical"], 1, "not defined at t = 1"),
        (["log(t)", "--xi", "0.5"], 1, "not a member"),
        (["t"], 2, "paper steps need --xi"),
        (["t", "--xi", "0.5", "--proximity", "1 - t"], 2, "take no --proximity"),
        (["t", "--steps", "practical", "--proximity", "t"], 2, "σ(1) = 0"),
        (["t", "--form", "psi"], 2, "the form is one of"),
        (["t", "--kernel", "--form", "phi"], 2, "cannot be combined"),
        (["t^p", "--set", "q=2"], 2, "not in the formula"),
        (["t^p", "--set", "p=t"], 2, "must be a constant"),
        (["t^p", "--set", "p=2", "--set", "p=3"], 2, "twice"),
        (["t^p", "--set", "p"], 2, "as in p=2"),
    ],
)
def test_what_cannot_run_says_why(cli, arguments, code, cause):
    done = cli("run", *arguments)
    assert done.code == code and cause in done.err


def test_the_proximity_is_the_one_that_is_asked_for():
    step = next(aetcheck.iterates("1 - t", form="direction", proximity="1 - t^2", steps="practical"))
    assert abs(step.delta - mpmath.norm([1 - x**2 for x in step.v.eigenvalues])) < 1e-12
    assert step.lemmas["5.7"].skipped and not step.lemmas["5.1"].skipped and step.L1 is None


def test_a_kernel_is_never_rescaled():
    step = next(aetcheck.iterates("(t - 1/t)^2/2", kernel=True, steps="practical"))
    assert abs(step.p_v.norm() / mpmath.norm([x**-3 - x for x in step.v.eigenvalues]) - 1) < 1e-12


def test_the_four_forms_of_one_direction_have_the_same_constants(tmp_path, cli, pdflatex):
    forms = {
        "phi": "t - sqrt(t)",
        "new-type": "t^a",
        "direction": "2*a*(t - t^2)/(2*t - 1)",
        "kernel": "(t^2 - t)/2 - log(2*t - 1)/4",
    }
    for form, formula in forms.items():
        given, out = (
            [formula, "--xi", "0.7", "--form", form, *["--set", "a=1"] * ("a" in formula)],
            tmp_path / "a.json",
        )
        assert cli("certify", *given, "--out", out, "--json").json["L1"]["exact"] == "35/34"
        assert cli("verify", out).code == 0 and json.loads(out.read_text()).get("form", form) == form
        pdflatex(aetcheck.export(out, to="latex").text)
        assert cli("tune", *given, "--rank", "3", "--out", out).code == cli("verify", out).code == 0
        pdflatex(aetcheck.export(out, to="latex").text)
        assert cli("report", *given, "--max-iterations", "2", "--out", tmp_path / "a.html").code == 0
        (audit := tmp_path / "audit.json").write_text(
            cli("audit", *given, "--rank", "1", "--kappa", "0", "--json").out
        )
        assert cli("audit", "--replay", audit).code == 0


def test_compare_takes_non_members_and_parameters():
    result = aetcheck.compare(
        [TRIDIAGONAL], ["t^p", "log(t)", "t - sqrt(t)@0.1"], set={"p": Fraction(1, 4)}, digits=8
    )
    assert [row.outcome.status for row in result.rows] == ["solved"] * 3 and result.exit_code == 0
    assert sum("no member" in note for note in result.notes) == 3 and result.directions[2].xi == Fraction(
        1, 2
    )


@pytest.mark.parametrize(
    ("formula", "form", "param", "boundary"),
    [("t^a", "new-type", "a=0.5:2", None), ("(1 - t)*(2 + a*b*(1 - t)/t)", "direction", "a=-1:0.9", 0)],
)
def test_a_family_in_another_form(formula, form, param, boundary):
    result = aetcheck.explore(
        formula, "0.9", form=form, param=param, set="b=1" if "b" in formula else None, time_limit=20
    )
    assert result.ranges[-1].verdict == "member" and (
        boundary is None or result.ranges[0].verdict == "not_member"
    )


@pytest.mark.parametrize(
    "name", ["tan", "cot", "sec", "csc", "coth", "sech", "csch", "asin", "acos", "acosh", "atanh", "abs"]
)
def test_a_function_has_its_value_and_its_domain(name):
    context, reference = mpmath.MPContext(), abs if name == "abs" else getattr(mpmath, name)
    for x in (-3, -0.75, 0.25, 3):
        wanted, text = reference(mpmath.mpf(x)), f"{name}(t + {x} - 1)"
        found = tree_mpmath(parse(text), context)(1)
        assert context.isnan(found) if isinstance(wanted, mpmath.mpc) else abs(found - wanted) < 1e-14
    t = sympy.Symbol("x")
    assert read_direction(getattr(sympy, name.replace("abs", "Abs"))(t)).written is as_written(
        f"\\{name}{{t}}"
    )


@pytest.mark.parametrize(
    "text",
    [
        "Integral(exp(1/u - 1), (u, 1, t))",
        r"\int_1^t e^{1/x - 1}\,dx",
        r"\int_{1}^{t} \exp(1/\xi - 1) \mathrm{d}\xi",
        r"\int\limits_1^t \exp(1/t - 1) dt",
        "-integral(exp(1/x - 1), x, t, 1)",
        sympy.Integral(sympy.exp(1 / sympy.Symbol("x") - 1), ("x", 1, sympy.Symbol("t"))),
    ],
)
def test_an_integral_in_each_notation(text):
    direction = read_direction(text)
    with mpmath.workdps(40), working(160):
        wanted = Fraction(str(mpmath.quad(lambda x: mpmath.exp(1 / x - 1), [1, 0.25])))
        for tree in direction.tree, parse(as_formula(direction.written)):
            assert abs(evaluate(tree, {T: ball(Fraction(1, 4))}) - ball(wanted)) < 1e-35
        assert (
            0.02
            < Taylor(Fraction(103, 100), Fraction(11, 10), Fraction(21, 20), 8).lower(direction.tree)
            < 0.03
        )


def test_the_variable_of_an_integral_may_be_negative_to_and_from_sympy():
    t, x = sympy.symbols("t x")
    tree = read_direction(sympy.Integral(sympy.Abs(x), (x, -1, -t))).written
    with working(64):
        assert evaluate(written_out(tree), {T: ball(Fraction(3))}).contains(-4)
    assert as_sympy(tree, sympy.Integer(3)).evalf() == pytest.approx(-4)


def test_an_integral_with_no_expansion_is_named_as_the_obstacle():
    result = aetcheck.certify("integral(x + 1/(1 + x), x, 1, t)", "0.9", run=False)
    assert "needs the value of an integral" in " ".join(str(result).split())


def test_an_integral_across_a_pole_has_no_value():
    with working(64), pytest.raises(Indefinite):
        evaluate(parse("integral(1/(x - 2)^2, x, 1, t)"), {T: ball(Fraction(3))})
    assert aetcheck.certify("integral(1 + 1/(4*x - 0.1)^2, x, 0, t)", "0.9", time_limit=5).verdict != "member"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("integral(x*t, x, 1, t)", "may depend only"),
        ("integral(x, x, t, 2*t)", "one end"),
        ("integral(x, 1, t)", "write an integral as"),
        (r"\int_1^t x", "write an integral as"),
        (r"\int_1^t dt\, e^{1/t}", "put dt last"),
        (r"\int_1^t \frac{dt}{t} e^t", "put dt last"),
        (r"\int_", "write an integral as"),
        ("integral(integral(y, y, 1, x), x, 1, t)", "another"),
    ],
)
def test_a_bad_integral_is_refused(text, cause):
    with pytest.raises(aetcheck.InputError, match=cause):
        parse(text)
