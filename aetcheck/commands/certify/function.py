from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from aetcheck.commands.certify.result import CertifyResult
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.files import FilePath, check_writable
from aetcheck.core.isolation import isolated, read_time_limit
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_DIGITS
from aetcheck.directions.direction import read_function, read_xi
from aetcheck.theorems.membership.answer import Answer, Question, Undecided
from aetcheck.theorems.membership.file import write_certificate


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
) -> CertifyResult:
    """Decide (AETa) and (AETb) on (ξ, ∞) for `phi`, a text or a sympy expression, with the best constants.

    `L1` and `L2` are constants of your own, to be proved or refuted. `out` is a file for the certificate; an
    undecided case has none. With `run`, a short run of the algorithm confirms the lemmas for a member.
    With `kernel`, the formula is the kernel ψ of (3.9).
    """
    function, seconds = read_function(phi, kernel), read_time_limit(time_limit)
    question = Question(
        function, read_xi(xi), read_count(digits, "--digits", 1, MAX_DIGITS), read_given(L1, L2), seconds
    )
    if out is not None:
        check_writable(out)
    result = CertifyResult(
        function, question.xi, question.digits, question.given, _answer(question), None, run
    )
    if out is not None and result._certificate:
        write_certificate(result._certificate, out)
    if run and result._constants:
        from aetcheck.commands.certify.confirm import confirm

        return replace(result, run=confirm(result._constants))
    return result


def read_given(L1: Number | None, L2: Number | None) -> dict[str, Fraction]:
    given = {name: read_number(L, f"--{name}") for name, L in (("L1", L1), ("L2", L2)) if L is not None}
    for name, L in given.items():
        if L < 0 or (name == "L1" and not L):
            raise InputError(f"--{name} must be positive, as Definition 3.1 requires, but it is {short(L)}")
    return given


def _answer(question: Question) -> Answer:
    yielded = isolated("aetcheck.theorems.membership.search.explain:answers", (question,), question.seconds)
    answer: Answer = yielded.items[-1] if yielded.items else Answer(Undecided("domain", question.xi, inf, ""))
    if yielded.stopped and isinstance(answer.outcome, Undecided):
        reason = (
            f"The search stopped because {yielded.stopped}. Try a larger --time-limit, or a simpler formula."
        )
        return replace(answer, outcome=replace(answer.outcome, reason=reason))
    return answer
