"""Solve the problem in FILE, which needs no start, and check the answer on the file's own numbers.

FILE is MPS, QPS, sparse SDPA, CBF or a problem JSON, or holds M and q as .npz, .mat, Matrix Market or
CSV. It may also name a test problem, such as csizmadia:10.

\b
Example:
  aetcheck solve afiro.mps.gz --phi "t**2 - t + sqrt(t)" --xi 0.1
"""

import gc
import sys
from typing import Any

import click

import aetcheck
from aetcheck.commands import options
from aetcheck.commands.options import option
from aetcheck.commands.result import Result


def _solve(**given: Any) -> Result:
    """Collecting garbage among the modules, as they load and at exit, would take a quarter of a short run."""
    if gc.isenabled() and "aetcheck.commands.solve.function" not in sys.modules:
        gc.disable()
        try:
            _ = aetcheck.solve
            gc.freeze()
        finally:
            gc.enable()
    return aetcheck.solve(**given)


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
    call=_solve,
    progress=True,
)
