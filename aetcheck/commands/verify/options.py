"""Check every claim in the certificate CERT, starting from the formula stored in it.

\b
Example:
  aetcheck certify "t*log(t)" --xi 0.7 --out proof.json
  aetcheck verify proof.json
"""

import click

from aetcheck.commands import options

command = options.command(
    "verify",
    "Check a certificate again, with no search.",
    __doc__,
    click.argument("certificate", metavar="CERT"),
    options.time_limit_option(600),
)
