"""Find the smallest xi for which PHI is a member, and the xi with the best iteration bound. Compare PHI
with the concave functions, and its kernel with the eligible and the self-regular ones.

With --param, prove which values of the parameter give members.

\b
Examples:
  aetcheck explore "t*log(t)"
  aetcheck explore "t**a" --param a=0.1:3 --xi 0.5
"""

from typing import Any

import aetcheck
from aetcheck.commands import options
from aetcheck.commands.options import option
from aetcheck.commands.result import Result
from aetcheck.core.errors import InputError


def _explore(param: tuple[str, ...], **given: Any) -> Result:
    if len(param) > 1:
        raise InputError("a family has one parameter; write numbers for the others")
    return aetcheck.explore(param=param[0] if param else None, **given)


command = options.command(
    "explore",
    "Find the smallest xi, or the members of a family.",
    __doc__,
    options.phi_argument,
    option("--param a=LOW:HIGH", "A parameter of PHI, and its range.", multiple=True),
    option("--xi XI", "The xi of a family. Without --param, one more row of the table."),
    option("--plot FILE", "Draw the constants, as .png, .svg or .pdf."),
    option("--out CERT", "Write a certificate of the conditions on the kernel."),
    options.time_limit_option(),
    options.form_options,
    call=_explore,
)
