"""The large-update method of proofs/large-update.md, with its default step or with a line search."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.core.errors import RefutedError, UndecidedError
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_PSI_DIGITS
from aetcheck.core.status import Verdict
from aetcheck.formula.tree import HALF, number
from aetcheck.methods.barrier import Barrier
from aetcheck.methods.choices import Choices
from aetcheck.methods.lemmas.paper import stays_inside
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.method import Algorithm, Method, Setting, count
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonDirection, NewtonProblem
from aetcheck.theorems.large_update.decide import decide
from aetcheck.theorems.large_update.scheme import LARGE_UPDATE
from aetcheck.theorems.short_step.claim import N

_KERNEL = ("domain", "convex")
_FEASIBLE = (*_KERNEL, "barrier", "E2")
# The conditions that each of (L1) to (L5) uses.
NEEDS = {
    "large.1": (*_KERNEL, "E4"),
    "large.2": _FEASIBLE,
    "large.3": (*_FEASIBLE, "E1"),
    "large.4": (*_KERNEL, "E2"),
    "large.5": (*_FEASIBLE, "E1", "E3", "E4"),
}
_NOISE = 1e-6  # the relative error that v may have
_NEAR_BOUNDARY = 0.9999  # a kernel with no barrier may be least on the boundary itself
_conditions = lru_cache(64)(partial(decide, claimed=None, seconds=DEFAULT_SECONDS, order=False))


def _check_size(Psi: Scalar, point: Iterate) -> Scalar:
    if not Psi < point.arithmetic.number(10) ** MAX_PSI_DIGITS:
        raise BreakdownError("Ψ is too large to evaluate; give a more central start")
    return Psi


@dataclass(frozen=True, eq=False)
class InnerStep(Step):
    """μ has been lowered `outer` times, and this is step number `inner` since then.

    `first` is Ψ before the first of those steps, `Psi` that before this one, and `default` its default α.
    """

    inner: int = 1
    first: Scalar = None
    Psi: Scalar = None
    default: Scalar = None


@dataclass
class LargeUpdate:
    """Without a `default` step, the kernel is only known to be convex, and there must be a line search."""

    barrier: Barrier
    tau: Scalar
    theta: Scalar
    default: bool = True
    line_search: bool = False
    _last: InnerStep | None = field(default=None, repr=False)

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> InnerStep:
        if not point.interior:
            raise BreakdownError("the iterate has left the cone")
        if not point.noise < _NOISE * self.theta:
            raise PrecisionError("rounding errors hide the eigenvalues of v")
        last = self._last if number > 1 else None
        outer, Psi = (last.outer or 0) if last else 0, self.barrier.Psi(point)
        while Psi <= self.tau:
            point, outer, last = point.at(point.mu * (1 - self.theta)), outer + 1, None
            Psi = self.barrier.Psi(point)
        _check_size(Psi, point)
        newton = problem.factor(point)()
        alpha = default = self.barrier.alpha(point.p_norm / 2) if self.default else None
        if self.line_search:
            alpha = self._least(point, newton, Psi, default)
        inner, first = (last.inner + 1, last.first) if last else (1, Psi)
        self._last = InnerStep(
            point, newton, point.mu, alpha, number, None, outer, inner, first, Psi, default
        )
        return self._last

    def _least(self, point: Iterate, newton: NewtonDirection, Psi: Scalar, default: Scalar | None) -> Scalar:
        """The α that minimises Ψ, by Brent's method in a bracket. It is never worse than the default."""
        from scipy.optimize import minimize_scalar

        ar = point.arithmetic

        def rise(alpha: Scalar) -> float:
            moved = Step(point, newton, point.mu, ar.mid(alpha)).moved
            fits = moved.interior and self.barrier.at_least(moved.lambda_min) < 2 * Psi
            change = self.barrier.Psi(moved) / Psi - 1 if fits else 1
            return float(change) if change < 1 else 1.0

        share = max(Step(point, newton, point.mu).shares) / ar.number(_NEAR_BOUNDARY)
        high = 1 / max(share, point.p_norm / max(point.eigenvalues))
        while high * share < 1 and rise(high) < rise(high / 2):
            high = 1 / max(share, 1 / (2 * high))
        while not rise(high / 2) < 0:
            if not (high := high / 2) * point.p_norm > point.noise:
                raise PrecisionError("no step along the direction is seen to lower Ψ")
        best = minimize_scalar(lambda u: rise(high * ar.number(u)), bounds=(0, 1), method="bounded").x
        return ar.mid(min(filter(None, (high * ar.number(best), high / 2, default)), key=rise))


