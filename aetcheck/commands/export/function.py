import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from aetcheck.commands.export.result import ExportResult
from aetcheck.commands.result import keeping
from aetcheck.commands.verify.function import verify
from aetcheck.core.errors import InputError, RefutedError, UndecidedError
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_EXPORT_SECONDS
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.threads import locked
from aetcheck.theorems.kinds import THEOREMS
from aetcheck.theorems.theorem import Export


@locked
def export(
    certificate: FilePath, *, to: Literal["coq", "latex"], out: FilePath | None = None
) -> ExportResult:
    """Check a certificate, and write its claims with a proof. Without `out`, the result only holds the text.

    Raises RefutedError if the certificate is not valid, and UndecidedError if no proof can be written.
    """
    if to not in ("coq", "latex"):
        raise InputError(f"the format (--to) must be coq or latex, not {str(to)[:40]!r}")
    check_outputs([out], [certificate])
    checked = verify(certificate)
    if not checked.valid:
        message = f"{certificate} is not a valid certificate: {checked.reason}"
        raise RefutedError(message, checked.to_json())
    theorem, claims = THEOREMS[checked._kind], checked._certificate
    if to not in theorem.exports:
        raise UndecidedError(
            f"{certificate} proves {theorem.subject}; only one from `certify` can be exported to Coq"
        )
    try:
        yielded = isolated(MAX_EXPORT_SECONDS, _exports, theorem.kind, claims, to)
        if not yielded.items:
            raise UndecidedError(str(yielded.stopped))
    except UndecidedError as error:
        advice = (
            " Try `--to latex`. If the proof was too long, a certificate with fewer --digits may do."
            if to == "coq"
            else ""
        )
        message = f"{certificate} is valid, but the export found no proof, and wrote nothing: {error}."
        raise UndecidedError(message + advice) from None
    text, theorems = yielded.items[0]
    result = ExportResult(to, checked.verdict, text, None, theorems, claims.direction.notes)
    if out is None:
        return result
    with keeping(result):
        write_text(out, text)
    return replace(result, out=os.fspath(out))


def _exports(kind: str, certificate: Any, to: str) -> Iterator[Export]:
    yield THEOREMS[kind].exports[to](certificate)
