"""A linear program under the names of the arguments of `scipy.optimize.linprog`."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.problems.data import Bounds, Program, Reading, Row, SparseVector
from aetcheck.problems.formats.lines import quoted, sparse_vector
from aetcheck.problems.formats.values import read_entry

KEYS = ("c", "A_ub", "b_ub", "A_eq", "b_eq", "bounds")
# They steer scipy's own methods, and are no part of the problem.
_SKIPPED = ("method", "callback", "options", "x0")


def is_linprog(given: Mapping[Any, Any]) -> bool:
    return not given.keys().isdisjoint(KEYS) and given.keys().isdisjoint(("M", "Q", "R"))


def read_linprog(given: Mapping[str, Any]) -> Program:
    """min cᵀx with A_ub·x ≤ b_ub, A_eq·x = b_eq and `bounds`, which are x ≥ 0 by default."""
    fields = {key: value for key, value in given.items() if value is not None}
    for key in fields.keys() - {*KEYS, *_SKIPPED, "integrality"}:
        raise InputError(f"the key {quoted(key)} is not one of {', '.join(KEYS)}")
    if _array(fields.get("integrality", 0), "integrality").any():
        raise InputError("integrality: integer variables are not supported")
    if not (c := _vector(fields.get("c", ()), "c")):
        raise InputError("c is missing or empty; it has a cost for each variable")
    rows = (*_rows(fields, "ub", len(c)), *_rows(fields, "eq", len(c)))
    skipped = [key for key in _SKIPPED if key in fields]
    notes = (f"These keys are not used: {', '.join(skipped)}.",) if skipped else ()
    bounds = _bounds(fields.get("bounds", ()), len(c))
    return Program(bounds, sparse_vector(dict(enumerate(c))), rows, reading=Reading(notes=notes))


def _array(value: Any, key: str) -> Any:
    """Items keep their types: a long integer its digits, and a float32 the decimal that it prints as."""
    import numpy

    if max(getattr(value, "shape", ()), default=0) > MAX_COORDINATES:
        raise InputError(f"{key} is longer than the limit of {MAX_COORDINATES}")
    if hasattr(value, "toarray"):
        if math.prod(value.shape) > 2 * MAX_COORDINATES:
            raise InputError(f"{key} must be a vector, but it has the shape {value.shape}")
        value = value.toarray()
    elif hasattr(value, "tolist") and not hasattr(value, "__array__"):
        value = value.tolist()
    try:
        array = numpy.asarray(value, None if hasattr(value, "__array__") else object)
    except ValueError:
        raise InputError(f"{key} has rows of different shapes") from None
    return array.astype(int) if array.dtype == bool else array


def _vector(value: Any, key: str) -> list[Fraction]:
    array = _array(value, key)
    if array.squeeze().ndim > 1 and array.size:
        raise InputError(f"{key} must be a vector, but it has the shape {array.shape}")
    return [read_entry(item, f"{key}, entry {i}") for i, item in enumerate(array.ravel(), 1)]


def _rows(fields: Mapping[str, Any], kind: str, n: int) -> Iterator[Row]:
    A, b = (
        _matrix(fields.get(f"A_{kind}", ()), f"A_{kind}", n),
        _vector(fields.get(f"b_{kind}", ()), f"b_{kind}"),
    )
    if len(A) != len(b):
        raise InputError(f"b_{kind} needs one entry for each row of A_{kind}, but has {len(b)} for {len(A)}")
    for terms, side in zip(A, b, strict=True):
        yield Row(terms, Bounds(side if kind == "eq" else None, side))


def _matrix(value: Any, key: str, n: int) -> list[SparseVector]:
    import numpy

    sparse = hasattr(value, "tocoo")
    A = value.tocoo() if sparse else _array(value, key)
    if not sparse and not A.size:
        return []
    if len(A.shape) != 2 or A.shape[1] != n:
        raise InputError(f"{key} must be a matrix with a column for each of the {n} entries of c")
    if A.shape[0] > MAX_COORDINATES:
        raise InputError(f"{key} has more rows than the limit of {MAX_COORDINATES}")
    places = (A.row, A.col) if sparse else numpy.nonzero(A != 0)
    values = A.data if sparse else A[places]
    rows: list[dict[int, Fraction]] = [defaultdict(Fraction) for _ in range(A.shape[0])]
    for i, j, a in zip(*(p.tolist() for p in places), values * 1 if A.dtype == bool else values, strict=True):
        rows[i][j] += read_entry(a, f"{key}, row {i + 1}, entry {j + 1}")
    return list(map(sparse_vector, rows))


def _bounds(value: Any, n: int) -> tuple[Bounds, ...]:
    if hasattr(value, "lb") and hasattr(value, "ub"):
        value = list(zip(_array(value.lb, "bounds").ravel(), _array(value.ub, "bounds").ravel(), strict=True))
    array = _array(value, "bounds")
    if not array.size:
        return (Bounds(Fraction(0)),) * n
    if array.shape != (n, 2) and array.size != 2:
        raise InputError(f"bounds must be one pair (lower, upper), or one for each of the {n} entries of c")
    pairs = tuple(
        Bounds(_end(lower, "-inf", f"bounds, lower end {j}"), _end(upper, "inf", f"bounds, upper end {j}"))
        for j, (lower, upper) in enumerate(array.reshape(-1, 2), 1)
    )
    return pairs * (n // len(pairs))


def _end(value: Any, infinite: str, where: str) -> Fraction | None:
    """An array of floats holds None as NaN, and scipy reads it so."""
    is_open = not isinstance(value, int | Fraction) and str(value).lstrip("+") in ("None", "nan", infinite)
    return None if is_open else read_entry(value, where)
