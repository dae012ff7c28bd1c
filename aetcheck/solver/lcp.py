"""Solving a complementarity problem: from a start of its own, or through the artificial problem."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Arithmetic, PrecisionError
from aetcheck.cones.space import Space
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import read_number, short
from aetcheck.core.limits import MAX_DPS
from aetcheck.methods.counts import digits_below_one
from aetcheck.methods.loop import BreakdownError
from aetcheck.methods.practical.line import WIDTH, PracticalStep
from aetcheck.problems.artificial import Artificial, solved_for
from aetcheck.problems.data import Complementarity
from aetcheck.problems.embed import transfer
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import Iterate
from aetcheck.problems.rational import exact
from aetcheck.problems.starts import given_start
from aetcheck.prover.check.normal import fraction
from aetcheck.solver.check import decimals
from aetcheck.solver.complementarity import constraints, solution
from aetcheck.solver.effort import SPARE_DIGITS, Answer, Effort, IterationLimitError, finer
from aetcheck.solver.program import solve_inequalities

# The bound grows by 10², then by 10⁴, and so on.
_ENLARGEMENTS = (2, 4, 8, 16, 32, 64)
# For a large κ the path may run along the bound and still leave it, so the gap must first fall this far.
_LATE = Fraction(1, 10**60)
# After this many practical steps it is worth asking whether the constraints have any solution.
_DOUBT = 200

_Problem = Artificial | HorizontalProblem


def solve_complementarity(given: Complementarity, effort: Effort, kappa: Fraction) -> Answer:
    """Only short steps use `kappa`."""
    search = _Search(given, effort, kappa)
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


class _Search:
    def __init__(self, given: Complementarity, effort: Effort, kappa: Fraction) -> None:
        self._given, self._effort, self._kappa = given, effort, kappa
        self._constraints = constraints(given)
        self._last: tuple[_Problem, Iterate] | None = None
        self._feasibility: Answer | None = None

    def run(self) -> Answer:
        ar = arithmetic_for("flint", min(2 * self._effort.digits + 30 + _spread(self._given), MAX_DPS))
        f = ar.compile(self._effort.constants.function)
        if started := self._with_start(ar):
            own = HorizontalProblem(started, ar)
            try:
                if answer := self._walk(own, given_start(own, f)):
                    return answer
            except BreakdownError:
                if not solved_for(self._given):
                    raise
        problem = Artificial(self._given, ar)
        for digits in 0, *_ENLARGEMENTS:
            ar = arithmetic_for("flint", min(ar.dps + 2 * digits, MAX_DPS))
            problem = problem.enlarged(10**digits).using(ar)
            if answer := self._walk(problem, problem.start(f)) or self.refutation():
                return answer
        raise UndecidedError(f"no solution was found below {short(problem.size, 1)}")

    def _with_start(self, ar: Arithmetic) -> Complementarity | None:
        """The problem with its own start, or with x = e if that happens to be well inside."""
        given = self._given
        if self._effort.short_steps:
            # They need a central start, which the artificial problem has.
            return None if given.x0 is None or solved_for(given) else given
        if given.x0 is not None or given.M is None:
            return None if given.x0 is None else given
        space = Space(given.cones, ar)
        e = tuple(Fraction(float(c)) for c in space.identity.coordinates())
        trial = Complementarity.standard(given.cones, given.M, given.q, e)
        with ar.working():
            values = space.vector(trial.s0 or ()).spectrum().values
            return trial if min(values) * space.rank > WIDTH * abs(sum(values)) else None

    def _walk(self, problem: _Problem, start: Iterate) -> Answer | None:
        """The answer at the end of the path, or None if the artificial bound is in the way."""
        effort, number = self._effort, start.arithmetic.number
        small, late = number(fraction(effort.tolerance)), start.gap * number(_LATE)
        for reached in self._iterates(problem, start):
            self._last = problem, point = reached
            if not effort.is_checkpoint:
                continue
            if point.gap < small and (answer := self._checked()).status == "solved":
                return answer
            if point.gap < late and isinstance(problem, Artificial) and problem.bound_is_active(point):
                break
            if effort.iterations >= _DOUBT and not effort.short_steps and (refuted := self.refutation()):
                return refuted
        return None

    def _iterates(self, problem: _Problem, point: Iterate) -> Iterator[tuple[_Problem, Iterate]]:
        """A step that fails is tried again with twice the digits, unless that has just not helped."""
        effort, broke_at = self._effort, None
        while True:
            short_steps = effort.short_steps
            rule = short_steps(point, self._kappa) if short_steps else PracticalStep(effort.constants)
            try:
                for reached in effort.follow(problem, rule, point):
                    yield problem, (point := reached)
            except InputError as error:
                raise BreakdownError(str(error)) from None
            except (PrecisionError, BreakdownError) as error:
                if isinstance(error, BreakdownError):
                    if broke_at is not None and effort.iterations < broke_at + 5:
                        raise
                    broke_at = effort.iterations
                ar = finer(point.arithmetic, error)
                problem = (
                    problem.using(ar)
                    if isinstance(problem, Artificial)
                    else HorizontalProblem(problem.exact, ar)
                )
                point = transfer(point, problem.space, point.f)

    def _checked(self) -> Answer:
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
        x, s = (decimals(map(exact, z), max(self._effort.digits, needed) + SPARE_DIGITS) for z in pair)
        verdict = solution(self._given, self._constraints, x, s, self._effort.tolerance)
        return Answer(
            "solved" if verdict.holds else "undecided",
            tuple(map(fraction, x)),
            tuple(map(fraction, s)),
            residuals={"primal": fraction(verdict.equations), "gap": fraction(verdict.gap)},
        )

    def refutation(self) -> Answer | None:
        """The answer "infeasible", if no x and s in the cones satisfy the equations."""
        if self._feasibility is None:
            self._feasibility = solve_inequalities(self._constraints, self._effort)
        return self._feasibility if self._feasibility.status == "infeasible" else None

    def undecided(self, note: str) -> Answer:
        reached = self._checked() if self._last else Answer("undecided")
        return replace(reached, note=note) if reached.status == "undecided" else reached
