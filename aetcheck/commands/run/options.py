from typing import Any

import click

from aetcheck.commands.options import (
    FormulaCommand,
    json_option,
    kernel_option,
    show,
    steps_option,
    xi_option,
)


@click.command("run", cls=FormulaCommand, short_help="Run Algorithm 4.1 and check the lemmas at each step.")
@click.argument("phi")
@xi_option
@click.option("--problem", metavar="FILE", help="A problem file, or csizmadia:N.")
@click.option(
    "--cones",
    metavar="LIST",
    help="Generate a problem on these cones: nonnegative, lorentz, psd, hermitian, quaternion, albert.  "
    "[default: nonnegative:3,lorentz:4,psd:3]",
)
@click.option("--seed", default="0", metavar="N", show_default=True, help="The seed of a generated problem.")
@click.option("--kappa", metavar="K", help="The problem is P*(K).  [default: the file's, or a proved one]")
@click.option("--eps", default="1e-8", metavar="EPS", show_default=True, help="Stop at this gap <x, s>.")
@click.option("--dps", default="50", metavar="N", show_default=True, help="Decimal digits of precision.")
@steps_option("paper")
@click.option("--max-iterations", metavar="N", help="Stop after N iterations, with exit code 3.")
@click.option("--trace", metavar="FILE", help="Write one line of JSON for each iteration.")
@click.option(
    "--backend",
    type=click.Choice(["flint", "mpmath"]),
    default="flint",
    show_default=True,
    help="The fast arithmetic, or the reference.",
)
@click.option("--L1", "L1", metavar="A", help="Use this L1, once it is proved.")
@click.option("--L2", "L2", metavar="B", help="Use this L2, once it is proved.")
@click.option("--unchecked", is_flag=True, help="Use --L1 and --L2 without proof.")
@kernel_option
@json_option
def command(phi: str, xi: str, as_json: bool, **options: Any) -> int:
    """Certify PHI, run the interior-point algorithm with it, and check the lemmas of Section 5 at every step.

    \b
    Example:
      aetcheck run "sqrt(t)" --xi 0 --cones lorentz:4,psd:3 --eps 1e-3
    """
    from aetcheck.commands.run.execute import Interrupted
    from aetcheck.commands.run.function import run

    try:
        return show(run(phi, xi, progress=True, **options), as_json)
    except Interrupted as interruption:
        show(interruption.result, as_json)
        raise
