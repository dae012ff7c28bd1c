from typing import Any

import click

from aetcheck.commands.options import (
    FormulaCommand,
    json_option,
    kernel_option,
    show,
    time_limit_option,
    xi_option,
)


@click.command("tune", cls=FormulaCommand, short_help="Prove a longer step than the paper's.")
@click.argument("phi")
@xi_option
@click.option("--rank", required=True, metavar="R", help="The rank of the cone.")
@click.option("--kappa", default="0", metavar="K", show_default=True, help="The problems are P*(K).")
@click.option("--out", metavar="CERT", help="Write the certificate, for `aetcheck verify`.")
@time_limit_option()
@kernel_option
@json_option
def command(phi: str, xi: str, as_json: bool, **options: Any) -> int:
    """Find and prove the tau and the largest theta for which full steps with PHI keep delta <= tau.

    The theorem behind it is aetcheck's own, and is not in the paper.

    \b
    Example:
      aetcheck tune "t**2 - t + sqrt(t)" --xi 0.1 --rank 10
    """
    from aetcheck.commands.tune.function import tune

    return show(tune(phi, xi, **options), as_json)
