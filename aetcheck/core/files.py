"""The one place that reads users' files."""

import codecs
import gzip
import json
import os
import re
import sys
import zlib
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_FILE_BYTES, MAX_JSON_DEPTH, MAX_JSON_PARTS, MAX_JSON_VALUES

FilePath = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def cause(error: Exception) -> str:
    """Why the system refused a path. A name with a null character gives a ValueError."""
    return getattr(error, "strerror", None) or str(error)


def legible(text: str) -> str:
    """A file's name may hold bytes that are not UTF-8. They are taken as Latin-1."""
    return re.sub("[\udc80-\udcff]", lambda match: chr(ord(match[0]) - 0xDC00), text)


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    """The file's content, unpacked if it is gzipped. `limit` bounds the unpacked size."""
    try:
        with open(path, "rb") as file:
            if packed := file.peek(2)[:2] == b"\x1f\x8b":
                # No real file of this size packs a hundredfold.
                limit = min(limit, max(MAX_FILE_BYTES, 100 * os.fstat(file.fileno()).st_size))
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged ({error})") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {cause(error)}") from None
    if len(data) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit // 2**20} MiB")
    return data


def read_text(path: FilePath, limit: int = MAX_FILE_BYTES) -> str:
    """The file's text with Unix line ends, whatever its byte-order mark, encoding and line ends."""
    return _decoded(read_bytes(path, limit), path)


def _decoded(data: bytes, path: FilePath) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{path}: the file is neither UTF-8 nor valid {encoding.upper()} text") from None
        # A legacy code page can only touch names and comments: numbers and keywords are ASCII.
        text = data.decode("latin-1")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_json(path: FilePath, limit: int = MAX_FILE_BYTES) -> Any:
    """The file's JSON. Numbers other than short integers stay text, so that they can be read exactly."""
    data = read_bytes(path, limit)
    # Counting comes first, because a parsed value takes fifty times the room of its text.
    if sum(map(data.count, b"[{:")) > MAX_JSON_PARTS:
        raise InputError(
            f"{path}: the JSON has more lists, objects and keys than the limit of {MAX_JSON_PARTS}"
        )
    if data.count(b",") > MAX_JSON_VALUES:
        raise InputError(f"{path}: the JSON has more values than the limit of {MAX_JSON_VALUES}")
    too_deep = InputError(f"{path}: the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{path}: the key {key[:40]!r} appears twice in one object")
            found[key] = value
        return found

    try:
        value = json.loads(
            _decoded(data, path),
            parse_float=sys.intern,
            parse_constant=str,
            parse_int=lambda digits: int(digits) if len(digits) < 19 else digits,
            object_pairs_hook=unique,
        )
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}, {place}: not valid JSON: {error.msg}") from None
    level = [[value]]
    for _ in range(MAX_JSON_DEPTH + 1):
        inner = (item for items in level for item in items if isinstance(item, list | dict))
        level = [list(item.values()) if isinstance(item, dict) else item for item in inner]
    if level:
        raise too_deep
    return value
