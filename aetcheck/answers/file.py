"""An answer as JSON. Its numbers may be too long for Python to read or print, so FLINT does that."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from math import inf
from typing import Any

from flint import fmpq, fmpz

from aetcheck.answers.answer import ClaimedSolution, ExactPoints, OptimumBounds, fingerprint
from aetcheck.answers.checker import check
from aetcheck.core.arguments import read_digits
from aetcheck.core.errors import InputError, InvalidCertificateError, require
from aetcheck.core.exact import exact_text, read_number
from aetcheck.core.limits import MAX_ANSWER_BYTES, MAX_ANSWER_DIGITS, MAX_BOUND_DIGITS
from aetcheck.core.rational import exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Problem, Program, Vector
from aetcheck.theorems.schema import Reader, list_of, one_of, record, text, whole

FORMAT = 1
_STATUSES = "optimal", "solved", "infeasible", "unbounded", "undecided", "converged", "stalled"
# An answer with none of these was stored before there were proofs.
_PROOF_KEYS = "problem", "bounds", "exact", "proof"
_RATIO = re.compile(r"(-?\d+)/(0*[1-9]\d*)", re.ASCII)
_DECIMAL = re.compile(r"(-?\d+)(?:\.(\d+))?(?:[eE]([+-]?\d{1,9}))?", re.ASCII)


def proof_json(answer: ClaimedSolution) -> dict[str, Any]:
    """The keys `bounds`, `exact` and `proof`."""

    def side(value: Fraction | float) -> str:
        return exact_text(value) if isinstance(value, Fraction) else str(value)

    def points(proof: ExactPoints) -> dict[str, list[str]]:
        given = ((name, vector) for name, vector in vars(proof).items() if vector is not None)
        return {name: [str(exact(a)) for a in vector] for name, vector in given}

    return {
        "bounds": answer.bounds and {name: side(value) for name, value in answer.bounds._asdict().items()},
        "exact": None if answer.exact is None else str(exact(answer.exact)),
        "proof": answer.proof and points(answer.proof),
    }


def fits(answer: ClaimedSolution) -> bool:
    """Whether the exact numbers leave half of the limits on a stored answer to spare."""
    vectors = (answer.x, answer.ray, (answer.exact or 0,), *vars(answer.proof or ExactPoints()).values())
    digits = [_length(a) for v in vectors for a in v or ()]
    if any(
        2 * _length(side) > MAX_BOUND_DIGITS for side in answer.bounds or () if isinstance(side, Fraction)
    ):
        return False
    return 2 * max(digits) <= MAX_ANSWER_DIGITS and 2 * sum(digits) <= MAX_ANSWER_BYTES


def _length(a: Fraction | int) -> int:
    return (a.numerator.bit_length() + a.denominator.bit_length()) // 3


class _Numbers:
    """Reads the numbers of one file. Written out in full, they must fit within its limit on size too."""

    def __init__(self) -> None:
        self._left = MAX_ANSWER_BYTES

    def __call__(self, data: Any, where: str, limit: int = MAX_ANSWER_DIGITS) -> Fraction:
        word = str(data)
        if ratio := _RATIO.fullmatch(word):
            self._spend(len(word), where, limit)
            return fraction(fmpq(fmpz(ratio[1]), fmpz(ratio[2])))
        if decimal := _DECIMAL.fullmatch(word):
            units, places, exponent = decimal[1], decimal[2] or "", int(decimal[3] or 0)
            self._spend(len(word) + abs(exponent), where, limit)
            return fraction(fmpz(units + places) * fmpq(10) ** (exponent - len(places)))
        return read_number(data, where)

    def _spend(self, digits: int, where: str, limit: int) -> None:
        self._left -= digits
        if digits > limit:
            raise InputError(f"{where}: the number is longer than the limit of {limit} digits")
        if self._left < 0:
            raise InputError(f"{where}: the numbers have more digits than the limit of {MAX_ANSWER_BYTES}")

    def side(self, data: Any, where: str) -> Fraction | float:
        return inf if data == "inf" else -inf if data == "-inf" else self(data, where, MAX_BOUND_DIGITS)


@dataclass(frozen=True)
class Stored:
    """`problem` is a fingerprint. `keys` are all that have a value, read or not."""

    answer: ClaimedSolution
    digits: int
    problem: str | None
    names: tuple[str, ...] | None
    keys: tuple[str, ...]


def read_answer(data: Mapping[str, Any], source: str) -> Stored:
    number = _Numbers()
    vector = list_of(number)
    readers: dict[str, Reader] = {
        **dict.fromkeys(("x", "s", "y", "ray"), vector),
        **dict.fromkeys(("objective", "exact"), number),
        "bounds": record(OptimumBounds, dict.fromkeys(OptimumBounds._fields, number.side)),
        "proof": record(ExactPoints, {}, **{part.name: vector for part in fields(ExactPoints)}),
    }
    given = {key: value for key, value in data.items() if value is not None}
    try:
        if (version := whole(given.pop("format", FORMAT), "format")) != FORMAT:
            raise InputError(f"this is format {version}, not format {FORMAT}; a later aetcheck may read it")
        status = SolveStatus(one_of(*_STATUSES)(data["status"], "status"))
        return Stored(
            ClaimedSolution(
                status, **{key: read(given[key], key) for key, read in readers.items() if key in given}
            ),
            read_digits(given.get("digits", 30)),
            text(given["problem"], "problem") if "problem" in given else None,
            list_of(text)(given["names"], "names") if "names" in given else None,
            tuple(sorted(given)),
        )
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def check_stored(stored: Stored, problem: Problem) -> list[str]:
    """As `check`. An answer that was stored before there were proofs has none, even if it has a ray."""
    another = "it is the answer to another problem"
    require(stored.problem in (None, fingerprint(problem)), f"{another}, whose numbers differ")
    size = problem.variables if isinstance(problem, Program) else problem.dimension
    x: Vector | None = stored.answer.x
    require(x is None or len(x) == size, f"{another}, with {len(x or ())} variables and not {size}")
    names = problem.names if isinstance(problem, Program) else None
    same_names = None in (names, stored.names) or names == stored.names
    require(same_names, f"{another}, whose variables have other names")
    if not set(_PROOF_KEYS) & set(stored.keys):
        return []
    return check(problem, stored.answer, stored.digits)


def findings(data: Mapping[str, Any], source: str, problem: Problem) -> Iterator[Any]:
    """Yields once: the keys of the answer, those that are proved, and the objection if there is one."""
    stored = read_answer(data, source)
    try:
        yield stored.keys, check_stored(stored, problem), None
    except InvalidCertificateError as error:
        yield stored.keys, [], str(error)
