"""A table of numbers as spreadsheets, numpy, pandas, MATLAB and R save it."""

import csv
import re
from fractions import Fraction
from itertools import islice, zip_longest

from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_DIMENSION
from aetcheck.problems.formats.lines import Line, Lines, quoted

_Record = tuple[Line, list[str]]

# A cell that tries to be a number, and so is never taken for a label.
_NUMERIC = re.compile(r"(?i)[-+−–(]?\s*([.,]?\d|(nan|inf|infinity|n/?a)$)|#[A-Z/0]+[!?]?$")
_SKIPPED = re.compile(r"\s*(%|#(?![A-Z/0]+[!?]|N/A))|[\s,;]*$")
_GROUPED = r"[-+−]?[1-9]\d{0,2}(?:%s\d{3})+(?:%s\d*)?"
_SPACES = "[ \u00a0\u202f\u2009'’]"


def read_csv(path: FilePath) -> list[list[Fraction]]:
    """The numbers, without the titles and header above them and the columns of labels beside them."""
    file = Lines(path)
    # Rows of empty cells, which spreadsheets add, are left out with the comments.
    lines = list(islice((line for line in file if not _SKIPPED.match(line.text)), 2 * MAX_DIMENSION))
    if len(lines) == 2 * MAX_DIMENSION:
        raise lines[-1].error(f"there are more rows than the limit of {MAX_DIMENSION}")
    delimiter = _delimiter(lines)
    header, body = _split([(line, cells) for line in lines if any(cells := _cells(line, delimiter))])
    if not body:
        raise file.last.error("the file ends without a row of numbers")
    if len(body) > MAX_DIMENSION:
        raise body[MAX_DIMENSION][0].error(f"there are more rows than the limit of {MAX_DIMENSION}")
    columns = _columns(header, body)
    for line, cells in body:
        for j in columns:
            if j >= len(cells) or not cells[j]:
                raise line.error(f"column {j + 1} is empty, unlike in other rows; write 0 for zero")
    records = [(line, [cells[j] for j in columns]) for line, cells in body]
    mark = _decimal_mark(records, delimiter)
    return [[_number(line, cell, mark) for cell in cells] for line, cells in records]


def _delimiter(lines: list[Line]) -> str:
    """Judged by the last row, since a title may hold anything. A space stands for any run of blanks."""
    if lines and (declared := re.fullmatch(r'(?i)"?sep=(.?)"?', lines[0].text)):
        return declared[1] if declared[1] not in ("", '"') else "\t"
    last = next((line.text for line in reversed(lines) if re.search(r"\d", line.text)), "")
    bare = re.sub(r'"[^"]*"', "x", last).strip()
    if re.search(r",\s|\s,", bare) and ";" not in bare:
        return ","
    found = next((mark for mark in ";\t|" if mark in bare), None)
    return found or ("," if "," in bare and not re.search(r"\d +[-+\d]", bare) else " ")


def _cells(line: Line, delimiter: str) -> list[str]:
    text = line.text.replace("\t", " ").strip() if delimiter == " " else line.text
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        ]
    except (csv.Error, ValueError) as error:
        raise line.error(f"cannot split the row ({error})") from None
    if len(cells) > 2 * MAX_DIMENSION:
        raise line.error(f"there are more columns than the limit of {MAX_DIMENSION}")
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split(records: list[_Record]) -> tuple[list[str], list[_Record]]:
    """The header, which may be empty, and the rows below it."""

    # A row of data is mostly numbers, so a slip of the pen does not turn it into a header.
    def is_data(cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        is_pandas_header = cells[:3] in (["", "0", "1"], ["", "0"]) and any(row[0] for _, row in records)
        return 2 * sum(bool(_NUMERIC.match(cell)) for cell in filled) >= len(filled) and not is_pandas_header

    start = next((i for i, (_, cells) in enumerate(records) if is_data(cells)), len(records))
    return records[start - 1][1] if start else [], records[start:]


def _columns(header: list[str], body: list[_Record]) -> list[int]:
    """The columns that hold numbers, in the order of M's columns and then q."""
    columns = list(zip_longest(*(cells for _, cells in body), fillvalue=""))
    kept = [j for j, column in enumerate(columns) if any(map(_NUMERIC.match, column))]
    if len(header) != len(columns):
        return kept
    # pandas numbers the rows from 0 and R from 1. Both leave the corner above them empty.
    counts = (tuple(str(i + origin) for i in range(len(body))) for origin in (0, 1))
    if not header[0] and columns[0] in counts:
        kept = kept[1:]
    q = [j for j in kept if header[j] == "q"]
    numbered = {j: re.fullmatch(r"(\D*)(\d{1,6})", header[j]) for j in kept if j not in q}
    if all(numbered.values()) and len({name[1] for name in numbered.values() if name}) == 1:
        return [j for _, j in sorted((int(name[2]), j) for j, name in numbered.items() if name)] + q
    return [*numbered, *q]


def _decimal_mark(records: list[_Record], delimiter: str) -> str:
    """A point or a comma. In 1,250 and 1.250 the mark might group digits, so other cells decide first."""
    sure: dict[str, tuple[Line, str]] = {}
    unsure: dict[str, tuple[Line, str]] = {}
    for line, cells in records:
        for cell in cells:
            if marks := re.findall("[.,]", cell):
                if len(marks) == 1 and re.fullmatch(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}", cell):
                    unsure.setdefault(marks[0], (line, cell))
                elif marks.count(marks[-1]) == 1:
                    sure.setdefault(marks[-1], (line, cell))
    if len(sure) == 2:
        line, cell = sure[","]
        raise line.error(f"{quoted(cell)} has a decimal comma, but line {sure['.'][0].index} has a point")
    if sure:
        return next(iter(sure))
    if "," in unsure and (delimiter != ";" or "." in unsure):
        line, cell = unsure[","]
        raise line.error(f"{quoted(cell)} may have a decimal comma or grouped digits; write 1.25 or 1250")
    return "," if "," in unsure else "."


def _number(line: Line, cell: str, mark: str) -> Fraction:
    group = "," if mark == "." else r"\."
    if re.fullmatch(_GROUPED % (f"(?:{group}|{_SPACES})", re.escape(mark)), cell):
        cell = re.sub(f"{group}|{_SPACES}", "", cell)
    return line.number(cell.replace(mark, "."))
