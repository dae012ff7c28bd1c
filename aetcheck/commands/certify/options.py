"""Prove the best constants L1 and L2 of PHI on (XI, inf), or refute that there are any. Then confirm
the paper's lemmas along a short run of its algorithm.

\b
Example:
  aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1 --out proof.json
"""

import shlex
from typing import Any

import aetcheck
from aetcheck.commands import options
from aetcheck.commands.options import option
from aetcheck.commands.result import Result
from aetcheck.core.errors import InputError
from aetcheck.directions.forms import form_for
from aetcheck.render.progress import tell


def _certify(phi: str, **given: Any) -> Result:
    if given["xi"] is None:
        flags = [*form_for(given["kernel"], given["form"]).flags, *(f"--set={item}" for item in given["set"])]
        explore = shlex.join(["aetcheck", "explore", phi.strip()[:200], *flags])
        raise InputError(f"--xi is missing. This finds the values that work: {explore}")
    result = aetcheck.certify(phi, **given)
    if given["out"] and result.undecided:
        tell(f"aetcheck: {given['out']} is not written, because nothing is proved")
    return result


command = options.command(
    "certify",
    "Prove or refute that phi is in the class.",
    __doc__,
    options.phi_argument,
    option("--xi XI", "The left end of the domain of f, in [0, 1).  [required]"),
    options.question_options,
    options.certificate_option,
    options.no_run_option,
    options.form_options,
    call=_certify,
)
