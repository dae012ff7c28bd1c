from typing import Any

import click

from aetcheck.commands.options import (
    FormulaCommand,
    json_option,
    kernel_option,
    show,
    steps_option,
    time_limit_option,
    xi_option,
)


@click.command(
    "report", cls=FormulaCommand, short_help="Write the verdict, plots and a run as one HTML file."
)
@click.argument("phi")
@xi_option
@click.option("--out", required=True, metavar="FILE.html", help="The file to write.")
@click.option("--L1", "L1", metavar="A", help="Also test this constant in (AETa).")
@click.option("--L2", "L2", metavar="B", help="Also test this constant in (AETb).")
@click.option("--digits", default="12", metavar="N", show_default=True, help="Digits of the best constants.")
@time_limit_option()
@click.option("--no-run", is_flag=True, help="Leave out the run of the algorithm.")
@click.option(
    "--cones", metavar="LIST", help="The cones of the run.  [default: nonnegative:3,lorentz:4,psd:3]"
)
@click.option("--seed", default="0", metavar="N", show_default=True, help="The seed of the run's problem.")
@click.option("--kappa", metavar="K", help="The run's problem is P*(K).  [default: 0]")
@steps_option("paper")
@click.option(
    "--max-iterations", default="200", metavar="N", show_default=True, help="The length of the run."
)
@kernel_option
@json_option
def command(phi: str, xi: str, no_run: bool, as_json: bool, **options: Any) -> int:
    """Certify PHI and write one HTML file that works offline: the verdict, formulas, constants, plots and the
    lemmas along a run. A non-member's report shows where it fails. The exit code is that of certify.

    \b
    Example:
      aetcheck report "t**2 - t + sqrt(t)" --xi 0.1 --out report.html
    """
    from aetcheck.commands.report.function import report

    return show(report(phi, xi, run=not no_run, **options), as_json)
