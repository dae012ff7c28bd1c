"""A complementarity problem from nested lists or arrays, under the keys of the problem file."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations
from math import prod
from operator import mul
from typing import Any

from aetcheck.cones.cone import CONE_TYPES, Cone
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_count, read_number, short
from aetcheck.core.limits import MAX_DIMENSION
from aetcheck.problems.data import Complementarity, Matrix, Reading, Vector
from aetcheck.problems.floats import asymmetry_hint, within_rounding
from aetcheck.problems.formats.lines import quoted

FORMAT = 1
KEYS = ("cones", "M", "Q", "R", "q", "x0", "s0", "kappa", "format")
_REMARKS = ("name", "comment", "description", "source", "$schema")


def complementarity(given: Mapping[str, Any], where: str, needs_q: bool = True) -> Complementarity:
    """The cones are one orthant unless they are given. A key whose value is None counts as absent."""
    fields = {key: value for key, value in given.items() if value is not None and key not in _REMARKS}
    _check_keys(fields, where, needs_q)
    _check_labels(fields, where)
    if "cones" in fields:
        cones = read_cones(fields["cones"], f"{where}: cones")
    else:
        key = "M" if "M" in fields else "Q"
        cones = (Cone("nonnegative", len(_rows(fields[key], f"{where}: {key}"))),)
    n = sum(cone.dimension for cone in cones)
    matrices = {key: _matrix(fields[key], n, f"{where}: {key}") for key in ("M", "Q", "R") if key in fields}
    q, x0, s0 = (
        read_vector(fields[key], cones, f"{where}: {key}") if key in fields else None
        for key in ("q", "x0", "s0")
    )
    if q is None:
        q, x0, s0 = (Fraction(0),) * n, None, None
    kappa = read_entry(fields["kappa"], f"{where}: kappa") if "kappa" in fields else None
    if kappa is not None and kappa < 0:
        raise InputError(f"{where}: kappa must be at least 0, not {short(kappa)}")
    if "M" in matrices:
        return _with_start(Complementarity.standard(cones, matrices["M"], q, x0, None, kappa), s0)
    return Complementarity(cones, matrices["Q"], matrices["R"], q, None, x0, s0, kappa)


def _with_start(problem: Complementarity, s0: Vector | None) -> Complementarity:
    """`problem` has the s⁰ that follows from x⁰. It keeps that if the given one only differs by rounding."""
    if s0 is None or s0 == problem.s0:
        return problem
    assert problem.M is not None and problem.x0 is not None and problem.s0 is not None
    share = within_rounding([*s0, *problem.x0, *problem.q, *chain(*problem.M)], Fraction(1), len(s0) + 1)
    changes = [abs(a - b) for a, b in zip(s0, problem.s0, strict=True)]
    for change, row, q in zip(changes, problem.M, problem.q, strict=True):
        if change and change > share * sum(map(abs, map(mul, row, problem.x0)), abs(q)):
            return replace(problem, s0=s0)
    note = f"s0 is off Mx0 + q by {short(max(changes), 2)}, within rounding. The exact Mx0 + q is used."
    return replace(problem, reading=Reading(notes=(note,)))


def _check_keys(fields: Mapping[str, Any], where: str, needs_q: bool) -> None:
    if (version := read_entry(fields.get("format", FORMAT), f"{where}: format")) != FORMAT:
        raise InputError(
            f"{where}: format {short(version)} is not known; this aetcheck reads format {FORMAT}"
        )
    for key in fields:
        if key not in KEYS:
            raise InputError(f"{where}: the key {quoted(key)} is not one of {', '.join(KEYS)}")
    if fields.keys() & {"M", "Q", "R"} not in ({"M"}, {"Q", "R"}):
        raise InputError(f"{where}: give either M, for s = Mx + q, or both Q and R, for Qx + Rs = q")
    if needs_q and "q" not in fields:
        raise InputError(f"{where}: q is missing")
    if "s0" in fields and "x0" not in fields:
        raise InputError(f"{where}: s0 is given without x0")
    if "x0" in fields and "s0" not in fields and "M" not in fields:
        raise InputError(f"{where}: with Q and R, a start needs s0 as well as x0")


def _check_labels(fields: Mapping[str, Any], where: str) -> None:
    """Entries are taken by their places, whereas pandas would match them by their labels."""
    axes = [
        (key, list(map(str, axis))) for key, value in fields.items() for axis in getattr(value, "axes", ())
    ]
    for (first, a), (second, b) in combinations(axes, 2):
        if a != b and sorted(a) == sorted(b):
            both = f"the rows and columns of {first}" if first == second else f"{first} and {second}"
            raise InputError(f"{where}: {both} have the same labels in different orders; reindex them")


def read_cones(value: Any, where: str) -> tuple[Cone, ...]:
    """Cones from "nonnegative:3,psd:2", or from a list of {"type", "size"} or of (type, size)."""
    items = value.split(",", MAX_DIMENSION) if isinstance(value, str) else as_list(value)
    if not items:
        raise InputError(f'{where} must be a list such as [{{"type": "nonnegative", "size": 3}}]')
    cones = tuple(_cone(item, f"{where}, item {i}") for i, item in enumerate(items[:MAX_DIMENSION], 1))
    if len(items) > MAX_DIMENSION or sum(cone.dimension for cone in cones) > MAX_DIMENSION:
        raise InputError(f"{where}: the dimension is above the limit of {MAX_DIMENSION}")
    return cones


def _cone(item: Any, where: str) -> Cone:
    if isinstance(item, Cone):
        item = item.type, item.size
    elif isinstance(item, Mapping) and item.keys() == {"type", "size"}:
        item = item["type"], item["size"]
    parts = item.split(":") if isinstance(item, str) else as_list(item)
    if parts is None or len(parts) != 2:
        raise InputError(f"{where}: a cone has a type and a size and nothing else, unlike {quoted(item)}")
    kind = str(parts[0]).strip().lower()
    if kind not in CONE_TYPES:
        raise InputError(f"{where}: the type {quoted(parts[0])} is not one of {', '.join(CONE_TYPES)}")
    size = read_count(parts[1], f"{where}: the size", CONE_TYPES[kind].least_size, MAX_DIMENSION)
    if (only := CONE_TYPES[kind].only_size) and size != only:
        raise InputError(f"{where}: the {kind} cone has size {only}, not {size}")
    return Cone(kind, size)


def as_list(value: Any) -> list[Any] | None:
    """The items of a list, tuple or array, or the rows of any library's matrix. None for anything else."""
    if isinstance(value, list | tuple | range):
        return list(value)
    if hasattr(value, "toarray"):
        if max(value.shape) > MAX_DIMENSION:
            raise InputError(f"a matrix of shape {value.shape} is above the limit of {MAX_DIMENSION} a side")
        value = value.toarray()
    if hasattr(value, "__array__") and not hasattr(value, "is_Matrix"):
        import numpy

        # Items stay numpy's own, because a float32 prints as another decimal than its float64.
        array = numpy.asarray(value)
        if (
            prod(filter(None, array.shape)) > MAX_DIMENSION**2
            or max(array.shape, default=0) > MAX_DIMENSION + 1
        ):
            raise InputError(f"an array of shape {array.shape} is above the limit of {MAX_DIMENSION} a side")
        array = array.astype(int) if array.dtype == bool else array
        return list(array) if array.ndim else None
    return list(value.tolist()) if hasattr(value, "tolist") else None


