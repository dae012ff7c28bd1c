"""The command line: argument handling only. Each command is `command` in `options.py` of its folder."""

import json
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import NoReturn

import click

from aetcheck import COMMANDS, __version__
from aetcheck.commands.options import echo
from aetcheck.core.errors import AetcheckError, InputError, OutputError, UndecidedError
from aetcheck.core.files import legible
from aetcheck.render.progress import tell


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
    # A stream that was closed becomes one on which every write fails.
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    try:
        with _signals_interrupt():
            code = _dispatch(arguments)
    except BrokenPipeError:
        code = 141
    except KeyboardInterrupt:
        tell("aetcheck: interrupted")
        code = 130
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python flushes again at exit, and would complain and change the code.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(code)


@contextmanager
def _signals_interrupt() -> Iterator[None]:
    """SIGTERM and SIGHUP act as Ctrl-C does, unless they are ignored, as under nohup."""
    with ExitStack() as stack:
        for number in (s for s in signal.Signals if s.name in ("SIGTERM", "SIGHUP")):
            if signal.getsignal(number) == signal.SIG_DFL:
                with suppress(ValueError):  # only the main thread may do this
                    signal.signal(number, signal.default_int_handler)
                    stack.callback(signal.signal, number, signal.SIG_DFL)
        yield


def _dispatch(arguments: list[str]) -> int:
    try:
        with aetcheck.make_context("aetcheck", list(arguments)) as context:
            return int(aetcheck.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except BrokenPipeError:
        raise
    except Exception as error:
        failure = _failure(error)
    tell(f"aetcheck: {failure}")
    if "--json" in arguments:
        with suppress(OutputError):
            echo(json.dumps({"error": legible(str(failure)), **failure.details}))
    return failure.exit_code


def _failure(error: Exception) -> AetcheckError:
    """Left to Python, an error would end with exit code 1, which here means "refuted"."""
    if isinstance(error, AetcheckError):
        return error
    if isinstance(error, click.ClickException):
        return InputError(error.format_message())
    if isinstance(error, OSError):
        return InputError(f"the system refused an operation: {error}")
    if isinstance(error, MemoryError):
        return UndecidedError("the memory ran out")
    if os.environ.get("AETCHECK_TRACEBACK"):
        raise error
    fault = f"{type(error).__name__}: {str(error)[:200]}"
    return UndecidedError(f"this is a fault of aetcheck ({fault}); AETCHECK_TRACEBACK=1 shows where")
