"""What the commands share: formulas as arguments, common options, and printing a result."""

import json
import shutil
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import click

import aetcheck
from aetcheck.commands.result import Interrupted, Result
from aetcheck.core.errors import OutputError
from aetcheck.core.files import cause
from aetcheck.core.limits import DEFAULT_DIGITS, DEFAULT_SECONDS, SOLVE_DIGITS
from aetcheck.directions.forms import FORMS
from aetcheck.render.terminal import as_text, in_ascii, printable, with_text

Decorator = Callable[[Any], Any]


class _Option(click.Option):
    """Its help may be a function, so that a slow import waits until the help is shown."""

    def __init__(self, *names: Any, text: str | Callable[[], str], **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.text = text

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        self.help = self.text if isinstance(self.text, str) else in_ascii(self.text())
        return super().get_help_record(ctx)


def option(usage: str, text: str | Callable[[], str], default: object = None, **settings: Any) -> Decorator:
    """`usage` is as in "--out FILE". An option with no value is a flag."""
    flag, _, metavar = usage.partition(" ")
    settings |= {"metavar": metavar} if metavar else {"is_flag": True}
    settings |= {} if default is None else {"default": str(default), "show_default": True}
    return click.option(flag, flag[2:].replace("-", "_"), cls=_Option, text=text, **settings)


def _methods() -> str:
    from aetcheck.methods.catalogue import METHODS

    return " ".join(f"{method.name}: {method.summary}." for method in METHODS.values())


def _cones() -> str:
    from aetcheck.cones.cone import CONE_TYPES, DEFAULT_CONES

    return f"Generate a problem on these cones: {', '.join(CONE_TYPES)}.  [default: {DEFAULT_CONES}]"


def steps_option(default: str) -> Decorator:
    return option("--steps METHOD", _methods, default)


def time_limit_option(default: int = DEFAULT_SECONDS) -> Decorator:
    return option("--time-limit SECONDS", "Give up the proof after this long.", default)


def _together(*options: Decorator) -> Decorator:
    return lambda function: reduce(lambda decorated, add: add(decorated), reversed(options), function)


phi_argument, optional_phi = click.argument("phi"), click.argument("phi", required=False)
form_options = _together(
    option(
        f"--form [{'|'.join(FORMS)}]",
        "What the formula is: phi, the kernel psi, the direction p, or phi of the new type.",
    ),
    option("--kernel", "The same as --form kernel."),
    option("--set NAME=VALUE", "Give a parameter of the formula its value; repeat it.", multiple=True),
)
proximity_option = option("--proximity SIGMA", "Measure delta as the norm of SIGMA(v).  [default: p/2]")
tau_option = option("--tau T", "The radius of the neighbourhood, a formula in n and kappa.")
pair_options = _together(
    tau_option,
    option("--theta H", "The share by which mu falls, a formula in n and kappa."),
)
length_options = _together(
    option("--rho R", "The share of the way to the boundary that a damped step goes."),
    option("--line-search", "In a large update, minimise Psi along each direction."),
)
choice_options = _together(pair_options, length_options)
xi_option = option("--xi XI", "The left end of the domain of f, in [0, 1).", required=True)
cones_option = option("--cones LIST", _cones)
no_run_option = click.option("--no-run", "run", flag_value=False, default=True, help="Leave out the run.")
certificate_option = option("--out CERT", "Write the certificate, for `aetcheck verify`.")
goal_options = _together(
    option("--digits N", "The digits to get right.", SOLVE_DIGITS),
    option("--eps E", "Stop at this gap <x, s> instead, as `run` does, and claim nothing more."),
)
question_options = _together(
    option("--L1 A", "Also test this constant in (AETa)."),
    option("--L2 B", "Also test this constant in (AETb)."),
    option("--digits N", "Digits of the best constants.", DEFAULT_DIGITS),
    time_limit_option(),
)
constants_options = _together(
    option("--L1 A", "Use this L1, once it is proved."),
    option("--L2 B", "Use this L2, once it is proved."),
    option("--unchecked", "Use --L1 and --L2 without proof."),
)


def command(
    name: str,
    summary: str,
    text: str | None,
    *options: Decorator,
    call: Callable[..., Result] | None = None,
    **fixed: Any,
) -> click.Command:
    """The command that prints the result of `call`, by default `aetcheck.<name>`, and exits with its code."""

    def shown(json: bool, **given: Any) -> int:
        try:
            return _show((call or getattr(aetcheck, name))(**given, **fixed), json)
        except OutputError as error:
            if error.result and not json:
                _show(error.result, json)
            raise
        except Interrupted as interruption:
            _show(interruption.result, json)
            raise

    kind = FormulaCommand if phi_argument in options or optional_phi in options else None
    with_options = _together(*options, option("--json", "Print one JSON object."))(shown)
    return click.command(name, kind, short_help=summary, help=text)(with_options)


class FormulaCommand(click.Command):
    """A command for which -1/t is a formula and not an option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        def protected(previous: str, word: str) -> str:
            is_formula = word[:1] == "-" and word[1:2] not in ("", "-") and word != "-h"
            return f" {word}" if is_formula and previous not in takes_value else word

        options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        takes_value = {name for option in options for name in option.opts}
        return super().parse_args(ctx, list(map(protected, ["", *args], args)))


def echo(text: str) -> None:
    try:
        print(printable(text, sys.stdout), flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"cannot write to standard output: {cause(error)}") from None


def _show(result: Result, as_json: bool) -> int:
    """Print the result and return its exit code, which the command then returns."""
    if as_json:
        echo(json.dumps(result.to_json(), indent=1))
        return result.exit_code
    if (verbatim := result._verbatim()) is not None:
        echo(verbatim.rstrip("\n"))
        return result.exit_code
    blocks, width = result._blocks(), min(shutil.get_terminal_size().columns, 100)
    text = as_text(blocks, width)
    # Spelling out the symbols changes the widths, so it has to come before the layout.
    fits = printable(text, sys.stdout) == text
    echo(text if fits else as_text((with_text(block, in_ascii) for block in blocks), width))
    return result.exit_code
