"""What a release offered still works. The files in stored/ were written by commit 2a87147."""

import json
import pickle
import re
from fractions import Fraction
from pathlib import Path

import pytest

import aetcheck
from aetcheck.core.status import Status
from tests.surface import EXAMPLES, surface

STORED = Path(__file__).parent / "stored"


def test_every_released_name_argument_flag_attribute_and_key_is_there():
    # An argument that was required may get a default.
    found = {form for line in surface() for form in (line, re.sub(r"^(argument .*)=None\)", r"\1)", line))}
    assert not set((STORED / "surface-1.txt").read_text("utf-8").splitlines()) - found


def test_a_stored_audit_replays():
    stored = json.loads((STORED / "audit-1.json").read_text("utf-8"))["statements"]
    again = aetcheck.audit(replay=STORED / "audit-1.json").to_json()["statements"]
    assert [(s["name"], s["as_printed"], s["corrected"]) for s in stored] == [
        (s["name"], s["as_printed"], s["corrected"]) for s in again
    ]


def test_a_stored_answer_has_the_keys_and_the_optimum_of_a_new_one(tmp_path):
    aetcheck.solve(EXAMPLES / "workshop.mps", out=tmp_path / "answer.json")
    old, new = (
        json.loads(p.read_text("utf-8")) for p in (STORED / "answer-1.json", tmp_path / "answer.json")
    )
    assert old.keys() <= new.keys() and (old["format"], old["status"]) == (new["format"], new["status"])
    assert abs(Fraction(old["objective"]) / Fraction(new["objective"]) - 1) < 1e-29


def test_a_journal_of_the_release_resumes(tmp_path):
    (journal := tmp_path / "journal").write_bytes((STORED / "journal-1.jsonl").read_bytes())
    problems = [EXAMPLES / name for name in ("workshop.mps", "disc.cbf", "tridiagonal.json")]
    assert aetcheck.compare(problems, ["t@0.1"], journal=journal).resumed == 3


@pytest.mark.parametrize("status", [status for kind in Status.__subclasses__() for status in kind])
def test_a_status_is_its_string(status):
    text = status.value
    assert status == text and {text: 1}[status] and pickle.loads(pickle.dumps(status)) is status
    for show in (str, repr, json.dumps, "{:>20}".format, "%s".__mod__, lambda x: f"{x}"):
        assert show(status) == show(text)
