"""Check every claim in the certificate CERT, starting from the formula stored in it.

With --problem, CERT is an answer of `solve`, and its bounds, exact solution or ray are checked with no
solver. The exit code is 3 if it holds no proof.

\b
Example:
  aetcheck certify "t*log(t)" --xi 0.7 --out proof.json
  aetcheck verify proof.json
  aetcheck verify answer.json --problem afiro.mps
"""

import click

from aetcheck.commands import options

command = options.command(
    "verify",
    "Check a certificate or an answer again, with no search.",
    __doc__,
    click.argument("certificate", metavar="CERT"),
    options.option("--problem FILE", "The problem that an answer of `solve` belongs to."),
    options.time_limit_option(600),
)
