from typing import Any

import click

from aetcheck.commands.options import FormulaCommand, json_option, kernel_option, show


@click.command("audit", cls=FormulaCommand, short_help="Search for counterexamples to each statement.")
@click.argument("phi", required=False)
@click.option("--xi", metavar="XI", help="The left end of the domain of f, in [0, 1).")
@click.option("--L1", "L1", metavar="A", help="Use this L1, once it is proved.")
@click.option("--L2", "L2", metavar="B", help="Use this L2, once it is proved.")
@click.option("--unchecked", is_flag=True, help="Use --L1 and --L2 without proof.")
@click.option("--seed", default="0", metavar="N", show_default=True, help="The seed of the random cases.")
@click.option("--rank", metavar="R", help="The rank of the cones.  [default: 10]")
@click.option("--kappa", metavar="K", help="Try P*(K) directions.  [default: 0 and 1; 0 for a given step]")
@click.option("--tau", metavar="T", help="Also audit a step with this tau.  [default: the tuned one]")
@click.option("--theta", metavar="T", help="Also audit a step with this theta.  [default: the tuned one]")
@click.option(
    "--replay", metavar="FILE", help="Evaluate the witnesses in the output of `audit --json` again."
)
@kernel_option
@json_option
def command(phi: str | None, xi: str | None, as_json: bool, **options: Any) -> int:
    """Look for the worst case of each statement of the paper, as printed and as corrected, and of the tuned
    theorem. Without PHI, audit the paper's four functions.

    "Holds" means that no counterexample was found. The exit code is 1 only if a corrected form is refuted.

    \b
    Example:
      aetcheck audit t --xi 0.1 --L1 4.95 --L2 1 --unchecked
    """
    from aetcheck.commands.audit.function import audit
    from aetcheck.commands.run.execute import Interrupted

    try:
        return show(audit(phi, xi, progress=True, **options), as_json)
    except Interrupted as interruption:
        show(interruption.result, as_json)
        raise
