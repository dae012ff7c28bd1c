"""Which reader a problem goes to."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath, read_json, read_text
from aetcheck.problems.data import Complementarity, Problem, Program
from aetcheck.problems.formats.arrays import read_mat, read_npz
from aetcheck.problems.formats.cbf import read_cbf
from aetcheck.problems.formats.market import read_market
from aetcheck.problems.formats.mps import read_mps
from aetcheck.problems.formats.sdpa import read_sdpa
from aetcheck.problems.formats.spreadsheet import read_csv
from aetcheck.problems.formats.values import as_list, complementarity

# A path, a problem, the keys of a problem file, the pair (M, q), or M itself.
Source = FilePath | Problem | Mapping[str, Any] | Any

_PROGRAMS = {".mps": read_mps, ".qps": read_mps, ".dat-s": read_sdpa, ".cbf": read_cbf}
_TABLES = {".mtx": read_market, ".csv": read_csv, ".tsv": read_csv}
_ARCHIVES = {".npz": read_npz, ".mat": read_mat}
_SUFFIXES = (".json", *_PROGRAMS, *_TABLES, *_ARCHIVES)

# How a file with an unknown suffix begins, once its comments are gone.
_OPENINGS = {
    ".npz": r"PK\x03\x04",
    ".mat": r"MATLAB \d",
    ".json": r"\{",
    ".mtx": r"(?i)%+MatrixMarket",
    ".cbf": r"VER\s",
    ".mps": r"(?i)(NAME|ROWS|OBJSENSE)\s",
    ".dat-s": r"(\d+[ \t]*([=A-Za-z(].*)?\n\s*){2}",
    ".csv": r"[-+.\d]",
}


def read_problem(source: Source, *, needs_q: bool = True) -> Problem:
    """The problem in a file or in Python values; docs/formats.md lists the forms.

    Without `needs_q`, a matrix alone will do, and q is then 0.
    """
    if isinstance(source, Complementarity | Program):
        return source
    if isinstance(source, str | os.PathLike):
        return _read_file(source, needs_q)
    if not isinstance(source, Mapping):
        source = dict(zip("Mq", source, strict=True)) if _is_pair(source) else {"M": source}
    return complementarity(source, "the problem", needs_q)


def _is_pair(source: Any) -> bool:
    """Whether this is (M, q), and not a matrix with two rows."""
    rows = as_list(source[0]) if isinstance(source, tuple | list) and len(source) == 2 else None
    return bool(rows and as_list(rows[0]) is not None)


def _read_file(path: FilePath, needs_q: bool) -> Problem:
    suffix = _suffix(path)
    if suffix in _PROGRAMS:
        return _PROGRAMS[suffix](path)
    if suffix in _TABLES:
        fields = _table_fields(path, suffix, needs_q)
    else:
        fields = _ARCHIVES.get(suffix, _json_fields)(path)
    return complementarity(fields, str(path), needs_q)


def _suffix(path: FilePath) -> str:
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    if suffix in _SUFFIXES:
        return suffix
    lines = (line.strip() for line in read_text(path)[:100_000].split("\n"))
    opening = "\n".join(line for line in lines if line and line[0] not in '*#"')
    for suffix, pattern in _OPENINGS.items():
        if re.match(pattern, opening):
            return suffix
    raise InputError(f"{path}: the format is not known; aetcheck reads {', '.join(_SUFFIXES)}")


def _json_fields(path: FilePath) -> dict[str, Any]:
    fields = read_json(path)
    if not isinstance(fields, dict):
        raise InputError(f'{path}: a problem file is a JSON object with "cones", "M" and "q"')
    if fields.get("cones") is None:
        raise InputError(f'{path}: "cones" is missing; an orthant is [{{"type": "nonnegative", "size": 3}}]')
    return fields


def _table_fields(path: FilePath, suffix: str, needs_q: bool) -> dict[str, Any]:
    """A format with one matrix to a file holds [M q], or else M with q in a file beside it."""
    rows = _TABLES[suffix](path)
    n, width = len(rows), len(rows[0])
    if width == n + 1:
        return {"M": [row[:n] for row in rows], "q": [row[n] for row in rows]}
    if width != n:
        raise InputError(f"{path}: the table is {n} × {width}; M is square, with q as one more column")
    if not needs_q:
        return {"M": rows}
    stem, ending = re.split(r"(?i)(?=(?:\.[^.]*)?(?:\.gz)?$)", Path(path).name, maxsplit=1)
    partner = Path(path).with_name(re.sub(r"(^|[-_.])M$|$", lambda m: _q_mark(m[1]), stem, count=1) + ending)
    if not partner.exists():
        raise InputError(f"{path}: q is missing; add it as a last column, or save it as {partner.name}")
    return {"M": rows, "q": _TABLES[suffix](partner)}


def _q_mark(separator: str | None) -> str:
    return "_q" if separator is None else f"{separator}q"
