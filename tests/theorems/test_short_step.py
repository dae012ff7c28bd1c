"""Claims about τ and θ. claims.tsv comes from numerical search, and its sources are not checked."""

import copy
import csv
import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import mpmath
import pytest
import sympy
from matplotlib.figure import Figure

import aetcheck
from aetcheck.formula.printer import in_symbols
from aetcheck.theorems.kinds import objections
from aetcheck.theorems.short_step.claim import parse_parameter

ROWS = list(
    csv.DictReader((Path(__file__).parent / "claims.tsv").read_text("utf-8").splitlines(), delimiter="\t")
)
t, n, kappa = sympy.symbols("t n kappa", positive=True)


def parsed(text):
    return sympy.sympify(text.replace("^", "**"), {"t": t, "n": n, "kappa": kappa})


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    @cache
    def call(k):
        row, path = ROWS[k], tmp_path_factory.mktemp("claim") / "claim.json"
        options = {key: row[key] for key in ("form", "method", "tau", "theta", "min_rank", "kappa")}
        result = aetcheck.prove(row["formula"], proximity=row["proximity"] or None, out=path, **options)
        return result, json.loads(path.read_text("utf-8"))

    return call


def objection(data):
    return next(objections(data, "test"))


def direction(row):
    formula = parsed(row["formula"])
    if row["form"] in ("kernel", "direction"):
        return -formula.diff(t) if row["form"] == "kernel" else formula
    phi = formula - formula.subs(t, sympy.sqrt(t)) if row["form"] == "new-type" else formula
    return (phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2))


def breaks_the_claim(row, w):
    """The witness is replayed in plain mpmath."""
    p, sigma = (sympy.lambdify(t, e, "mpmath") for e in (direction(row), direction(row) / 2))
    tau, theta, mu = (mpmath.mpmathify(Fraction(w[key])) for key in ("tau", "theta", "mu"))
    M, q, x = (mpmath.matrix(w["problem"][key]) for key in ("M", "q", "x0"))
    weights = list(map(Fraction, w["weights"]))
    scaled = mpmath.diag(list(map(mpmath.mpmathify, weights))) * M
    assert max(weights) <= (1 + 4 * Fraction(w["kappa"])) * min(weights)
    assert min(mpmath.eigsy(scaled + scaled.T)[0]) > -1e-40
    s = M * x + q

    def v(mu):
        return [mpmath.sqrt(a * b / mu) for a, b in zip(x, s, strict=True)]

    assert mpmath.norm(list(map(sigma, v(mu)))) <= tau
    for right in [p, lambda z: -theta * z][: 1 if row["method"] == "full-step" else 2]:
        dx = mpmath.lu_solve(mpmath.diag(s) + mpmath.diag(x) * M, [mu * z * right(z) for z in v(mu)])
        x, s = x + dx, s + M * dx
        if min(*x, *s) <= 0:
            return True
    return mpmath.norm(list(map(sigma, v(mu * (1 - theta))))) > tau


@pytest.mark.parametrize("k", range(len(ROWS)))
def test_a_row_of_the_table(proved, k):
    row, (result, data) = ROWS[k], proved(k)
    assert (result.verdict, result.exit_code) == (row["verdict"], int(row["verdict"] == "refuted"))
    assert objection(data) is None
    assert [parsed(data[key]) for key in ("tau", "theta")] == [parsed(row[key]) for key in ("tau", "theta")]
    if result.witness:
        assert result.to_json()["nearest"] or "1/t" in row["formula"]
        assert "not convergence" in " ".join(str(result).split())
        with mpmath.workdps(50):
            assert breaks_the_claim(row, result.witness)


def without_a_cell(data):
    assert len(data["proof"]["cells"]) > 1
    del data["proof"]["cells"][1]


