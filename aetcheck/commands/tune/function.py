import time
from typing import Any

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.commands.result import keeping
from aetcheck.commands.tune.result import TuneResult
from aetcheck.core.arguments import read_kappa, read_time_limit
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number, read_count
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_TUNED_RANK
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction
from aetcheck.methods.parameters import Parameters
from aetcheck.theorems.membership.decide import constants_for
from aetcheck.theorems.schema import certificate_text
from aetcheck.theorems.tuned.certificate import tuned_json
from aetcheck.theorems.tuned.search.tuning import tunings, within_limit


@locked
def tune(
    phi: Any,
    xi: Number,
    *,
    rank: Number,
    kappa: Number = 0,
    out: FilePath | None = None,
    time_limit: Number = DEFAULT_SECONDS,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
) -> TuneResult:
    """Certify φ, and then the τ and the largest θ that keep δ ≤ τ on every P*(κ) problem of this rank.

    The theorem behind it is aetcheck's own: see proofs/tuned-step.md. `out` is a file for the certificate.
    """
    r, handicap = read_count(rank, "--rank", 1, MAX_TUNED_RANK), within_limit(read_kappa(kappa))
    seconds = read_time_limit(time_limit)
    check_outputs([out])
    deadline = time.monotonic() + seconds
    constants = constants_for(read_direction(phi, kernel, form, set), xi, time_limit=time_limit)
    left = max(deadline - time.monotonic(), 0.001)
    answer = isolated(left, tunings, constants.direction, constants.xi, r, handicap, left)
    if not answer.items:
        raise UndecidedError(f"no tuned step was proved within {seconds:g} s; try a larger --time-limit")
    tuning = answer.items[0]
    paper = Parameters.of(constants, handicap, r, arithmetic_for("mpmath", 50))
    result = TuneResult.of(tuning, *map(paper.arithmetic.export, (paper.tau, paper.theta)))
    if out is not None:
        with keeping(result):
            write_text(out, certificate_text(tuned_json(tuning)) + "\n")
    return result
