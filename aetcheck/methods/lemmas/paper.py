"""The statements of Section 5 of Darvay and Rigó (2022), in their corrected form.

The left side of a conclusion is measured on the iterates, and the right side comes from δ and the constants.
P*(κ) is a claim of the user's and is taken as given, so Lemma 5.1 objects if κ is too small.
"""

from operator import mul, sub
from typing import Any

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate


def in_domain(step: Step, p: Parameters) -> bool:
    """λmin(v) > ξ, without which there is no direction."""
    return bool(step.before.lambda_min > p.xi)


def full_step(step: Step, p: Parameters) -> bool:
    return step.full and bool(step.before.lambda_min > p.xi)


def _feasible(step: Step, p: Parameters) -> bool:
    """δ < 1/√(1 + 4κ), the hypothesis of Lemma 5.3."""
    return full_step(step, p) and bool(p.weight * step.before.delta_squared < p.arithmetic.one)


def _quadratic(step: Step, p: Parameters) -> bool:
    """δ < √((1 − ξ²)/(1 + 4κ)), the hypothesis of Lemmas 5.6 and 5.9."""
    return full_step(step, p) and bool(step.before.delta_squared < p.quadratic_region)


def at_most(text: str, left: Scalar, right: Scalar, point: Iterate) -> Sides:
    """left ≤ right, where left is a norm of f(v). The slope of f is measured only where it could matter."""
    if left < right:
        return Sides(text, left, right, point.arithmetic.one)
    return Sides(text, left, right, 2 * point.slope * max(1, *point.eigenvalues) ** 2)


def proximity(text: str, name: str, point: Iterate, bound: Scalar, p: Parameters) -> list[Sides]:
    """That δ exists at the point, which is λmin > ξ, and that it is at most the bound."""
    one, lowest = p.arithmetic.one, point.lambda_min
    above_xi = Sides(f"1 − λmin({name}) < 1 − ξ", one - lowest, one - p.xi, one, broken=not lowest > p.xi)
    if not above_xi.broken:
        return [above_xi, at_most(text, point.delta, bound, point)]
    if point.interior and p.xi - lowest < point.noise:
        raise PrecisionError(f"rounding errors hide whether λmin({name}) is above ξ")
    return [above_xi]


def _lemma_5_1(step: Step, p: Parameters) -> list[Sides]:
    return [
        Sides("‖q_v‖ ≤ √(1 + 4κ)·‖p_v‖", step.q_v.norm(), p.root_weight * step.before.p_norm, p.root_weight)
    ]


def stays_inside(step: Step, p: Parameters) -> list[Sides]:
    """Lemma 5.3: v + αd ≻ 0 exactly if α times its share of the way to the boundary is below 1."""
    x_share, s_share = step.shares if step.full else (step.alpha * share for share in step.shares)
    one, lowest = p.arithmetic.one, step.before.lambda_min
    outside, sensitivity = not step.moved.interior, one / (lowest * lowest)
    # If the new point is outside, the larger share takes the blame, however it was rounded.
    return [
        Sides("−λmin(P(v)^(−½)d_x) < 1", x_share, one, sensitivity, broken=outside and not x_share < s_share),
        Sides("−λmin(P(v)^(−½)d_s) < 1", s_share, one, sensitivity, broken=outside and not s_share < x_share),
    ]


def _lemma_5_4(step: Step, p: Parameters) -> list[Sides]:
    v = step.before.v
    right = 2 * p.L1 * (v.space.identity - v.product(v)).norm()
    return [at_most("‖f(v)‖ ≤ 2·L1·‖e − v²‖", step.before.p_v.norm(), right, step.before)]


def _lemma_5_5(step: Step, p: Parameters) -> list[Sides]:
    """The left side goes through the new scaling point, and the right side never leaves the scaled space."""
    v, v_bar = step.before.v, step.moved.v_spectrum.values
    spectrum = (v + step.d_x).spectrum()
    right = sorted(spectrum.quadratic_root()(v + step.d_s).spectrum().values)
    left = sorted(map(mul, v_bar, v_bar))
    errors = list(map(abs, map(sub, left, right)))
    i = max(range(p.rank), key=errors.__getitem__)
    size = step.before.size + max(spectrum.values)
    sensitivity = size * size * (p.arithmetic.one + step.moved.noise / step.before.noise)
    return [Sides("λᵢ(v̄)² = λᵢ(P(v + d_x)^½(v + d_s))", left[i], right[i], sensitivity, equation=True)]


