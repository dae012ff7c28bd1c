"""SDPA, sparse or dense: minimise cᵀx with F₁x₁ + … + Fₘxₘ − F₀ ⪰ 0, all Fᵢ having the same blocks."""

import os
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from aetcheck.cones.cone import Cone
from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.problems.data import Bounds, Program, Reading
from aetcheck.problems.floats import asymmetry_hint
from aetcheck.problems.formats.conic import Affine, constraints
from aetcheck.problems.formats.lines import Line, Lines, furthest, quoted, sparse_vector

_PUNCTUATION = str.maketrans(",;(){}", "      ")
# After the numbers, a line may carry a remark such as "= mDIM" or "- number of blocks".
_REMARK = re.compile(
    r"""[="*#%!:]|//|(?<!\S)(?:[-–—<>]+(?![-–—<>\d.])(?!(?i:nan|inf))|(?!(?i:nan|inf))[^\W\d])"""
)
# Comments to SDPA, but parts of the problem to SCIP-SDP.
_MARKERS = {"INTEGER": "integer variables", "RANK1": "rank-one constraints"}
_MARKER = re.compile(r"(?i)\*\s*(INTEGER|RANK-?1)(?:\W*$|\s+(?:variable|constraint|section)s?\W*$)")
_MARKER_IN_DATA = re.compile(r"\*(INTEGER|RANK-?1)")

_Records = Iterator[tuple[Line, list[str]]]


def read_sdpa(path: FilePath) -> Program:
    """The suffix .dat-s means the sparse layout. Otherwise the content decides: .dat is used for both."""
    lines = Lines(path)
    if os.fspath(path).lower().removesuffix(".gz").endswith(".dat-s"):
        return _read(lines, dense=False)
    found, errors = [], []
    for dense in (True, False):
        lines.rewind()
        try:
            found.append(_read(lines, dense))
        except InputError as error:
            errors.append(error)
    if not found:
        raise furthest(errors)
    if len(found) > 1:
        raise lines.last.error(
            "this is valid as sparse and as dense SDPA; name it .dat-s if it is sparse, or else break a row"
        )
    return found[0]


def _read(lines: Lines, dense: bool) -> Program:
    records = _records(lines)

    def header(length: int, what: str) -> list[tuple[Line, str]]:
        found: list[tuple[Line, str]] = []
        for line, words in records:
            found += ((line, word) for word in words)
            if len(found) > length:
                raise line.error(f"expected {what}, but this line brings the count to {len(found)}")
            if len(found) == length:
                return found
        raise lines.last.error(f"the file ends before {what}")

    def count(what: str) -> int:
        [(line, word)] = header(1, what)
        return line.count(word, what, 1, MAX_COORDINATES)

    m, block_count = count("the number of variables"), count("the number of blocks")
    blocks = _blocks(header(block_count, f"the {block_count} block sizes"))
    c = {j: line.number(word) for j, (line, word) in enumerate(header(m, f"the {m} entries of c"))}
    _read_entries(_dense_entries(records, m, blocks, lines.last) if dense else records, m, blocks)
    if not any(block.A or block.b for block in blocks):
        raise lines.last.error("the file ends before the entries of the matrices")
    rows, cones = constraints(blocks)
    reading = Reading(facts=(f"the primal of {'dense' if dense else 'sparse'} SDPA",))
    return Program((Bounds(),) * m, sparse_vector(c), rows, cone_constraints=cones, reading=reading)


def _records(lines: Lines) -> _Records:
    has_begun = False
    for line in lines:
        text = line.text.translate(_PUNCTUATION).strip()
        if found := _MARKER.match(text) or (has_begun and _MARKER_IN_DATA.match(text)):
            marker = found[1].upper().replace("-", "")
            raise line.error(f"{_MARKERS[marker]} are not supported (*{marker})")
        if words := _REMARK.split(text, maxsplit=1)[0].split():
            has_begun = True
            yield line, words
        elif text[:1].isalpha():
            raise line.error(f'expected numbers, found {quoted(line.text)}; a comment starts with " or *')


def _blocks(sizes: list[tuple[Line, str]]) -> list[Affine]:
    blocks, total = [], 0
    for line, word in sizes:
        size = line.count(word, "a block size", -MAX_COORDINATES, MAX_COORDINATES)
        if size == 0:
            raise line.error("a block size must not be 0")
        blocks.append(Affine(Cone("psd" if size > 0 else "nonnegative", abs(size))))
        total += blocks[-1].cone.dimension
        if total > MAX_COORDINATES:
            raise line.error(f"the blocks have more entries than the limit of {MAX_COORDINATES}")
    return blocks


def _dense_entries(records: _Records, m: int, blocks: list[Affine], end: Line) -> _Records:
    """The dense layout lists each block of each matrix in full, and a diagonal block as a vector."""
    words = ((line, word) for line, found in records for word in found)
    for k, (number, block) in ((k, item) for k in range(m + 1) for item in enumerate(blocks, 1)):
        indices = range(1, block.cone.size + 1)
        for i, j in product(indices, indices) if block.cone.type == "psd" else ((i, i) for i in indices):
            line, word = next(words, (end, ""))
            if not word:
                raise end.error(f"the file ends before entry ({i}, {j}) of block {number} of matrix {k}")
            yield line, [*map(str, (k, number, i, j)), word]
    for line, _ in words:
        raise line.error(f"there are more numbers than {m + 1} dense matrices have")


def _read_entries(records: _Records, m: int, blocks: list[Affine]) -> None:
    seen: dict[tuple[int, int, int, int], Fraction] = {}
    for line, words in records:
        if len(words) != 5:
            raise line.error(f"expected 'matrix block row column value', found {quoted(line.text)}")
        k = line.count(words[0], "the matrix number", 0, m)
        number = line.count(words[1], "the block number", 1, len(blocks))
        block = blocks[number - 1]
        i, j = (line.count(word, f"an index in block {number}", 1, block.cone.size) for word in words[2:4])
        value = line.number(words[4])
        if (k, number, i, j) in seen:
            raise line.error(f"entry ({i}, {j}) of block {number} of matrix {k} is given twice")
        if seen.get((k, number, j, i), value) != value:
            hint = asymmetry_hint(seen[k, number, j, i], value)
            raise line.error(f"block {number} of matrix {k} is not symmetric at ({i}, {j}){hint}")
        seen[k, number, i, j] = value
        if block.cone.type == "psd":
            coordinate = block.cone.coordinate(i - 1, j - 1)
        elif i == j:
            coordinate = i - 1
        elif value:
            raise line.error(f"block {number} is diagonal, so it has no entry ({i}, {j})")
        else:
            continue
        if k:
            block.A[coordinate, k - 1] = value
        else:
            block.b[coordinate] = -value
