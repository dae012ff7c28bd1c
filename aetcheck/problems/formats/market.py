"""Matrix Market. scipy's reader would round each number to a float."""

from fractions import Fraction

from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_DIMENSION
from aetcheck.problems.formats.lines import Line, Lines, quoted

# The factor from an entry to its mirror image.
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def read_market(path: FilePath) -> list[list[Fraction]]:
    lines = Lines(path)
    is_sparse, is_pattern, mirror = _banner(lines.take("the banner"))
    lines.skip_comments("%")
    head = lines.take("the size of the matrix")
    sizes = head.words("rows columns entries" if is_sparse else "rows columns")
    m = head.count(sizes[0], "the number of rows", 1, MAX_DIMENSION)
    n = head.count(sizes[1], "the number of columns", 1, MAX_DIMENSION + 1)
    if mirror and m != n:
        raise head.error(f"a matrix with a symmetry is square, not {m} × {n}")

    entries: dict[tuple[int, int], Fraction] = {}
    if is_sparse:
        count = head.count(sizes[2], "the number of entries", 0, m * n)
        for k in range(count):
            line = lines.take(f"entry {k + 1} of {count}")
            words = [*line.words("row column"), "1"] if is_pattern else line.words("row column value")
            i, j = line.count(words[0], "the row", 1, m) - 1, line.count(words[1], "the column", 1, n) - 1
            if (i, j) in entries or (mirror and (j, i) in entries):
                raise line.error(f"entry ({i + 1}, {j + 1}) is given twice")
            entries[i, j] = line.number(words[2])
            if mirror < 0 and i == j and entries[i, j]:
                raise line.error("a skew-symmetric matrix has zeros on its diagonal")
    else:
        for j in range(n):
            for i in range(j + (mirror < 0) if mirror else 0, m):
                line = lines.take(f"entry ({i + 1}, {j + 1})")
                entries[i, j] = line.number(line.text)
    for line in lines:
        raise line.error(f"there are more entries than line {head.index} announces")
    rows = [[Fraction(0)] * n for _ in range(m)]
    for (i, j), value in entries.items():
        rows[i][j] = value
        if mirror:
            rows[j][i] = mirror * value
    return rows


def _banner(line: Line) -> tuple[bool, bool, int]:
    words = line.text.lower().lstrip("% \t").split()
    if len(words) != 5 or words[:2] != ["matrixmarket", "matrix"]:
        raise line.error("expected a banner such as '%%MatrixMarket matrix coordinate real general'")
    known = (
        ("coordinate", "array"),
        ("real", "double", "integer", "unsigned-integer", "pattern"),
        tuple(_MIRROR),
    )
    for word, choices in zip(words[2:], known, strict=True):
        if word not in choices:
            raise line.error(f"{quoted(word)} is not supported; it must be one of {', '.join(choices)}")
    return words[2] == "coordinate", words[3] == "pattern", _MIRROR[words[4]]
