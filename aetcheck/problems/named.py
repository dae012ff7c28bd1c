"""Test problems by name: NAME:N or NAME:N:SEED. docs/problems.md defines each."""

import math
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_count
from aetcheck.core.limits import MAX_RUN_DIMENSION
from aetcheck.problems import families
from aetcheck.problems.data import Complementarity, Reading

# One letter before the colon is a drive.
_NAME = re.compile(r"\s*([A-Za-z][-–\w ]+):([^/\\]*)")
_PSD_ORDER = (math.isqrt(8 * MAX_RUN_DIMENSION + 1) - 1) // 2


@dataclass(frozen=True)
class ProblemFamily:
    """`build` takes the size, and the seed too if the family is `random`."""

    summary: str
    build: Callable[..., Complementarity]
    random: bool = False
    largest: int = MAX_RUN_DIMENSION


FAMILIES = {
    "csizmadia": ProblemFamily("Csizmadia's problem", families.csizmadia),
    "tridiagonal": ProblemFamily("the matrix tridiag(1, 2, 1)", families.tridiagonal),
    "murty": ProblemFamily("Murty's matrix", families.murty),
    "fathi": ProblemFamily("Fathi's matrix", families.fathi),
    "harker-pang": ProblemFamily("a matrix of Harker and Pang", families.harker_pang, random=True),
    "monotone": ProblemFamily("a random monotone problem", families.monotone, random=True),
    "sufficient": ProblemFamily("a random P*(1) problem", families.sufficient, random=True),
    "lp": ProblemFamily("the optimality conditions of a random LP", families.linear, random=True),
    "sdp": ProblemFamily(
        "the optimality conditions of a random SDP", families.semidefinite, random=True, largest=_PSD_ORDER
    ),
}


@dataclass(frozen=True)
class Instance:
    """`seed` is None if the name has none, and then 0 is used."""

    name: str
    size: int
    seed: int | None = None

    def __str__(self) -> str:
        return f"{self.name}:{self.size}" + ("" if self.seed is None else f":{self.seed}")

    @property
    def family(self) -> ProblemFamily:
        return FAMILIES[self.name]

    def series(self, count: int) -> list["Instance"]:
        """The different problems of so many seeds, from this one's on."""
        seeds = range(self.seed or 0, (self.seed or 0) + count)
        return [replace(self, seed=k) for k in seeds] if self.family.random else [replace(self, seed=None)]

    def build(self) -> Complementarity:
        family, seed = self.family, self.seed or 0
        problem = family.build(self.size, seed) if family.random else family.build(self.size)
        facts = family.summary + (f", from the seed {seed}" if family.random else "")
        return replace(problem, reading=Reading(facts=(f"{facts}, on {problem.cones[0]}",)))


def instance_named(source: Any) -> Instance | None:
    """None for what is no such name. A file of that name comes first."""
    if not isinstance(source, str) or os.path.lexists(source):
        return None
    if source in FAMILIES:
        raise InputError(f"{source}: no such file; the test problem needs a size, as in {source}:10")
    if not (match := _NAME.fullmatch(source)):
        return None
    name, (size, *seeds) = re.sub("[–_ ]", "-", match[1].lower()), match[2].split(":")
    if name not in FAMILIES:
        if not size.isdecimal():
            return None
        raise InputError(f"{source[:60]}: no such file, and the test problems are {', '.join(FAMILIES)}")
    if len(seeds) > 1:
        raise InputError(f"{source[:60]}: a test problem is {name}:N or {name}:N:SEED")
    return Instance(
        name,
        read_count(size, f"the size N of {name}:N", 1, FAMILIES[name].largest),
        read_count(seeds[0], f"the seed of {name}:N:SEED", 0, 2**64) if seeds else None,
    )
