import json

import pytest

import aetcheck
from aetcheck.theorems.membership.file import certificate_file
from tests.certified import certified


@pytest.fixture
def stored(tmp_path):
    def store(formula="t**2 - t + sqrt(t)", xi="0.1", **options):
        (tmp_path / "proof.json").write_text(certificate_file(certified(formula, xi, **options), ""), "utf-8")
        return tmp_path / "proof.json"

    return store


@pytest.mark.parametrize(
    ("to", "name", "tool"), [("coq", "proof.v", "coqc"), ("latex", "proof.tex", "pdflatex")]
)
def test_the_file_is_what_standard_output_would_hold(cli, stored, tmp_path, to, name, tool):
    printed = cli("export", stored(), "--to", to)
    written = cli("export", stored(), "--to", to, "--out", tmp_path / name)
    assert (printed.code, written.code) == (0, 0)
    assert printed.out == (tmp_path / name).read_text()
    assert tool in written.out


def test_a_refutation_exports_as_the_negation(cli, stored):
    done = cli("export", stored("log(t)", "0.5"), "--to", "coq", "--json")
    assert (done.code, done.json["verdict"]) == (0, "not_member")
    assert done.json["theorems"]["not_member"] == "forall L1 L2, ~ in_class L1 L2"
    assert "Theorem not_member" in done.json["text"] and "Theorem member" not in done.json["text"]


def test_a_name_that_coqc_refuses_is_pointed_out(stored, tmp_path):
    result = aetcheck.export(stored(), to="coq", out=tmp_path / "my-proof.v")
    assert "Rename" in str(result)
    assert result.text == (tmp_path / "my-proof.v").read_text()


@pytest.mark.parametrize("to", ["coq", "latex"])
def test_an_invalid_certificate_exports_nothing(cli, stored, tmp_path, to):
    path = stored()
    data = json.loads(path.read_text())
    data["L1"] = {"lower": "1.9", "upper": "1.9"}
    path.write_text(json.dumps(data))
    done = cli("export", path, "--to", to, "--out", tmp_path / "proof.v")
    assert (done.code, done.out) == (1, "")
    assert "not a valid certificate" in done.err
    assert not (tmp_path / "proof.v").exists()


def test_what_cannot_be_proved_leaves_the_old_file_alone(cli, stored, tmp_path):
    (tmp_path / "proof.v").write_text("old")
    done = cli("export", stored("t + erf(t)", "0.5", digits=2), "--to", "coq", "--out", tmp_path / "proof.v")
    assert done.code == 3
    assert "erf" in done.err and "--to latex" in done.err
    assert (tmp_path / "proof.v").read_text() == "old"


def test_a_tuned_certificate_is_not_exported(cli, tmp_path):
    assert cli("tune", "t", "--xi", "0.5", "--rank", "2", "--out", tmp_path / "tuned.json").code == 0
    done = cli("export", tmp_path / "tuned.json", "--to", "coq")
    assert (done.code, done.out) == (3, "")
    assert "tuned step" in done.err


def test_bad_input(cli, stored, tmp_path):
    path = stored()
    before = path.read_text()
    for arguments, cause in [
        ((path,), "--to"),
        ((path, "--to", "lean"), "lean"),
        ((tmp_path / "none.json", "--to", "coq"), "cannot read"),
        ((path, "--to", "coq", "--out", tmp_path / "none" / "proof.v"), "does not exist"),
        ((path, "--to", "coq", "--out", path), "overwrite"),
    ]:
        done = cli("export", *arguments)
        assert done.code == 2
        assert cause in done.err
    assert path.read_text() == before
    with pytest.raises(aetcheck.InputError, match="coq or latex"):
        aetcheck.export(path, to="lean")
