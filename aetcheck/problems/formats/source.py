"""Which reader a problem goes to."""

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath, read_json, read_text
from aetcheck.core.limits import MAX_UNUSED, MAX_UNUSED_EQUATIONS
from aetcheck.problems.data import Complementarity, Problem, Program, Reading
from aetcheck.problems.formats.arrays import Fields, read_mat, read_npz
from aetcheck.problems.formats.cbf import read_cbf
from aetcheck.problems.formats.layout import Layout, Wanted
from aetcheck.problems.formats.lines import counted
from aetcheck.problems.formats.linprog import is_linprog, read_linprog
from aetcheck.problems.formats.market import read_market
from aetcheck.problems.formats.mps import read_mps
from aetcheck.problems.formats.sdpa import read_sdpa
from aetcheck.problems.formats.spreadsheet import read_csv
from aetcheck.problems.formats.values import as_list, complementarity
from aetcheck.problems.named import instance_named

if TYPE_CHECKING:
    from aetcheck.problems.formats.model import CvxpyModel

# A path, a name such as csizmadia:10, a problem, a CVXPY problem, the keys of a problem file or of linprog,
# the pair (M, q), or M itself.
Source = FilePath | Problem | Mapping[str, Any] | Any

_PROGRAMS = {".mps": read_mps, ".qps": read_mps, ".dat-s": read_sdpa, ".cbf": read_cbf}
_TABLES = (".mtx", ".csv", ".tsv")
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
    ".dat-s": r"(\d+[ \t]*(([=A-Za-z(:!/]|[-–—<]+\s).*)?\n\s*){2}",
    ".csv": r"[-+.\d]",
}


def read_problem(source: Source, *, needs_q: bool = True) -> Problem:
    """The problem in a file or in Python values; docs/formats.md lists the forms.

    Without `needs_q`, a matrix alone will do, and q is then 0.
    """
    if isinstance(source, Complementarity | Program):
        return source
    if instance := instance_named(source):
        return instance.build()
    if isinstance(source, str | os.PathLike):
        return _read_file(source, needs_q)
    if model := model_of(source):
        return model.program
    if isinstance(source, Mapping) and is_linprog(source):
        return _described(read_linprog(source))
    if not isinstance(source, Mapping):
        source = dict(zip("Mq", source, strict=True)) if _is_pair(source) else {"M": source}
    return complementarity(source, "the problem", needs_q)


def model_of(source: Source) -> "CvxpyModel | None":
    """For a CVXPY problem. Whoever has one has imported CVXPY, so nobody else waits for that."""
    if not isinstance(source, getattr(sys.modules.get("cvxpy"), "Problem", ())):
        return None
    from aetcheck.problems.formats.model import CvxpyModel

    model = CvxpyModel(source)
    model.program = _described(model.program)
    return model


def _described(program: Program) -> Program:
    return replace(program, reading=replace(program.reading, facts=(_size(program),)))


def _is_pair(source: Any) -> bool:
    """Whether this is (M, q), and not a matrix with two rows."""
    rows = as_list(source[0]) if isinstance(source, tuple | list) and len(source) == 2 else None
    return bool(rows and as_list(rows[0]) is not None)


def _read_file(path: FilePath, needs_q: bool) -> Problem:
    suffix, given = _suffix(path), Reading()
    if suffix in _PROGRAMS:
        problem: Problem = _filled(_PROGRAMS[suffix](path), path)
    else:
        read = partial(_table_fields, suffix, needs_q) if suffix in _TABLES else _ARCHIVES.get(suffix)
        fields, given = (read or _json_fields)(path)
        problem = complementarity(fields, str(path), needs_q)
    own = problem.reading
    facts = (_size(problem), *given.facts, *own.facts)
    return replace(problem, reading=Reading((os.fspath(path), *given.files), facts, given.notes + own.notes))


