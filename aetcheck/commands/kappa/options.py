"""Enclose the handicap of the problem in FILE: the least kappa for which it is P*(kappa).

Monotonicity is decided on any cones, and the handicap on small orthants. Elsewhere there is a lower
bound with an exact witness, and an upper bound only where one is proved. FILE needs no q, and may
name a test problem, such as csizmadia:5.

\b
Example:
  aetcheck kappa examples/csizmadia.csv
"""

import click

from aetcheck.commands import options

command = options.command(
    "kappa", "Enclose the handicap of a problem.", __doc__, click.argument("problem", metavar="FILE")
)