@pytest.mark.parametrize(
    ("k", "change", "cause"),
    [
        (1, lambda data: data.update(theta="2/(3*sqrt(n))"), "cannot be confirmed"),
        (1, lambda data: data.update(theta="1/(2*n^(49/100))"), "unbounded|cannot be confirmed"),
        (1, lambda data: data.update(kappa="1/10"), "the cells end"),
        (1, lambda data: data.update(phi="t - sqrt(t)"), "cannot be confirmed|fails"),
        (1, lambda data: data.update(method="predictor-corrector"), "another method"),
        (1, lambda data: data["proof"].update(interval=["0.9", "1.1"]), "S0"),
        (2, lambda data: data.update(min_rank=1), "the cells end"),
        (5, lambda data: data.update(tau="1/2"), "cannot be confirmed|unbounded"),
        (5, without_a_cell, "the cells end"),
        (11, without_a_cell, "the cells end"),
        (15, lambda data: [cell.update(eta="1/100") for cell in data["proof"]["cells"]], "S6"),
        (9, lambda data: data.update(kappa="0"), "outside the claim"),
        (9, lambda data: data["witness"].update(kappa="0"), "weights"),
        (10, lambda data: data.update(min_rank=3), "outside the claim"),
        (10, lambda data: data.update(theta="1/(2*sqrt(n))"), "not the claim's"),
        (10, lambda data: data["witness"]["problem"].update(M=[["1", "3"], ["0", "1"]]), "dominant"),
        (10, lambda data: data["witness"]["problem"].update(x0=["1", "1"]), "not shown|at the start"),
        (10, lambda data: data["witness"]["problem"].update(x0=["3", "3"]), "at the start"),
    ],
)
def test_verify_objects_to_a_changed_certificate(proved, k, change, cause):
    change(data := copy.deepcopy(proved(k)[1]))
    assert any(words in objection(data) for words in cause.split("|"))


@pytest.mark.parametrize(
    ("phi", "largest"), [("t", (0.62, 0.32, 0.047)), ("t^2 - t + sqrt(t)", (0.36, 0.26, 0.045))]
)
def test_a_proposed_pair_has_half_of_the_largest_step_at_each_kappa(phi, largest):
    result = aetcheck.prove(phi, kappa="any")
    assert result.verdict == "proved" and Fraction(result.to_json()["refuted_theta"]["factor"]) < 3
    for value, most in zip((0, 1, 10), largest, strict=True):
        assert most / 2 <= (parsed(result.theta) * sympy.sqrt(n)).subs(kappa, value) <= most * 1.02


def test_one_of_the_pair_gives_the_other():
    with_tau, with_theta = aetcheck.prove("sqrt(t)", tau="1/2"), aetcheck.prove("t", theta="1/(3√r)")
    assert (with_tau.verdict, with_tau.tau, with_tau.to_json()["proposed"]) == ("proved", "1/2", ["theta"])
    assert parsed(with_tau.theta) * sympy.sqrt(n) >= 0.45
    assert (with_theta.verdict, parsed(with_theta.theta)) == ("proved", 1 / (3 * sympy.sqrt(n)))


def test_between_a_proof_and_a_witness_it_says_where_the_bound_fails(cli, tmp_path):
    pair = "--tau", "1/5", "--theta", "0.3/sqrt(n)", "--kappa", "1", "--out", tmp_path / "none.json"
    done = cli("prove", "sqrt(t)", "--method", "predictor-corrector", *pair, "--json")
    assert (done.code, done.json["verdict"]) == (3, "undecided") and not list(tmp_path.iterdir())
    assert float(done.json["worst_step"]["ratio"]) < 1 < float(done.json["fails_at"]["ratio"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--theta", "1/sqrt(n)"], "must be below 1, and is not at n = 1"),
        (["--tau", "1/2 - κ", "--kappa", "any"], "must be above 0"),
        (["--tau", "1/m"], "--tau"),
        (["--tau", "t/2"], "unknown name"),
        (["--kappa", "-1"], "--kappa"),
        (["--min-rank", "0"], "--min-rank"),
        (["--order", "n"], "does not go with"),
        (["--method", "newton"], "must be one of"),
    ],
)
def test_bad_input(cli, options, cause):
    done = cli("prove", "t", *options)
    assert done.code == 2 and cause in done.err