def read_entry(value: Any, where: str) -> Fraction:
    if isinstance(value, Fraction):
        return value
    if not isinstance(value, str | int | float):
        if as_list(value) is not None:
            raise InputError(f"{where} must be a number, not a list")
        if _is_complex(value) and not value.imag:
            value = value.real
    try:
        return _shared(value)
    except (InputError, TypeError):
        return read_number(value, where)


@lru_cache(2**15, typed=True)
def _shared(value: Any) -> Fraction:
    """Entries that repeat share their memory."""
    return read_number(value, "")


def _is_complex(value: Any) -> bool:
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)


def _numbers(items: Sequence[Any], length: int, where: str) -> Vector:
    if len(items) != length:
        raise InputError(f"{where} has {len(items)} entries, but the size must be {length}")
    return tuple(read_entry(item, f"{where}, entry {i}") for i, item in enumerate(items, 1))


def _rows(value: Any, where: str) -> list[list[Any]]:
    if len(items := as_list(value) or [None]) > MAX_DIMENSION:
        raise InputError(f"{where} has more rows than the limit of {MAX_DIMENSION}")
    rows = list(map(as_list, items))
    if None in rows:
        raise InputError(f"{where} must be a matrix: a list of rows, each a list of numbers")
    return [row or [] for row in rows]


