"""The options of a run, read and checked before any work is done."""

from __future__ import annotations

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.limits import MAX_DPS
from aetcheck.problems.data import Complementarity, Cone, Problem, check_dimension
from aetcheck.problems.formats import Source, read_problem
from aetcheck.problems.formats.values import read_cones
from aetcheck.problems.generators import csizmadia

DEFAULT_CONES = "nonnegative:3,lorentz:4,psd:3"
STEPS = ("paper", "tuned", "practical")
MIN_DPS = 5


@dataclass(frozen=True)
class Options:
    """`source` is a problem, or the cones on which to generate one."""

    source: Problem | tuple[Cone, ...]
    arithmetic: Arithmetic
    seed: int = 0
    kappa: Fraction | None = None
    eps: Fraction = Fraction(1, 10**8)
    steps: str = "paper"
    max_iterations: int | None = None


def read_options(
    problem: Source | None,
    cones: Any,
    seed: Number,
    kappa: Number | None,
    eps: Number,
    dps: Number,
    steps: str,
    max_iterations: Number | None,
    backend: str,
) -> Options:
    if steps not in STEPS:
        raise InputError(f"--steps must be one of {', '.join(STEPS)}, not {steps!r}")
    if (accuracy := read_number(eps, "--eps")) <= 0:
        raise InputError(f"--eps must be above 0, not {short(accuracy)}")
    limit = None if max_iterations is None else read_count(max_iterations, "--max-iterations", 0, 2**63)
    digits = read_dps(dps)
    return Options(
        arithmetic=arithmetic_for(str(backend), digits),
        seed=read_seed(seed),
        kappa=None if kappa is None else read_kappa(kappa),
        eps=accuracy,
        steps=steps,
        max_iterations=limit,
        source=_read_source(problem, cones, digits),
    )


def read_dps(value: Number) -> int:
    return read_count(value, "--dps", MIN_DPS, MAX_DPS)


def read_seed(value: Number) -> int:
    return read_count(value, "--seed", 0, 2**64)


def read_kappa(value: Number) -> Fraction:
    if (kappa := read_number(value, "--kappa")) < 0:
        raise InputError(f"--kappa must be at least 0, not {short(kappa)}")
    return kappa


def _read_source(problem: Source | None, cones: Any, dps: int) -> Problem | tuple[Cone, ...]:
    if problem is None:
        found = read_cones(DEFAULT_CONES if cones is None else cones, "--cones")
        check_dimension(sum(cone.dimension for cone in found), dps)
        return found
    if cones is not None:
        raise InputError("give either --problem or --cones, not both: a problem names its own cones")
    if isinstance(problem, str) and problem.startswith("csizmadia:") and not os.path.exists(problem):
        problem = csizmadia(problem.partition(":")[2])
    data = read_problem(problem)
    if isinstance(data, Complementarity):
        check_dimension(data.dimension, dps)
    return data
