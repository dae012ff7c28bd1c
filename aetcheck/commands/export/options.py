from typing import Literal

import click

from aetcheck.commands.options import echo, json_option, show


@click.command("export", short_help="Write a certificate as a Coq theorem or in LaTeX.")
@click.argument("cert")
@click.option("--to", required=True, type=click.Choice(["coq", "latex"], False), help="What to write.")
@click.option("--out", metavar="FILE", help="Write to this file and not to standard output.")
@json_option
def command(cert: str, to: Literal["coq", "latex"], out: str | None, as_json: bool) -> int:
    """Check the certificate CERT, and write its claims as a theorem that coqc checks, or as a
    proposition with its proof for a paper.

    \b
    Example:
      aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1 --out proof.json
      aetcheck export proof.json --to coq --out proof.v
    """
    from aetcheck.commands.export.function import export

    result = export(cert, to=to, out=out)
    if out is not None or as_json:
        return show(result, as_json)
    echo(result.text.rstrip("\n"))
    return result.exit_code
