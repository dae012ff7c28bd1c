"""Solve the problem in FILE, which needs no start, and check the answer on the file's own numbers.

FILE is MPS, QPS, sparse SDPA, CBF or a problem JSON, or holds M and q as .npz, .mat, Matrix Market or
CSV. It may also name a test problem, such as csizmadia:10.

\b
Example:
  aetcheck solve afiro.mps.gz --phi "t**2 - t + sqrt(t)" --xi 0.1
"""

import click

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "solve",
    "Solve an LP, QP, conic program or LCP to many digits.",
    __doc__,
    click.argument("problem", metavar="FILE"),
    option("--phi PHI", "The function whose direction is followed.  [default: t]"),
    option("--xi XI", "The left end of the domain of f. Paper and tuned steps need it."),
    options.goal_options,
    options.steps_option("practical"),
    options.choice_options,
    option("--max-iterations N", "Stop there, with exit code 3.  [default: 500 + 20*digits for long steps]"),
    option("--out FILE", "Write the result to FILE, as JSON."),
    options.form_options,
    options.proximity_option,
    progress=True,
)
