"""A table of numbers as spreadsheets, numpy, pandas, MATLAB and R save it."""

import csv
import re
import sys
from bisect import insort
from fractions import Fraction

from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_DIMENSION
from aetcheck.problems.formats.layout import Layout, TableLine, Wanted
from aetcheck.problems.formats.lines import Line, Lines, quoted

_SKIPPED = re.compile(r"\s*(%|```|#(?![A-Z/0]+[!?]|N/A))|[\s,;]*$")
_GROUPED = r"[-+−]?[1-9]\d{0,2}(?:%s\d{3})+(?:%s\d*)?"
_MAX_COMMENTS = 200  # in which a header is looked for
_SPACES = "[ \u00a0\u202f\u2009'’]"


def read_csv(path: FilePath, wanted: Wanted) -> tuple[list[list[Fraction]], Layout]:
    """The numbers, without the titles and header above them and the columns of labels beside them."""
    file, lines = Lines(path), []
    comments: list[Line] = []
    for line in file:
        # Rows of empty cells, which spreadsheets add, are left out with the comments.
        if _SKIPPED.match(line.text):
            comments += [line] * (len(comments) < _MAX_COMMENTS)
            continue
        lines.append(line)
        if len(lines) == 2 * MAX_DIMENSION:
            raise line.error(f"there are more rows than the limit of {MAX_DIMENSION}")
    delimiter = _delimiter(lines)
    if wanted.decimal_comma and delimiter == "," and sum("," in line.text for line in lines) > 1:
        delimiter = ";"
    records = [TableLine(line, cells) for line in lines if any(cells := _cells(line, delimiter))]
    # A line such as "% change,0,1" is a row if the header has that name.
    names = {cell for _, cells in records[:_MAX_COMMENTS] for cell in cells if cell[:1] in ("%", "#")}
    for line in [line for line in comments if line.text.partition(delimiter)[0].strip() in names]:
        comments.remove(line)
        insort(records, TableLine(line, _cells(line, delimiter)), key=lambda record: record.line.index)
    # A header with another separator than the numbers have is split as a comment is.
    comments += [line for line, cells in records[:_MAX_COMMENTS] if len(cells) == 1]
    layout = Layout(records, [_commented(line, delimiter) for line in comments], wanted, file.last)
    for line, cells in layout.body:
        for j in layout.columns:
            if j >= len(cells) or not cells[j]:
                raise line.error(f"column {j + 1} is empty, unlike in other rows; write 0 for zero")
    records = [TableLine(line, [cells[j] for j in layout.columns]) for line, cells in layout.body]
    mark = _decimal_mark(records, delimiter, layout.notes)
    layout.decimal_comma = mark == "," or delimiter == ";"
    layout.facts += ["decimal commas"] * (mark == ",")
    return [[_number(line, cell, mark) for cell in cells] for line, cells in records], layout


def _commented(line: Line, delimiter: str) -> TableLine:
    """numpy writes its header as a comment, with whatever separator the user chose."""
    text = re.sub(r"(?i)^\s*[#%]+ *(columns?\s*[:=]?\s*)?", "", line.text[:20_000])
    mark = next((mark for mark in (delimiter.strip(), *",;\t|") if mark and mark in text), None)
    text = re.sub(r"(?<=\w)\[[^\[\]]*\]", lambda index: index[0].replace(",", ":").replace(" ", ""), text)
    return TableLine(line, [cell.strip(" \t\"'[]") for cell in text.split(mark)])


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
            sys.intern(cell.strip())
            for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        ]
    except (csv.Error, ValueError) as error:
        raise line.error(f"cannot split the row ({error})") from None
    if len(cells) > 2 * MAX_DIMENSION:
        raise line.error(f"there are more columns than the limit of {MAX_DIMENSION}")
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _decimal_mark(records: list[TableLine], delimiter: str, notes: list[str]) -> str:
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
    if "." in unsure and delimiter == ";":
        notes.append(
            f"The point in {quoted(unsure['.'][1])} is read as a decimal point, and not as grouping digits."
        )
    return "," if "," in unsure else "."


def _number(line: Line, cell: str, mark: str) -> Fraction:
    group = "," if mark == "." else r"\."
    if re.fullmatch(_GROUPED % (f"(?:{group}|{_SPACES})", re.escape(mark)), cell):
        cell = re.sub(f"{group}|{_SPACES}", "", cell)
    return line.number(cell.replace(mark, "."))