def _filled(program: Program, path: FilePath) -> Program:
    """SDPA and CBF state their sizes, so a few lines could otherwise claim gigabytes."""
    constraints = program.cone_constraints
    entries = len(program.c) + sum(len(row.terms) for row in program.rows) + len(program.names or ())
    entries += sum(len(k.A) + len(k.b) for k in constraints)
    cones = [part.cone for part in program.cone_variables] + [k.cone for k in constraints]
    coordinates = program.variables + sum(k.cone.dimension for k in constraints)
    in_matrices = sum(cone.dimension for cone in cones if cone.type == "psd")
    # The Schur complement has about this order, and is stored in full.
    equations = min(program.variables, coordinates - program.variables)
    if (
        coordinates - in_matrices > 10 * entries + MAX_UNUSED
        or in_matrices > 500 * entries + MAX_UNUSED
        or equations > 10 * entries + MAX_UNUSED_EQUATIONS
    ):
        raise InputError(
            f"{path}: the file declares {coordinates} coordinates but has only {entries} entries, "
            "which is past the limit for sizes that a file leaves unused"
        )
    return program


def _size(problem: Problem) -> str:
    if isinstance(problem, Complementarity):
        n, kinds = problem.dimension, dict.fromkeys(cone.type for cone in problem.cones)
        cones = (
            ",".join(map(str, problem.cones))
            if len(problem.cones) < 4
            else f"{len(problem.cones)} cones ({', '.join(kinds)})"
        )
        return f"{'Q and R are' if problem.M is None else 'M is'} {n} × {n}, on {cones}"
    cones_count = len(problem.cone_variables) + len(problem.cone_constraints)
    parts = [counted(problem.variables, "variable"), counted(len(problem.rows), "row")]
    parts += [counted(cones_count, "cone")] * bool(cones_count)
    objective = "quadratic" if problem.P else "linear"
    return f"{', '.join(parts)}; {'maximises' if problem.maximise else 'minimises'} a {objective} objective"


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


def _json_fields(path: FilePath) -> Fields:
    fields = read_json(path)
    if not isinstance(fields, dict):
        raise InputError(f'{path}: a problem file is a JSON object with "cones", "M" and "q"')
    if fields.get("cones") is None:
        raise InputError(f'{path}: "cones" is missing; an orthant is [{{"type": "nonnegative", "size": 3}}]')
    return fields, Reading()


def _table(path: FilePath, suffix: str, wanted: Wanted) -> tuple[list[list[Fraction]], Layout | None]:
    return (read_market(path), None) if suffix == ".mtx" else read_csv(path, wanted)


def _table_fields(suffix: str, needs_q: bool, path: FilePath) -> Fields:
    """A format with one matrix to a file holds [M q], or else M with q in a file beside it."""
    has_partner = os.path.exists(partner := file_of_q(path))
    rows, layout = _table(path, suffix, Wanted(has_partner=has_partner))
    facts, notes = (tuple(layout.facts), tuple(layout.notes)) if layout else ((), ())
    n, width = len(rows), len(rows[0])
    after = f" ({'; '.join(facts)})" if facts else ""
    if width == n + 1:
        facts = (f"q is column {layout.called(layout.columns[n]) if layout else width}", *facts)
        notes += (f"{partner.name} is not read, because this table has its own q.",) * (
            has_partner and needs_q
        )
        return {"M": [row[:n] for row in rows], "q": [row[n] for row in rows]}, Reading((), facts, notes)
    if width != n:
        raise InputError(f"{path}: the table is {n} × {width}{after}; M is square, with q as one more column")
    if not needs_q:
        return {"M": rows}, Reading((), ("no column is q", *facts), notes)
    if not has_partner:
        advice = " ".join(
            [f"add it as a last column, or save it as {partner.name}", *(f"({note})" for note in notes)]
        )
        raise InputError(f"{path}: q is missing{after}; {advice}")
    q, beside = _table(partner, suffix, Wanted(n, decimal_comma=bool(layout and layout.decimal_comma)))
    if layout and beside and beside.wanted.fits(len(q), len(q[0])):
        entries, places = list(chain(*q)), layout.places_in(beside)
        q, notes = [[entries[k]] for k in places], (*notes, *beside.notes)
        beside.facts += ["in the order of M's rows"] * (places != sorted(places))
    source = f"q is from {partner.name}" + (
        f" ({'; '.join(beside.facts)})" if beside and beside.facts else ""
    )
    return {"M": rows, "q": q}, Reading((str(partner),), (source, *facts), notes)


def file_of_q(path: FilePath) -> Path:
    stem, ending = re.split(r"(?i)(?=(?:\.[^.]*)?(?:\.gz)?$)", Path(path).name, maxsplit=1)
    name = re.sub(r"(^|[-_.])M$|$", lambda m: "_q" if m[1] is None else f"{m[1]}q", stem, count=1)
    return Path(path).parent / (name + ending)
