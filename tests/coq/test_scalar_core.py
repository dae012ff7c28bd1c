import re
import shutil
from pathlib import Path

import pytest

SOURCES = Path(__file__).parents[2] / "proofs" / "coq"
ORDER = ["Decay", "Paper", "Tuned", "ShortStep"]
LOAD_PATH = ("-Q", ".", "Aetcheck")
# What the standard library assumes in order to construct the reals.
STANDARD = ("ClassicalDedekindReals.", "FunctionalExtensionality.", "Classical_Prop.")


def source(name):
    return (SOURCES / f"{name}.v").read_text()


@pytest.fixture(scope="module")
def built(coqc, tmp_path_factory):
    folder = tmp_path_factory.mktemp("core")
    for name in ORDER:
        done = coqc(Path(shutil.copy(SOURCES / f"{name}.v", folder)), *LOAD_PATH)
        assert done.returncode == 0, done.stderr
    return folder


def test_every_source_is_compiled_and_has_no_gap():
    assert sorted(path.stem for path in SOURCES.glob("*.v")) == sorted(ORDER)
    for name in ORDER:
        assert not re.search(r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Hypothes[ie]s)\b", source(name))


def test_the_theorems_assume_only_the_standard_library(coqc, built):
    theorems = [f"{name}.{found}" for name in ORDER for found in re.findall(r"Theorem (\w+)", source(name))]
    assert {"Paper.proposition_3_1", "Paper.lemma_5_10", "Paper.lemma_5_11", "Tuned.tuned_run"} < {*theorems}
    short_step = ("lemma_E_scalar", "lemma_E", "full_step", "predictor_corrector", "short_run")
    assert {f"ShortStep.{name}" for name in short_step} < {*theorems}
    script = built / "Assumptions.v"
    script.write_text(
        f"From Aetcheck Require {' '.join(ORDER)}.\n"
        f"Definition everything := ({', '.join(theorems)}).\n"
        "Print Assumptions everything.\n"
    )
    done = coqc(script, *LOAD_PATH)
    assert done.returncode == 0, done.stderr
    axioms = [name for name in re.findall(r"^([\w.]+)", done.stdout, re.MULTILINE) if name != "Axioms"]
    assert axioms
    assert all(name.startswith(STANDARD) for name in axioms), axioms


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        ("Paper", "<= Rmax 1 L2 * ((f t)^2 / 4).", "<= Rmax 1 L2."),
        ("Tuned", "INR r * m0 + mp * A + mm * B <= tau^2", "INR r * m0 + mp * A <= tau^2"),
        ("ShortStep", " + plus_part (F (m - Z) - F m) <= Delta_plus^2", " <= Delta_plus^2"),
        ("ShortStep", "-2 < pi 1;", "-3 < pi 1;"),
    ],
)
def test_coq_rejects_a_false_statement(coqc, built, name, true, false):
    assert source(name).count(true) == 1
    script = built / "Changed.v"
    script.write_text(source(name).replace(true, false))
    assert coqc(script, *LOAD_PATH).returncode != 0
