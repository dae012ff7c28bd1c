"""The file of a certificate of membership. Reading checks its shape, not its truth."""

from dataclasses import replace
from functools import partial
from typing import Any

from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import read_count, read_number
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_CERTIFICATE_BYTES, MAX_PRECISION
from aetcheck.core.status import Verdict
from aetcheck.theorems import schema
from aetcheck.theorems.membership.certificate import CONDITIONS, Bound, Certificate, Failure, Proof
from aetcheck.theorems.schema import formula_text, list_of, one_of, piece, point, record, whole

KIND = "class"

_ENDS = {"lower": read_number, "upper": read_number}
_BOUND = record(Bound, _ENDS, exact=formula_text, polynomial=list_of(whole), t=read_number, limit=point)
_PLACES: dict[str, schema.Reader] = {"t": read_number, "limit": point, "between": list_of(read_number, 2)}
_FAILURE = record(
    Failure, {"condition": one_of(*CONDITIONS)}, constant=read_number, kink=one_of(True, False), **_PLACES
)
_LIMITS = ["failure", *(name + end for name in ("L1", "L2") for end in ("", "-xi", "-inf"))]
_PROOF: dict[str, schema.Reader] = {
    "precision": partial(read_count, low=2, high=MAX_PRECISION),
    "covers": record(dict, {}, **dict.fromkeys(CONDITIONS, list_of(list_of(piece)))),
    "limits": record(dict, {}, **dict.fromkeys(_LIMITS, piece)),
}
_CLAIM: dict[str, schema.Reader] = {
    "xi": read_number,
    "verdict": one_of("member", "not_member", "undecided"),
    "proof": record(Proof, _PROOF),
}


def certificate_from(data: Any) -> Certificate:
    read: Certificate = schema.headed(Certificate, _CLAIM, L1=_BOUND, L2=_BOUND, failure=_FAILURE)(data, "")
    return replace(read, xi=read_xi(read.xi), verdict=Verdict(read.verdict))


def certificate_json(certificate: Certificate) -> dict[str, Any]:
    keys = "xi", "verdict", "L1", "L2", "failure", "proof"
    rest = {key: schema.sparse_json(getattr(certificate, key)) for key in keys}
    return schema.heading(KIND, certificate.direction) | rest


def certificate_file(certificate: Certificate, path: FilePath) -> str:
    """Its text, unless that could not be read again: a number in it, or the whole, may be past a limit."""
    data = certificate_json(certificate)
    text = schema.certificate_text(data) + "\n"
    try:
        certificate_from(data)
        if len(text.encode()) > MAX_CERTIFICATE_BYTES:
            raise InputError("it is larger than the limit for a certificate")
    except InputError as error:
        raise UndecidedError(f"{path} is not written: its proof: {error}; try fewer --digits") from None
    return text
