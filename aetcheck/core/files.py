"""The one place that reads users' files and writes results."""

import codecs
import gzip
import json
import os
import re
import secrets
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_FILE_BYTES, MAX_JSON_DEPTH

FilePath = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    """The file's content, unpacked if it is gzipped. `limit` bounds the unpacked size."""
    try:
        with open(path, "rb") as file:
            data = (gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file).read(limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit // 2**20} MiB")
    return data


def read_text(path: FilePath, limit: int = MAX_FILE_BYTES) -> str:
    """The file's text with Unix line ends, whatever its byte-order mark, encoding and line ends."""
    data = read_bytes(path, limit)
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
    text = read_text(path, limit)
    brackets = re.findall(r"[][{}]", re.sub(r'"[^"\\]*(?:\\.[^"\\]*)*"?', "", text))
    if any(depth > MAX_JSON_DEPTH for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise InputError(f"{path}: the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{path}: the key {key[:40]!r} appears twice in one object")
            found[key] = value
        return found

    try:
        return json.loads(
            text,
            parse_float=str,
            parse_constant=str,
            parse_int=lambda digits: int(digits) if len(digits) < 19 else digits,
            object_pairs_hook=unique,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}, {place}: not valid JSON: {error.msg}") from None


def check_writable(path: FilePath) -> None:
    """Refuse an output path before the work that fills it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write the file: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write the file: the folder {target.parent} does not exist")


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A path to write to, which replaces `path` in one step if the block ends without an exception."""
    check_writable(path)
    target = Path(path)
    # A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    in_place = target.exists() and not target.is_file()
    target = target if in_place else target.resolve()
    draft = target if in_place else target.with_name(f".{secrets.token_hex(4)}{target.suffix}")
    try:
        yield draft
        if not in_place:
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot write the file: {error.strerror}") from None
    finally:
        if not in_place:
            draft.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    """Write the whole text, or leave the file as it was."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
