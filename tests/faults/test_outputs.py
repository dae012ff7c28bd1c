"""Nothing is lost, and no state of the system gives a traceback."""

import gzip
import json
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import aetcheck

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc and /dev/full")
PROGRAM = [sys.executable, "-m", "aetcheck"]
RUN = ["run", "t", "--xi", "0.1"]
COMPARE = ["compare", "b-first.csv", "--phi", "t@0.1"]


def call(*arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.run([*PROGRAM, *arguments], text=True, **pipes | settings)


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return found


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr("subprocess.Popen", None)
    monkeypatch.setattr("aetcheck.theorems.membership.decide._proved", None)


@pytest.mark.parametrize(
    "command",
    [
        ["solve", "far-bound.mps", "--out", "./far-bound.mps"],
        ["solve", "b-first.csv", "--out", "soft.csv"],
        ["solve", "soft.csv", "--out", "hard.csv"],
        ["solve", "M.csv", "--out", "q.csv"],
        [*RUN, "--problem", "b-first.csv", "--trace", "b-first.csv"],
        [*COMPARE, "--out", "b-first.csv"],
        [*COMPARE, "q.csv", "--out", "q.csv"],
        [*COMPARE, "--journal", "hard.csv"],
        [*COMPARE, "--journal", "j.json", "--out", "j.json"],
        [*COMPARE, "--out", "t.csv", "--out", "dangling.csv"],
        ["export", "far-solution.json", "--to", "coq", "--out", "far-solution.json"],
    ],
)
def test_no_output_replaces_an_input_or_another_output(files, cli, no_work, command):
    (
        os.symlink("b-first.csv", "soft.csv"),
        os.link("b-first.csv", "hard.csv"),
        os.symlink("t.csv", "dangling.csv"),
    )
    Path("M.csv").write_text("2,1\n1,2\n"), Path("q.csv").write_text("-1\n-1\n")
    before = {path: path.exists() and path.read_bytes() for path in files.iterdir()}
    done = cli(*command)
    assert done.code == 2 and "would overwrite" in done.err
    assert before == {path: path.exists() and path.read_bytes() for path in files.iterdir()}


@pytest.mark.parametrize(
    "out", ["missing/a", "/proc/a", "a" * 300, "loop", "new/", ".", "", "a\0", "b-first.csv/a", "/dev/fd/987"]
)
@pytest.mark.parametrize(
    "command", [["certify", "t", "--xi", "0.1", "--out"], [*RUN, "--trace"], ["solve", "dense.dat", "--out"]]
)
def test_a_bad_output_is_refused_first(files, cli, no_work, command, out):
    os.symlink("loop", "loop")
    done = cli(*command, out)
    assert (
        (done.code, done.err.count("\n")) == (2, 1)
        and "cannot write" in done.err
        and not os.path.exists("new")
    )


def test_standard_output_is_appended_to_and_never_replaced(files):
    (log := Path("log")).write_text("earlier\n")
    with log.open("a") as file:
        assert call("solve", "b-first.csv", "--out", "/dev/stdout", stdout=file).returncode == 0
        assert "standard output" in call("solve", "b-first.csv", "--out", "log", stdout=file).stderr
    assert log.read_text().startswith('earlier\n{\n "format"') and "Status: solved" in log.read_text()


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        (["solve", "b-first.csv", "--out", "full.png"], "Status: solved"),
        (["certify", "t", "--xi", "0.1", "--out", "full.png"], "Member (proved)"),
        (["report", "t", "--xi", "0.1", "--no-run", "--out", "full.png"], "Member (proved)"),
        (["tune", "t", "--xi", "0.1", "--rank", "2", "--out", "full.png"], "θ"),
        (["explore", "t", "--time-limit", "1", "--plot", "full.png"], "φ = t"),
        ([*COMPARE, "--out", "full.png", "--out", "t.csv"], "solved"),
    ],
)
def test_the_answer_survives_a_failed_write(files, cli, command, answer):
    os.symlink("/dev/full", "full.png")
    done = cli(*command)
    assert done.code == 2 and answer in done.out and "No space left" in done.err
    assert os.path.exists("t.csv") == ("t.csv" in command)
    found = cli(*command, "--json").json
    assert "No space left" in found["error"] and len(found) > 3


