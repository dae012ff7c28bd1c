import time
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Scalar
from aetcheck.commands.constants import constants_for
from aetcheck.commands.run.settings import read_kappa
from aetcheck.commands.tune.result import TuneResult
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import Number, read_count, short
from aetcheck.core.files import FilePath, check_writable, write_text
from aetcheck.core.isolation import isolated, read_time_limit
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_TUNED_KAPPA, MAX_TUNED_RANK
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.lemmas.tuned import tuned_records
from aetcheck.methods.parameters import Parameters
from aetcheck.theorems.membership.constants import Constants
from aetcheck.theorems.membership.file import certificate_text
from aetcheck.theorems.tuned.conditions import Tuning
from aetcheck.theorems.tuned.file import tuned_json
from aetcheck.theorems.tuned.search.tuning import find_tuning


def tune(
    phi: Any,
    xi: Number,
    *,
    rank: Number,
    kappa: Number = 0,
    out: FilePath | None = None,
    time_limit: Number = DEFAULT_SECONDS,
    kernel: bool = False,
) -> TuneResult:
    """Certify φ, and then the τ and the largest θ that keep δ ≤ τ on every P*(κ) problem of this rank.

    The theorem behind it is aetcheck's own: see proofs/tuned-step.md. `out` is a file for the certificate.
    """
    r, handicap = read_count(rank, "--rank", 1, MAX_TUNED_RANK), _within_limit(read_kappa(kappa))
    seconds = read_time_limit(time_limit)
    if out is not None:
        check_writable(out)
    deadline = time.monotonic() + seconds
    constants = constants_for(phi, xi, kernel=kernel, time_limit=time_limit)
    left = max(deadline - time.monotonic(), 0.001)
    question = constants.function, constants.xi, r, handicap, left
    answer = isolated("aetcheck.theorems.tuned.search.tuning:tunings", question, left)
    if not answer.items:
        raise UndecidedError(f"no tuned step was proved within {seconds:g} s; try a larger --time-limit")
    tuning = answer.items[0]
    if out is not None:
        write_text(out, certificate_text(tuned_json(tuning)) + "\n")
    paper = Parameters.of(constants, handicap, r, arithmetic_for("mpmath", 50))
    return TuneResult.of(tuning, paper.arithmetic.export(paper.tau), paper.arithmetic.export(paper.theta))


def _within_limit(kappa: Fraction) -> Fraction:
    if kappa > MAX_TUNED_KAPPA:
        raise InputError(f"κ = {short(kappa)} is past the limit of {short(MAX_TUNED_KAPPA)} for a tuned step")
    return kappa


@lru_cache(64)
def proved_tuning(constants: Constants, kappa: Fraction, rank: int) -> Tuning:
    """The tuning that `tune` would give. It uses neither L1 nor L2."""
    deadline = time.monotonic() + DEFAULT_SECONDS
    return find_tuning(constants.function, constants.xi, rank, _within_limit(kappa), deadline)


class TunedSteps(NamedTuple):
    """From δ ≤ τ and eigenvalues in `window`, a step leaves a gap of at most μ(r + excess)."""

    tau: Scalar
    theta: Scalar
    excess: Scalar
    window: tuple[Scalar, Scalar]
    records: tuple[Record, ...]


def tuned_steps(constants: Constants, kappa: Fraction, p: Parameters) -> TunedSteps:
    """What `run --steps tuned` needs, in the arithmetic of `p`. May raise UndecidedError."""
    tuning, number = proved_tuning(constants, kappa, p.rank), p.arithmetic.number
    return TunedSteps(
        number(tuning.tau),
        number(tuning.theta),
        number(tuning.A),
        (number(tuning.w1), number(tuning.w2)),
        tuned_records(tuning, p.arithmetic),
    )
