import csv
import json
import os
import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F
from pathlib import Path

import pytest

import aetcheck
from aetcheck.commands.compare import function as command
from aetcheck.commands.compare import inputs
from aetcheck.commands.compare.journal import Journal
from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.compare.rows import CompareRow, Contender, Outcome
from aetcheck.commands.compare.workers import run_all, workers_for
from aetcheck.core.errors import InputError

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = [EXAMPLES / "workshop.mps", EXAMPLES / "tridiagonal.json"]
PHI = ["t@0.1", "sqrt(t)@0"]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "aetcheck"


def summary(result):
    return [(r.problem, str(r.direction), r.outcome.status, r.outcome.iterations) for r in result.rows]


def sweep(files=FILES, phi=PHI, **options):
    return aetcheck.compare(files, phi, **{"digits": 12} | options)


def test_rows_agree_with_solve_and_each_function_is_certified_once(monkeypatch, cache):
    calls, original = [], inputs.admitted
    monkeypatch.setattr(inputs, "admitted", lambda *a, **k: calls.append(a) or original(*a, **k))
    result = sweep()
    assert (result.exit_code, len(result.rows), len(calls), list(cache.iterdir())) == (0, 4, 2, [])
    alone = aetcheck.solve(FILES[0], "sqrt(t)", 0, digits=12)
    assert summary(result)[1] == ("workshop.mps", "sqrt(t)@0", "optimal", alone.iterations)
    assert abs(result.rows[1].outcome.objective - 490) < F(1, 10**9)


def test_failures_are_rows(cli):
    outcome = cli("compare", "--phi", "t@0.1", FILES[0], "missing.mps", "--digits", 8, "--json")
    assert (outcome.code, [row["status"] for row in outcome.json["rows"]]) == (3, ["optimal", "error"])
    outcome = cli("compare", "--phi", "t@0.1", "--phi", "log(t - 1)@0.5", FILES[0], "--digits", 8)
    assert outcome.code == 1 and "refuted" in outcome.out and "optimal" in outcome.out
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert summary(sweep(FILES[0], "t@0.1", max_iterations=1))[0][2:] == ("undecided", 1)
    assert summary(sweep(FILES[0], "t@0.1", time_limit="1e-9"))[0][2] == "time_limit"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--phi", "t", "--steps", "paper"], "need --xi"),
        (["--phi", "t@2"], "[0, 1)"),
        (["--out", "table.docx"], ".tex"),
        (["--jobs", "0"], "--jobs"),
        (["--time-limit", "0"], "--time-limit"),
        (["--jobs", "2", "--scheduler", "unused"], "choose one"),
        (["--journal", FILES[1]], "not a journal"),
    ],
)
def test_bad_options(cli, arguments, cause):
    outcome = cli("compare", "--phi", "t@0.1", FILES[0], *arguments)
    assert outcome.code == 2 and cause in outcome.err


@pytest.mark.parametrize("accident", [KeyboardInterrupt, MemoryError])
def test_a_sweep_resumes_with_only_what_is_left(cli, monkeypatch, accident):
    calls, original = [], command.run_case

    def run_case(case):
        calls.append(case)
        if len(calls) == 4:
            raise accident
        return original(case)

    monkeypatch.setattr(command, "run_case", run_case)
    arguments = ("compare", "--phi", PHI[0], "--phi", PHI[1], *FILES, "--digits", 8, "--json")
    assert cli(*arguments).code == (130 if accident is KeyboardInterrupt else 3)
    outcome = cli(*arguments)
    assert (outcome.code, outcome.json["resumed"], len(calls)) == (0, 3, 5)


def test_a_journal_knows_cases_by_their_content(tmp_path):
    journal, file = tmp_path / "journal.jsonl", tmp_path / "a.mps"
    first = sweep(FILES[0], journal=journal)
    shutil.copy(FILES[0], file)
    again = sweep(file, journal=journal)
    assert again.resumed == 2 and [r.outcome for r in again.rows] == [r.outcome for r in first.rows]
    journal.write_text(journal.read_text()[:-20])
    assert [sweep(file, journal=journal).resumed for _ in range(2)] == [1, 2]
    assert sweep(file, journal=journal, digits=11).resumed == 0
    file.write_text(file.read_text().replace("12.5", "12.6"))
    assert sweep(file, journal=journal).resumed == 0


def test_a_stored_journal_of_format_1():
    journal = Journal(Path(__file__).parent / "stored" / "journal-1.jsonl")
    assert journal.outcomes == {"ab": Outcome("optimal", 12, F(1, 4), F(1, 3), F(1, 10**31))}


def test_processes_and_threads_give_the_same_table():
    with ThreadPoolExecutor(2) as threads:
        assert summary(sweep(jobs=2)) == summary(sweep(executor=threads)) == summary(sweep())


def test_a_dask_cluster_gives_the_same_table():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        remote = sweep(scheduler=cluster.scheduler_address)
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) == 4
    assert summary(remote) == summary(sweep())


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("aetcheck.commands.compare.workers._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            sweep(scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "127.0.0.1", "127.0.0.1:port"])
def test_a_malformed_address_never_reaches_a_client(monkeypatch, address):
    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", None)
    with pytest.raises(InputError, match="--scheduler"):
        sweep(scheduler=address)


class Fatal:
    """Ends the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_costs_only_its_own_task():
    values = dict(run_all(abs, {"a": Fatal(), "b": -1, "c": -2}, workers_for(2, None, None)))
    assert isinstance(values.pop("a"), Exception) and values == {"b": 1, "c": 2}


def test_the_profile():
    directions = tuple(Contender(*asked) for asked in inputs.read_directions(PHI, False, None, None))
    counts = {"a": (10, 15), "b": (8, 8), "c": (None, 30), "d": (None, None)}
    rows = tuple(
        CompareRow(name, direction, Outcome("optimal" if count else "undecided", count or 1, F(1)))
        for name, pair in counts.items()
        for direction, count in zip(directions, pair, strict=True)
    )
    result = CompareResult(directions, rows, 30, "practical")
    assert list(result.profile().values()) == [[(1, F(1, 2))], [(1, F(1, 2)), (F(3, 2), F(3, 4))]]
    assert ["".join(row) for row in result.profile_table().rows] == ["12222222", "22223333"]


def test_output_files_keep_text_as_text(tmp_path):
    names = ["=cmd()", r"[a_b] \input{x} & 100% $é#^~"]
    outputs = [tmp_path / f"table.{suffix}" for suffix in ("csv", "json", "tex", "svg")]
    result = sweep(dict(zip(names, FILES, strict=True)), out=outputs)
    rows = list(csv.DictReader(outputs[0].read_text(encoding="utf-8").splitlines()))
    assert [row["problem"] for row in rows[::2]] == ["'=cmd()", names[1]]
    assert int(rows[0]["iterations"]) == result.rows[0].outcome.iterations
    assert json.loads(outputs[1].read_text()) == {"format": 1, **result.to_json()}
    assert "<svg" in outputs[3].read_text(encoding="utf-8")
    assert r"\input" not in outputs[2].read_text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(tmp_path):
    sweep({r"[a_b] \x{ & 100% $é#^~": FILES[0]}, ["t^2 - t + √t@1/10"], out=tmp_path / "table.tex")
    document = (
        r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}\input{table}\end{document}"
    )
    (tmp_path / "main.tex").write_text(document)
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "main"], cwd=tmp_path, capture_output=True, input=b""
    )
    assert done.returncode == 0, done.stdout