class Analysis:
    """(L1) to (L6) for one τ and θ."""

    def __init__(self, rule: LargeUpdate, s: Setting) -> None:
        self.rule, self.barrier, self.ar, self.n = rule, rule.barrier, s.arithmetic, s.rank
        raised = self.barrier.varrho(rule.tau / s.rank) / self.ar.sqrt(1 - rule.theta)
        self.Psi0 = self.ar.mid(s.rank * self.barrier.psi(self.ar.mid(raised)))
        delta = self.barrier.least_delta(rule.tau)
        self.decrease = self.ar.mid(self.barrier.alpha(delta) * delta * delta) if rule.default else None

    def _steps(self, Psi: Scalar) -> int:
        """K of (L5), from this Ψ."""
        return max(int(self.ar.export((Psi - self.rule.tau) / self.decrease)) + 1, 0)

    def iteration_bound(self, start: Iterate, eps: Fraction) -> int:
        """A start with Ψ > τ is centred first."""
        ar, rule = self.ar, self.rule
        with ar.working():
            gap = self.n * self.barrier.varrho(rule.tau) ** 2 * start.mu
            outer = count(ar.export(gap / ar.number(eps)), ar.export(rule.theta))
            return self._steps(_check_size(self.barrier.Psi(start), start)) + outer * self._steps(self.Psi0)

    def _sensitivity(self, step: InnerStep) -> Scalar:
        """Of Ψ, and of δ, to an error in v."""
        return self.n * step.before.size**2 * step.before.slope

    def update(self, step: InnerStep, p: Parameters) -> list[Sides]:
        return [Sides("Ψ ≤ Ψ₀", step.Psi, self.Psi0, self._sensitivity(step))]

    def fall(self, step: InnerStep, p: Parameters) -> list[Sides]:
        """To first order Ψ falls by 2αδ², which is taken out."""
        least, rise = step.default * step.before.p_norm**2 / 4, self.barrier.Psi(step.after) - step.Psi
        return [Sides("Ψ⁺ − Ψ + 2αδ² ≤ αδ²", rise + 2 * least, least, self.n + self._sensitivity(step))]

    def delta(self, step: InnerStep, p: Parameters) -> list[Sides]:
        least = self.barrier.least_delta(step.Psi)
        return [Sides("ψ′(ϱ(Ψ))/2 ≤ δ", least, step.before.p_norm / 2, self._sensitivity(step))]

    def steps(self, step: InnerStep, p: Parameters) -> list[Sides]:
        bound = self._steps(self.Psi0 if step.outer else step.first)
        return [
            Sides(
                "D(τ) ≤ αδ²", self.decrease, step.default * step.before.p_norm**2 / 4, self._sensitivity(step)
            ),
            Sides("inner steps ≤ K", self.ar.one * step.inner, self.ar.number(bound), self.ar.one),
        ]

    def records(self) -> list[Record]:
        def always(step: Step, p: Parameters) -> bool:
            return True

        def updated(step: InnerStep, p: Parameters) -> bool:
            return step.inner == 1 and bool(step.outer)

        def inside(step: Step, p: Parameters) -> bool:
            return step.after.interior

        return [
            Record("large.1", "Ψ ≤ Ψ₀ after μ is lowered", updated, self.update),
            Record("large.2", "x⁺ ≻ 0 and s⁺ ≻ 0", always, stays_inside, needs_kappa=True),
            Record("large.3", "Ψ falls by αδ²", inside, self.fall, needs_kappa=True),
            Record("large.4", "δ ≥ ψ′(ϱ(Ψ))/2", always, self.delta),
            Record("large.5", "the count of inner steps", always, self.steps, needs_kappa=True),
        ]


def _build(s: Setting) -> Algorithm:
    direction, search = s.given.direction, s.chosen.line_search
    found = _conditions(direction)
    if lacking := found.lacking(_KERNEL if search else _FEASIBLE):
        error = (
            RefutedError if any(c.fails for c in found.conditions if c.name in _FEASIBLE) else UndecidedError
        )
        advice = "" if found.lacking(_KERNEL) else "; --line-search does without it"
        raise error(f"large updates need a condition on the kernel of {direction}: {lacking}{advice}")
    tau, theta = s.value("τ", s.chosen.tau), s.value("θ", s.chosen.theta)
    barrier = Barrier(direction, s.kappa, s.arithmetic)
    rule = LargeUpdate(barrier, tau, theta, not found.lacking(_FEASIBLE), search)
    analysis = Analysis(rule, s)
    records = tuple(r.skipped if found.lacking(NEEDS[r.name]) else r for r in analysis.records())
    if reason := found.reason:
        notes = (f"No iteration bound applies, and some monitors are skipped, because {reason}.",)
        return Algorithm(rule, None, records, verdict=Verdict.UNDECIDED, notes=notes, pair=(tau, theta))
    notes = ("The kernel is proved to be eligible.",)
    return Algorithm(
        rule,
        None,
        records,
        verdict=Verdict.PROVED,
        notes=notes,
        bound=analysis.iteration_bound,
        pair=(tau, theta),
    )


METHOD = Method(
    LARGE_UPDATE,
    "μ falls by a fixed share, and damped steps bring Ψ back to τ",
    _build,
    short=True,
    takes=("--tau", "--theta", "--line-search"),
    chosen=Choices(N, number(HALF)),
    latex=r"$\mu^+ = (1 - \theta) \mu$, and then damped Newton steps until $\Psi(v) \le \tau$",
)
