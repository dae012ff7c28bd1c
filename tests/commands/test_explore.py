import csv
from fractions import Fraction as F
from pathlib import Path

import pytest

import aetcheck
from aetcheck.commands.explore.family import FamilyResult
from aetcheck.core.status import Verdict
from aetcheck.directions.forms import PHI
from aetcheck.exploration.findings import FamilyFindings, Range
from aetcheck.exploration.parameter import read_family

KERNELS = Path(__file__).parents[2] / "proofs" / "catalogue" / "kernels.tsv"


def test_the_recommended_xi_has_the_best_bound():
    """For √t, L1 = 1/(1 + ξ), so B = 48/((1 + ξ)²·√(1 − ξ²)), which is least at ξ = 2/3."""
    result = aetcheck.explore("sqrt(t)", xi="0.25")
    assert (result.verdict, result.exit_code, result.xi_min.attained) == ("member", 0, True)
    assert abs(result.best.value - F(2, 3)) < F(1, 200)
    assert F(1, 4) in [s.value for s in result.constants]
    for s in result.constants:
        assert float(s.bound) == pytest.approx(48 / (1 + s.value) ** 2 / (1 - s.value**2) ** 0.5, rel=1e-5)
    assert "0 ≤ ξ < 1" in str(result) and max(map(len, str(result).splitlines())) <= 80
    assert "<table" in result._repr_html_()


def test_json_and_plot(cli, tmp_path):
    pytest.importorskip("matplotlib")
    done = cli("explore", "t - sqrt(t)", "--json", "--plot", tmp_path / "plot.svg")
    assert done.code == 0
    assert done.json["xi_min"] == {"lower": "0.5", "upper": "0.5", "exact": "1/2", "attained": False}
    assert done.json["conditions"]["domain"]["status"] == done.json["eligible"] == "fails"
    assert "<svg" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_none_and_undecided_differ(cli):
    none, undecided = cli("explore", "-1/t", "--json"), cli("explore", "t", "--json", "--time-limit", "0.01")
    assert (none.code, none.json["xi_min"], none.json["verdict"]) == (1, None, "not_member")
    assert (undecided.code, undecided.json["verdict"]) == (3, "undecided")
    assert undecided.json["xi_min"]["upper"] is None and "time limit" in undecided.json["undecided"]


def test_a_kernel_is_never_rescaled_silently(cli):
    done = cli("explore", "(t - 1/t)**2/2", "--kernel", "--json")
    assert (done.code, done.json["rescaled_kernel"], done.json["eligible"]) == (1, "(t - 1/t)**2/4", "holds")


def test_a_family(cli, tmp_path):
    pytest.importorskip("matplotlib")
    plot = tmp_path / "plot.png"
    done = cli("explore", "t + a*t**2", "--param", "a=-1:1", "--xi", "0.5", "--json", "--plot", plot)
    assert done.code == 0 and plot.read_bytes().startswith(b"\x89PNG")
    assert [r["verdict"] for r in done.json["ranges"]] == ["not_member", "undecided", "member"]
    assert done.json["points"] == [{"value": "0", "verdict": "member"}]
    assert (done.json["best"]["value"], done.json["best"]["L1"]) == ("0", "1")


@pytest.mark.parametrize(
    ("cuts", "verdicts", "code"),
    [
        (["0", "1"], ["not_member"], 1),
        (["0", "0.5", "0.501", "1"], ["not_member", "undecided", "member"], 0),
        (["0", "0.5", "0.6", "1"], ["not_member", "undecided", "member"], 3),
        (["0", "0.5", "0.501", "1"], ["not_member", "undecided", "not_member"], 3),
    ],
)
def test_exit_codes_of_a_family(cuts, verdicts, code):
    ranges = tuple(map(Range, map(F, cuts), map(F, cuts[1:]), map(Verdict, verdicts)))
    result = FamilyResult(read_family("t**a", "a=0:1", PHI), F(0), FamilyFindings(ranges))
    assert result.exit_code == code and "0 ≤ a ≤" in str(result)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["t**a", "--param", "a=1:2"], "needs --xi"),
        (["t**a + b", "--param", "a=1:2", "--param", "b=1:2", "--xi", "0"], "one parameter"),
        (["t", "--plot", "plot.doc"], "must end in"),
        (["t", "--xi", "1"], "must lie in"),
        (["t**2", "--kernel"], "ψ(1) = 1"),
        (["t**a", "--kernel", "--param", "a=1:2", "--xi", "0"], "ψ(1) = 1 for a = 1"),
    ],
)
def test_bad_input(cli, arguments, message):
    done = cli("explore", *arguments)
    assert done.code == 2 and message in done.err


@pytest.mark.parametrize(("psi", "phi"), [("(t**2 - 1)/2 - log(t)", "t"), ("(t - 1)**2", "sqrt(t)")])
def test_a_kernel_has_the_constants_of_its_phi(psi, phi):
    of_psi, of_phi = (
        aetcheck.certify(psi, "0.1", kernel=True, run=False),
        aetcheck.certify(phi, "0.1", run=False),
    )
    assert of_psi.verdict == "member" and (of_psi.L1, of_psi.L2) == (of_phi.L1, of_phi.L2)


def test_the_catalogue_has_the_rescaled_form_of_each_kernel_that_needs_one():
    from aetcheck.directions.read import read_direction
    from aetcheck.theorems.membership.search.explain import require_kernel, rescaling

    with KERNELS.open(encoding="utf-8") as file:
        kernels = {
            row["name"]: read_direction(row["formula"], True) for row in csv.DictReader(file, delimiter="\t")
        }
    for name, kernel in kernels.items():
        require_kernel(kernel)
        assert bool(rescaling(kernel)) == (f"{name}-rescaled" in kernels)
