"""The ways in which a call can end without a result, each with its exit code."""

from collections.abc import Mapping
from typing import Any


class AetcheckError(Exception):
    """A failure with one message for the user. `details` joins that message in `--json` output."""

    exit_code = 2

    def __init__(self, message: str, details: Mapping[str, object] | None = None) -> None:
        super().__init__(message)
        self.details = dict(details or {})


class RefutedError(AetcheckError):
    """The call relies on a claim that is proved false."""

    exit_code = 1


class InputError(AetcheckError, ValueError):
    """Bad input. The message names the cause and the place."""

    exit_code = 2


class OutputError(InputError):
    """An output cannot be written. If the work was done by then, `result` has its result."""

    result: Any = None


class UndecidedError(AetcheckError):
    """The call relies on a claim that is neither proved nor refuted, or it reached a limit."""

    exit_code = 3


class InvalidCertificateError(RefutedError):
    """The proof does not establish what the certificate claims."""


def require(fact: object, reason: str) -> None:
    if not fact:
        raise InvalidCertificateError(reason)
