"""What the lines of an MPS file mean."""

import math
from collections import defaultdict
from fractions import Fraction

from aetcheck.cones.cone import Cone
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.core.rational import exact
from aetcheck.problems.data import Bounds, Program, Row, SparseMatrix
from aetcheck.problems.definite import negative_direction, rows_of
from aetcheck.problems.formats.conic import ZERO, Affine, constraints
from aetcheck.problems.formats.lines import Line, quoted, sparse_matrix, sparse_vector
from aetcheck.problems.formats.mps.sets import Extended, Sets, extended_number

_DISCRETE = {"BV": "integer", "LI": "integer", "UI": "integer", "SI": "integer", "SC": "semi-continuous"}
_UNBOUNDED = {"FR": {"L": -math.inf, "U": math.inf}, "MI": {"L": -math.inf}, "PL": {"U": math.inf}}
_BOUNDED = {"LO": "L", "UP": "U", "FX": "LU"}
_CONES = {"QUAD": "lorentz", "RQUAD": "rotated"}


class Model:
    """Each `read_` method takes one line of its section, with that line's fields."""

    def __init__(self) -> None:
        self.maximise = False
        self.objective: str | None = None
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[int, Fraction]] = defaultdict(dict)
        self.columns: dict[str, int] = {}
        # Rows are keyed by name. Bounds are keyed by L or U, followed by the column's name.
        self.rhs, self.ranges, self.bounds = Sets("RHS"), Sets("RANGES"), Sets("BOUNDS")
        self.bound_lines: dict[str, Line] = {}
        self.P: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        self.P_lines: dict[tuple[int, int], Line] = {}
        # The entries off the diagonal, as a section for one triangle lists them.
        self.triangle: dict[tuple[int, int], Fraction] = {}
        self.cones: list[tuple[Line, str, list[int]]] = []
        self.in_integers = False
        self.latest_column = ""

    def read_sense(self, line: Line, words: list[str]) -> None:
        sense = " ".join(words).upper()
        if sense not in ("MIN", "MINIMIZE", "MINIMISE", "MAX", "MAXIMIZE", "MAXIMISE"):
            raise line.error(f"OBJSENSE is MIN or MAX, not {quoted(sense)}")
        self.maximise = sense.startswith("MAX")

    def read_objective_name(self, line: Line, words: list[str]) -> None:
        self.objective = " ".join(words)

    def read_row(self, line: Line, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in ("N", "E", "L", "G"):
            raise line.error(f"expected N, E, L or G and a row's name, found {quoted(line.text)}")
        kind, name = words[0].upper(), words[1]
        if name in self.kinds:
            raise line.error(f"the row {quoted(name)} is declared twice")
        if len(self.kinds) == MAX_COORDINATES:
            raise line.error(f"there are more rows than the limit of {MAX_COORDINATES}")
        self.kinds[name] = kind
        if kind == "N" and self.objective is None:
            self.objective = name

    def read_column(self, line: Line, words: list[str]) -> None:
        marks = [word.strip("'\"").upper() for word in words]
        if "MARKER" in marks[:2] and marks[-1] in ("INTORG", "INTEND"):
            self.in_integers = marks[-1] == "INTORG"
            return
        if len(words) % 2 == 0 and self.latest_column and not line.text[:14].strip():
            # In the fixed layout, a blank name continues the column of the line before.
            words = [self.latest_column, *words]
        if self.in_integers:
            raise line.error(f"integer variables are not supported, and {quoted(words[0])} is one")
        if len(words) < 3 or len(words) % 2 == 0:
            raise line.error(f"expected 'column row value', found {quoted(line.text)}")
        j, self.latest_column = self._column(line, words[0]), words[0]
        for row, word in self._pairs(line, words[1:]):
            if j in self.terms[row]:
                raise line.error(f"column {quoted(words[0])} has a second entry in row {quoted(row)}")
            self.terms[row][j] = line.number(word)

    def read_side(self, sets: Sets, line: Line, words: list[str]) -> None:
        if len(words) < 2:
            raise line.error(f"expected 'set row value' in {sets.section}, found {quoted(line.text)}")
        has_name = len(words) % 2
        values = sets.named(words[0] if has_name else "", line)
        for row, word in self._pairs(line, words[has_name:]):
            value = line.number(word) if row == self.objective else extended_number(line, word)
            if values.setdefault(row, value) != value:
                raise line.error(f"{sets.section} has a second value for row {quoted(row)}")

    def read_bound(self, line: Line, words: list[str]) -> None:
        kind, names = words[0].upper(), words[1:]
        if kind in _DISCRETE:
            raise line.error(f"{_DISCRETE[kind]} variables are not supported (bound type {kind})")
        if kind in _BOUNDED and len(names) in (2, 3):
            ends = dict.fromkeys(_BOUNDED[kind], extended_number(line, names.pop()))
        elif kind in _UNBOUNDED and len(names) in (1, 2, 3):
            ends = dict(_UNBOUNDED[kind])
            # These need no value, but some writers give one.
            if len(names) == 3 or (names[0] in self.columns and names[-1] not in self.columns):
                extended_number(line, names.pop())
        else:
            raise line.error(f"expected LO, UP, FX, FR, MI or PL and a bound, found {quoted(line.text)}")
        self.bound_lines[names[-1]] = line
        values = self.bounds.named(names[0] if len(names) == 2 else "", line)
        values.update({end + names[-1]: value for end, value in ends.items()})

    def read_quadratic(self, both_triangles: bool, line: Line, words: list[str]) -> None:
        if len(words) not in (3, 5):
            raise line.error(f"expected 'column column value', found {quoted(line.text)}")
        i = self._column(line, words[0])
        for name, word in zip(words[1::2], words[2::2], strict=True):
            j = self._column(line, name)
            if i != j and not both_triangles:
                self.triangle[i, j] = line.number(word)
            for place in {(i, j)} if both_triangles else {(i, j), (j, i)}:
                self.P[place] += line.number(word)
                self.P_lines[place] = line

    def open_cone(self, line: Line, words: list[str]) -> None:
        kind = words[-1].upper() if words else ""
        if kind not in _CONES:
            raise line.error(f"the cone {quoted(kind)} is not one of the symmetric cones QUAD and RQUAD")
        self.cones.append((line, _CONES[kind], []))

    def read_cone_member(self, line: Line, words: list[str]) -> None:
        if (name := " ".join(words)) not in self.columns:
            raise line.error(f"the column {quoted(name)} is not in COLUMNS")
        self.cones[-1][2].append(self.columns[name])

    def _column(self, line: Line, name: str) -> int:
        if self.columns.setdefault(name, len(self.columns)) == MAX_COORDINATES:
            raise line.error(f"there are more columns than the limit of {MAX_COORDINATES}")
        return self.columns[name]

    def _pairs(self, line: Line, words: list[str]) -> list[tuple[str, str]]:
        for row in words[::2]:
            if row not in self.kinds:
                raise line.error(f"the row {quoted(row)} is not in ROWS")
        return list(zip(words[::2], words[1::2], strict=True))

    def program(self, end: Line) -> Program:
        if not self.columns:
            raise end.error("the file ends without any column")
        if self.objective is not None and self.kinds.get(self.objective) != "N":
            raise end.error(f"OBJNAME names {quoted(self.objective)}, which is not a row of type N")
        rhs, ranges = self.rhs.first(), self.ranges.first()
        rows = []
        for name, kind in self.kinds.items():
            if kind != "N":
                lower, upper = _row_ends(kind, rhs.get(name, ZERO), ranges.get(name))
                if (bounds := _bounds(end, name, lower, upper)) != Bounds():
                    rows.append(Row(sparse_vector(self.terms[name]), bounds, name))
        cone_rows, cones = constraints(_cone(*cone) for cone in self.cones)
        return Program(
            bounds=self._column_bounds(end),
            c=sparse_vector(self.terms[self.objective or ""]),
            rows=(*rows, *cone_rows),
            cone_constraints=cones,
            P=self._hessian(),
            constant=-Fraction(rhs.get(self.objective or "", ZERO)),
            maximise=self.maximise,
            names=tuple(self.columns),
        )

    def _column_bounds(self, end: Line) -> tuple[Bounds, ...]:
        for name, line in self.bound_lines.items():
            if name not in self.columns:
                raise line.error(f"the column {quoted(name)} is not in COLUMNS")
        given = self.bounds.first()
        found = []
        for name in self.columns:
            upper = given.get("U" + name, math.inf)
            lower = given.get("L" + name, -math.inf if upper < 0 else ZERO)
            found.append(_bounds(self.bound_lines.get(name, end), name, lower, upper))
        return tuple(found)

    def _hessian(self) -> SparseMatrix:
        for (i, j), line in self.P_lines.items():
            if self.P[i, j] != self.P.get((j, i), ZERO):
                raise line.error("QMATRIX lists both triangles, but this entry has no equal mirror image")
        if self.triangle and all(self.triangle.get((j, i)) == a != 0 for (i, j), a in self.triangle.items()):
            raise self.P_lines[next(iter(self.triangle))].error(
                "QUADOBJ and QSECTION list one triangle, but here both are given, which would double them; "
                "call the section QMATRIX, or delete one triangle"
            )
        P = sparse_matrix(self.P)
        if x := negative_direction(rows_of((i, j, exact(-a if self.maximise else a)) for i, j, a in P)):
            cause = "maximised but not concave, so the problem is" if self.maximise else "quadratic and"
            line = next(line for (i, j), line in self.P_lines.items() if i in x and j in x)
            names = [quoted(name) for name, j in self.columns.items() if x.get(j)]
            listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if names[3:] else "")
            raise line.error(
                f"the objective is {cause} not convex, in {listed}; "
                "the test is exact, so a rounded entry can be the cause"
            )
        return P


def _row_ends(kind: str, side: Extended, span: Extended | None) -> tuple[Extended, Extended]:
    if span is None:
        span = ZERO if kind == "E" else math.inf
    upward = kind == "G" or (kind == "E" and span >= 0)
    if isinstance(side, float) or isinstance(span, float):
        return (side, math.inf) if upward else (-math.inf, side)
    return (side, side + abs(span)) if upward else (side - abs(span), side)


def _bounds(line: Line, name: str, lower: Extended, upper: Extended) -> Bounds:
    if lower == math.inf or upper == -math.inf:
        raise line.error(f"{quoted(name)} is bounded below by +∞ or above by −∞ (1e20 counts as ∞)")
    return Bounds(*(end if isinstance(end, Fraction) else None for end in (lower, upper)))


def _cone(line: Line, kind: str, members: list[int]) -> Affine:
    if len(members) < 1 + (kind == "rotated"):
        raise line.error("the cone has too few members")
    return Affine(Cone(kind, len(members)), dict.fromkeys(enumerate(members), Fraction(1)))
