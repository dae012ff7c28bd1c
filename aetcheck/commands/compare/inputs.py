"""The directions and problems of a sweep. One that is unfit becomes the outcome of all its rows."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from aetcheck.commands.compare.rows import Contender, Outcome
from aetcheck.commands.compare.settings import Settings
from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import AetcheckError, InputError, RefutedError, UndecidedError
from aetcheck.core.files import legible
from aetcheck.core.status import SolveStatus
from aetcheck.core.threads import locked
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import FORMS, form_for
from aetcheck.directions.read import Values, names_in, read_direction, read_formula, read_values
from aetcheck.formula.printer import as_formula
from aetcheck.methods.admit import admitted
from aetcheck.problems.data import Problem
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.problems.named import Instance, instance_named
from aetcheck.theorems.admissible.certificate import Admissible

# A direction as it was asked for. Its ξ may still have to be found.
Asked = tuple[Direction, Fraction | None, str | None]


@dataclass(frozen=True)
class NamedProblem:
    """A problem of the sweep. A test problem is made where its case runs. `series` is as in `CompareRow`."""

    name: str
    problem: Problem | Instance | Outcome
    series: str | None = None


@locked
def read_directions(phi: Any, kernel: bool, form: str | None, given: Values) -> list[Asked]:
    """From texts "[NAME:][FORM:]PHI[@XI]", sympy expressions or tuples (φ, ξ[, form]), or names for those."""
    single = isinstance(phi, str) or hasattr(phi, "free_symbols")
    items = phi.items() if isinstance(phi, Mapping) else ((None, i) for i in ([phi] if single else phi))
    directions: list[Asked] = []
    values, used, usual = read_values(given), set[str](), form_for(kernel, form).name
    for key, item in items:
        name, own_form, formula, xi = _parts(item)
        # A parameter may be in some of the formulas only.
        own = {
            symbol: as_formula(value)
            for symbol, value in values.items()
            if symbol in names_in(formula, values)
        }
        direction = read_direction(formula, False, own_form or usual, own)
        name = " ".join(legible(str(name if key is None else key)).split())
        directions.append((direction, None if xi is None else read_xi(xi), name or None))
        used |= own.keys()
    if not directions:
        raise InputError("give at least one --phi")
    for name in values.keys() - used:
        raise InputError(f"--set names {name!r}, which is in no formula")
    for name, count in Counter(name for _, _, name in set(directions) if name).items():
        if count > 1:
            raise InputError(f"--phi gives the name {name[:60]!r} to {count} directions")
    return directions


def _parts(item: Any) -> tuple[str, str | None, Any, Any]:
    """The name, the form, the formula and ξ."""
    parts = [item] if isinstance(item, str) or hasattr(item, "free_symbols") else item
    if not isinstance(parts, list | tuple) or len(parts) not in (1, 2, 3):
        raise InputError(f"--phi takes a function, such as sqrt(t) or sqrt(t)@0.1, not {str(item)[:60]!r}")
    formula, xi, form = (*parts, None, None)[:3]
    if not isinstance(formula, str):
        return "", form, formula, xi
    *before, formula = read_formula(formula).split(":")
    if before and before[-1].strip().lower() in FORMS:
        form = before.pop().strip().lower()
    if len(before) > 1:
        raise InputError(
            f"--phi takes NAME:FORM:PHI@XI, with a form out of {', '.join(FORMS)}, not {item!r:.80}"
        )
    if len(parts) == 1 and "@" in formula:
        formula, xi = formula.rsplit("@", 1)
    return "".join(before), form, formula, xi


@locked
def contenders(settings: Settings, directions: list[Asked]) -> dict[Contender, Admissible | Outcome]:
    """Each direction with what is proved of it. Those that only a form tells apart get that as a name."""
    found = dict(_contender(settings, *asked) for asked in directions)
    uses = Counter(map(str, found))
    return {
        replace(d, name=f"{d.function.form.name}:{d}") if uses[str(d)] > 1 else d: proof
        for d, proof in found.items()
    }


def _contender(
    settings: Settings, direction: Direction, xi: Fraction | None, name: str | None
) -> tuple[Contender, Admissible | Outcome]:
    try:
        found = admitted(settings.method, direction, xi, settings.proximity)
    except (RefutedError, UndecidedError) as error:
        status = SolveStatus.REFUTED if isinstance(error, RefutedError) else SolveStatus.UNCERTIFIED
        return Contender(direction, xi or Fraction(0), name), Outcome(status, note=str(error))
    # Whether the function is a member has no bearing on steps that take p's whole interval.
    notes = direction.notes if settings.method.widest else found.notes
    return Contender(replace(direction, notes=notes), found.xi, name), found


@locked
def read_problems(sources: Mapping[str, Source], seeds: int) -> list[NamedProblem]:
    """Each problem under its name. If none can be read, there is no table to make."""
    entries, errors = [], []
    for name, source in sources.items():
        try:
            entries += _entries(name, source, seeds)
        except AetcheckError as error:
            entries.append(NamedProblem(name, Outcome(SolveStatus.ERROR, note=legible(str(error)))))
            errors.append(error)
    if len(errors) == len(entries):
        raise errors[0] if errors else InputError("give at least one problem")
    return entries


def _entries(name: str, source: Source, seeds: int) -> list[NamedProblem]:
    if not (instance := instance_named(source)):
        return [NamedProblem(name, read_problem(source))]
    if len(series := instance.series(seeds)) == 1:
        return [NamedProblem(name, series[0])]
    return [NamedProblem(str(one), one, name) for one in series]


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
