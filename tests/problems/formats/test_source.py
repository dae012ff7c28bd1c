"""What holds for every reader."""

import csv
import gzip
import io
import re
from contextlib import suppress

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.errors import InputError
from aetcheck.problems.formats.source import read_problem

NAMES = ["tridiagonal.json", "csizmadia.csv", "workshop.mps", "nearest.qps", "eigenvalue.dat-s", "disc.cbf"]
MARKET = "%%MatrixMarket matrix coordinate real general\n% M and q\n2 3 3\n1 1 2\n2 2 0.5\n1 3 -1\n"
WORDS = """0 1 -1 2 1e400 1e99999 999999999 1/0 nan inf -inf 0,5 ² ٣ \0 " ; , [ ] { } * $ # % null true
    RHS RANGES BOUNDS FR UP N E ENDATA QMATRIX CSECTION QUAD OBJNAME
    PSDVAR PSDCON HCOORD QR L= symmetric array"""
PIECES = st.sampled_from([*WORDS.split(), "", "\n", "\t"]) | st.text(max_size=3)


@pytest.fixture(scope="module", params=[*NAMES, "small.mtx"])
def sample(request, examples):
    return request.param, (examples / request.param).read_text() if request.param in NAMES else MARKET


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_line_ends_and_gzip_change_nothing(read, sample, encoding):
    name, text = sample
    content = text.replace("\n", " \r\n").encode(encoding)
    assert read(name, content) == read(name.upper() + ".gz", gzip.compress(content)) == read(name, text)


def test_the_content_tells_the_format_where_the_name_does_not(read, sample):
    assert read("problem.txt", sample[1]) == read(*sample)


def test_missing_empty_and_unknown_files(refusal, sample, tmp_path):
    refusal(sample[0], "")
    assert "format is not known" in refusal("a.lp", "Minimize\n x + y\nEnd\n")
    for path in (tmp_path / sample[0], tmp_path):
        with pytest.raises(InputError, match="cannot read the file"):
            read_problem(path)


@given(edits=st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 3), PIECES), min_size=1, max_size=4))
def test_a_damaged_text_is_read_or_refused(read, sample, edits):
    name, text = sample
    pieces = re.split(r"([\s,]+)", text)
    for place, length, piece in edits:
        start = place % (len(pieces) + 1)
        pieces[start : start + length] = [piece]
    with suppress(InputError):
        assert read(name, "".join(pieces))


@pytest.mark.parametrize("name", ["a.npz", "a.mat"])
@given(edits=st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_damaged_archive_is_read_or_refused(read, name, edits):
    file, fields = io.BytesIO(), {"M": np.eye(2), "q": np.ones(2), "kappa": 1, "cones": "nonnegative:2"}
    if name == "a.npz":
        np.savez(file, **fields)
    else:
        scipy.io.savemat(file, fields | {"M": scipy.sparse.csc_matrix(fields["M"])})
    content = bytearray(file.getvalue())
    for place, byte in edits:
        content[place % len(content)] = byte
    with suppress(InputError):
        assert read(name, bytes(content))


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.complex_numbers() | PIECES,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["type", "size"]), inner),
)


@given(
    st.dictionaries(st.sampled_from(["cones", "M", "q", "x0", "s0", "kappa", "format"]), VALUES, max_size=2)
)
def test_any_python_values_are_read_or_refused(change):
    with suppress(InputError):
        assert read_problem({"cones": "psd:2", "M": np.eye(3), "q": [1, 0, 1]} | change)


def test_the_public_files(data):
    with open(data / "expected.tsv") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["status"] == "refused":
                with pytest.raises(InputError, match=r"line \d+: integer"):
                    read_problem(data / row["file"])
            else:
                assert read_problem(data / row["file"])


@pytest.mark.parametrize("name", ["a.mps", "a.dat-s", "a.cbf", "a.csv", "a.mtx"])
def test_an_endless_line_is_refused(refusal, name):
    assert "line 2: the line is longer than the limit" in refusal(name, "\n" + "1 " * 2_000_001)
