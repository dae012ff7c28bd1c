"""What the readers of text share: numbered lines, and the step from entries to sparse data."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_count, read_number
from aetcheck.core.files import FilePath, read_text
from aetcheck.core.limits import MAX_FILE_BYTES, MAX_LINE_LENGTH
from aetcheck.problems.data import SparseMatrix, SparseVector


@dataclass(frozen=True, slots=True)
class Line:
    """A line that is not blank. `index` counts from 1."""

    path: FilePath
    index: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.index}: {cause}", {"line": self.index})

    def number(self, word: str) -> Fraction:
        try:
            return _number(word)
        except InputError as error:
            raise self.error(str(error).removeprefix(": ")) from None

    def count(self, word: str, what: str, low: int, high: int) -> int:
        if word.isascii() and word.isdigit() and len(word) < 10 and low <= int(word) <= high:
            return int(word)
        try:
            return read_count(word, what, low, high)
        except InputError:
            raise self.error(f"{what} must be from {low} to {high}, not {quoted(word)}") from None

    def words(self, layout: str) -> list[str]:
        """The line's words, which must be as many as those of `layout`."""
        words = self.text.split()
        if len(words) != len(layout.split()):
            raise self.error(f"expected '{layout}', found {quoted(self.text)}")
        return words


class Lines:
    """The lines of a file, each given out once. `comment` starts a comment anywhere in a line."""

    def __init__(
        self, path: FilePath, comment: str | None = None, limit: int = MAX_FILE_BYTES, if_empty: str = ""
    ) -> None:
        self._text, self._comment = read_text(path, limit), comment
        if not self._text or self._text.isspace():
            raise InputError(f"{path}: the file is empty{if_empty and ': '}{if_empty}")
        self.last = Line(path, self._text.count("\n", 0, -1) + 1, "")
        self.rewind()

    def rewind(self) -> None:
        self._rest = self._scan()

    def _scan(self) -> Iterator[Line]:
        index, position = 1, 0
        for match in re.finditer(".+", self._text):
            index += self._text.count("\n", position, match.start())
            position = match.end()
            text = match[0].partition(self._comment)[0] if self._comment else match[0]
            line = Line(self.last.path, index, text.rstrip())
            if len(text) > MAX_LINE_LENGTH:
                raise line.error(f"the line is longer than the limit of {MAX_LINE_LENGTH} characters")
            if line.text:
                yield line

    def skip_comments(self, mark: str) -> None:
        """From here on, pass over the lines that begin with `mark`."""
        self._rest = (line for line in self._rest if not line.text.lstrip().startswith(mark))

    def __iter__(self) -> Iterator[Line]:
        return self._rest

    def take(self, what: str) -> Line:
        for line in self._rest:
            return line
        raise self.last.error(f"the file ends before {what}")


@lru_cache(maxsize=2**15)
def _number(word: str) -> Fraction:
    # Files repeat a few numbers many times, and the cache lets those share their memory too.
    return read_number(word, "")


def furthest(errors: Iterable[InputError]) -> InputError:
    """Of two layouts that both fail, the one that got further is the one that the author meant."""
    return max(errors, key=lambda error: int(str(error.details["line"])))


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    return repr(str(text).strip()[:40])


def listed(names: Iterable[object]) -> str:
    """The first few of a user's names."""
    found = list(names)
    return ", ".join(map(quoted, found[:3])) + (f" and {len(found) - 3} more" if found[3:] else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def sparse_vector(entries: Mapping[int, Fraction]) -> SparseVector:
    return tuple((i, entries[i]) for i in sorted(entries) if entries[i])


def sparse_matrix(entries: Mapping[tuple[int, int], Fraction]) -> SparseMatrix:
    return tuple((*place, entries[place]) for place in sorted(entries) if entries[place])
