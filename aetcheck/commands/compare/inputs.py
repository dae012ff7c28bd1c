"""The directions and problems of a sweep. One that is unfit becomes the outcome of all its rows."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from aetcheck.commands.compare.result import Contender, Outcome
from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import AetcheckError, InputError, RefutedError, UndecidedError
from aetcheck.core.files import legible
from aetcheck.core.status import SolveStatus
from aetcheck.core.threads import locked
from aetcheck.directions.direction import Direction
from aetcheck.directions.read import Values, names_in, read_direction, read_values
from aetcheck.formula.printer import as_formula
from aetcheck.methods.admit import admitted
from aetcheck.methods.method import Method
from aetcheck.problems.data import Problem
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.theorems.admissible.certificate import Admissible


@locked
def read_directions(
    phi: Any, kernel: bool, form: str | None, given: Values
) -> list[tuple[Direction, Fraction | None]]:
    """From "PHI" or "PHI@XI", or from a list of such texts, of sympy expressions or of pairs (φ, ξ)."""
    directions, values, used = [], read_values(given), set[str]()
    for item in [phi] if isinstance(phi, str) or hasattr(phi, "free_symbols") else phi:
        parts = (
            item.rsplit("@", 1)
            if isinstance(item, str)
            else [item]
            if hasattr(item, "free_symbols")
            else item
        )
        if not isinstance(parts, list | tuple) or len(parts) not in (1, 2):
            raise InputError(
                f"--phi takes a function, such as sqrt(t) or sqrt(t)@0.1, not {str(item)[:60]!r}"
            )
        # A parameter may be in some of the formulas only.
        own = {name: as_formula(value) for name, value in values.items() if name in names_in(parts[0])}
        xi = read_xi(parts[1]) if len(parts) == 2 and parts[1] is not None else None
        directions.append((read_direction(parts[0], kernel, form, own), xi))
        used |= own.keys()
    if not directions:
        raise InputError("give at least one --phi")
    for name in values.keys() - used:
        raise InputError(f"--set names {name!r}, which is in no formula")
    return directions


@locked
def contender(
    method: Method, direction: Direction, xi: Fraction | None
) -> tuple[Contender, Admissible | Outcome]:
    try:
        found = admitted(method, direction, xi)
    except (RefutedError, UndecidedError) as error:
        status = SolveStatus.REFUTED if isinstance(error, RefutedError) else SolveStatus.UNCERTIFIED
        return Contender(direction, xi or Fraction(0)), Outcome(status, note=str(error))
    return Contender(replace(direction, notes=found.notes), found.xi), found


@locked
def read_problems(sources: Mapping[str, Source]) -> dict[str, Problem | Outcome]:
    """Each problem under its name. If none can be read, there is no table to make."""
    problems: dict[str, Problem | Outcome] = {}
    errors = []
    for name, source in sources.items():
        try:
            problems[name] = read_problem(source)
        except AetcheckError as error:
            problems[name] = Outcome(SolveStatus.ERROR, note=legible(str(error)))
            errors.append(error)
    if len(errors) == len(problems):
        raise errors[0] if errors else InputError("give at least one problem")
    return problems


def named(sources: Iterable[Source] | Mapping[str, Source]) -> dict[str, Source]:
    if isinstance(sources, Mapping):
        return {str(name): source for name, source in sources.items()}
    listed = [sources] if isinstance(sources, str | os.PathLike) else sources
    found = {
        legible(str(Path(source))) if isinstance(source, str | os.PathLike) else f"problem {i}": source
        for i, source in enumerate(listed, 1)
    }
    # A file goes by its name alone, unless another has the same.
    uses = Counter(Path(name).name for name in found)
    return {Path(name).name if uses[Path(name).name] == 1 else name: s for name, s in found.items()}
