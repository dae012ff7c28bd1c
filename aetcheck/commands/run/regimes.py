"""Each value of --steps: its rule, the neighbourhood that it starts in, and the statements about it."""

from dataclasses import dataclass
from fractions import Fraction

from aetcheck.arithmetic.base import Scalar
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.loop import StepRule
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.short import FullStep
from aetcheck.theorems.membership.constants import Constants

# No theorem ends a run of practical steps, so a count does.
PRACTICAL_ITERATIONS = 1000


@dataclass(frozen=True)
class Theorem:
    """From δ ≤ τ and eigenvalues in `window`, full steps with θ leave a gap of at most μ(r + excess)."""

    name: str
    tau: Scalar
    theta: Scalar
    excess: Scalar
    window: tuple[Scalar, Scalar] | None = None


@dataclass(frozen=True)
class Regime:
    """`records` are those beyond the paper's lemmas. `limit` stands in for --max-iterations."""

    rule: StepRule
    theorem: Theorem | None
    records: tuple[Record, ...] = ()
    limit: int | None = None


def paper_theorem(p: Parameters) -> Theorem:
    return Theorem("5.11", p.tau, p.theta, (p.L2 + 1) / 9)


def regime_for(steps: str, constants: Constants, kappa: Fraction, p: Parameters) -> Regime:
    if steps == "tuned":
        from aetcheck.commands.tune.function import tuned_steps

        tuned = tuned_steps(constants, kappa, p)
        theorem = Theorem("tuned.6", tuned.tau, tuned.theta, tuned.excess, tuned.window)
        return Regime(FullStep(tuned.theta, p.xi), theorem, tuned.records)
    if steps == "practical":
        from aetcheck.methods.practical import PracticalStep

        return Regime(PracticalStep(constants), None, limit=PRACTICAL_ITERATIONS)
    return Regime(FullStep(p.theta, p.xi), paper_theorem(p))
