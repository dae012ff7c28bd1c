"""What the lines of an MPS file mean."""

import math
import re
from collections import defaultdict
from fractions import Fraction

from aetcheck.cones.cone import Cone
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.problems.data import Bounds, Program, Reading, Row
from aetcheck.problems.formats.conic import ZERO, Affine, constraints
from aetcheck.problems.formats.lines import Line, listed, quoted, sparse_vector
from aetcheck.problems.formats.mps.quadratic import Quadratic
from aetcheck.problems.formats.mps.sets import Extended, Sets, extended_number

_DISCRETE = {"BV": "integer", "LI": "integer", "UI": "integer", "SI": "integer", "SC": "semi-continuous"}
_UNBOUNDED = {"FR": {"L": -math.inf, "U": math.inf}, "MI": {"L": -math.inf}, "PL": {"U": math.inf}}
_BOUNDED = {"LO": "L", "UP": "U", "FX": "LU"}
# PuLP has no other way to say this. Other writers' comments may describe a sense that they have undone.
_SENSE = re.compile(r"(?i)\*\s*(?:OBJ)?SENSE\s*[:= ]\s*(MAX|MIN)(?:IMI[SZ]E)?")
_MAXIMUM = re.compile(r"(?i)maximi[sz]|sense\W*max|\(maximum\)")
_NEW_COLUMN = "not in COLUMNS, only in {}, and so read as a further variable. Is the name misspelt?"
_CONES = {"QUAD": "lorentz", "RQUAD": "rotated"}