def test_a_full_disk_leaves_the_whole_lines_of_a_trace(files):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    done = call(*RUN, "--max-iterations", "40", "--trace", "t", preexec_fn=limit)
    assert done.returncode == 2 and "iteration limit" in done.stdout and "cannot write" in done.stderr
    assert 2 < len(aetcheck.read_trace("t")) < 40


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_the_trace(files, number):
    with subprocess.Popen(
        [*PROGRAM, *RUN, "--eps", "1e-40", "--trace", "t", "--json"], stdout=subprocess.PIPE
    ) as process:
        wait_for(Path("t").exists)
        process.send_signal(number)
        output = process.communicate()[0]
    assert aetcheck.read_trace("t")
    assert number == signal.SIGKILL or (process.returncode, json.loads(output)["status"]) == (
        130,
        "interrupted",
    )


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_prover_ends_with_its_parent(number):
    def state(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
        except OSError:
            return ["Z", "0"]

    slow = [
        "certify",
        "t + sin(t^2)/t^9/1000 + sin(1000*t)/10^12",
        "--xi",
        "0.9",
        "--digits",
        "200",
        "--time-limit",
        "600",
    ]
    with subprocess.Popen([*PROGRAM, *slow]) as process:
        [child] = wait_for(
            lambda: [
                pid for pid in os.listdir("/proc") if pid.isdigit() and state(pid)[1] == str(process.pid)
            ]
        )
        wait_for(lambda: int(state(child)[11]) > 60)  # it is at work
        process.send_signal(number)
    wait_for(lambda: state(child)[0] == "Z", 5)


@pytest.mark.parametrize("mode", [0o600, 0o666])
def test_the_mode_of_a_file_is_kept(files, mode):
    Path("a.json").touch(), os.chmod("a.json", mode)
    aetcheck.solve("b-first.csv", out="a.json")
    assert os.stat("a.json").st_mode & 0o777 == mode and os.path.getsize("a.json")


@pytest.mark.parametrize(
    "command", [["kappa", "b-first.csv"], ["kappa", "b-first.csv", "--json"], ["--help"]]
)
def test_a_broken_standard_output_gives_one_message(files, command):
    with open("/dev/full", "w") as full:
        results = call(*command, stdout=full), call(*command, preexec_fn=lambda: os.close(1))
    assert [(done.returncode, done.stderr.count("\n")) for done in results] == [(2, 1)] * 2


def test_a_broken_standard_error_changes_nothing(files):
    with open("/dev/full", "w") as full:
        for settings in {"stderr": full}, {"preexec_fn": lambda: os.close(2)}:
            assert call(*RUN, "--eps", "9", **settings).returncode == 0
            assert call("kappa", "missing", **settings).returncode == 2


def test_a_fault_of_the_program_is_no_refutation(cli, monkeypatch):
    monkeypatch.delenv("AETCHECK_TRACEBACK")
    monkeypatch.setattr("aetcheck.commands.kappa.function.read_problem", None)
    done = cli("kappa", "a.csv")
    assert (done.code, done.err.count("\n")) == (3, 1) and "a fault of aetcheck" in done.err


def test_a_name_in_latin_1(files, cli):
    os.rename("b-first.csv", name := os.fsdecode(b"caf\xe9.csv"))
    outputs = [word for suffix in ("csv", "tex", "json") for word in ("--out", f"t.{suffix}")]
    done = cli("compare", name, name + "x", "--phi", "t@0.1", *outputs)
    assert "café.csv" in done.out and "café.csv,t,0.1,solved" in Path("t.csv").read_text()


def test_escape_codes_are_shown_as_text(files, cli):
    Path(name := "\x1b[2J.mps").write_text(
        Path("only-in-bounds.mps").read_text().replace(" a ", " \x1b[31m\x9ba ")
    )
    for command in ["solve", name], ["solve", name + "x"], ["compare", name, "--phi", "t@0.1"]:
        done = cli(*command)
        assert "\\x1b[" in done.out + done.err and not {"\x1b", "\x9b"} & set(done.out + done.err)


@pytest.mark.parametrize(
    ("name", "opening", "unit"),
    [
        *(("a.json", '{"M": [', unit) for unit in ("[],", "{},", "0,", "1.5,", '"",', "[", '"a":')),
        ("a.json", '{"cones": "', "a,"),
        ("a.csv", "", "10," * 3000 + "\n"),
        ("a.mps", "ROWS\n N c\nCOLUMNS\n x c 1\nCSECTION k 0 QUAD\n", " x\n"),
    ],
    ids=lambda text: text[:8],
)
def test_a_small_file_is_refused_in_little_memory(files, name, opening, unit):
    Path(name + ".gz").write_bytes(gzip.compress((opening + unit * (60 * 2**20 // len(unit))).encode(), 1))
    # The peak of a child starts at its parent's size, so a small process stands between.
    measure = "import os, sys; w = os.wait4(os.spawnv(1, sys.argv[1], sys.argv[1:]), 0); print(w[1], w[2][2])"
    status, kilobytes = map(
        int, subprocess.check_output([sys.executable, "-c", measure, *PROGRAM, "kappa", name + ".gz"]).split()
    )
    assert os.waitstatus_to_exitcode(status) == 2 and kilobytes < 300_000
