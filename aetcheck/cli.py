"""The command line: argument handling only. Each command is `command` in `options.py` of its folder."""

import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from aetcheck import COMMANDS, __version__
from aetcheck.commands.options import echo
from aetcheck.core.errors import AetcheckError, InputError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"aetcheck.commands.{cmd_name}.options").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="aetcheck")
def aetcheck() -> None:
    """Prove or refute that a function belongs to the class of Darvay and Rigo (2022), and run their
    interior-point algorithm with it.

    \b
    Example:
      aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1

    Exit codes: 0 holds or solved, 1 refuted, 2 bad input, 3 undecided or a limit was reached.
    """


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        code = _dispatch(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes again at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 141
    sys.exit(code)


def _dispatch(arguments: list[str]) -> int:
    try:
        with aetcheck.make_context("aetcheck", list(arguments)) as context:
            return int(aetcheck.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except KeyboardInterrupt:
        echo("aetcheck: interrupted", err=True)
        return 130
    except click.ClickException as error:
        failure: AetcheckError = InputError(error.format_message())
    except AetcheckError as error:
        failure = error
    echo(f"aetcheck: {failure}", err=True)
    if "--json" in arguments:
        echo(json.dumps({"error": str(failure), **failure.details}))
    return failure.exit_code
