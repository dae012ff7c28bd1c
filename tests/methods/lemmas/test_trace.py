import json
from fractions import Fraction
from pathlib import Path

import pytest

from aetcheck.commands.run.function import run
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.methods.lemmas.trace import read_trace

STORED = Path(__file__).parent / "stored" / "trace-1.jsonl"
FIRST = json.loads(STORED.read_text().splitlines()[0])


def test_a_stored_trace_of_format_1_is_still_read():
    first, second, _ = read_trace(STORED)
    assert (first.iteration, first.mu, first.delta, first.alpha, first.gap) == (1, 1, 0, 1, 3)
    assert float(second.mu) == pytest.approx(1 - 1 / (48 * 3**0.5), rel=1e-14)
    assert second.ratios["5.5"] is None and 0 < second.ratios["5.7"] < 1 and second.violated == ()


def test_the_trace_agrees_with_the_result(tmp_path):
    path = tmp_path / "trace.jsonl"
    result = run("t", "0.5", cones="psd:2", max_iterations=5, trace=path, L1="0.01", L2=1, unchecked=True)
    lines = read_trace(path)
    assert [line.iteration for line in lines] == [1, 2, 3, 4, 5]
    assert abs(lines[-1].gap - read_number(result.gap, "gap")) < Fraction(1, 10**48)
    assert sum(len(line.violated) for line in lines) == result.violations > 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"format": 1, "itera', "line 2: not valid JSON"),
        ("[" * 100_000, "line 2: not valid JSON"),
        ("[1]", "line 2: not a line of a trace"),
        (json.dumps({**FIRST, "format": 2}), "format 1 only"),
        ('{"format": 1}', '"iteration" is missing'),
        (json.dumps({**FIRST, "mu": "much"}), "line 2: mu"),
        (json.dumps({**FIRST, "ratios": 3}), '"ratios" must be an object'),
    ],
    ids=range(7),
)
def test_a_bad_line_is_named(tmp_path, line, message):
    path = tmp_path / "trace.jsonl"
    path.write_text(f"{json.dumps(FIRST)}\n{line}\n")
    with pytest.raises(InputError, match=message):
        read_trace(path)


def test_an_empty_file_is_no_trace(tmp_path):
    (path := tmp_path / "trace.jsonl").write_text("\n")
    with pytest.raises(InputError, match="is empty"):
        read_trace(path)
