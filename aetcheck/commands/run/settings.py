"""The options of a run, read and checked before any work is done."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic
from aetcheck.cones.cone import DEFAULT_CONES, Cone
from aetcheck.core.arguments import read_dps, read_eps, read_kappa, read_max_iterations, read_seed
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number
from aetcheck.methods import paper
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.method import Method
from aetcheck.problems.data import Complementarity, Problem, Reading, check_dimension
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.problems.formats.values import read_cones
from aetcheck.problems.named import instance_named


@dataclass(frozen=True)
class Options:
    """`source` is a problem, or the cones on which to generate one."""

    source: Problem | tuple[Cone, ...]
    arithmetic: Arithmetic
    seed: int = 0
    kappa: Fraction | None = None
    eps: Fraction = Fraction(1, 10**8)
    method: Method = paper.METHOD
    max_iterations: int | None = None

    @property
    def reading(self) -> Reading:
        return Reading() if isinstance(self.source, tuple) else self.source.reading


def read_options(
    problem: Source | None,
    cones: Any,
    seed: Number,
    kappa: Number | None,
    eps: Number,
    dps: Number,
    steps: str | Method,
    max_iterations: Number | None,
    backend: str,
) -> Options:
    method = read_method(steps)
    accuracy = read_eps(eps)
    limit = read_max_iterations(max_iterations)
    digits = read_dps(dps)
    return Options(
        arithmetic=arithmetic_for(str(backend), digits),
        seed=read_seed(seed),
        kappa=None if kappa is None else read_kappa(kappa),
        eps=accuracy,
        method=method,
        max_iterations=limit,
        source=_read_source(problem, cones, read_seed(seed), digits),
    )


def _read_source(problem: Source | None, cones: Any, seed: int, dps: int) -> Problem | tuple[Cone, ...]:
    if problem is None:
        found = read_cones(DEFAULT_CONES if cones is None else cones, "--cones")
        check_dimension(sum(cone.dimension for cone in found), dps)
        return found
    if cones is not None:
        raise InputError("give either --problem or --cones, not both: a problem names its own cones")
    if (instance := instance_named(problem)) and instance.seed is None:
        problem = str(replace(instance, seed=seed))
    data = read_problem(problem)
    if isinstance(data, Complementarity):
        check_dimension(data.dimension, dps)
    return data
