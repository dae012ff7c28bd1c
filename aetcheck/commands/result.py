"""What all results have in common."""

from abc import ABC, abstractmethod
from typing import Any

from aetcheck.render.blocks import Block
from aetcheck.render.html import as_html
from aetcheck.render.terminal import as_text


class Result(ABC):
    """Each command's result is a frozen dataclass that derives from this."""

    @property
    @abstractmethod
    def exit_code(self) -> int:
        """0 if it holds or is solved, 1 if it is refuted, 3 if it is undecided or a limit was reached."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. Counts are integers; other numbers are strings that `Fraction` reads."""

    @abstractmethod
    def _blocks(self) -> list[Block]:
        """What a person sees, in a terminal and in Jupyter."""

    def __str__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
