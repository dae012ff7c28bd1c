from dataclasses import replace
from typing import Any

from aetcheck.commands.certify.result import CertifyResult, result_of
from aetcheck.commands.result import keeping
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath
from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction
from aetcheck.theorems.membership.decide import decide, read_question
from aetcheck.theorems.membership.file import certificate_file


@locked
def certify(
    phi: Any,
    xi: Number,
    *,
    L1: Number | None = None,
    L2: Number | None = None,
    digits: Number = 12,
    out: FilePath | None = None,
    time_limit: Number = DEFAULT_SECONDS,
    run: bool = True,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
) -> CertifyResult:
    """Decide (AETa) and (AETb) on (ξ, ∞) for `phi`, a text or a sympy expression, with the best constants.

    `L1` and `L2` are constants of your own, to be proved or refuted. `out` is a file for the certificate; an
    undecided case has none. With `run`, a short run of the algorithm confirms the lemmas for a member.
    `form` is "phi", "kernel", "direction" or "new-type", and `kernel` means the second. `set` gives
    parameters their values, as {"p": 2}.
    """
    question = read_question(read_direction(phi, kernel, form, set), xi, L1, L2, digits, time_limit)
    check_outputs([out])
    decision, observed = decide(question), None
    if out is not None and decision.certificate:
        with keeping(result_of(decision, None, False)):
            write_text(out, certificate_file(decision.certificate, out))
    if run and decision.constants:
        from aetcheck.commands.certify.confirm import confirm

        try:
            observed = confirm(decision.constants)
        except UndecidedError as error:
            decision = replace(decision, remarks=(f"The confirming run could not start: {error}.",))
    return result_of(decision, observed, run)
