"""Which cells of a table are M, which are q, and which only label them. docs/formats.md has the rules."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, pairwise, product, zip_longest
from string import ascii_letters
from typing import NamedTuple

from aetcheck.core.limits import MAX_DIMENSION
from aetcheck.problems.formats.lines import Line, quoted

# A cell that tries to be a number, and so is never taken for a word.
_NUMERIC = re.compile(r"(?i)[-+−–(]?\s*([.,]?\d|(nan|inf|infinity|n/?a)$)|#[A-Z/0]+[!?]?$")
_LABEL = re.compile(
    r"(?i)(row|obs|record|line|eq|equation|constraint)?"
    r"[ _.]?(s|ids?|index|idx|n[or]\.?|num(ber)?|names?|labels?)?"
    r"|#|unnamed: \d+|level_\d|\.\.\.\d"
)
_RIGHT_SIDE = re.compile(
    r"(?i)(\$?(vec(tor)?[ _]?)?q([ _]?(vec(tor)?|[01]|[\[({]?i[\])}]?))?\$?|rhs|right[ _-]?(hand[ _-]?)?side)"
    r"( ?[\[(][^\d\])][^\])]*[\])])?"  # a unit
)
_DASHES = {"-", "–", "—"}  # a spreadsheet's zero, or a header's "no unit"
_ENTRIES = re.compile(r"(?i)(i,j|rows?,col(umn)?s?),(x|v|val(ue)?s?|data|entry)")
_NUMBERED = re.compile(r"(\D*)(\d{1,6})[\])]?")
# Two numbers count up by chance in many a small matrix.
_TELLING = 3


class TableLine(NamedTuple):
    line: Line
    cells: list[str]


@dataclass(frozen=True)
class Wanted:
    """A vector if it has a `length`, and otherwise M or [M q]. `has_partner` if a file for q exists."""

    length: int | None = None
    has_partner: bool = False
    decimal_comma: bool = False  # as the file of M suggests for that of q

    def fits(self, rows: int, columns: int) -> bool:
        if self.length:
            return sorted((rows, columns)) == [1, self.length]
        return rows > 0 and columns - rows in (0, 1)


class Layout:
    """`body` and `columns` are those with the numbers, in the order of M's columns and then q."""

    def __init__(
        self, records: list[TableLine], comments: list[TableLine], wanted: Wanted, end: Line
    ) -> None:
        self.wanted = wanted
        self.facts: list[str] = []
        self.notes: list[str] = []
        self.q: int | None = None
        self.decimal_comma = False  # whether the file's writer would use one
        start = _first_data(records)
        start += start + 1 < len(records) and _is_numbered_header(records[start].cells, records[start + 1 :])
        self.body = records[start:]
        if not self.body:
            raise end.error("the file ends without a row of numbers")
        self._check_rows(MAX_DIMENSION + 1)
        self.cells = list(zip_longest(*(cells for _, cells in self.body), fillvalue=""))
        self.columns = [
            j
            for j, cells in enumerate(self.cells)
            if any(map(_NUMERIC.match, cells)) or set(cells) <= _DASHES
        ]
        remarks = [c for c in comments if c.line.index < self.body[0].line.index]
        # A line of units or a title may follow the one that names q.
        above = [c for c in remarks if _names_columns(c, len(self.cells))] + records[:start]
        self.header = next(reversed([record for record in above if _names_q(record.cells)] or above), None)
        self.names = self._names()
        if _ENTRIES.fullmatch(",".join(self.names[-3:])):
            raise self._at_header().error(
                "this lists single entries; save the whole table, or use Matrix Market"
            )
        self.columns = [j for j in self.columns if not self._is_label(j)]
        self._find_q()
        self._drop_counters()
        self._check_rows(MAX_DIMENSION)
        self._check_odd_name()
        self._note_doubts([*remarks, *records[:start]])
        self._sort()
        self._describe(records, comments)

    def _check_rows(self, most: int) -> None:
        if len(self.body) > most:
            raise self.body[-1].line.error(f"there are more rows than the limit of {MAX_DIMENSION}")

    def _names(self) -> list[str]:
        """One for each column, and empty where there is none."""
        names, width = self.header.cells if self.header else [], len(self.cells)
        if len(names) > width and _names_q(names[:width]):
            if _stem(names[width:]) is not None:
                raise self.body[0].line.error(
                    f"column {width + 1} has a name but no numbers; write 0 for zero"
                )
            return names[:width]
        if len(names) == width - 1 and (0 not in self.columns or _counts(self.cells[0]) or self._is_quoted()):
            # R and pandas may leave out the corner. A missing last name leaves its separator.
            if self.header and names and not re.search(r'[,;|]("")?$', self.header.line.text):
                return ["", *names]
        elif len(names) == 2 < width and _RIGHT_SIDE.fullmatch(names[1]):
            return [*[""] * (width - 1), names[1]]  # as in "M q"
        return [*names, *[""] * (width - len(names))] if len(names) <= width else [""] * width

    def _is_quoted(self) -> bool:
        """Whether the first cells alone are in quotes, as R's row names are."""
        return len(self.cells) > 1 and all(re.fullmatch(r'\s*"[^"]*"[^"]*', r.line.text) for r in self.body)

    def _is_label(self, j: int) -> bool:
        if name := self.names[j]:
            return bool(_LABEL.fullmatch(name)) and name.lower() != "s"
        whole = all(cell.isdecimal() for cell in self.cells[j])
        return j == 0 and whole and (self._is_quoted() or (len(self.names) > 2 and all(self.names[1:])))

    def _find_q(self) -> None:
        names = {j: self.names[j] for j in self.columns}
        found = [j for j, name in names.items() if _RIGHT_SIDE.fullmatch(name)]
        found = [j for j in found if names[j] == "q"] or found
        if sum(bool(re.fullmatch(r"(?i)q_?\d+", name)) for name in names.values()) > 1:
            found = [j for j in found if not names[j][-1].isdigit()]
        # Among the letters a, b, c the b is no right side.
        if not found and not {"a", "c"} & {name.lower() for name in names.values() if len(names) > 2}:
            found = [j for j, name in names.items() if name.lower() == "b" and len(names) > len(self.body)]
        if len(found) > 1:
            raise self._at_header().error("the header names more than one column as the right side")
        self.q = found[0] if found and not self.wanted.length else None

    def _at_header(self) -> Line:
        return (self.header or self.body[0]).line

    def _fits(self, top: bool, left: bool) -> bool:
        rows, columns = len(self.body) - top, len(self.columns) - left
        return self.wanted.fits(rows, columns) and (self.q is None or columns > rows)

    def _drop_counters(self) -> None:
        """A first row or column 0, 1, 2, … may be labels with no name. The table's shape must tell."""
        if not self.columns:
            return
        row, first = (
            [self.body[0].cells[j] for j in self.columns if j < len(self.body[0].cells)],
            self.columns[0],
        )
        # pandas numbers the columns of M and of q separately.
        row = row[:-1] if len(row) > 1 and row[-1] == "0" else row
        has_top = not any(self.names) and _counts(row)
        has_left = first != self.q and _counts(self.cells[first])
        choices = product((False, True)[: 1 + has_top], (False, True)[: 1 + has_left])
        fitting = [choice for choice in choices if self._fits(*choice)]
        if len(fitting) > 1:
            fitting = self._choose(fitting, row, self.cells[first])
        top, left = fitting[0] if fitting else (False, False)
        self.header = self.body[0] if top else self.header
        self.body, self.columns = self.body[top:], self.columns[left:]
        self.cells = [column[top:] for column in self.cells]
        if self.q is not None and not fitting:
            shape = f"{len(self.body)} × {len(self.columns) - 1}"
            raise self._at_header().error(f"the header names q, but the rest is {shape} and not square")

    def _choose(
        self, fitting: list[tuple[bool, bool]], row: list[str], column: Sequence[str]
    ) -> list[tuple[bool, bool]]:
        top, left = (any(choice[k] for choice in fitting) for k in (0, 1))
        name, others = self.names[self.columns[0]], [self.names[j] for j in self.columns[1:] if j != self.q]
        if left and name and _is_series(others):
            return [(False, not _is_series([name, *others]))]
        inner = [cell for j in self.columns[left:] for cell in self.cells[j][top:]]
        counter = column if left else row
        differs = _is_printed_as_labels(counter, inner)
        what = (
            f"the first {'column' if left else 'row'} is {', '.join(counter[:3])}{', …' * (len(counter) > 3)}"
        )
        if len(counter) < _TELLING and not (differs and len(counter) > 1) and (False, False) in fitting:
            self.notes += [f"Though {what}, it is read as numbers of M and not as labels."] * (
                len(self.body) > 1
            )
            return [(False, False)]
        square = [(t, k) for t, k in fitting if len(self.body) - t == len(self.columns) - k]
        if self.wanted.has_partner and len(square) == 1:
            return square
        if differs and len(dropping := [choice for choice in fitting if any(choice)]) == 1:
            return dropping
        raise self.body[0].line.error(
            f"{what}, so it may be {'row labels' if left else 'a header'} or numbers of M; "
            "say which with a header of names, such as x1,x2,q or id,x1,x2"
        )

    def _check_odd_name(self) -> None:
        """In c,x1,x2 the first column is not one of M, but nothing says what it is."""
        names = [self.names[j] for j in self.columns]
        if self.q is not None or self.wanted.length or len(names) != len(self.body) + 1 or not all(names):
            return
        if names[-1].lower().replace(" ", "") in ("-q", "−q"):
            raise self._at_header().error(
                f"the last column is {quoted(names[-1])}; give q itself, for s = Mx + q"
            )
        if _stem(names) is not None:
            # In x1,x2,x0 the last by place is not the last by name.
            is_shuffled = len(set(names)) == len(names) and max(names, key=_number) != names[-1]
            odd = names[-1:] * is_shuffled
        elif len(names) > 2 and not _is_series(names) and not _is_series(names[:-1]):
            odd = [name for k, name in enumerate(names) if _is_series(names[:k] + names[k + 1 :])]
        else:
            return
        for name in odd:
            raise self._at_header().error(
                f"the column {quoted(name)} may be the right side or row labels; name it q or id"
            )

    def _note_doubts(self, above: list[TableLine]) -> None:
        """Signs against the reading as [M q] that are too weak to change it."""
        if self.q is not None or self.wanted.length or len(self.columns) != len(self.body) + 1:
            return
        if line := next((line for line, _ in above if re.search(r"(?i)\b(q|rhs)\b\W+\w", line.text)), None):
            self.notes.append(f"Line {line.index} speaks of q, but names no column. The last one is taken.")
        first, *others = (self.cells[j] for j in self.columns)
        differs = len(first) >= _TELLING and _is_printed_as_labels(first, chain(*others))
        if differs and all(a < b for a, b in pairwise(map(Decimal, first))):
            self.notes.append("Though only the first column has whole numbers, it is read as part of M.")

    def _sort(self) -> None:
        """Numbered names give the order of the columns. Rows that have those names go in the same order.

        `order` has the rows' places in the file. `labels` are those of the rows, or of a vector's entries.
        """
        given = [j for j in self.columns if j != self.q]
        names = [self.names[j] for j in given]
        is_numbered = _stem(names) is not None and len(set(names)) == len(names)
        ordered = sorted(given, key=lambda j: _number(self.names[j])) if is_numbered else given
        self.columns = ordered + [j for j in self.columns if j == self.q]
        self.facts += ["columns in the order of their names"] * (ordered != given)
        n = self.wanted.length or len(self.body)
        heads = [self.names[j] for j in ordered[:n]]
        beside = [list(c) for j, c in enumerate(self.cells) if j not in self.columns and len(set(c)) == n]
        found = next(filter(None, (_places(labels, heads, ordered != given) for labels in beside)), None)
        self.order = found or list(range(len(self.body)))
        self.labels = [beside[0][k] for k in self.order] if beside else heads
        if self.order != sorted(self.order):
            self.body = [self.body[k] for k in self.order]
            self.facts.append("rows in the order of the columns with their names")
        elif ordered != given and not found and not self.wanted.length:
            self.notes.append(
                "The columns are sorted by their names, and the rows are left in place. If they are in the "
                "order of the header too, give them its names as labels."
            )

    def places_in(self, vector: "Layout") -> list[int]:
        """For each row, its entry in a vector from another file: by their labels, or else by its place."""
        return _places(vector.labels, self.labels, False) or self.order

    def _describe(self, records: list[TableLine], comments: list[TableLine]) -> None:
        first = min(line.index for line, _ in self.body)
        above = [line.index for line, _ in records if line.index < first] or (
            [self.header.line.index] if self.header else []
        )
        skipped = (
            [f"line {above[0]}" if len(above) == 1 else f"lines {above[0]} to {above[-1]}"] if above else []
        )
        # These may be rows that have lost their numbers, or whose label looks like a comment.
        lost = {
            line.index for line, _ in comments if line.index > first and re.search(r"\d|[,;]$", line.text)
        }
        skipped += [f"line {k}" for k in sorted(lost - {line.index for line, _ in self.body})[:3]]
        skipped += [
            f"column {self.called(j)}"
            for j, cells in enumerate(self.cells)
            if j not in self.columns and any(cells)
        ][:5]
        self.facts += [f"skipped {' and '.join(skipped)}"] if skipped else []

    def called(self, j: int) -> str:
        return f"{j + 1} ({quoted(self.names[j])})" if self.names[j] else str(j + 1)


