"""The certificate file: versioned JSON with exact numbers. Reading checks its shape, not its truth."""

import json
from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from math import inf
from typing import Any, TypeVar

from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import exact_text, read_count, read_number
from aetcheck.core.files import FilePath, read_json, write_text
from aetcheck.core.limits import MAX_CERTIFICATE_BYTES, MAX_ORDER, MAX_PRECISION
from aetcheck.directions.direction import read_function, read_xi
from aetcheck.formula.parser import parse
from aetcheck.theorems.membership.certificate import (
    CONDITIONS,
    Bound,
    Certificate,
    Failure,
    Piece,
    Point,
    Proof,
)

FORMAT = 1
Item = TypeVar("Item")


def as_json(value: Any) -> Any:
    """A record of `model` as JSON, without the fields that are empty."""
    if isinstance(value, Fraction | float):
        return "inf" if value == inf else exact_text(Fraction(value))
    if isinstance(value, tuple):
        return [str(item) if isinstance(item, int) else as_json(item) for item in value]
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, Bound | Failure | Piece | Proof):
        pairs = ((field.name, getattr(value, field.name), field.default) for field in fields(value))
        return {name: as_json(item) for name, item, default in pairs if item != default}
    return value


def certificate_json(certificate: Certificate) -> dict[str, Any]:
    claims = {name: as_json(getattr(certificate, name)) for name in ("xi", "verdict", "L1", "L2", "failure")}
    function = {"phi": certificate.function.text, "kernel": certificate.function.kernel}
    return {"format": FORMAT, "kind": "class", **function, **claims, "proof": as_json(certificate.proof)}