@pytest.mark.parametrize("k", [0, 4, 9, 13, 15, 18])
def test_the_export_compiles(proved, k, pdflatex, tmp_path):
    (path := tmp_path / "claim.json").write_text(json.dumps(proved(k)[1]))
    pdflatex(text := aetcheck.export(path, to="latex").text)
    assert (r"\begin{theorem}" in text) == (ROWS[k]["verdict"] == "proved")


def test_the_plot_has_refuted_pairs_above_the_proved_ones():
    ax = aetcheck.plots.pairs(
        aetcheck.prove("sqrt(t)", tau="1/4", theta="1/(9*sqrt(n))"), Figure().subplots()
    )
    marks = {line.get_label(): dict(zip(*line.get_data(), strict=True)) for line in ax.lines}
    both = marks["proved"].keys() & marks["refuted"].keys()
    assert len(both) > 4 and all(1 < marks["refuted"][tau] / marks["proved"][tau] < 1.6 for tau in both)
    assert marks["the claim at n = 1: proved"] == {0.25: pytest.approx(1 / 9)}


@pytest.mark.parametrize(
    "theta",
    [
        "1 - 1/(1 + 1/(3*sqrt(n)))",
        "1 - exp(-1/(3*sqrt(n)))",
        "(sqrt(n + 1) - sqrt(n))/2",
        "log(1 + 1/(3*sqrt(n)))",
        "n^(1)/(4*n^(3/2))",
    ],
)
def test_a_theta_in_which_terms_cancel(theta, tmp_path):
    assert aetcheck.prove("t", tau="1/2", theta=theta, out=tmp_path / "claim.json").verdict == "proved"
    data = json.loads((tmp_path / "claim.json").read_text("utf-8"))
    assert objection(data) is None and objection(data | {"theta": f"5/2*({theta})"})


def test_a_tau_that_is_not_defined_has_no_witness(proved):
    with pytest.raises(aetcheck.InputError, match="not defined at n = 2"):
        aetcheck.prove("t", tau=(tau := "1/2 + (n - 2)/log(n - 1)/n^2"), theta="0.9/sqrt(n)", min_rank=2)
    assert "denominator" in objection(proved(10)[1] | {"tau": tau})


def test_an_undecided_answer_reports_only_what_was_seen():
    result = aetcheck.prove("sqrt(t)", tau=1, theta="1/(10*sqrt(n))", time_limit=10).to_json()
    assert result["verdict"] != "proved" and not result["notes"]
    assert not result["worst_step"] or float(result["worst_step"]["ratio"]) <= 1
    assert "rank of at most" in aetcheck.prove("t", tau="1/2", theta="1/100").reason
    assert "proximity" in aetcheck.prove("t", proximity="abs(1 - t)").reason
    assert aetcheck.prove("t", tau="exp(exp(100))", theta="1/(8*sqrt(n))").verdict == "undecided"


@pytest.mark.parametrize(
    ("theta", "shown"),
    [("1/(sqrt(2)*n)", "1/(√2·n)"), ("1/sqrt(2*n)", "1/√(2n)"), ("kappa^2*(1 + n)", "κ^2·(1 + n)")],
)
def test_a_formula_is_shown_with_one_reading(theta, shown):
    assert in_symbols(parse_parameter(theta, "θ")) == shown


def test_a_proximity_may_use_the_parameters_of_the_direction():
    result = aetcheck.prove("t^a", set="a=1/2", proximity="1 - t^(2a)", tau="1/2", theta="1/(2*sqrt(n))")
    assert result.verdict == "proved"
