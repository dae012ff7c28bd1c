from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import Any

from aetcheck.commands.prove.order import OrderResult
from aetcheck.commands.prove.result import ProveResult
from aetcheck.commands.result import keeping
from aetcheck.core.arguments import read_kappa, read_time_limit
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, short
from aetcheck.core.files import FilePath
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_CLAIM_RANK, MAX_TUNED_KAPPA
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_formula, read_proximity
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import HALF, Expr, number
from aetcheck.prover.check.balls import working
from aetcheck.prover.check.pieces import Point
from aetcheck.prover.check.signs import sign
from aetcheck.render.plots.style import check_figure, new_axes, write_figure
from aetcheck.theorems.large_update import decide as orders
from aetcheck.theorems.large_update.certificate import order_json, parse_order
from aetcheck.theorems.large_update.scheme import LARGE_UPDATE
from aetcheck.theorems.schema import certificate_text
from aetcheck.theorems.short_step.answer import ClaimQuestion
from aetcheck.theorems.short_step.certificate import step_json
from aetcheck.theorems.short_step.claim import FULL_STEP, ITERATIONS, N, Region
from aetcheck.theorems.short_step.decide import decide
from aetcheck.theorems.short_step.read import checked, read_pair

_METHODS = (*ITERATIONS, LARGE_UPDATE)


@locked
def prove(
    phi: Any,
    *,
    method: str = FULL_STEP,
    tau: Any = None,
    theta: Any = None,
    min_rank: Number = 1,
    kappa: Number = 0,
    order: Any = None,
    out: FilePath | None = None,
    plot: FilePath | None = None,
    time_limit: Number = DEFAULT_SECONDS,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    proximity: Any = None,
) -> ProveResult | OrderResult:
    """Decide whether one iteration keeps δ ≤ τ, for all ranks n ≥ `min_rank` and all κ from 0 to `kappa`.

    `kappa` may be "any". `tau` and `theta` are formulas in n and kappa; one that is left out is proposed.
    `out` is a file for the proof or the witness. The theorem is aetcheck's own: see proofs/short-step.md.

    With the method "large-update", derive the order of the iteration bound for every κ, or check `order`.
    """
    if method not in _METHODS:
        raise InputError(f"--method must be one of {', '.join(_METHODS)}, not {str(method)[:40]!r}")
    is_large = method == LARGE_UPDATE
    _refuse({"--plot": plot, "--proximity": proximity} if is_large else {"--order": order}, method)
    region = Region(read_count(min_rank, "--min-rank", 1, MAX_CLAIM_RANK), high=_read_range(kappa))
    direction = read_direction(phi, kernel, form, set)
    notes, seconds = list(direction.notes), read_time_limit(time_limit)
    pair = read_pair(tau, theta, notes)
    check_outputs([out, plot])
    if plot is not None:
        check_figure(plot)
    if is_large:
        texts = _fixed_pair(*pair)
        found = orders.decide(direction, _read_order(order, notes), seconds)
        stored = order_json(found.certificate) if found.certificate and not found.obstacle else None
    else:
        answer = decide(
            ClaimQuestion(direction, read_proximity(proximity, set), method, *pair, region), seconds
        )
        stored = step_json(answer.certificate) if answer.certificate else None
    if out is not None and not stored:
        notes.append(f"{out} was not written, because the claim is undecided.")
    result = OrderResult(*texts, tuple(notes), found) if is_large else ProveResult(answer, tuple(notes))
    with keeping(result):
        if out is not None and stored:
            write_text(out, certificate_text(stored) + "\n")
        if plot is not None:
            from aetcheck.theorems.short_step.plots import pairs

            write_figure(pairs(answer, seconds, new_axes()).figure, plot, 150)
    return result


def _refuse(options: Mapping[str, Any], method: str) -> None:
    for flag in (flag for flag, value in options.items() if value is not None):
        raise InputError(f"{flag} does not go with --method {method}")


def _read_range(kappa: Number) -> Point:
    if str(kappa).strip().lower() in ("any", "inf"):
        return inf
    if (high := read_kappa(kappa)) > MAX_TUNED_KAPPA:
        raise InputError(f"--kappa is past the limit of {short(MAX_TUNED_KAPPA)}; write --kappa any")
    return high


def _read_order(order: Any, notes: list[str]) -> Expr | None:
    if order is None:
        return None
    text = read_formula(order if hasattr(order, "free_symbols") else str(order), ("n", "r"))
    return parse_order(text, "--order", notes)


def _fixed_pair(tau: Expr | None, theta: Expr | None) -> tuple[str, str]:
    """The order is the same for every constant θ, and for every τ that is a multiple of n."""
    tau, theta = tau or N, theta or number(HALF)
    varying = [factor for factor in (tau.args if tau.op == "mul" else [tau]) if factor.symbols]
    if theta.symbols or varying != [N]:
        raise InputError(
            "large updates take a constant --theta, and a --tau that is a multiple of n. Without the two, "
            "the result has the order for small updates too"
        )
    with working(128):
        tau_at_one, share = checked("τ", tau, 1, Fraction(0)), checked("θ", theta, 1, Fraction(0))
        if not sign(tau_at_one) == sign(share) == sign(1 - share) == 1:
            raise InputError("τ > 0 and 0 < θ < 1 cannot be proved; write --tau and --theta plainly")
    return as_formula(tau), as_formula(theta)
