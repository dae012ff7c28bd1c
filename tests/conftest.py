import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from aetcheck.cli import main

os.environ["AETCHECK_TRACEBACK"] = "1"
QUIET = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=25, **QUIET)
settings.register_profile("long", max_examples=5000, **QUIET)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: `cli("certify", "t", "--xi", "0.1").code`."""

    def call(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as done:
            main([str(argument) for argument in arguments])
        return Outcome(done.value.code, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def data():
    """The folder of public problem files, which the project does not ship."""
    if not os.environ.get("AETCHECK_DATA"):
        pytest.skip("AETCHECK_DATA does not name the folder of public problem files")
    return Path(os.environ["AETCHECK_DATA"])


@pytest.fixture
def pdflatex(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")

    def typeset(text):
        (tmp_path / "export.tex").write_text(text)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "export.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stdout
        assert "Overfull" not in done.stdout

    return typeset