def _places(labels: list[str], wanted: list[str], by_number: bool) -> list[int] | None:
    """Where each of `wanted` is among the labels. `by_number`, the label s2 stands for x2."""
    if by_number and _stem(labels) is not None and _stem(wanted) is not None:
        labels, wanted = ([str(_number(name)) for name in names] for names in (labels, wanted))
    place = {label: k for k, label in enumerate(labels)}
    return [place[name] for name in wanted] if sorted(place) == sorted(wanted) == sorted(labels) else None


def _first_data(records: list[TableLine]) -> int:
    """A row of data is mostly numbers, so a slip of the pen does not turn it into a header.

    Dashes count as numbers, except below a header that names q: there the shape shows if a row is lost.
    """
    zeros = _DASHES
    for k, (_, cells) in enumerate(records):
        if 2 * sum(bool(_NUMERIC.match(cell)) or cell in zeros for cell in cells) >= sum(map(bool, cells)):
            return k
        zeros = set() if _names_q(cells) else zeros
    return len(records)


def _is_printed_as_labels(cells: Iterable[str], others: Iterable[str]) -> bool:
    """Labels are printed as whole numbers, even where all other numbers are not."""
    return all(map(str.isdecimal, cells)) and all(re.search("[.,]", cell) for cell in others)


def _counts(cells: Sequence[str]) -> bool:
    """Whether these are 0, 1, 2, … or 1, 2, 3, …, however they are printed."""
    try:
        numbers = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return False
    return bool(numbers) and numbers[0] in (0, 1) and all(x == numbers[0] + k for k, x in enumerate(numbers))


