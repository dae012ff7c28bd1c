"""What holds for every command, seen from outside the process."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import aetcheck
from aetcheck.cli import COMMANDS

ROOT = Path(__file__).parent.parent
AETCHECK = [sys.executable, "-m", "aetcheck"]
ASCII = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "NO_COLOR": "1"}
TRIDIAGONAL = [
    "run",
    "t**2 - t + sqrt(t)",
    "--xi",
    "0.1",
    "--problem",
    ROOT / "examples" / "tridiagonal.json",
]


def modules_after(code):
    script = f"import sys\ntry:\n    {code}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    return set(
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True
        ).stderr.split()
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_fits_80_columns(cli, command):
    done = cli(command, "--help")
    assert done.code == 0 and f"aetcheck {command} " in done.out.partition("Example")[2]
    assert done.out.isascii() and max(map(len, done.out.splitlines())) <= 80
    assert command in aetcheck.__all__


def test_help_loads_nothing_slow():
    loaded = modules_after("from aetcheck.cli import main; main(['--help'])")
    assert {f"aetcheck.commands.{command}.options" for command in COMMANDS} <= loaded
    assert not loaded & {"sympy", "flint", "mpmath", "numpy", "matplotlib"}


def test_the_checker_loads_no_search_and_no_computer_algebra():
    paths = [str(path) for path in (ROOT / "tests" / "theorems" / "stored").glob("*.json")]
    loaded = modules_after(
        "from aetcheck.theorems.kinds import objections; from aetcheck.core.files import read_json; "
        f"assert all(list(objections(read_json(path), path)) == [None] for path in {paths})"
    )
    assert {"aetcheck.theorems.membership.checker", "aetcheck.theorems.tuned.checker"} <= loaded
    assert not {name for name in loaded if ".search" in name or name in ("sympy", "mpmath", "numpy")}


def test_the_manual_lists_the_files_that_are_trusted():
    rows = re.findall(r"^\| `([\w/]+/)` \| `([\w ]+)` \|", (ROOT / "docs/method.md").read_text("utf-8"), re.M)
    listed = {f"aetcheck/{folder}{name}.py" for folder, names in rows for name in names.split()}
    checkers = [f"{path.parent.name}.checker" for path in ROOT.glob("aetcheck/theorems/*/checker.py")]
    checkers += ["kinds", "membership.family"]
    loaded = modules_after("import " + ", ".join(f"aetcheck.theorems.{name}" for name in checkers))
    files = {path for name in loaded if (ROOT / (path := name.replace(".", "/") + ".py")).exists()}
    wording = {"render/blocks", "theorems/membership/answer", "theorems/membership/claims"}
    assert files - {f"aetcheck/{name}.py" for name in wording} == listed


def test_the_verify_command_loads_no_search_either():
    path = str(ROOT / "tests" / "theorems" / "stored" / "class-1-flagship.json")
    loaded = modules_after(f"from aetcheck.cli import main; main(['verify', {path!r}])")
    assert "aetcheck.commands.verify.result" in loaded and not any(".search" in name for name in loaded)


def test_the_version_is_the_same_everywhere(cli):
    assert cli("--version").out == f"aetcheck, version {aetcheck.__version__}\n"
    assert f"\nversion: {aetcheck.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_an_ascii_locale_gets_ascii_within_80_columns():
    done = subprocess.run(
        [*AETCHECK, "certify", "t² − t + √t".encode(), "--xi", "0.1"], capture_output=True, env=ASCII
    )
    text = done.stdout.decode("ascii")
    assert (done.returncode, done.stderr) == (0, b"") and "xi = 0.1" in text and "?" not in text
    assert max(map(len, text.splitlines())) <= 80 and "\x1b" not in text


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*AETCHECK, "certify", "t", "--xi", "0.1", "--no-run"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_gives_no_traceback():
    with subprocess.Popen(
        [*AETCHECK, *TRIDIAGONAL, "--eps", "1e-40", "--dps", "100"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert "predicted" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        out, err = child.communicate()
    assert child.returncode in (3, 130) and "interrupted" in out + err and "Traceback" not in err