class MpsModel:
    """Each `read_` method takes one line of its section, with that line's fields."""

    def __init__(self) -> None:
        self.maximise: bool | None = None
        self.commented_sense: tuple[Line, bool] | None = None
        self.mention_of_maximum: Line | None = None
        self.objective: str | None = None
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[int, Fraction]] = defaultdict(dict)
        self.columns: dict[str, int] = {}
        # Rows are keyed by name. Bounds are keyed by L or U, followed by the column's name.
        self.rhs, self.ranges, self.bounds = Sets("RHS"), Sets("RANGES"), Sets("BOUNDS")
        self.bound_lines: dict[str, Line] = {}
        self.quadratic = Quadratic()
        self.cones: list[tuple[Line, str, list[int]]] = []
        self.in_integers = False
        self.latest_column = ""
        self.cone_size = 0
        self.skipped: dict[str, None] = {}
        # Each note with the names that it is about.
        self.notes: dict[str, dict[str, None]] = defaultdict(dict)

    def read_comment(self, line: Line) -> None:
        if found := _SENSE.fullmatch(line.text):
            self.commented_sense = line, found[1].upper() == "MAX"
        elif _MAXIMUM.search(line.text):
            self.mention_of_maximum = self.mention_of_maximum or line
        elif line.text[0] == "#" and len(words := line.text.split()) in (3, 5) and words[1] in self.kinds:
            self.notes["read as a comment. If it is a name, indent its line."][words[0]] = None

    def read_sense(self, line: Line, words: list[str]) -> None:
        sense = " ".join(words).upper()
        if sense not in ("MIN", "MINIMIZE", "MINIMISE", "MAX", "MAXIMIZE", "MAXIMISE"):
            raise line.error(f"OBJSENSE is MIN or MAX, not {quoted(sense)}")
        if self.maximise not in (None, sense.startswith("MAX")):
            raise line.error("OBJSENSE is both MIN and MAX")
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
        if "MARKER" in marks and marks[-1] in ("SOSORG", "SOSEND"):
            raise line.error("special ordered sets, which act as integer variables, are not supported")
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
            value = line.number(word) if row == self.objective else self._extended(line, word, row)
            if values.setdefault(row, value) != value:
                raise line.error(f"{sets.section} has a second value for row {quoted(row)}")

    def read_bound(self, line: Line, words: list[str]) -> None:
        kind, names = words[0].upper(), words[1:]
        if kind in _DISCRETE:
            raise line.error(f"{_DISCRETE[kind]} variables are not supported (bound type {kind})")
        if kind in _BOUNDED and len(names) in (2, 3):
            ends = dict.fromkeys(_BOUNDED[kind], self._extended(line, names.pop(), names[-1]))
        elif kind in _UNBOUNDED and len(names) in (1, 2, 3):
            ends = dict(_UNBOUNDED[kind])
            # These need no value, but some writers give one.
            if len(names) == 3 or (names[0] in self.columns and names[-1] not in self.columns):
                extended_number(line, names.pop())
        else:
            raise line.error(f"expected LO, UP, FX, FR, MI or PL and a bound, found {quoted(line.text)}")
        self.bound_lines[names[-1]] = line
        values = self.bounds.named(names[0] if len(names) == 2 else "", line)
        for end, value in ends.items():
            if values.get(end + names[-1], value) != value:
                self._note(
                    names[-1], "bounded twice on one side. The later line counts; HiGHS keeps the first."
                )
            values[end + names[-1]] = value

    def read_quadratic(self, both_triangles: bool, line: Line, words: list[str]) -> None:
        if len(words) not in (3, 5):
            raise line.error(f"expected 'column column value', found {quoted(line.text)}")
        i = self._column(line, words[0], "the quadratic part")
        for name, word in zip(words[1::2], words[2::2], strict=True):
            j = self._column(line, name, "the quadratic part")
            self.quadratic.add(line, i, j, line.number(word), both_triangles)

    def open_cone(self, line: Line, words: list[str]) -> None:
        kind = words[-1].upper() if words else ""
        if kind not in _CONES:
            raise line.error(f"the cone {quoted(kind)} is not one of the symmetric cones QUAD and RQUAD")
        self._count_for_cones(line)
        self.cones.append((line, _CONES[kind], []))

    def read_cone_member(self, line: Line, words: list[str]) -> None:
        if (name := " ".join(words)) not in self.columns:
            raise line.error(f"the column {quoted(name)} is not in COLUMNS")
        self._count_for_cones(line)
        self.cones[-1][2].append(self.columns[name])

    def _note(self, name: str, text: str) -> None:
        self.notes[text][name] = None

    def _count_for_cones(self, line: Line) -> None:
        self.cone_size += 1
        if self.cone_size > MAX_COORDINATES:
            raise line.error(f"the cones have more lines than the limit of {MAX_COORDINATES}")

    def _extended(self, line: Line, word: str, name: str) -> Extended:
        value = extended_number(line, word)
        # 1e30 and beyond are the usual ways to write ∞.
        if isinstance(value, float) and word[-1].isdigit() and abs(line.number(word)) < 10**30:
            self._note(name, "a bound or right side of 1e20 or more is read as infinite.")
        return value

    def _column(self, line: Line, name: str, section: str | None = None) -> int:
        if section and name not in self.columns:
            self._note(name, _NEW_COLUMN.format(section))
        if self.columns.setdefault(name, len(self.columns)) == MAX_COORDINATES:
            raise line.error(f"there are more columns than the limit of {MAX_COORDINATES}")
        return self.columns[name]

    def _pairs(self, line: Line, words: list[str]) -> list[tuple[str, str]]:
        for row in words[::2]:
            if row not in self.kinds:
                raise line.error(f"the row {quoted(row)} is not in ROWS")
        return list(zip(words[::2], words[1::2], strict=True))

    def program(self, end: Line) -> Program:
        if not self.kinds and not self.columns:
            raise end.error("the file ends without any row or column")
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
        column_bounds = self._column_bounds(end)
        if constant := -Fraction(rhs.get(self.objective or "", ZERO)):
            self._note(
                self.objective or "",
                f"the right side of the objective is read as minus its constant, {short(constant)}.",
            )
        notes = [f"{listed(names)}: {text}" for text, names in self.notes.items()]
        maximise = self._sense(notes)
        P, convexified = self.quadratic.hessian(maximise, list(self.columns), notes)
        return Program(
            bounds=column_bounds,
            c=sparse_vector(self.terms[self.objective or ""]),
            rows=(*rows, *cone_rows),
            cone_constraints=cones,
            P=P,
            convexified=convexified,
            constant=constant,
            maximise=maximise,
            names=tuple(self.columns),
            reading=Reading(facts=self._skipped(), notes=tuple(notes)),
        )

    def _sense(self, notes: list[str]) -> bool:
        if self.commented_sense is None:
            if self.maximise is None and (line := self.mention_of_maximum):
                notes.append(
                    f"The comment in line {line.index} speaks of a maximum, but the objective is minimised. "
                    "OBJSENSE MAX would change that."
                )
            return bool(self.maximise)
        line, maximise = self.commented_sense
        if self.maximise not in (None, maximise):
            notes.append(f"The comment in line {line.index} contradicts OBJSENSE, which counts.")
        elif self.maximise is None and maximise:
            notes.append(f"The objective is maximised, as the comment in line {line.index} says.")
        return maximise if self.maximise is None else self.maximise

    def _skipped(self) -> tuple[str, ...]:
        free = [name for name, kind in self.kinds.items() if kind == "N" and name != self.objective]
        parts = [*self.skipped, *([f"the further N rows {listed(free)}"] if free else [])]
        for sets in (self.rhs, self.ranges, self.bounds):
            parts += (
                [f"the further {sets.section} sets {listed(later)}"] if (later := [*sets.values][1:]) else []
            )
        return (f"skipped {' and '.join(parts)}",) if parts else ()

    def _column_bounds(self, end: Line) -> tuple[Bounds, ...]:
        for name, line in self.bound_lines.items():
            self._column(line, name, "BOUNDS")
        given = self.bounds.first()
        found = []
        for name in self.columns:
            upper = given.get("U" + name, math.inf)
            lower = given.get("L" + name, -math.inf if upper < 0 else ZERO)
            if upper < 0 and "L" + name not in given:
                self._note(name, "with a negative upper bound alone, the lower bound is read as −∞.")
            found.append(_bounds(self.bound_lines.get(name, end), name, lower, upper))
        return tuple(found)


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
