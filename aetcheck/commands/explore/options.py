from typing import Any

import click

from aetcheck.commands.options import FormulaCommand, json_option, kernel_option, show, time_limit_option
from aetcheck.core.errors import InputError


@click.command("explore", cls=FormulaCommand, short_help="Find the smallest xi, or the members of a family.")
@click.argument("phi")
@click.option(
    "--param", "params", multiple=True, metavar="a=LOW:HIGH", help="A parameter of PHI, and its range."
)
@click.option("--xi", metavar="XI", help="The xi of a family. Without --param, one more row of the table.")
@click.option("--plot", metavar="FILE", help="Draw the constants, as .png, .svg or .pdf.")
@time_limit_option()
@kernel_option
@json_option
def command(phi: str, params: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Find the smallest xi for which PHI is a member, and the xi with the best iteration bound. Compare PHI
    with the concave functions, and its kernel with the eligible and the self-regular ones.

    With --param, prove which values of the parameter give members.

    \b
    Examples:
      aetcheck explore "t*log(t)"
      aetcheck explore "t**a" --param a=0.1:3 --xi 0.5
    """
    from aetcheck.commands.explore.function import explore

    if len(params) > 1:
        raise InputError("a family has one parameter; write numbers for the others")
    return show(explore(phi, param=params[0] if params else None, **options), as_json)
