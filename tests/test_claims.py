import pytest

from aetcheck.core.files import read_json
from aetcheck.theorems.kinds import objections
from proofs.claims.generate import HERE, KINDS, ROWS, name, page

STORED = {HERE / name(k, kind): row for k, row in enumerate(ROWS, 1) for kind in KINDS}


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_each_certificate_is_valid_and_is_about_its_row(path):
    data, row = read_json(path), STORED[path]
    assert list(objections(data, path.name)) == [None]
    assert (data["verdict"], data["phi"], data["method"]) == ("proved", row["formula"], row["method"])


def test_the_table_is_that_of_the_certificates_and_lists_them_all():
    assert (HERE / "README.md").read_text(encoding="utf-8") == page()
    assert set(HERE.glob("*.json")) == set(STORED)
