"""Hard steps at a δ of the user's choice. They are the cases that the audit starts its search from."""

import random
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from aetcheck.arithmetic.base import Scalar
from aetcheck.cones.cone import DEFAULT_CONES
from aetcheck.core.arguments import read_kappa, read_seed
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_number, short
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction
from aetcheck.interactive.elements import Algebra
from aetcheck.interactive.iteration import Iteration
from aetcheck.interactive.stepping import scaled_step
from aetcheck.methods.audit.shapes import Ground, Shape, first_shapes
from aetcheck.methods.parameters import Parameters
from aetcheck.problems.data import check_dimension
from aetcheck.problems.formats.values import read_cones
from aetcheck.theorems.membership.decide import constants_for

# A case holds 20 digits of v, and eigenvalues up to 10⁶.
MIN_DELTA, MAX_DELTA = Fraction(1, 10**9), Fraction(10**5)


@dataclass(frozen=True)
class _AtDelta(Ground):
    delta: Fraction = Fraction(1)

    def _limit(self, p: Parameters) -> Scalar:
        return p.arithmetic.number(self.delta)


@locked
def edge_steps(
    phi: Any,
    xi: Number,
    delta: Number | Iterable[Number],
    *,
    cones: Any = DEFAULT_CONES,
    kappa: Number = 0,
    theta: Number | None = None,
    seed: Number = 0,
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
) -> list[Iteration]:
    """Several `scaled_step`s for each given δ, in which q_v is 0 or as long as P*(κ) allows.

    For each δ, the first steps have one eigenvalue of v away from 1, and some random ones follow. The last
    moves all eigenvalues, with a q_v that does not commute with v. A step's δ is a hair below the given one,
    or further below if f is too small in its direction to reach it.
    """
    given = delta if isinstance(delta, Iterable) and not isinstance(delta, str) else [delta]
    deltas, handicap, start = list(map(_read_delta, given)), read_kappa(kappa), read_seed(seed)
    found = read_cones(cones, "cones")
    check_dimension(sum(cone.dimension for cone in found))
    claims: dict[str, Any] = {"L1": L1, "L2": L2, "unchecked": unchecked}
    phi = read_direction(phi, kernel, form, set)
    constants, steps = constants_for(phi, xi, **claims), []
    shapes = _shapes(sum(cone.rank for cone in found), random.Random(start))
    for size in deltas:
        ground = _AtDelta(constants, handicap, found, "free", delta=size)
        for case in map(ground.case, shapes):
            v, q_v = map(Algebra(found, case.dps).element, (case.v, case.q_v))
            steps.append(scaled_step(phi, xi, v, q_v, kappa=handicap, theta=theta, **claims))
    return steps


def _shapes(rank: int, rng: random.Random) -> list[Shape]:
    """The audit's shapes put v and q_v on few eigenvalues, where they nearly commute. The last does not."""
    spread = tuple((-1) ** k * (1 + k / rank) for k in range(rank))
    even = Shape(v=spread, q=spread[::-1], proximity=1, length=1, turn=1, update=0, seed=rng.getrandbits(32))
    return [*(replace(shape, proximity=1) for shape in first_shapes(rank, rng)), even]


def _read_delta(value: Number) -> Fraction:
    if not MIN_DELTA <= (delta := read_number(value, "delta")) <= MAX_DELTA:
        raise InputError(f"delta must lie from {short(MIN_DELTA)} to {short(MAX_DELTA)}, not {short(delta)}")
    return delta
