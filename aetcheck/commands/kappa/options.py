import click

from aetcheck.commands.options import json_option, show


@click.command("kappa", short_help="Enclose the handicap of a problem.")
@click.argument("file")
@json_option
def command(file: str, as_json: bool) -> int:
    """Enclose the handicap of the problem in FILE: the least kappa for which it is P*(kappa).

    Monotonicity is decided on any cones, and the handicap on small orthants. Elsewhere there is a lower
    bound with an exact witness, and an upper bound only where one is proved. FILE needs no q.

    \b
    Example:
      aetcheck kappa examples/csizmadia.csv
    """
    from aetcheck.commands.kappa.function import kappa

    return show(kappa(file), as_json)
