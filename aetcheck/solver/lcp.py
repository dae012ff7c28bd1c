"""Solving a complementarity problem: from a start of its own, or through the artificial problem."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, PrecisionError, digits_below_one
from aetcheck.cones.space import Space
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import read_number, short
from aetcheck.core.limits import MAX_DPS
from aetcheck.core.rational import exact, fraction
from aetcheck.core.status import SolveStatus
from aetcheck.methods.loop import BreakdownError, StallError
from aetcheck.methods.practical import WIDTH
from aetcheck.problems.artificial import Artificial, solved_for
from aetcheck.problems.data import Complementarity
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import CompiledDirection, Iterate
from aetcheck.problems.starts import given_start
from aetcheck.solver.budget import SPARE_DIGITS, Budget, IterationLimitError, Solution, finer
from aetcheck.solver.check import decimals
from aetcheck.solver.complementarity import constraints, solution
from aetcheck.solver.program import solve_inequalities

# The bound grows by 10², then by 10⁴, and so on.
_ENLARGEMENTS = (2, 4, 8, 16, 32, 64, 128)
# For a large κ the path may run along the bound and still leave it, so the gap must first fall this far.
_LATE = Fraction(1, 10**60)
# After this many practical steps it is worth asking whether the constraints have any solution.
_FEASIBILITY_AFTER = 200
# A second breakdown within this many steps shows that more digits do not help.
_RECOVERED = 5

_Problem = Artificial | HorizontalProblem


def solve_complementarity(given: Complementarity, budget: Budget, kappa: Fraction) -> Solution:
    """Only short steps use `kappa`."""
    search = _Paths(given, budget, kappa)
    try:
        return search.run()
    except IterationLimitError as error:
        return search.undecided(f"It stopped early: {error}.")
    except UndecidedError as error:
        advice = "Is the problem P*(κ)? See `aetcheck kappa`."
        return search.refutation() or search.undecided(f"It stopped early: {error}. {advice}")


def _spread(given: Complementarity) -> int:
    """The digits that the equations lose to large numbers: no step repairs a rounding error in them."""
    numbers = (a for row in (*given.Q, *given.R, given.q, given.x0 or ()) for a in row if a)
    logs = [a.numerator.bit_length() - a.denominator.bit_length() for a in numbers]
    return (max([0, *logs]) - min([0, *logs])) * 3 // 5


class _Paths:
    def __init__(self, given: Complementarity, budget: Budget, kappa: Fraction) -> None:
        self._given, self._budget, self._kappa = given, budget, kappa
        self._constraints = constraints(given)
        self._last: tuple[_Problem, Iterate] | None = None
        self._feasibility: Solution | None = None

    def run(self) -> Solution:
        ar = arithmetic_for("flint", min(self._budget.first_dps + _spread(self._given), MAX_DPS))
        direction = CompiledDirection(self._budget.admissible.direction, ar)
        if started := self._with_start(ar):
            own = HorizontalProblem(started, ar)
            try:
                if answer := self._walk(own, given_start(own, direction)):
                    return answer
            except BreakdownError:
                if not solved_for(self._given):
                    raise
        problem = Artificial(self._given, ar)
        for digits in 0, *_ENLARGEMENTS:
            ar = arithmetic_for("flint", min(ar.dps + 2 * digits, MAX_DPS))
            problem = problem.enlarged(10**digits).using(ar)
            if answer := self._walk(problem, problem.start(direction)) or self.refutation():
                return answer
        raise UndecidedError(f"no solution was found below {short(problem.size, 1)}")

    def _with_start(self, ar: Arithmetic) -> Complementarity | None:
        """The problem with its own start, or for practical steps with x = e if that is well inside."""
        given = self._given
        if self._budget.method.short:
            # They need a central start, which the artificial problem has.
            return None if given.x0 is None or solved_for(given) else given
        if given.x0 is not None or given.M is None or not self._budget.method.along_arcs:
            return None if given.x0 is None else given
        space = Space(given.cones, ar)
        e = tuple(Fraction(float(c)) for c in space.identity.coordinates())
        trial = Complementarity.standard(given.cones, given.M, given.q, e)
        with ar.working():
            values = space.vector(trial.s0 or ()).spectrum().values
            return trial if min(values) * space.rank > WIDTH * abs(sum(values)) else None

    def _walk(self, problem: _Problem, start: Iterate) -> Solution | None:
        """The answer at the end of the path, or None if the artificial bound is in the way."""
        budget, number = self._budget, start.arithmetic.number
        small, late = number(fraction(budget.tolerance)), start.gap * number(_LATE)
        for reached in self._iterates(problem, start):
            self._last = problem, point = reached
            if not budget.is_checkpoint:
                continue
            if point.gap < small and (answer := self._checked()).status == SolveStatus.SOLVED:
                return answer
            if point.gap < late and isinstance(problem, Artificial) and problem.bound_is_active(point):
                break
            is_long = budget.iterations >= _FEASIBILITY_AFTER and not budget.method.short
            if is_long and (refuted := self.refutation()):
                return refuted
        return None

    def _iterates(self, problem: _Problem, point: Iterate) -> Iterator[tuple[_Problem, Iterate]]:
        """A step that fails is tried again with twice the digits, unless that has just not helped."""
        budget, broke_at = self._budget, None
        while True:
            rule = budget.rule(point, self._kappa)
            try:
                for reached in budget.follow(problem, rule, point):
                    yield problem, (point := reached)
            except InputError as error:
                raise BreakdownError(str(error)) from None
            except (PrecisionError, BreakdownError) as error:
                if isinstance(error, BreakdownError):
                    again = broke_at is not None and budget.iterations < broke_at + _RECOVERED
                    if again or isinstance(error, StallError):
                        raise
                    broke_at = budget.iterations
                ar = finer(point.arithmetic, error)
                problem = (
                    problem.using(ar)
                    if isinstance(problem, Artificial)
                    else HorizontalProblem(problem.exact, ar)
                )
                point = point.in_space(problem.space)

    def _checked(self) -> Solution:
        assert self._last is not None
        problem, point = self._last
        ar = point.arithmetic
        if isinstance(problem, Artificial):
            original = problem.original(point)
            pair = [original.x, original.s]
        else:
            pair = [
                tuple(read_number(ar.export(c), "x") for c in z.coordinates()) for z in (point.x, point.s)
            ]
        with ar.working():
            # Rounding must not push a small eigenvalue out of the cone.
            needed = digits_below_one(ar.mid(point.gap / (1 + point.x.trace()) / (1 + point.s.trace())))
        x, s = (decimals(map(exact, z), max(self._budget.digits, needed) + SPARE_DIGITS) for z in pair)
        verdict = solution(self._given, self._constraints, x, s, self._budget.tolerance)
        return Solution(
            SolveStatus.SOLVED if verdict.holds else SolveStatus.UNDECIDED,
            tuple(map(fraction, x)),
            tuple(map(fraction, s)),
            residuals={"primal": fraction(verdict.equations), "gap": fraction(verdict.gap)},
        )

    def refutation(self) -> Solution | None:
        """The answer "infeasible", if no x and s in the cones satisfy the equations."""
        if self._feasibility is None:
            self._feasibility = solve_inequalities(self._constraints, self._budget)
        return self._feasibility if self._feasibility.status == SolveStatus.INFEASIBLE else None

    def undecided(self, note: str) -> Solution:
        if self._feasibility and self._feasibility.status == SolveStatus.UNDECIDED:
            seen = (self._feasibility.note or "").removeprefix("It stopped early: ")
            note += f" Whether any point is feasible is open too: {seen}"
        reached = self._checked() if self._last else Solution(SolveStatus.UNDECIDED)
        return replace(reached, note=note) if reached.status == SolveStatus.UNDECIDED else reached
