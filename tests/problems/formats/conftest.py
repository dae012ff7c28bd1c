from pathlib import Path

import pytest

from aetcheck.core.errors import InputError
from aetcheck.problems.formats.source import read_problem


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[3] / "examples"


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read a text, or bytes, as a file of the given name."""
    folder = tmp_path_factory.mktemp("formats")

    def call(name, content, **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_problem(folder / name, **options)

    return call


@pytest.fixture(scope="session")
def refusal(read):
    """The message with which such a file is refused."""

    def call(name, content):
        with pytest.raises(InputError) as caught:
            read(name, content)
        assert name in str(caught.value)
        return str(caught.value)

    return call
