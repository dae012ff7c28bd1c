"""What `run`, `solve` and `compare` need to know of a method."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.core.status import Verdict
from aetcheck.formula.tree import Expr
from aetcheck.methods.choices import NO_CHOICES, Choices
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.loop import StepRule
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.short_step.claim import KAPPA
from aetcheck.theorems.short_step.read import checked


@dataclass(frozen=True)
class Setting:
    """The problem is P*(κ). A method that `needs_member` is `given` the `Constants`."""

    given: Admissible
    rank: int
    kappa: Fraction
    arithmetic: Arithmetic
    chosen: Choices = NO_CHOICES

    def value(self, name: str, e: Expr | None) -> Scalar:
        """τ or θ at this rank and κ."""
        assert e
        return self.arithmetic.compile(checked(name, e, self.rank, self.kappa))(self.arithmetic.one)


@dataclass(frozen=True)
class Invariant:
    """From δ ≤ τ and eigenvalues in `window`, full steps with θ leave a gap of at most μ(r + excess)."""

    name: str
    tau: Scalar
    theta: Scalar
    excess: Scalar
    window: tuple[Scalar, Scalar] | None = None

    def window_sides(self, step: Step, p: Parameters) -> list[Sides]:
        assert self.window
        return [
            Sides("1 − λmin(v⁺) ≤ 1 − w₁", 1 - step.after.lambda_min, 1 - self.window[0]),
            Sides("λmax(v⁺) − 1 ≤ w₂ − 1", max(step.after.eigenvalues) - 1, self.window[1] - 1),
        ]

    def iteration_bound(self, start: Iterate, eps: Fraction) -> int:
        """⌈log(μ⁰(r + excess)/ε)/θ⌉ + 1. Theorem 5.1 prints one less, but step k aims at μ⁰(1 − θ)^(k−1)."""
        number = arithmetic_for("mpmath", start.arithmetic.dps).number
        ratio = number(start.mu) * (start.space.rank + number(self.excess)) / number(eps)
        return count(ratio, number(self.theta))

    def predicted_iterations(self, start: Iterate, eps: Fraction) -> int:
        """The count if each step leaves a gap of exactly μr, as it nearly does."""
        number = arithmetic_for("mpmath", start.arithmetic.dps).number
        ratio = number(start.gap) / number(eps)
        return count(ratio, -ratio.context.log1p(-number(self.theta))) if ratio > 1 else 0


def count(ratio: Scalar, rate: Scalar) -> int:
    """⌈log(ratio)/rate⌉ + 1, for numbers of mpmath."""
    return max(int(ratio.context.ceil(ratio.context.log(ratio) / rate)), 0) + 1


@dataclass(frozen=True)
class Algorithm:
    """A method in one setting. `records` are its statements beyond the paper's lemmas.

    `limit` is its own default for --max-iterations. `verdict` is what is proved of the hypotheses of its
    theorem, where a user can choose others. With no invariant, it may still have an iteration `bound` and a
    `pair` τ, θ. If it chose one of the two itself, `proposed` has both as formulas.
    """

    rule: StepRule
    invariant: Invariant | None = None
    records: tuple[Record, ...] = ()
    _: KW_ONLY
    limit: int | None = None
    verdict: Verdict | None = None
    notes: tuple[str, ...] = ()
    bound: Callable[[Iterate, Fraction], int] | None = None
    pair: tuple[Scalar, Scalar] = (None, None)
    proposed: tuple[str, ...] = ()

    @property
    def tau_theta(self) -> tuple[Scalar, Scalar]:
        """τ and θ, where it has them."""
        return (self.invariant.tau, self.invariant.theta) if self.invariant else self.pair


@dataclass(frozen=True)
class Method:
    """`name` is the value of --steps. `summary` says what the steps are, and `run` adds the `remark`.

    `short` steps need a κ, and a central start if they keep an invariant. They end by their theorem. With
    `along_arcs`, `solve` follows a program's central path by `solver.arc` and not by the method's own rule.
    It `takes` these flags of `Choices`, and `read_method` fills in what was `chosen`. With no --xi, a
    `widest` method has the lower end of p's interval as its ξ.
    """

    name: str
    summary: str
    build: Callable[[Setting], Algorithm]
    short: bool
    needs_member: bool = False
    along_arcs: bool = False
    remark: str = ""
    takes: tuple[str, ...] = ()
    chosen: Choices = NO_CHOICES
    widest: bool = False
    latex: str = ""  # the rule for a caption, where the summary does not state it

    @property
    def needs_kappa(self) -> bool:
        return self.short or any(KAPPA.value in e.symbols for e in (self.chosen.tau, self.chosen.theta) if e)

    def algorithm(self, given: Admissible, kappa: Fraction, rank: int, arithmetic: Arithmetic) -> Algorithm:
        with arithmetic.working():
            return self.build(Setting(given, rank, kappa, arithmetic, self.chosen))
