"""What the commands share: formulas as arguments, common options, and printing a result."""

from __future__ import annotations

import json
import shutil
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TextIO

import click

from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.render.terminal import as_text, block_in_ascii, in_ascii

if TYPE_CHECKING:
    from aetcheck.commands.result import Result

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
kernel_option = click.option(
    "--kernel", is_flag=True, help="The formula is the kernel psi of (3.9), not phi."
)
xi_option = click.option(
    "--xi", required=True, metavar="XI", help="The left end of the domain of f, in [0, 1)."
)


def steps_option(default: str) -> Callable[[Any], Any]:
    rules = click.Choice(["paper", "tuned", "practical"])
    text = "The paper's step, a longer proved one, or long steps with no bound."
    return click.option("--steps", type=rules, default=default, show_default=True, help=text)


def time_limit_option(default: int = DEFAULT_SECONDS) -> Callable[[Any], Any]:
    text = "Give up the proof after this long."
    return click.option("--time-limit", default=str(default), metavar="SECONDS", show_default=True, help=text)


class FormulaCommand(click.Command):
    """A command for which -1/t is a formula and not an option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        def protected(previous: str, word: str) -> str:
            is_formula = word[:1] == "-" and word[1:2] not in ("", "-") and word != "-h"
            return f" {word}" if is_formula and previous not in takes_value else word

        options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        takes_value = {name for option in options for name in option.opts}
        return super().parse_args(ctx, list(map(protected, ["", *args], args)))


def _can_print(text: str, stream: TextIO) -> bool:
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def echo(text: str, err: bool = False) -> None:
    """Print a line, in ASCII if the stream cannot take more."""
    stream = sys.stderr if err else sys.stdout
    print(text if _can_print(text, stream) else in_ascii(text), file=stream, flush=True)


def show(result: Result, as_json: bool) -> int:
    """Print the result and return its exit code, which the command then returns."""
    if as_json:
        echo(json.dumps(result.to_json(), indent=1))
        return result.exit_code
    blocks, width = result._blocks(), min(shutil.get_terminal_size().columns, 100)
    text = as_text(blocks, width)
    # Spelling out the symbols changes the widths, so it has to come before the layout.
    echo(text if _can_print(text, sys.stdout) else as_text(map(block_in_ascii, blocks), width))
    return result.exit_code
