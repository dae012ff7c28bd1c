from typing import Any

import click

from aetcheck.commands.options import json_option, kernel_option, show, steps_option


@click.command("solve", short_help="Solve an LP, QP, conic program or LCP to many digits.")
@click.argument("file")
@click.option("--phi", metavar="PHI", help="The function whose direction is followed.  [default: t]")
@click.option("--xi", metavar="XI", help="The left end of the domain of f; --phi needs it.  [default: 0.1]")
@click.option("--digits", default="30", metavar="N", show_default=True, help="The digits to get right.")
@steps_option("practical")
@click.option(
    "--max-iterations",
    metavar="N",
    help="Stop after N iterations, with exit code 3.  [default: 500 + 20*digits for practical steps]",
)
@click.option("--out", metavar="FILE", help="Write the result to FILE, as JSON.")
@kernel_option
@json_option
def command(file: str, as_json: bool, **options: Any) -> int:
    """Solve the problem in FILE, which needs no start, and check the answer on the file's own numbers.

    FILE is MPS, QPS, sparse SDPA, CBF or a problem JSON, or holds M and q as .npz, .mat, Matrix Market or
    CSV.

    \b
    Example:
      aetcheck solve afiro.mps.gz --phi "t**2 - t + sqrt(t)" --xi 0.1
    """
    from aetcheck.commands.solve.function import solve

    return show(solve(file, progress=True, **options), as_json)
