"""Solve each FILE along the direction of each --phi. Prints the iterations, times and residuals, and a
performance profile.

A case that fails is a row of the table. After an interruption, the same command resumes.

\b
Example:
  aetcheck compare --phi t@0.1 --phi "sqrt(t)@0" *.mps --out table.tex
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
    option("--phi PHI[@XI]", "A function, with its xi if you like; repeat it.", multiple=True, required=True),
    option("--digits N", "The digits to get right.", 30),
    options.steps_option("practical"),
    option("--max-iterations N", "Stop each case after N iterations."),
    option("--time-limit SECONDS", "Stop each case after this long."),
    option("--jobs N", "Run the cases in N processes.", 1),
    option("--scheduler ADDRESS", "Run the cases on this Dask cluster."),
    option("--journal FILE", "Keep finished cases in FILE, and skip those it has."),
    option("--out FILE", "A table (.csv, .tex, .json) or a profile (.pdf, .png, .svg).", multiple=True),
    options.form_options,
    call=_compare,
)
