"""Full steps with the τ and θ that `tune` proves, by the theorem of proofs/tuned-step.md."""

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.methods.lemmas.paper import full_step, proximity, stays_inside, updates_by
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.method import Algorithm, Invariant, Method, Setting
from aetcheck.methods.paper import FullStep
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.theorems.tuned.certificate import Tuning


def _build(s: Setting) -> Algorithm:
    from aetcheck.theorems.tuned.search.tuning import proved_tuning

    c = proved_tuning(s.given.direction, s.given.xi, s.rank, s.kappa)
    tau, theta, excess, w1, w2, xi = map(s.arithmetic.number, (c.tau, c.theta, c.A, c.w1, c.w2, c.xi))
    invariant = Invariant("tuned.6", tau, theta, excess, (w1, w2))
    return Algorithm(FullStep(theta, xi), invariant, tuned_records(c, s.arithmetic))


_REMARK = ": aetcheck's own theorem, not the paper's"
METHOD = Method(
    "tuned", "full steps with a tuned τ and θ", _build, short=True, needs_member=True, remark=_REMARK
)


def tuned_records(tuning: Tuning, arithmetic: Arithmetic) -> tuple[Record, ...]:
    """The five claims of the theorem."""
    tau, theta, w1, w2, G, E = map(
        arithmetic.number, (tuning.tau, tuning.theta, tuning.w1, tuning.w2, tuning.G, tuning.E)
    )
    window = Invariant("", tau, theta, None, (w1, w2)).window_sides

    def hypothesis(step: Step, p: Parameters) -> bool:
        return (
            full_step(step, p)
            and bool(step.before.delta <= tau)
            and all(w1 <= value <= w2 for value in step.before.eigenvalues)
            and updates_by(step, theta)
        )

    def after_claim_1(step: Step, p: Parameters) -> bool:
        return hypothesis(step, p) and step.moved.interior

    def sensitivity(p: Parameters) -> Scalar:
        return p.rank * (w2 + 2 * tau) ** 2

    def sums(step: Step, p: Parameters) -> list[Sides]:
        y, square = [arithmetic.mid(value**2 - 1) for value in step.moved.eigenvalues], step.before.delta**2
        rise, fall = (sum(max(side * entry, arithmetic.zero) for entry in y) for side in (1, -1))
        return [
            Sides("Σ(λⱼ(v̄)² − 1)₊ ≤ Gδ²", rise, G * square, sensitivity(p)),
            Sides("Σ(λⱼ(v̄)² − 1)₋ ≤ (1 + 4κ + E)δ²", fall, (p.weight + E) * square, sensitivity(p)),
        ]

    def neighbourhood(step: Step, p: Parameters) -> list[Sides]:
        return proximity("δ(x⁺, s⁺; μ⁺) ≤ τ", "v⁺", step.after, tau, p)

    def gap(step: Step, p: Parameters) -> list[Sides]:
        excess = step.after.gap / step.before.mu - p.rank
        return [Sides("⟨x⁺, s⁺⟩/μ − r ≤ Gδ²", excess, G * step.before.delta**2, sensitivity(p))]

    return (
        Record("tuned.1", "x⁺ ≻ 0 and s⁺ ≻ 0", hypothesis, stays_inside),
        Record("tuned.2", "eigenvalues' rises and falls", after_claim_1, sums),
        Record("tuned.3", "λ(v⁺) stays in the window", after_claim_1, window),
        Record("tuned.4", "δ⁺ ≤ τ", after_claim_1, neighbourhood),
        Record("tuned.5", "⟨x⁺, s⁺⟩ ≤ μ(r + Gδ²)", hypothesis, gap),
    )
