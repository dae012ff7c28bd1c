"""Check the certificate CERT, and write its claims as a theorem that coqc checks, or as a
proposition with its proof for a paper.

\b
Example:
  aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1 --out proof.json
  aetcheck export proof.json --to coq --out proof.v
"""

import click

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "export",
    "Write a certificate as a Coq theorem or in LaTeX.",
    __doc__,
    click.argument("certificate", metavar="CERT"),
    option("--to [coq|latex]", "What to write.", required=True, type=click.Choice(["coq", "latex"], False)),
    option("--out FILE", "Write to this file and not to standard output."),
)
