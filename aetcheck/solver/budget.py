"""What `solve` does with a program or a complementarity problem: its settings, its budget and its answer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from flint import fmpq

from aetcheck.answers.answer import ClaimedSolution
from aetcheck.arithmetic.base import Arithmetic, PrecisionError
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_DPS
from aetcheck.core.rational import Exact
from aetcheck.directions.read import read_direction
from aetcheck.methods import practical
from aetcheck.methods.loop import StepRule, follow
from aetcheck.methods.method import Algorithm, Method
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem
from aetcheck.theorems.admissible.certificate import Admissible

# A ray is looked for once it holds to this many digits. It is then made exact.
RAY_DIGITS = 30
# Numbers are printed with this many digits more than the check needs.
SPARE_DIGITS = 12
# Short steps are so many that a check after each would cost more than they do.
_CHECK_EVERY = 64
# A path that a proof needs may be this much longer than the one to the answer.
_PROOF_ITERATIONS = 60

DEFAULT_PHI, DEFAULT_XI = "t", "0.1"


def default_direction() -> Admissible:
    """p = 1/t − t has the sign of 1 − t on all of (0, ∞), which need not be proved at each call."""
    return Admissible(read_direction(DEFAULT_PHI), Fraction(DEFAULT_XI))


class IterationLimitError(UndecidedError):
    """The budget of iterations is spent."""


@dataclass(frozen=True)
class Solution(ClaimedSolution):
    """If undecided, the vectors are the last ones reached. `note` explains the status where it must."""

    residuals: Mapping[str, Fraction] = field(default_factory=dict)
    note: str | None = None


@dataclass
class Budget:
    """One call of `solve`, which may follow several central paths. It counts their iterations together."""

    admissible: Admissible
    digits: int
    max_iterations: int | None
    method: Method
    watch: Callable[[int, Step], None] | None = None
    iterations: int = 0
    dps: int = 0
    notes: dict[str, None] = field(default_factory=dict)  # of the method, each once
    proposed: tuple[str, ...] = ()  # its τ and θ

    @property
    def _spent(self) -> bool:
        return self.max_iterations is not None and self.iterations >= self.max_iterations

    @property
    def first_dps(self) -> int:
        """The condition of the Newton system grows as 1/μ², and its solution must keep some digits."""
        return 2 * self.digits + 30

    @property
    def tolerance(self) -> Exact:
        return fmpq(1, 10**self.digits)

    @property
    def is_checkpoint(self) -> bool:
        return not self.method.short or self.iterations % _CHECK_EVERY == 0 or self._spent

    def for_proofs(self) -> "Budget":
        """For the steps that only a proof or a reduction needs. They are not counted, whatever the method."""
        return Budget(default_direction(), self.digits, _PROOF_ITERATIONS + self.iterations, practical.METHOD)

    def rule(self, start: Iterate, kappa: Fraction) -> StepRule:
        algorithm = self.method.algorithm(self.admissible, kappa, start.space.rank, start.arithmetic)
        self.record(algorithm)
        return algorithm.rule

    def record(self, algorithm: Algorithm) -> None:
        self.notes |= dict.fromkeys(algorithm.notes)
        self.proposed = algorithm.proposed

    def count(self, step: Step) -> None:
        self.iterations += 1
        self.dps = max(self.dps, step.after.arithmetic.dps)
        if self.watch:
            self.watch(self.iterations, step)

    def follow(self, problem: NewtonProblem, rule: StepRule, start: Iterate) -> Iterator[Iterate]:
        """The iterates after `start`, for as long as the caller wants them. Raises IterationLimitError."""
        for step in follow(problem, rule, start, lambda _: self._spent):
            self.count(step)
            yield step.after
        raise IterationLimitError(
            f"{self.iterations} iterations were not enough; raise --max-iterations, or lower --digits"
        )


def finer(arithmetic: Arithmetic, error: UndecidedError) -> Arithmetic:
    """Twice the digits, or the error again if that is past the limit."""
    if 2 * arithmetic.dps > MAX_DPS:
        raise PrecisionError(f"{error}, even with {arithmetic.dps} digits") from None
    return arithmetic.doubled()
