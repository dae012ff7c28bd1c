"""What `run`, `solve` and `compare` need to know of a method."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.methods.choices import NO_CHOICES, Choices
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.loop import StepRule
from aetcheck.problems.newton import Iterate
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.short_step.claim import KAPPA


@dataclass(frozen=True)
class Setting:
    """The problem is P*(κ). A method that `needs_member` is `given` the `Constants`."""

    given: Admissible
    rank: int
    kappa: Fraction
    arithmetic: Arithmetic
    chosen: Choices = NO_CHOICES


@dataclass(frozen=True)
class Invariant:
    """From δ ≤ τ and eigenvalues in `window`, full steps with θ leave a gap of at most μ(r + excess)."""

    name: str
    tau: Scalar
    theta: Scalar
    excess: Scalar
    window: tuple[Scalar, Scalar] | None = None

    def iteration_bound(self, start: Iterate, eps: Fraction) -> int:
        """⌈log(μ⁰(r + excess)/ε)/θ⌉ + 1. Theorem 5.1 prints one less, but step k aims at μ⁰(1 − θ)^(k−1)."""
        number = arithmetic_for("mpmath", start.arithmetic.dps).number
        ratio = number(start.mu) * (start.space.rank + number(self.excess)) / number(eps)
        return _count(ratio, number(self.theta))

    def predicted_iterations(self, start: Iterate, eps: Fraction) -> int:
        """The count if each step leaves a gap of exactly μr, as it nearly does."""
        number = arithmetic_for("mpmath", start.arithmetic.dps).number
        ratio = number(start.gap) / number(eps)
        return _count(ratio, -ratio.context.log1p(-number(self.theta))) if ratio > 1 else 0


def _count(ratio: Scalar, rate: Scalar) -> int:
    return max(int(ratio.context.ceil(ratio.context.log(ratio) / rate)), 0) + 1


@dataclass(frozen=True)
class Algorithm:
    """A method in one setting. `records` are its statements beyond the paper's lemmas.

    `limit` is its own default for --max-iterations.
    """

    rule: StepRule
    invariant: Invariant | None = None
    records: tuple[Record, ...] = ()
    limit: int | None = None


@dataclass(frozen=True)
class Method:
    """`name` is the value of --steps. `summary` says what the steps are, and `run` adds the `remark`.

    `short` steps keep an invariant: they need a κ and a central start, and end by their theorem. With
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

    @property
    def needs_kappa(self) -> bool:
        return self.short or any(KAPPA.value in e.symbols for e in (self.chosen.tau, self.chosen.theta) if e)

    def algorithm(self, given: Admissible, kappa: Fraction, rank: int, arithmetic: Arithmetic) -> Algorithm:
        with arithmetic.working():
            return self.build(Setting(given, rank, kappa, arithmetic, self.chosen))
