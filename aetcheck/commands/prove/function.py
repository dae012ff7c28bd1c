from math import inf
from typing import Any

from aetcheck.commands.prove.result import ProveResult
from aetcheck.commands.result import keeping
from aetcheck.core.arguments import read_kappa, read_time_limit
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, short
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_CLAIM_RANK, MAX_TUNED_KAPPA
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_proximity
from aetcheck.prover.check.pieces import Point
from aetcheck.render.plots.style import check_figure, new_axes, write_figure
from aetcheck.theorems.schema import certificate_text
from aetcheck.theorems.short_step.answer import Answer, Question
from aetcheck.theorems.short_step.certificate import step_json
from aetcheck.theorems.short_step.claim import FULL_STEP, ITERATIONS, Region
from aetcheck.theorems.short_step.read import read_pair
from aetcheck.theorems.short_step.search import answers


@locked
def prove(
    phi: Any,
    *,
    method: str = FULL_STEP,
    tau: Any = None,
    theta: Any = None,
    min_rank: Number = 1,
    kappa: Number = 0,
    out: FilePath | None = None,
    plot: FilePath | None = None,
    time_limit: Number = DEFAULT_SECONDS,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
) -> ProveResult:
    """Decide whether one iteration keeps δ ≤ τ, for all ranks n ≥ `min_rank` and all κ from 0 to `kappa`.

    `kappa` may be "any". `tau` and `theta` are formulas in n and kappa; one that is left out is proposed.
    `out` is a file for the proof or the witness. The theorem is aetcheck's own: see proofs/short-step.md.
    """
    if not (isinstance(method, str) and method in ITERATIONS):
        raise InputError(f"--method must be {' or '.join(ITERATIONS)}, not {str(method)[:40]!r}")
    region = Region(read_count(min_rank, "--min-rank", 1, MAX_CLAIM_RANK), high=_read_range(kappa))
    direction, notes = read_direction(phi, kernel, form, set), list[str]()
    question = Question(direction, read_proximity(proximity), method, *read_pair(tau, theta, notes), region)
    seconds = read_time_limit(time_limit)
    check_outputs([out, plot])
    if plot is not None:
        check_figure(plot)
    yielded = isolated(seconds, answers, question, seconds)
    answer = yielded.items[-1] if yielded.items else Answer(question, question.claim, reason=yielded.stopped)
    if out is not None and not answer.certificate:
        notes.append(f"{out} was not written, because there is neither a proof nor a witness.")
    result = ProveResult(answer, (*direction.notes, *notes))
    with keeping(result):
        if out is not None and answer.certificate:
            write_text(out, certificate_text(step_json(answer.certificate)) + "\n")
        if plot is not None:
            from aetcheck.theorems.short_step.plots import pairs

            write_figure(pairs(answer, seconds, new_axes()).figure, plot, 150)
    return result


def _read_range(kappa: Number) -> Point:
    if str(kappa).strip().lower() in ("any", "inf"):
        return inf
    if (high := read_kappa(kappa)) > MAX_TUNED_KAPPA:
        raise InputError(f"--kappa is past the limit of {short(MAX_TUNED_KAPPA)}; write --kappa any")
    return high
