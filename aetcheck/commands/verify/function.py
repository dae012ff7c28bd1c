from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, overload

from aetcheck.commands.verify.result import VerifyResult
from aetcheck.core.arguments import read_time_limit
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath, read_json
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_ANSWER_BYTES, MAX_CERTIFICATE_BYTES
from aetcheck.core.threads import locked
from aetcheck.theorems.kinds import objections, read_certificate

if TYPE_CHECKING:
    from aetcheck.commands.verify.answer import VerifiedAnswer


@overload
def verify(certificate: FilePath, *, problem: None = None, time_limit: Number = 600) -> VerifyResult: ...
@overload
def verify(certificate: FilePath, *, problem: Any, time_limit: Number = 600) -> VerifiedAnswer: ...
@locked
def verify(
    certificate: FilePath, *, problem: Any = None, time_limit: Number = 600
) -> VerifyResult | VerifiedAnswer:
    """Check every claim in a certificate, starting from the formula stored in it.

    With `problem`, as `solve` takes it, check the bounds, the exact solution or the ray of a stored answer.
    """
    seconds, source = read_time_limit(time_limit), str(certificate)
    if problem is not None:
        return _verify_answer(source, read_json(certificate, MAX_ANSWER_BYTES), problem, seconds)
    try:
        data = read_json(certificate, MAX_CERTIFICATE_BYTES)
    except InputError as error:
        hint = "; an answer of `solve` may be larger, and needs --problem" * ("is larger" in str(error))
        raise InputError(f"{error}{hint}") from None
    if _is_answer(data):
        raise InputError(f"{source} is an answer of `solve`; give its problem too, as --problem FILE")
    theorem, claims = read_certificate(data, source)
    reason = _in_time(source, seconds, objections, data, source)
    del data["proof"]
    return VerifyResult(reason, theorem.kind, claims, data)


def _is_answer(data: Any) -> bool:
    return isinstance(data, dict) and "kind" not in data and {"status", "ray"} <= data.keys()


def _verify_answer(source: str, data: Any, problem: Any, seconds: float) -> VerifiedAnswer:
    from aetcheck.answers.file import findings, read_answer
    from aetcheck.commands.verify.answer import VerifiedAnswer
    from aetcheck.problems.formats.source import read_problem

    if not _is_answer(data):
        raise InputError(f"{source} is not an answer of `solve`, and only those go with --problem")
    given = read_problem(problem)
    keys, checked, objection = _in_time(source, seconds, findings, data, source, given)
    # These are read again, because Python 3.10 cannot pass a long fraction between processes.
    shown = {key: data.get(key) for key in ("status", "bounds", "exact", "digits")}
    stored = replace(read_answer(shown, source), keys=keys)
    return VerifiedAnswer(tuple(checked), given.reading.notes, objection, stored)


def _in_time(source: str, seconds: float, check: Callable[..., Iterable[Any]], *arguments: Any) -> Any:
    yielded = isolated(seconds, check, *arguments)
    if not yielded.items:
        message = f"{source} is neither confirmed nor rejected, because {yielded.stopped}"
        raise UndecidedError(message, {"valid": False, "verdict": "undecided", "reason": message})
    return yielded.items[0]