def _is_numbered_header(cells: list[str], below: list[TableLine]) -> bool:
    """Whether a row of mostly numbers shows itself to be a header, as pandas' ,0,1 and 0,1,q do."""
    numbers = [cell for cell in cells if _NUMERIC.match(cell)]
    if not all(map(str.isdecimal, numbers)) or not (
        _counts(numbers) or (numbers[-1:] == ["0"] and _counts(numbers[:-1]))
    ):
        return False
    first = [row.cells[0] for row in below]
    has_labels = _counts(first) or (all(first) and not any(map(_NUMERIC.match, first)))
    if not cells[0]:
        return has_labels or (any(first) and numbers[0] == "0")
    if all(len(row.cells) == len(cells) + 1 for row in below):
        return has_labels
    words = [(j, cell) for j, cell in enumerate(cells) if cell and not _NUMERIC.match(cell)]
    over_numbers = (cell for j, cell in words if any(map(_NUMERIC.match, below[0].cells[j : j + 1])))
    return any(_RIGHT_SIDE.fullmatch(cell) or cell == "b" for cell in over_numbers) or bool(
        _LABEL.fullmatch(cells[0]) and has_labels
    )


def _names_q(cells: list[str]) -> bool:
    return len(cells) > 1 and any(_RIGHT_SIDE.fullmatch(cell) or cell == "b" for cell in cells)


def _names_columns(comment: TableLine, width: int) -> bool:
    """Whether a comment is a header, and not a sentence that happens to have as many words."""
    line, cells = comment
    is_list = re.search("[,;\t|]", line.text) and not any(" " in cell for cell in cells)
    if is_list and len(cells) == width and _names_q(cells):
        return True
    names = (
        len(c) < 2 or c.isdecimal() or any(p.fullmatch(c) for p in (_NUMBERED, _LABEL, _RIGHT_SIDE))
        for c in cells
    )
    return (
        (len(cells) == 2 or len(cells) >= width) and all(names) and any(cell.isidentifier() for cell in cells)
    )


def _stem(names: Sequence[str]) -> str | None:
    """The x of x1, x2, x3, or None if the names are not like these."""
    stems = {found[1] if (found := _NUMBERED.fullmatch(name)) else None for name in names}
    return stems.pop() if len(stems) == 1 else None


def _is_series(names: Sequence[str]) -> bool:
    """Whether the names are like x1, x2, x3 or like x, y, z."""
    return _stem(names) is not None or (1 < len(names) == len(run := "".join(names)) and run in ascii_letters)


def _number(name: str) -> int:
    return int(re.sub(r"\D", "", name))