def certificate_text(data: Any, indent: str = "") -> str:
    """JSON with one piece to a line."""
    flat = json.dumps(data, ensure_ascii=False)
    if not isinstance(data, dict | list) or len(flat) < 100 or "method" in data:
        return flat
    inner = indent + " "
    if isinstance(data, list):
        return "[\n" + ",\n".join(inner + certificate_text(item, inner) for item in data) + f"\n{indent}]"
    lines = (f"{inner}{json.dumps(key)}: {certificate_text(item, inner)}" for key, item in data.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def write_certificate(certificate: Certificate, path: FilePath) -> None:
    """Write it, unless it could not be read again: a number in it, or the whole, may be past a limit."""
    data = certificate_json(certificate)
    text = certificate_text(data) + "\n"
    try:
        certificate_from(data, "its proof")
        if len(text.encode()) > MAX_CERTIFICATE_BYTES:
            raise InputError("its proof is larger than the limit for a certificate")
    except InputError as error:
        raise UndecidedError(f"{path} is not written: {error}; try fewer --digits") from None
    write_text(path, text)


def read_certificate(path: FilePath) -> Certificate:
    return certificate_from(read_json(path, MAX_CERTIFICATE_BYTES), str(path))


def is_tuned(data: Any) -> bool:
    """Whether parsed JSON says that it is the other kind of certificate, that of a tuned step."""
    return isinstance(data, dict) and data.get("kind") == "tuned"


def certificate_from(data: Any, source: str) -> Certificate:
    """The certificate in parsed JSON. `source` names it in messages."""
    try:
        return _certificate(data)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


Reader = Callable[[Any, str], Any]


def _object(
    data: Any, where: str, required: dict[str, Reader], optional: dict[str, Reader]
) -> dict[str, Any]:
    """A key that nobody checks could carry a false claim, so unknown ones are refused."""
    if not isinstance(data, dict):
        raise InputError(f"{where or 'a certificate'} must be a JSON object")
    readers, prefix = required | optional, f"{where}." if where else ""
    for key in data.keys() - readers.keys():
        raise InputError(f"the key {prefix + key[:40]!r} is not part of the format")
    for key in required:
        if data.get(key) is None:
            raise InputError(f"the key {prefix + key!r} is missing")
    return {key: readers[key](item, prefix + key) for key, item in data.items() if item is not None}


def _list(
    read: Callable[[Any, str], Item], length: int | None = None
) -> Callable[[Any, str], tuple[Item, ...]]:
    def read_all(data: Any, where: str) -> tuple[Item, ...]:
        if not isinstance(data, list) or length not in (None, len(data)):
            raise InputError(f"{where} must be a list" + (f" of {length} items" if length else ""))
        return tuple(read(item, f"{where}[{i}]") for i, item in enumerate(data))

    return read_all


def _one_of(*choices: Any) -> Reader:
    def read(data: Any, where: str) -> Any:
        if not any(data == choice and type(data) is type(choice) for choice in choices):
            allowed = " or ".join(map(json.dumps, choices))
            raise InputError(f"{where} must be {allowed}, not {json.dumps(data)[:40]}")
        return data

    return read


def _formula(data: Any, where: str) -> str:
    if not isinstance(data, str):
        raise InputError(f"{where} must be a formula in quotes")
    try:
        parse(data)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return data


def _point(data: Any, where: str) -> Point:
    return inf if data == "inf" else read_number(data, where)


def _whole(data: Any, where: str) -> int:
    if (value := read_number(data, where)).denominator != 1:
        raise InputError(f"{where} must be a whole number")
    return int(value)


def _piece(data: Any, where: str) -> Piece:
    required = {"low": read_number, "high": _point, "method": _one_of("exact", "taylor", "expansion")}
    optional: dict[str, Reader] = {"order": lambda x, at: read_count(x, at, 1, MAX_ORDER), "at": _point}
    return Piece(**_object(data, where, required, optional | {"turns": _list(read_number)}))


def _bound(data: Any, where: str) -> Bound:
    optional: dict[str, Reader] = {"exact": _formula, "polynomial": _list(_whole), "t": read_number}
    return Bound(
        **_object(data, where, {"lower": read_number, "upper": read_number}, optional | {"limit": _point})
    )


def _failure(data: Any, where: str) -> Failure:
    optional: dict[str, Reader] = {"t": read_number, "limit": _point, "constant": read_number}
    optional["between"] = _list(read_number, 2)
    return Failure(**_object(data, where, {"condition": _one_of(*CONDITIONS)}, optional))


def _proof(data: Any, where: str) -> Proof:
    limits = ["failure", *(name + end for name in ("L1", "L2") for end in ("", "-xi", "-inf"))]
    required: dict[str, Reader] = {
        "precision": lambda x, at: read_count(x, at, 2, MAX_PRECISION),
        "covers": lambda x, at: _object(x, at, {}, dict.fromkeys(CONDITIONS, _list(_list(_piece)))),
        "limits": lambda x, at: _object(x, at, {}, dict.fromkeys(limits, _piece)),
    }
    return Proof(**_object(data, where, required, {}))


def _certificate(data: Any) -> Certificate:
    if isinstance(data, dict):
        if "format" not in data:
            raise InputError("this is not a certificate: it has no key 'format'; `certify --out` writes one")
        if (version := _whole(data["format"], "format")) != FORMAT:
            raise InputError(
                f"the format is {version}, and not {FORMAT}; a later aetcheck may read this file"
            )
        if is_tuned(data):
            raise InputError("this is the certificate of a tuned step, not one that `certify` wrote")
    required: dict[str, Reader] = {
        "format": _whole,
        "kind": _one_of("class", "tuned"),
        "phi": _formula,
        "kernel": _one_of(True, False),
        "xi": read_number,
        "verdict": _one_of("member", "not_member", "undecided"),
        "proof": _proof,
    }
    found = _object(data, "", required, {"L1": _bound, "L2": _bound, "failure": _failure})
    claims = {key: found.get(key) for key in ("L1", "L2", "failure")}
    function = read_function(found["phi"], found["kernel"])
    return Certificate(function, read_xi(found["xi"]), found["verdict"], found["proof"], **claims)
