"""From a few floats, which the climb can vary freely, to a case at the edge of a hypothesis."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import compress

from aetcheck.arithmetic.base import Arithmetic, Scalar, digits_below_one
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Space, Spectrum, Vector
from aetcheck.core.exact import rounded
from aetcheck.methods.audit.case import DPS, StepCase, parameters_for, space_for
from aetcheck.methods.audit.statements import Edge
from aetcheck.methods.parameters import Parameters
from aetcheck.problems import data
from aetcheck.problems.starts import in_decimals, random_interior, random_vector
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.tuned.certificate import Tuning

# A case stops short of each edge by this share, so that rounding its numbers leaves it inside.
MARGIN = 1e-9
_BLOCKS = (
    (),
    (Cone("lorentz", 4), Cone("lorentz", 3)),
    (Cone("psd", 3), Cone("psd", 2)),
    (Cone("hermitian", 3),),
    (Cone("quaternion", 2),),
    (Cone("albert", 3),),
)


def products(rank: int) -> list[tuple[Cone, ...]]:
    """A product of this rank for each kind of algebra. An orthant fills it, so κ > 0 has two blocks."""
    found = []
    for blocks in _BLOCKS:
        cones = [cone for k, cone in enumerate(blocks, 1) if sum(c.rank for c in blocks[:k]) <= rank]
        rest = rank - sum(cone.rank for cone in cones)
        found.append((*cones, Cone("nonnegative", rest)) if rest else tuple(cones))
    return list(dict.fromkeys(found))


@dataclass(frozen=True)
class Shape:
    """The eigenvalues of v − e and of q_v are in the proportions `v` and `q`. The other floats lie in [0, 1].

    `proximity` gives δ and `length` gives ‖q_v‖, where 1 is the most allowed. `turn` is how far q_v is
    from commuting with v. `update` gives θ, where that is free, or how q_v moves on in a predictor.
    `seed` gives the frames and the scaling.
    """

    v: tuple[float, ...]
    q: tuple[float, ...]
    proximity: float
    length: float
    turn: float
    update: float
    seed: int

    def varied(self, rng: random.Random) -> Shape:
        size = 10 ** rng.uniform(-2, 0)
        name = rng.choice(("v", "v", "q", "proximity", "proximity", "length", "turn", "update"))
        if name in ("v", "q"):
            values = list(getattr(self, name))
            k = rng.randrange(len(values))
            values[k] = rng.choice(
                (0, -values[k], values[k] + rng.gauss(0, size), values[k] + rng.gauss(0, size))
            )
            return replace(self, **{name: tuple(values)})  # type: ignore[arg-type]
        value = min(max(getattr(self, name) + rng.gauss(0, size), 0), 1)
        return replace(self, **{name: value})  # type: ignore[arg-type]

    def eigenvalues(
        self, ar: Arithmetic, window: Sequence[Scalar], most: Scalar, square: Callable[[list[Scalar]], Scalar]
    ) -> list[Scalar]:
        """Spread out from 1 until δ is as large as asked, or they are all but at the ends of the window.

        `square` gives δ² from eigenvalues, and δ may be `most`.
        """
        from scipy.optimize import brentq

        up, down = (limit * ar.number(1 - MARGIN) for limit in (window[1] - 1, 1 - window[0]))
        limits = [up if entry > 0 else down for entry in self.v]
        scale = most * ar.number(1e-4 ** (1 - self.proximity) * (1 - MARGIN))
        moves = [scale * ar.number(entry) for entry in self.v]

        def spread(log_size: float) -> list[Scalar]:
            size = ar.number(math.exp(log_size))
            return [
                ar.mid(1 + move * size * limit / (limit + abs(move) * size)) if entry else ar.one
                for entry, move, limit in zip(self.v, moves, limits, strict=True)
            ]

        def excess(log_size: float) -> float:
            ratio = float(square(list(compress(spread(log_size), self.v))) / scale**2)
            return math.log(max(ratio, 1e-300)) if ratio < 1e300 else 700

        if not excess(-30) < 0 < excess(30):
            return spread(30)
        return spread(brentq(excess, -30, 30, xtol=MARGIN / 100, disp=False))


def first_shapes(rank: int, rng: random.Random) -> Iterator[Shape]:
    """The proofs lose least where v and q_v are each concentrated, so those shapes join the random ones."""
    first, seed = (1.0, *[0.0] * (rank - 1)), rng.getrandbits(32)
    for sign in (1, -1):
        v = tuple(sign * entry for entry in first)
        for q, length in ((first[::-1], 1), (first, 0), (first, 1)):
            yield Shape(v, q, 1, length, 0, rng.random(), seed)
    for proximity in (1, 1, rng.random(), rng.random()):
        v, q = (tuple(rng.gauss(0, 1) ** 3 for _ in range(rank)) for _ in range(2))
        yield Shape(v, q, proximity, 1, rng.random(), rng.random(), rng.getrandbits(32))


@dataclass(frozen=True)
class Ground:
    """Where a search takes place."""

    constants: Constants
    kappa: Fraction
    cones: tuple[Cone, ...]
    edge: Edge
    tuning: Tuning | None = None
    shapes = staticmethod(first_shapes)

    def case(self, shape: Shape) -> StepCase:
        rank = sum(cone.rank for cone in self.cones)
        rough = parameters_for(self.constants, self.kappa, rank, DPS)
        smallest = rough.arithmetic.number(self.tuning.tau) if self.tuning else rough.theta
        # The lemmas compare squares of numbers as small as that.
        extra = 2 * max(digits_below_one(smallest) - 5, 0)
        p = parameters_for(self.constants, self.kappa, rank, DPS + extra)
        ar, space = p.arithmetic, space_for(self.cones, DPS + extra)
        with ar.working():
            ends = (self.tuning.w1, self.tuning.w2) if self.tuning else (self.constants.xi, Fraction(10**6))
            values = shape.eigenvalues(
                ar, list(map(ar.number, ends)), self._limit(p), p.direction.delta_squared
            )
            own = frame(space, shape.seed, 0)
            q_v = frame(space, shape.seed, shape.turn).compose(list(map(ar.number, shape.q)))
            limit = longest(own.compose(ar.apply(p.direction.p, values)), q_v, p)
            q_v = q_v * (limit * ar.number(shape.length * (1 - MARGIN)))
            v, q = (in_decimals(vector, 20 + extra) for vector in (own.compose(values), q_v))
            root = _root(space, shape.seed) if self.edge == "feasible" else None
        theta = self._theta(shape)
        return StepCase(self.constants, self.kappa, ar.dps, self.cones, v, q, root, theta, self.tuning)

    def _theta(self, shape: Shape) -> Fraction | None:
        if self.edge == "quadratic":
            return rounded(Fraction(0.9 * 1e-4**shape.update), 3)
        return self.tuning.theta if self.tuning else None

    def _limit(self, p: Parameters) -> Scalar:
        ar = p.arithmetic
        return {
            "free": ar.number(1000),
            "feasible": 1 / p.root_weight,
            "quadratic": ar.sqrt(p.quadratic_region),
        }.get(self.edge, ar.number(self.tuning.tau) if self.tuning else p.tau)


# A climb keeps its seed, and the first shapes share theirs, so these two are asked for again and again.


@lru_cache(maxsize=256)
def frame(space: Space, seed: int, turn: float) -> Spectrum:
    """A random Jordan frame, which moves continuously with `turn`."""
    rng = random.Random(seed)
    base, other = random_vector(space, rng), random_vector(space, rng)
    return (base + other.times(space.arithmetic.number(turn))).spectrum()


@lru_cache(maxsize=64)
def _root(space: Space, seed: int) -> data.Vector:
    """The root of a scaling point that commutes with neither frame."""
    return in_decimals(random_interior(space, random.Random(seed + 1)), 2)


def longest(p_v: Vector, q_v: Vector, p: Parameters) -> Scalar:
    """The largest multiple of q_v that the P*(κ) inequality allows.

    A block counts 1 + 4κ times where p_v is the longer. Each pass finds those blocks for the last multiple.
    """
    ar = p.arithmetic
    P, Q = (list(map(ar.mid, vector.block_inners(vector))) for vector in (p_v, q_v))
    if not sum(Q) > 0:
        return ar.zero
    square = ar.mid(sum(P) / sum(Q))
    for _ in range(len(P)):
        weights = [p.weight if a > square * b else ar.one for a, b in zip(P, Q, strict=True)]
        square, last = ar.mid(ar.dot(weights, P) / ar.dot(weights, Q)), square
        if not square > last:
            break
    return ar.sqrt(square)
