"""What the files of all certificates share: JSON with exact numbers, and readers that check its shape."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from math import inf
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import as_json, read_count, read_number
from aetcheck.core.limits import MAX_ORDER
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import FORMS, form_for
from aetcheck.formula.parser import parse
from aetcheck.prover.check.pieces import Piece, Point

FORMAT = 1

Reader = Callable[[Any, str], Any]


def sparse_json(value: Any) -> Any:
    """A record as JSON, without the fields that are empty."""
    if isinstance(value, tuple):
        return [str(item) if isinstance(item, int) else sparse_json(item) for item in value]
    if isinstance(value, dict):
        return {key: sparse_json(item) for key, item in value.items()}
    if is_dataclass(value):
        pairs = ((field.name, getattr(value, field.name), field.default) for field in fields(value))
        return {name: sparse_json(item) for name, item, default in pairs if item != default}
    return as_json(value)


def certificate_text(data: Any, indent: str = "") -> str:
    """JSON with one piece to a line."""
    flat = json.dumps(data, ensure_ascii=False)
    if not isinstance(data, dict | list) or len(flat) < 100 or {"low", "method"} <= set(map(str, data)):
        return flat
    inner = indent + " "
    if isinstance(data, list):
        return "[\n" + ",\n".join(inner + certificate_text(item, inner) for item in data) + f"\n{indent}]"
    lines = (f"{inner}{json.dumps(key)}: {certificate_text(item, inner)}" for key, item in data.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def record(build: Callable[..., Any], required: Mapping[str, Reader], /, **optional: Reader) -> Reader:
    """Reads an object. A key that nobody checks could carry a false claim, so unknown ones are refused."""

    def read(data: Any, where: str) -> Any:
        if not isinstance(data, dict):
            raise InputError(f"{where} must be a JSON object")
        readers, prefix = {**required, **optional}, f"{where}." if where else ""
        for key in data.keys() - readers.keys():
            raise InputError(f"the key {prefix + key[:40]!r} is not part of the format")
        for key in required:
            if data.get(key) is None:
                raise InputError(f"the key {prefix + key!r} is missing")
        return build(**{k: readers[k](item, prefix + k) for k, item in data.items() if item is not None})

    return read


def list_of(read: Reader, length: int | None = None) -> Reader:
    def read_all(data: Any, where: str) -> tuple[Any, ...]:
        if not isinstance(data, list) or length not in (None, len(data)):
            raise InputError(f"{where} must be a list" + (f" of {length} items" if length else ""))
        return tuple(read(item, f"{where}[{i}]") for i, item in enumerate(data))

    return read_all


def one_of(*choices: Any) -> Reader:
    def read(data: Any, where: str) -> Any:
        if not any(data == choice and type(data) is type(choice) for choice in choices):
            allowed = " or ".join(map(json.dumps, choices))
            raise InputError(f"{where} must be {allowed}, not {json.dumps(data)[:40]}")
        return data

    return read


def formula_text(data: Any, where: str) -> str:
    if not isinstance(data, str):
        raise InputError(f"{where} must be a formula in quotes")
    try:
        parse(data)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return data


def text(data: Any, where: str) -> str:
    if not isinstance(data, str):
        raise InputError(f"{where} must be a text")
    return data


def point(data: Any, where: str) -> Point:
    return inf if data == "inf" else read_number(data, where)


def whole(data: Any, where: str) -> int:
    if (value := read_number(data, where)).denominator != 1:
        raise InputError(f"{where} must be a whole number")
    return int(value)


_PIECE: dict[str, Reader] = {
    "low": read_number,
    "high": point,
    "method": one_of("exact", "taylor", "expansion"),
}
_order = partial(read_count, low=1, high=MAX_ORDER)
piece = record(Piece, _PIECE, order=_order, at=point, turns=list_of(read_number))


def heading(kind: str, direction: Direction) -> dict[str, Any]:
    """The keys that every certificate begins with."""
    return {"format": FORMAT, "kind": kind, **direction.to_json()}


def headed(build: Callable[..., Any], required: Mapping[str, Reader], **optional: Reader) -> Reader:
    """Reads a whole certificate. `build` gets its direction and its other keys."""

    def with_direction(
        phi: str, kernel: bool, format: int, kind: str, form: str | None = None, **rest: Any
    ) -> Any:
        return build(Direction.of(phi, form_for(kernel, form)), **rest)

    first = {"format": whole, "kind": lambda x, _: x, "phi": formula_text, "kernel": one_of(True, False)}
    return record(with_direction, {**first, **required}, form=one_of(*FORMS), **optional)
