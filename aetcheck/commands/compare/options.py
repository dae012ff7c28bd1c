"""Solve each FILE along the direction of each --phi. Prints the iterations, times and residuals, and a
performance profile. With --wide, it prints a row for each problem and a column for each direction.

A FILE may name a test problem, such as csizmadia:10 or sufficient:50:7. A case that fails is a row of the
table. After an interruption, the same command resumes.

\b
Example:
  aetcheck compare --phi t@0.1 --phi "sqrt(t)@0" *.mps --out table.tex
  aetcheck compare --phi t --phi "Darvay: sqrt(t)" murty:20 monotone:20 \\
      --steps damped --eps 1e-8 --seeds 5 --wide --plot gaps.pdf
"""

from typing import Any

import click

import aetcheck
from aetcheck.commands import options
from aetcheck.commands.options import option
from aetcheck.commands.result import Result
from aetcheck.render.progress import tell


def _compare(**given: Any) -> Result:
    try:
        return aetcheck.compare(progress=True, **given)
    except KeyboardInterrupt:
        tell("The finished cases are kept; the same command resumes.")
        raise


command = options.command(
    "compare",
    "Run several functions against several problems.",
    __doc__,
    click.argument("problems", metavar="FILE...", nargs=-1, required=True),
    option(
        "--phi PHI[@XI]",
        "A function; repeat it. In full it is NAME:FORM:PHI@XI.",
        multiple=True,
        required=True,
    ),
    options.goal_options,
    options.steps_option("practical"),
    options.tau_option,
    option("--theta H", "The share by which mu falls; repeat it for a block of rows each.", multiple=True),
    options.length_options,
    option("--seeds N", "Average each random test problem over N instances.", 1),
    option("--wide", "A row for each problem, and a column for each direction."),
    option("--max-iterations N", "Stop each case after N iterations."),
    option("--time-limit SECONDS", "Stop each case after this long."),
    option("--jobs N", "Run the cases in N processes.", 1),
    option("--scheduler ADDRESS", "Run the cases on this Dask cluster."),
    option("--journal FILE", "Keep finished cases in FILE, and skip those it has."),
    option("--out FILE", "A table (.csv, .tex, .json) or a profile (.pdf, .png, .svg).", multiple=True),
    option("--plot FILE", "The gap against the iteration (.pdf, .png, .svg).", multiple=True),
    options.form_options,
    options.proximity_option,
    call=_compare,
)
