"""The theorems, by the `kind` of their certificates."""

from collections.abc import Iterator
from typing import Any

from aetcheck.core.errors import InputError, InvalidCertificateError
from aetcheck.theorems.kernel.theorem import THEOREM as KERNEL
from aetcheck.theorems.large_update.theorem import THEOREM as LARGE_UPDATE
from aetcheck.theorems.membership.theorem import THEOREM as MEMBERSHIP
from aetcheck.theorems.schema import FORMAT, one_of, whole
from aetcheck.theorems.short_step.theorem import THEOREM as SHORT_STEP
from aetcheck.theorems.theorem import Theorem
from aetcheck.theorems.tuned.theorem import THEOREM as TUNED

THEOREMS: dict[str, Theorem[Any]] = {t.kind: t for t in (MEMBERSHIP, TUNED, KERNEL, SHORT_STEP, LARGE_UPDATE)}


def read_certificate(data: Any, source: str) -> tuple[Theorem[Any], Any]:
    """The theorem and the certificate in parsed JSON. `source` names it in messages."""
    try:
        if not isinstance(data, dict):
            raise InputError("a certificate must be a JSON object")
        if "format" not in data:
            raise InputError("this is not a certificate: it has no key 'format'; `certify --out` writes one")
        if (version := whole(data["format"], "format")) != FORMAT:
            raise InputError(f"this is format {version}, not format {FORMAT}; a later aetcheck may read it")
        theorem = THEOREMS[one_of(*THEOREMS)(data.get("kind"), "kind")]
        return theorem, theorem.read(data)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def objections(data: Any, source: str) -> Iterator[str | None]:
    """Yields once: the reason why the certificate is not valid, or None if it is."""
    theorem, certificate = read_certificate(data, source)
    try:
        theorem.check(certificate)
    except InvalidCertificateError as error:
        yield str(error)
    else:
        yield None
