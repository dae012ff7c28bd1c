"""What all results have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from aetcheck.core.errors import OutputError
from aetcheck.render.blocks import Block
from aetcheck.render.html import as_html
from aetcheck.render.terminal import as_text


class Result(ABC):
    """Each command's result is a frozen dataclass that derives from this."""

    @property
    def exit_code(self) -> int:
        """0 if it holds or is solved, 1 if it is refuted, 3 if it is undecided or a limit was reached."""
        return 0

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. Counts are integers; other numbers are strings that `Fraction` reads."""

    @abstractmethod
    def _blocks(self) -> list[Block]:
        """What a person sees, in a terminal and in Jupyter."""

    def _verbatim(self) -> str | None:
        """What the command prints in place of the blocks."""
        return None

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run or an audit. `result` holds what was finished."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


@contextmanager
def keeping(result: Result) -> Iterator[None]:
    """Around the writing of outputs, so that a failure there does not lose the result."""
    try:
        yield
    except OutputError as error:
        error.result = result
        error.details |= result.to_json()
        raise