def _matrix(value: Any, n: int, where: str) -> Matrix:
    rows = _rows(value, where)
    if len(rows) != n:
        raise InputError(f"{where} has {len(rows)} rows, but the cones have dimension {n}")
    return tuple(_numbers(row, n, f"{where}, row {i}") for i, row in enumerate(rows, 1))


def read_vector(value: Any, cones: Sequence[Cone], where: str) -> Vector:
    """An element of the algebra: flat, or one item for each cone. A matrix block may be given in full."""
    n = sum(cone.dimension for cone in cones)
    items = as_list(value)
    if items is None:
        raise InputError(f"{where} must be a list of {n} numbers")
    parts = [as_list(item) for item in items]
    if all(part is None for part in parts):
        return _numbers(items, n, where)
    lists = [[item] if part is None else part for item, part in zip(items, parts, strict=True)]
    if len(lists) == len(cones) > 1 and len(lists) != n:
        blocks = enumerate(zip(lists, cones, strict=True), 1)
        return tuple(x for i, (part, cone) in blocks for x in _block(part, cone, f"{where}, block {i}"))
    if len(lists) == 1:
        return read_vector(lists[0], cones, where)
    if all(len(part) == 1 for part in lists):
        return read_vector([part[0] for part in lists], cones, where)
    if len(cones) == 1:
        return _block(items, cones[0], where)
    raise InputError(f"{where} has {len(items)} blocks, but there are {len(cones)} cones")


def _block(items: list[Any], cone: Cone, where: str) -> Vector:
    if not cone.width or all(as_list(item) is None for item in items):
        return _numbers(items, cone.dimension, where)
    rows = _rows(items, where)
    if any(len(row) != cone.size for row in (rows, *rows)):
        raise InputError(f"{where} must be a {cone.size} × {cone.size} matrix")
    width = cone.width
    found: list[Fraction] = []
    for i in range(cone.size):
        for j in range(i, cone.size):
            entry = _entry(rows[i][j], width, f"{where}, entry ({i + 1}, {j + 1})")
            real, *imaginary = _entry(rows[j][i], width, f"{where}, entry ({j + 1}, {i + 1})")
            if entry != (real, *(-part for part in imaginary)):
                kind = "symmetric" if width == 1 else "Hermitian"
                hint = asymmetry_hint(entry[0], real) if entry[0] != real else ""
                raise InputError(f"{where} is not {kind} at entry ({i + 1}, {j + 1}){hint}")
            found += entry[: 1 if i == j else width]
    return tuple(found)


def _entry(value: Any, width: int, where: str) -> Vector:
    """A real or complex number, or the list of an entry's real coordinates."""
    parts = as_list(value)
    if parts is None:
        parts = [value.real, value.imag] if width > 1 and _is_complex(value) else [value]
        parts += [0] * (width - len(parts))
    return _numbers(parts, width, where)
