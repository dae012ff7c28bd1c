"""MATLAB's level 5 files, from `save -v6` and `save -v7`.

scipy's reader trusts the sizes and indices in a file, so that one damaged byte can crash the interpreter.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_ARRAY_BYTES, MAX_DIMENSION

_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_TYPES |= {16: "u1", 17: "u2", 18: "u4"}
_COMPRESSED = 15
_TEXT, _SPARSE, _LAST_NUMERIC, _OPAQUE = 4, 5, 15, 17
_LOGICAL, _COMPLEX = 0x200, 0x800


def readers(data: bytes) -> dict[str, Callable[[], Any]]:
    """What reads each array, under its name. A damaged file raises whatever error it runs into."""
    order = {b"\0\1IM": "<", b"\1\0MI": ">"}.get(data[124:128])
    if order is None:
        raise ValueError("it is not a MAT-file of version 6 or 7")
    arrays: dict[str, Callable[[], Any]] = {}
    for kind, body in _elements(memoryview(data)[128:], order):
        # Unpack only as far as the name, since a workspace may hold much else.
        head = _unpacked(body, 512) if kind == _COMPRESSED else body
        flags, second, third = (part for _, part in islice(_elements(head, order), 3))
        [bits] = struct.unpack_from(order + "I", flags)
        name = bytes(second if bits & 0xFF == _OPAQUE else third).decode("latin-1")
        arrays[name] = partial(_read, name, bits, kind, body, order)
    return arrays


def _read(name: str, bits: int, kind: int, body: memoryview, order: str) -> Any:
    if not _TEXT <= bits & 0xFF <= _LAST_NUMERIC:
        raise InputError(f"{name} must be an array of numbers or characters")
    whole = _unpacked(body, MAX_ARRAY_BYTES) if kind == _COMPRESSED else body
    found = list(islice(_elements(whole, order), 7))
    if bits & _LOGICAL and bits & 0xFF == _SPARSE:
        # MATLAB marks these values as doubles, but gives each one byte.
        count = int(np.frombuffer(found[4][1], order + "i4")[-1])
        found[5] = (2, found[5][1]) if len(found[5][1]) < 8 * count and found[5][0] == 9 else found[5]
    parts = [np.frombuffer(part, order + _TYPES[code]) for code, part in found]
    return _array(name, bits, tuple(map(int, parts[1])), parts[3:])


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(order + "II", data, start)
        if kind >> 16:  # Up to four bytes are packed into the tag itself.
            yield kind & 0xFFFF, data[start + 4 : start + 4 + (kind >> 16)]
            start += 8
        else:
            if kind == _COMPRESSED and start + 8 + size > len(data):
                raise ValueError("the file is cut short")
            yield kind, data[start + 8 : start + 8 + size]
            start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _unpacked(body: memoryview, limit: int) -> memoryview:
    """The content of the one element that a compressed element holds."""
    return memoryview(zlib.decompressobj().decompress(body, limit))[8:]


def _array(name: str, bits: int, shape: tuple[int, ...], parts: list[Any]) -> Any:
    if len(shape) != 2 or not all(0 <= side <= MAX_DIMENSION for side in shape):
        raise InputError(f"{name} must be a matrix within the limit of {MAX_DIMENSION} a side")
    if bits & 0xFF == _TEXT:
        return np.array("".join(map(chr, parts[0][: 20 * MAX_DIMENSION])))
    values = parts[-2] + 1j * parts[-1] if bits & _COMPLEX else parts[-1]
    if bits & 0xFF != _SPARSE:
        return values.reshape(shape, order="F")
    rows, starts = parts[:2]
    if len(starts) != shape[1] + 1 or (np.diff(starts) < 0).any() or (rows < 0).any():
        raise ValueError(f"the indices of {name} are damaged")
    # Repeated entries add up. The file may store whole numbers in a type that is too small for their sum.
    array = np.zeros(shape, values.dtype if values.dtype.kind in "fc" else np.int64)
    for j in range(shape[1]):
        np.add.at(array[:, j], rows[starts[j] : starts[j + 1]], values[starts[j] : starts[j + 1]])
    return array != 0 if bits & _LOGICAL else array
