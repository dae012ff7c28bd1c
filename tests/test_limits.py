"""docs/limits.md tells the truth, and input far past a limit is refused within a small amount of memory."""

import gzip
import json
import os
import re
import subprocess
import sys
import tracemalloc
from fractions import Fraction
from pathlib import Path

import pytest

from aetcheck.core import limits
from aetcheck.directions.read import read_direction
from aetcheck.formula.tree import nodes
from aetcheck.problems.formats.source import read_problem

resource = pytest.importorskip("resource")

PAGE = (Path(__file__).parent.parent / "docs" / "limits.md").read_text(encoding="utf-8")
ROWS = re.findall(r"\| ([\de]+)( MiB)? \| `(\w+)` \|", PAGE)
CAP = 2**30


def test_the_page_has_the_values_in_the_code():
    assert len(ROWS) == PAGE.count("MAX_")
    for value, mebibytes, name in ROWS:
        assert getattr(limits, name) == Fraction(value) * (2**20 if mebibytes else 1), name


def bomb():
    return gzip.compress(b" " * 2**24) * 256  # 4 GiB once unpacked


FILES = {
    "bomb.json.gz": bomb,
    "deep.json": lambda: b"[" * 10**6,
    "wide.json": lambda: json.dumps({"cones": [{"type": "psd", "size": 10**9}], "M": [], "q": []}).encode(),
    "wide.dat-s": lambda: b"1\n1\n1000000000\n1\n",
    "wide.cbf": lambda: b"VER\n3\n\nOBJSENSE\nMIN\n\nVAR\n1000000000000 1\nF 1000000000000\n",
    "unused.cbf": lambda: b"VER\n3\nOBJSENSE\nMIN\nVAR\n1000000 1\nQ 1000000\n",
    "unused.dat-s": lambda: b"1\n1\n590\n1\n1 1 1 1 1\n",
    "wide.mtx": lambda: b"%%MatrixMarket matrix coordinate real general\n1000000000 1000000001 0\n",
}
FUNCTION = ["t", "--xi", "0.1"]


@pytest.mark.parametrize(
    "arguments",
    [
        ["certify", "9**9**9**9", "--xi", "0.1"],
        ["certify", "t + (1e1999)^1000", "--xi", "0.1"],
        ["certify", "(" * 10**4 + "t" + ")" * 10**4, "--xi", "0.1"],
        ["certify", "t", "--xi", "1e-999999999999"],
        ["certify", *FUNCTION, "--digits", "1e12"],
        ["run", *FUNCTION, "--dps", "1e12"],
        ["run", *FUNCTION, "--cones", "psd:100000"],
        ["run", *FUNCTION, "--cones", "nonnegative:1001"],
        ["run", *FUNCTION, "--problem", "csizmadia:1000000000"],
        ["audit", *FUNCTION, "--rank", "1e9"],
        ["verify", "bomb.json.gz"],
        ["verify", "deep.json"],
        *(["solve", name] for name in FILES),
    ],
    ids=lambda arguments: " ".join(arguments)[:60],
)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory(arguments, tmp_path):
    if arguments[-1] in FILES:
        (tmp_path / arguments[-1]).write_bytes(FILES[arguments[-1]]())
    done = subprocess.run(
        [sys.executable, "-m", "aetcheck", *arguments],
        cwd=tmp_path,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert re.search(r"limit|too large|beyond|at most|from -?\d+ to", done.stderr), done.stderr


def diagonal_mps(n):
    rows = "".join(f" L r{i}\n" for i in range(n))
    columns = "".join(f" x{i} cost -1 r{i} 2\n" for i in range(n))
    return f"NAME\nROWS\n N cost\n{rows}COLUMNS\n{columns}RHS\nENDATA\n"


def diagonal_sdpa(n):
    return f"{n}\n1\n-{n}\n{'1 ' * n}\n" + "".join(f"{i} 1 {i} {i} 1\n" for i in range(1, n + 1))


@pytest.mark.parametrize(("suffix", "text"), [(".mps", diagonal_mps), (".dat-s", diagonal_sdpa)])
def test_ten_times_a_sparse_file_takes_about_ten_times_the_memory(suffix, text, tmp_path):
    peaks = []
    for n in (10, 400, 4000):  # the first loads the reader
        (path := tmp_path / f"{n}{suffix}").write_text(text(n))
        tracemalloc.start()
        read_problem(path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 15 * peaks[1]


def test_the_tree_of_f_grows_in_proportion_to_the_nesting():
    small, large = (len(list(nodes(read_direction("log(1 + " * n + "t" + ")" * n).p))) for n in (3, 30))
    assert large < 15 * small
