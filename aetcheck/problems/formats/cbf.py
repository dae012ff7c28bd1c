"""The Conic Benchmark Format, versions 1 to 4, as far as its cones are symmetric."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import TypeVar

from aetcheck.cones.cone import Cone
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_COORDINATES, MAX_FILE_BYTES
from aetcheck.problems.data import Bounds, ConeVariable, Program, Reading
from aetcheck.problems.formats.conic import ZERO, Affine, constraints, interval
from aetcheck.problems.formats.lines import Line, Lines, quoted, sparse_vector

_CONES = {
    "F": "free",
    "L=": "zero",
    "L+": "nonnegative",
    "L-": "nonpositive",
    "Q": "lorentz",
    "QR": "rotated",
}
_NOT_SYMMETRIC = {"EXP": "exponential", "POW": "power", "GMEAN": "geometric mean", "ONENORM": "1-norm"}
_STRUCTURE = ("VAR", "PSDVAR", "CON", "PSDCON")
_LAYOUTS = {
    "OBJACOORD": "variable value",
    "OBJFCOORD": "matrix row column value",
    "ACOORD": "constraint variable value",
    "FCOORD": "constraint matrix row column value",
    "BCOORD": "constraint value",
    "HCOORD": "constraint variable row column value",
    "DCOORD": "constraint row column value",
}

_Key = TypeVar("_Key")


def read_cbf(path: FilePath) -> Program:
    lines = Lines(path, comment="#")
    first = lines.take("VER")
    if first.text.strip().upper() != "VER":
        raise first.error(f"a CBF file starts with VER, not {quoted(first.text)}")
    version = lines.take("the version")
    version.count(version.text, "the CBF version", 1, 4)
    reader = _Reader(lines)
    for line in lines:
        keyword = line.text.strip().upper()
        # The format lets a reader stop at the first problem of a sequence.
        if keyword == "CHANGE":
            note = "The file is a sequence of problems, and only the first is read."
            skipped = f"skipped all from CHANGE in line {line.index}"
            return replace(reader.program(), reading=Reading(facts=(skipped,), notes=(note,)))
        reader.section(keyword, line)
    return reader.program()


class _Reader:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.seen: set[str] = set()
        self.maximise = False
        self.constant = ZERO
        self.c: dict[int, Fraction] = {}
        self.scalar_cones: list[Cone] = []
        self.scalars = range(0)
        # Each PSD variable with its start, counted from the end of the scalar variables.
        self.matrices: list[tuple[Cone, int]] = []
        self.blocks: list[Affine] = []
        self.psd_blocks: list[Affine] = []
        self.rows: list[tuple[Affine, int]] = []

    def section(self, keyword: str, line: Line) -> None:
        if keyword in self.seen:
            raise line.error(f"{keyword} appears twice")
        if keyword in _STRUCTURE and not self.seen.isdisjoint(_LAYOUTS):
            raise line.error(f"{keyword} must come before the coefficients")
        self.seen.add(keyword)
        if keyword in _STRUCTURE:
            self._structure(keyword)
        elif keyword in _LAYOUTS:
            for _ in range(self._length(keyword)):
                self._entry(keyword, self.lines.take(f"the last entry of {keyword}"))
        elif keyword == "OBJSENSE":
            line = self.lines.take("MIN or MAX")
            if (sense := line.text.strip().upper()) not in ("MIN", "MAX"):
                raise line.error(f"OBJSENSE is MIN or MAX, not {quoted(line.text)}")
            self.maximise = sense == "MAX"
        elif keyword == "OBJBCOORD":
            line = self.lines.take("the objective's constant")
            self.constant = line.number(line.text)
        elif keyword == "INT":
            if self._length(keyword):
                raise line.error("integer variables are not supported")
        else:
            _refuse_asymmetric(keyword, line)
            raise line.error(f"expected a CBF keyword, found {quoted(line.text)}")

    def _length(self, keyword: str) -> int:
        line = self.lines.take(f"the length of {keyword}")
        return line.count(line.text, f"the length of {keyword}", 0, MAX_FILE_BYTES)

    def _structure(self, keyword: str) -> None:
        if keyword == "VAR":
            self.scalar_cones = self._scalar_cones(keyword)
            self.scalars = range(sum(cone.size for cone in self.scalar_cones))
        elif keyword == "CON":
            self.blocks = [Affine(cone) for cone in self._scalar_cones(keyword)]
            self.rows = [(block, i) for block in self.blocks for i in range(block.cone.size)]
        elif keyword == "PSDVAR":
            self.matrices = _with_starts(self._cones(keyword, self._length(keyword), _psd_cone))
        else:
            self.psd_blocks = [
                Affine(cone) for cone in self._cones(keyword, self._length(keyword), _psd_cone)
            ]

    def _scalar_cones(self, keyword: str) -> list[Cone]:
        line = self.lines.take(f"the sizes of {keyword}")
        size, count = (line.count(word, "a size", 0, MAX_COORDINATES) for word in line.words("size cones"))
        cones = self._cones(keyword, count, _scalar_cone)
        if (total := sum(cone.size for cone in cones)) != size:
            raise line.error(f"{keyword} has size {size}, but its cones add up to {total}")
        return cones

    def _cones(self, keyword: str, count: int, read: Callable[[Line], Cone]) -> list[Cone]:
        cones, total = [], 0
        for _ in range(count):
            line = self.lines.take(f"the last cone of {keyword}")
            cones.append(read(line))
            total += cones[-1].dimension
            if total > MAX_COORDINATES:
                raise line.error(f"{keyword} has more coordinates than the limit of {MAX_COORDINATES}")
        return cones

    def _entry(self, keyword: str, line: Line) -> None:
        *at, last = line.words(_LAYOUTS[keyword])
        value = line.number(last)
        if keyword.startswith("OBJ"):
            variable, factor = self._variable(line, at)
            _put(line, self.c, variable, factor * value)
            return
        if keyword in ("HCOORD", "DCOORD"):
            block = self.psd_blocks[_index(line, at[0], "PSDCON", len(self.psd_blocks))]
            coordinate, _ = _matrix_entry(line, block.cone, at[-2:])
            at = at[:-2]
        else:
            block, coordinate = self.rows[_index(line, at[0], "CON", len(self.rows))]
        if at[1:]:
            variable, factor = self._variable(line, at[1:])
            _put(line, block.A, (coordinate, variable), factor * value)
        else:
            _put(line, block.b, coordinate, value)

    def _variable(self, line: Line, at: list[str]) -> tuple[int, int]:
        """A scalar variable or an entry of a PSD variable, and how often it counts in ⟨F, X⟩."""
        if len(at) == 1:
            return _index(line, at[0], "VAR", len(self.scalars)), 1
        cone, start = self.matrices[_index(line, at[0], "PSDVAR", len(self.matrices))]
        coordinate, factor = _matrix_entry(line, cone, at[1:])
        return len(self.scalars) + start + coordinate, factor

    def program(self) -> Program:
        if "OBJSENSE" not in self.seen:
            raise self.lines.last.error("the file ends without OBJSENSE")
        cones = [*self.scalar_cones, *(cone for cone, _ in self.matrices)]
        bounds = tuple(b for cone in cones for b in [interval(cone) or Bounds()] * cone.dimension)
        if not bounds:
            raise self.lines.last.error("the file ends without any variable")
        variables = tuple(
            ConeVariable(cone, start) for cone, start in _with_starts(cones) if not interval(cone)
        )
        rows, cone_constraints = constraints([*self.blocks, *self.psd_blocks])
        c = sparse_vector(self.c)
        return Program(bounds, c, rows, variables, cone_constraints, (), self.constant, self.maximise)


def _with_starts(cones: list[Cone]) -> list[tuple[Cone, int]]:
    return list(zip(cones, accumulate((cone.dimension for cone in cones), initial=0), strict=False))


def _psd_cone(line: Line) -> Cone:
    return Cone("psd", line.count(line.text, "the order of a matrix", 1, MAX_COORDINATES))


def _scalar_cone(line: Line) -> Cone:
    name, size = line.text.split()[0].upper(), line.words("cone size")[1]
    if name not in _CONES:
        _refuse_asymmetric(name, line)
        if name == "SVECPSD":
            raise line.error("SVECPSD scales by √2, which is not exact; use PSDVAR or PSDCON")
        raise line.error(f"the cone {quoted(name)} is not one of {', '.join(_CONES)}")
    return Cone(_CONES[name], line.count(size, f"the size of {name}", 1 + (name == "QR"), MAX_COORDINATES))


def _refuse_asymmetric(word: str, line: Line) -> None:
    for mark, name in _NOT_SYMMETRIC.items():
        if word.rpartition(":")[2].startswith(mark):
            raise line.error(f"the {name} cone ({word[:40]}) is not symmetric, so it is not supported")


def _index(line: Line, word: str, keyword: str, length: int) -> int:
    if not length:
        raise line.error(f"this entry refers to {keyword}, which the file does not have")
    return line.count(word, f"an index into {keyword}", 0, length - 1)


def _matrix_entry(line: Line, cone: Cone, words: list[str]) -> tuple[int, int]:
    i, j = (line.count(word, "a row or column", 0, cone.size - 1) for word in words)
    return cone.coordinate(i, j), 1 if i == j else 2


def _put(line: Line, entries: dict[_Key, Fraction], key: _Key, value: Fraction) -> None:
    if key in entries:
        raise line.error("this entry is given twice; a symmetric matrix lists one triangle")
    entries[key] = value
