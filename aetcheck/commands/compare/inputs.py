"""The directions and problems of a sweep. One that is unfit becomes the outcome of all its rows."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from aetcheck.commands.compare.result import Contender, Outcome
from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import AetcheckError, InputError, RefutedError, UndecidedError
from aetcheck.core.files import legible
from aetcheck.core.status import SolveStatus
from aetcheck.core.threads import locked
from aetcheck.directions.read import read_direction
from aetcheck.problems.data import Problem
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.membership.decide import constants_for


@locked
def read_directions(phi: Any, kernel: bool) -> tuple[Contender, ...]:
    """From "PHI@XI", or from a list of such texts or of pairs (φ, ξ)."""
    directions = []
    for item in [phi] if isinstance(phi, str) else phi:
        parts = item.rsplit("@", 1) if isinstance(item, str) else item
        if not isinstance(parts, list | tuple) or len(parts) != 2:
            raise InputError(
                f"--phi takes a function with its ξ, such as sqrt(t)@0.1, not {str(item)[:60]!r}"
            )
        directions.append(Contender(read_direction(parts[0], kernel), read_xi(parts[1])))
    if not directions:
        raise InputError("give at least one --phi")
    return tuple(dict.fromkeys(directions))


@locked
def certified(direction: Contender) -> Constants | Outcome:
    try:
        return constants_for(direction.function, direction.xi)
    except RefutedError as error:
        return Outcome(SolveStatus.REFUTED, note=str(error))
    except UndecidedError as error:
        return Outcome(SolveStatus.UNCERTIFIED, note=str(error))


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
