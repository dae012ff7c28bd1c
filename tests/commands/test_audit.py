import copy
import json
from fractions import Fraction

import pytest

import aetcheck
from aetcheck.methods.audit.shapes import Shape
from aetcheck.methods.audit.statements import PAPER_STATEMENTS

FLAGSHIP = "t**2 - t + sqrt(t)"
MISPRINTS = {"Corollary 3.2", "(5.4)", "(5.11)", "(5.18)", "Lemma 5.11", "Theorem 5.1"}


def named(result, key, verdict):
    return {finding.name for finding in result.statements if getattr(finding, key) == verdict}


@pytest.fixture(scope="module")
def flagship():
    return aetcheck.audit(FLAGSHIP, "0.1", rank=4, kappa=1)


def test_only_printed_forms_are_refuted(flagship):
    assert flagship.exit_code == 0
    assert named(flagship, "as_printed", "refuted") == MISPRINTS
    claims = {f"Tuned theorem, claim {k}" for k in range(1, 6)}
    assert named(flagship, "corrected", "holds") == {s.name for s in PAPER_STATEMENTS} | claims
    assert all(finding.cases >= 50 for finding in flagship.statements)


def test_the_search_reaches_the_bounds_that_are_attained(flagship):
    ratios = {finding.name: finding.worst_ratio for finding in flagship.statements}
    for name in ("Lemma 5.1", "Lemma 5.3", "Lemma 5.4", "Lemma 5.7", "Lemma 5.8", "Tuned theorem, claim 4"):
        assert 0.99 < ratios[name] <= 1


def test_the_text_says_what_holds_means(flagship):
    text = str(flagship)
    assert '"Holds" means that no counterexample was found' in text
    assert max(map(len, text.splitlines())) <= 80


def test_every_witness_replays_to_the_same_numbers(flagship, cli, tmp_path):
    path = tmp_path / "audit.json"
    path.write_text(json.dumps(flagship.to_json()))
    again = cli("audit", "--replay", path, "--json")
    assert again.code == 0
    for old, new in zip(flagship.to_json()["statements"], again.json["statements"], strict=True):
        assert (new["as_printed"], new["corrected"]) == (old["as_printed"], old["corrected"])
        assert new["counterexample"] == old["counterexample"]
        assert float(new["worst_ratio"] or 0) == pytest.approx(float(old["worst_ratio"] or 0))


def only(result, name, **changes):
    data = copy.deepcopy(result.to_json())
    data["statements"] = [entry for entry in data["statements"] if entry["name"] == name]
    data["statements"][0]["witness"].update(changes)
    return data


def test_a_replay_computes_and_does_not_trust(flagship):
    assert aetcheck.audit(replay=only(flagship, "Lemma 5.4", L1="1.9")).exit_code == 1
    assert aetcheck.audit(replay=only(flagship, "Lemma 5.4", left="1e9", ratio="2")).exit_code == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"q_v": ["1000"]}, "does not meet its hypothesis"),
        ({"v": ["-1"]}, "does not meet its hypothesis"),
        ({"v": ["1", "2"]}, "witness of Lemma 5.4"),
        ({"cones": "psd:30"}, "limits"),
        ({"dps": 10**9}, "dps"),
        ({"theta": "1"}, "theta"),
        ({"eps": "1"}, "'rank' is missing"),
    ],
)
def test_a_bad_witness_is_bad_input(flagship, changes, message):
    with pytest.raises(aetcheck.InputError, match=message):
        aetcheck.audit(replay=only(flagship, "Lemma 5.4", **changes))


def test_without_arguments_it_takes_the_four_functions(cli):
    done = cli("audit", "--rank", 1, "--kappa", 0, "--json")
    assert (done.code, len(done.json["functions"])) == (0, 4)
    refuted = {entry["name"]: entry for entry in done.json["statements"] if entry["as_printed"] == "refuted"}
    assert refuted.keys() == MISPRINTS | {"Lemma 5.4"}
    assert all(entry["counterexample"] for entry in refuted.values())


def test_false_constants_are_found_in_a_peak_that_no_sample_sees():
    result = aetcheck.audit(
        "t + atan(10**12*(t - 7))/10**12", "0.5", L1="0.99", L2="9.24", unchecked=True, rank=1, kappa=0
    )
    assert result.exit_code == 1
    assert named(result, "corrected", "refuted") >= {"Lemma 5.4", "Lemma 5.8"}
    (witness,) = (finding.witness for finding in result.statements if finding.name == "Lemma 5.8")
    assert abs(witness.case.v[0] ** 2 - 7) < Fraction(1, 10**10)


def test_a_theta_that_is_too_large_is_refuted_and_the_theorem_is_not():
    result = aetcheck.audit(FLAGSHIP, "0.1", rank=2, theta="0.4")
    assert named(result, "corrected", "refuted") >= {"Given step, claim 4"}
    assert all(name.startswith("Given") for name in named(result, "corrected", "refuted"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("t",), "--xi"),
        (("--xi", "0.1"), "needs a function"),
        (("--theta", "0.1"), "needs a function"),
        (("t", "--xi", "0.1", "--theta", "1"), "--theta"),
        (("t", "--xi", "0.1", "--rank", "101"), "--rank"),
        (("t", "--xi", "0.1", "--unchecked"), "--L1"),
        (("t", "--replay", "audit.json"), "cannot be combined"),
        (("--replay", "no-such-file.json"), "cannot read"),
    ],
)
def test_bad_options_get_one_message(cli, arguments, message):
    done = cli("audit", *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_a_function_that_is_nowhere_defined_is_not_passed():
    with pytest.raises(aetcheck.InputError, match="nothing to audit"):
        aetcheck.audit("sqrt(t - 2)", "0.5", L1=1, L2=1, unchecked=True, rank=1, kappa=0)


def test_a_huge_L1_that_is_one_percent_too_small_is_found():
    """The best L1 of t¹⁰⁰ is 5.356·10⁵⁷, at ξ."""
    result = aetcheck.audit("t**100", "0.5", L1="5.3e57", L2=39600, unchecked=True, rank=1, kappa=0)
    assert named(result, "corrected", "refuted") == {"Proposition 3.1", "Lemma 5.4"}


def test_ctrl_c_leaves_what_was_found(cli, monkeypatch):
    def interrupted(shape, rng):
        raise KeyboardInterrupt

    monkeypatch.setattr(Shape, "varied", interrupted)
    done = cli("audit", "sqrt(t)", "--xi", 0, "--rank", 1, "--kappa", 0, "--json")
    assert done.code == 130 and "interrupted" in done.json["notes"][-1]
    assert "Lemma 5.10" in {entry["name"] for entry in done.json["statements"]}
