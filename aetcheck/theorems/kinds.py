"""The checker's verdict on a parsed certificate file of either kind."""

from collections.abc import Iterator
from typing import Any

from aetcheck.theorems.membership.checker import InvalidCertificateError, check
from aetcheck.theorems.membership.file import certificate_from, is_tuned


def objections(data: Any, source: str) -> Iterator[str | None]:
    """Yields once: the reason why the certificate is not valid, or None if it is."""
    try:
        if is_tuned(data):
            from aetcheck.theorems.tuned.file import check_tuned

            check_tuned(data, source)
        else:
            check(certificate_from(data, source))
    except InvalidCertificateError as error:
        yield str(error)
    else:
        yield None
