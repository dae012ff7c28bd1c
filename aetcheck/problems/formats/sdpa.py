"""Sparse SDPA: minimise cᵀx with F₁x₁ + … + Fₘxₘ − F₀ ⪰ 0, where all Fᵢ share one block structure."""

import re
from collections.abc import Iterator
from fractions import Fraction

from aetcheck.cones.cone import Cone
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.problems.data import Bounds, Program
from aetcheck.problems.formats.conic import Affine, constraints
from aetcheck.problems.formats.lines import Line, Lines, quoted, sparse_vector

_PUNCTUATION = str.maketrans(",;(){}", "      ")
# After the numbers, a line may carry a remark such as "= mDIM".
_REMARK = re.compile(r"""[="*#%]|(?<!\S)(?!(?i:nan|inf))[^\W\d]""")

_Records = Iterator[tuple[Line, list[str]]]


def read_sdpa(path: FilePath) -> Program:
    lines = Lines(path)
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
    _read_entries(records, m, blocks)
    if not any(block.A or block.b for block in blocks):
        raise lines.last.error("the file ends before the entries of the matrices")
    rows, cones = constraints(blocks)
    return Program((Bounds(),) * m, sparse_vector(c), rows, cone_constraints=cones)


def _records(lines: Lines) -> _Records:
    for line in lines:
        text = line.text.translate(_PUNCTUATION).strip()
        if text == "*INTEGER":
            raise line.error("integer variables are not supported")
        if words := _REMARK.split(text, maxsplit=1)[0].split():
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
            raise line.error(f"block {number} of matrix {k} is not symmetric at ({i}, {j})")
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