def _lemma_5_6(step: Step, p: Parameters) -> list[Sides]:
    square, size, lowest = step.before.delta_squared, step.before.size, step.moved.lambda_min
    fall = p.arithmetic.one - lowest * lowest
    return [
        Sides("1 − λmin(v̄)² ≤ (1 + 4κ)δ²", fall, p.weight * square, size * size),
        *proximity("δ(x⁺, s⁺; μ) ≤ L1·K·δ²", "v̄", step.moved, p.L1 * p.K * square, p),
    ]


def _lemma_5_7(step: Step, p: Parameters) -> list[Sides]:
    return [Sides("⟨d_x, d_s⟩ ≤ δ²", step.d_x.inner(step.d_s), step.before.delta_squared, step.before.size)]


def _lemma_5_8(step: Step, p: Parameters) -> list[Sides]:
    excess, size = (
        (step.moved if step.predictor else step.after).gap / step.before.mu - p.rank,
        step.before.size,
    )
    bound = (p.L2 + p.arithmetic.one) * step.before.delta_squared
    return [Sides("⟨x⁺, s⁺⟩/μ − r ≤ (L2 + 1)δ²", excess, bound, size * size * p.rank)]


def _lemma_5_9(step: Step, p: Parameters) -> list[Sides]:
    theta = step.theta
    bound = p.L1 * (theta * p.root_rank + p.K * step.before.delta_squared) / (p.arithmetic.one - theta)
    return proximity("δ(x⁺, s⁺; μ⁺) ≤ L1(θ√r + Kδ²)/(1 − θ)", "v⁺", step.after, bound, p)


def updates_by(step: Step, theta: Scalar) -> bool:
    """Whether μ⁺ = (1 − θ)μ, to working precision."""
    return bool(abs(step.theta - theta) < 16 * step.arithmetic.epsilon)


def _in_neighbourhood(step: Step, p: Parameters) -> bool:
    inside = full_step(step, p) and bool(step.before.delta <= p.tau)
    return inside and not step.predictor and updates_by(step, p.theta)


def _stays_interior(step: Step, p: Parameters) -> bool:
    return full_step(step, p) and step.moved.interior


def _with_update(step: Step, p: Parameters) -> bool:
    lowers = not step.predictor and bool(p.arithmetic.zero <= step.theta < p.arithmetic.one)
    return _quadratic(step, p) and lowers


def _lemma_5_10(step: Step, p: Parameters) -> list[Sides]:
    return proximity("δ(x⁺, s⁺; μ⁺) ≤ τ", "v⁺", step.after, p.tau, p)


LEMMAS = (
    Record("5.1", "‖q_v‖ ≤ √(1 + 4κ)·‖p_v‖", in_domain, _lemma_5_1, needs_kappa=True),
    Record("5.3", "x⁺ ≻ 0 and s⁺ ≻ 0", _feasible, stays_inside, needs_kappa=True),
    Record("5.4", "‖f(v)‖ ≤ 2·L1·‖e − v²‖", in_domain, _lemma_5_4),
    Record("5.5", "the eigenvalues after a step", _stays_interior, _lemma_5_5),
    Record("5.6", "δ(x⁺, s⁺; μ) ≤ L1·K·δ²", _quadratic, _lemma_5_6, needs_kappa=True),
    Record("5.7", "⟨d_x, d_s⟩ ≤ δ²", in_domain, _lemma_5_7),
    Record("5.8", "⟨x⁺, s⁺⟩ ≤ μ(r + (L2 + 1)δ²)", full_step, _lemma_5_8),
    Record("5.9", "δ⁺ ≤ L1(θ√r + Kδ²)/(1 − θ)", _with_update, _lemma_5_9, needs_kappa=True),
    Record("5.10", "δ⁺ ≤ τ", _in_neighbourhood, _lemma_5_10, needs_kappa=True),
)
# These hold for every direction. The last needs δ = ‖p_v‖/2.
GENERAL = ("5.1", "5.5", "5.7")


def breaks_kappa(step: Step, p: Parameters, noise: Scalar) -> bool:
    """Whether the direction breaks the P*(κ) inequality by more than an error of `noise` in it explains."""
    inners = step.d_x.block_inners(step.d_s)
    deficit = -sum(inners) - 4 * p.kappa * sum(inner for inner in inners if inner > 0)
    return bool(
        deficit > 0 and deficit > noise * (1 + 4 * p.kappa) * (step.d_x.norm() + step.d_s.norm() + noise)
    )


def least_kappa(step: Step) -> Any | None:
    """The least κ for which the step's direction meets the P*(κ) inequality, or None if there is none."""
    ar = step.arithmetic
    with ar.working():
        inners = list(map(ar.mid, step.d_x.block_inners(step.d_s)))
        gain = sum(inner for inner in inners if inner > 0)
        return ar.export(max(-sum(inners) / (4 * gain), ar.zero)) if gain > 0 else None
