"""One step as exact data, which anyone can evaluate again."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import Cone
from aetcheck.cones.space import Space
from aetcheck.methods.audit.records import records_for
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.data import Vector
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.tuned.certificate import Tuning

DPS = 50


@lru_cache(maxsize=64)
def parameters_for(constants: Admissible, kappa: Fraction, rank: int, dps: int) -> Parameters:
    return Parameters.of(constants, kappa, rank, arithmetic_for("flint", dps))


@lru_cache(maxsize=64)
def space_for(cones: tuple[Cone, ...], dps: int) -> Space:
    return Space(cones, arithmetic_for("flint", dps))


@dataclass(frozen=True)
class StepCase:
    """The full step with d_x + d_s = f(v) and d_x − d_s = `q_v`, from x = P(root)v, s = P(root)⁻¹v and μ = 1.

    No `root` means e, and no `theta` means the paper's θ. A direction that meets the P*(κ) inequality is the
    Newton direction of some P*(κ) problem, so a case needs no Q and R: see docs/audit.md.
    """

    constants: Admissible
    kappa: Fraction
    dps: int
    cones: tuple[Cone, ...]
    v: Vector
    q_v: Vector
    root: Vector | None = None
    theta: Fraction | None = None
    tuning: Tuning | None = None

    @property
    def parameters(self) -> Parameters:
        return parameters_for(self.constants, self.kappa, sum(cone.rank for cone in self.cones), self.dps)

    def record(self, key: str) -> Record | None:
        return records_for(self.constants.direction, self.tuning, self.parameters.arithmetic).get(key)

    def step(self) -> Step | None:
        """None if this is no step of a P*(κ) problem."""
        p, space = self.parameters, space_for(self.cones, self.dps)
        ar = p.arithmetic
        with ar.working():
            v, q_v = space.vector(self.v), space.vector(self.q_v)
            spectrum = v.spectrum()
            p_v = spectrum.compose(ar.apply(p.direction.p, list(map(ar.mid, spectrum.values))))
            d_x, d_s = (p_v + q_v) / 2, (p_v - q_v) / 2
            inners = list(map(ar.mid, d_x.block_inners(d_s)))
            # This also turns away a NaN, where f is not defined.
            if not (min(spectrum.values) > 0 and sum(i * p.weight if i > 0 else i for i in inners) >= 0):
                return None
            theta = p.theta if self.theta is None else ar.number(self.theta)
            if self.root is None:
                return Step.scaled(v, d_x, d_s, p.direction, theta)
            root = space.vector(self.root)
            root_spectrum = root.spectrum()
            if not min(root_spectrum.values) > 0:
                return None
            up, down = root.quadratic, root_spectrum.map(lambda value: 1 / value).quadratic
            return Step.unscaled(up(v), down(v), ar.one, up(d_x), down(d_s), p.direction, theta)
