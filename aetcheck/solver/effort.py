"""What `solve` does with a program or a complementarity problem: its settings, its budget and its answer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from flint import fmpq

from aetcheck.arithmetic.base import Arithmetic, PrecisionError
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_DPS
from aetcheck.methods.loop import StepRule, follow
from aetcheck.problems.data import Vector
from aetcheck.problems.newton import Iterate, NewtonProblem
from aetcheck.problems.rational import Exact
from aetcheck.theorems.membership.constants import Constants

# A ray is a yes or a no, so it is checked to this many digits however few are asked for.
RAY_DIGITS = 30
# Numbers are printed with this many digits more than the check needs.
SPARE_DIGITS = 12


class IterationLimitError(UndecidedError):
    """The budget of iterations is spent."""


@dataclass(frozen=True)
class Answer:
    """`status` is optimal, solved, infeasible, unbounded or undecided. `note` explains it where it must."""

    status: str
    x: Vector | None = None
    s: Vector | None = None
    y: Vector | None = None
    ray: Vector | None = None
    objective: Fraction | None = None
    residuals: Mapping[str, Fraction] = field(default_factory=dict)
    note: str | None = None


@dataclass
class Effort:
    """One call of `solve`, which may follow several central paths. It counts their iterations together.

    `short_steps` makes the rule with a proved bound, for a start and a κ. Without it the steps are practical.
    """

    constants: Constants
    digits: int
    max_iterations: int | None
    short_steps: Callable[[Iterate, Fraction], StepRule] | None = None
    advance: Callable[[int], None] | None = None
    iterations: int = 0
    dps: int = 0

    @property
    def _spent(self) -> bool:
        return self.max_iterations is not None and self.iterations >= self.max_iterations

    @property
    def tolerance(self) -> Exact:
        return fmpq(1, 10**self.digits)

    @property
    def ray_tolerance(self) -> Exact:
        return fmpq(1, 10 ** max(self.digits, RAY_DIGITS))

    @property
    def is_checkpoint(self) -> bool:
        """Short steps are so many that a check after each would cost more than they do."""
        return not self.short_steps or self.iterations % 64 == 0 or self._spent

    def follow(self, problem: NewtonProblem, rule: StepRule, start: Iterate) -> Iterator[Iterate]:
        """The iterates after `start`, for as long as the caller wants them. Raises IterationLimitError."""
        for step in follow(problem, rule, start, lambda _: self._spent):
            self.iterations += 1
            self.dps = max(self.dps, step.after.arithmetic.dps)
            if self.advance:
                self.advance(self.iterations)
            yield step.after
        raise IterationLimitError(
            f"{self.iterations} iterations were not enough; raise --max-iterations, or lower --digits"
        )


def finer(arithmetic: Arithmetic, error: UndecidedError) -> Arithmetic:
    """Twice the digits, or the error again if that is past the limit."""
    if 2 * arithmetic.dps > MAX_DPS:
        raise PrecisionError(f"{error}, even with {arithmetic.dps} digits") from None
    return arithmetic.doubled()
