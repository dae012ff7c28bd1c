import gzip
from unittest.mock import Mock

import pytest

from aetcheck.core.errors import InputError
from aetcheck.core.files import read_json, read_text
from aetcheck.core.outputs import write_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_and_line_ends_do_not_matter(tmp_path, encoding, pack):
    (tmp_path / "a").write_bytes(pack("Rigó\r\n1\r2\n".encode(encoding)))
    assert read_text(tmp_path / "a") == "Rigó\n1\n2\n"


def test_the_limit_is_on_the_unpacked_size(tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(b" " * 2**21))
    with pytest.raises(InputError, match="larger than the limit of 1 MiB"):
        read_text(tmp_path / "a", 2**20)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": 1,\n "a": 2}', "appears twice"),
        ('{"a":\n }', "line 2, column 2"),
        ("[" * 10**5, "nested deeper"),
    ],
    ids=["repeated key", "syntax", "nesting"],
)
def test_bad_json_names_its_cause(tmp_path, text, cause):
    (tmp_path / "a").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_json(tmp_path / "a")


def test_json_numbers_are_not_rounded(tmp_path):
    (tmp_path / "a").write_text('[0.10000000000000000001, 3, "[[["]')
    assert read_json(tmp_path / "a") == ["0.10000000000000000001", 3, "[[["]


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    write_text(tmp_path / "a", "old")
    monkeypatch.setattr("os.fsync", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        write_text(tmp_path / "a", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]
