import os
from collections.abc import Iterator
from typing import Any, Literal

from aetcheck.commands.export.result import ExportResult
from aetcheck.commands.verify.function import verify
from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.core.files import FilePath, check_writable, write_text
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_EXPORT_SECONDS
from aetcheck.theorems.kinds import THEOREMS
from aetcheck.theorems.theorem import Export


def export(
    certificate: FilePath, *, to: Literal["coq", "latex"], out: FilePath | None = None
) -> ExportResult:
    """Check a certificate, and write its claims with a proof. Without `out`, the result only holds the text.

    Raises RefutedError if the certificate is not valid, and UndecidedError if no proof can be written.
    """
    if to not in ("coq", "latex"):
        raise InputError(f"the format (--to) must be coq or latex, not {str(to)[:40]!r}")
    if out is not None:
        check_writable(out)
        if os.path.isfile(out) and os.path.isfile(certificate) and os.path.samefile(out, certificate):
            raise InputError(f"{out}: the export would overwrite its own certificate")
    checked = verify(certificate)
    if not checked.valid:
        message = f"{certificate} is not a valid certificate: {checked.reason}"
        raise RefutedError(message, checked.to_json())
    theorem, claims = THEOREMS[checked._kind], checked._certificate
    if to not in theorem.exports:
        raise UndecidedError(
            f"{certificate} proves {theorem.subject}; only a certificate from `certify` can be exported"
        )
    try:
        yielded = isolated(MAX_EXPORT_SECONDS, _exports, theorem.kind, claims, to)
        if not yielded.items:
            raise UndecidedError(str(yielded.stopped))
    except UndecidedError as error:
        advice = " Try `--to latex`, or a certificate with fewer --digits." if to == "coq" else ""
        message = f"{certificate} is valid, but the export found no proof, and wrote nothing: {error}."
        raise UndecidedError(message + advice) from None
    text, theorems = yielded.items[0]
    if out is not None:
        write_text(out, text)
    return ExportResult(to, checked.verdict, text, None if out is None else os.fspath(out), theorems)


def _exports(kind: str, certificate: Any, to: str) -> Iterator[Export]:
    yield THEOREMS[kind].exports[to](certificate)
