import shlex
from typing import Any

import click

from aetcheck.commands.options import (
    FormulaCommand,
    echo,
    json_option,
    kernel_option,
    show,
    time_limit_option,
)
from aetcheck.core.errors import InputError


@click.command("certify", cls=FormulaCommand, short_help="Prove or refute that phi is in the class.")
@click.argument("phi")
@click.option("--xi", metavar="XI", help="The left end of the domain of f, in [0, 1).  [required]")
@click.option("--L1", "L1", metavar="A", help="Also test this constant in (AETa).")
@click.option("--L2", "L2", metavar="B", help="Also test this constant in (AETb).")
@click.option("--digits", default="12", metavar="N", show_default=True, help="Digits of the best constants.")
@click.option("--out", metavar="CERT", help="Write the certificate, for `aetcheck verify`.")
@time_limit_option()
@click.option("--no-run", is_flag=True, help="Leave out the short run of the algorithm.")
@kernel_option
@json_option
def command(phi: str, xi: str | None, no_run: bool, as_json: bool, **options: Any) -> int:
    """Prove the best constants L1 and L2 of PHI on (XI, inf), or refute that there are any. Then confirm
    the paper's lemmas along a short run of its algorithm.

    \b
    Example:
      aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1 --out proof.json
    """
    from aetcheck.commands.certify.function import certify

    if xi is None:
        explore = f"aetcheck explore {shlex.quote(phi.strip()[:200])}{' --kernel' * options['kernel']}"
        raise InputError(f"--xi is missing. This finds the values that work: {explore}")
    result = certify(phi, xi, run=not no_run, **options)
    if options["out"] and result.undecided:
        echo(f"aetcheck: {options['out']} is not written, because nothing is proved", err=True)
    return show(result, as_json)
