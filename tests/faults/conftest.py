from pathlib import Path
from shutil import copytree

import pytest


@pytest.fixture
def files(tmp_path, monkeypatch):
    """A copy of the folder files/, as the current one."""
    copytree(Path(__file__).parent / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
