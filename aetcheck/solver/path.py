"""The central path of an embedding, followed as far as it is wanted, and later further."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from flint import arb

from aetcheck.arithmetic.base import PrecisionError, digits_below_one
from aetcheck.core.rational import Exact
from aetcheck.problems.newton import CompiledDirection, Iterate
from aetcheck.solver.arc import ArcStep, FastScaling
from aetcheck.solver.budget import SPARE_DIGITS, Budget, finer
from aetcheck.solver.check import decimals
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.faces import Face
from aetcheck.solver.standard import Candidate
from aetcheck.solver.system import Point


class Path:
    """`point` is the last that was reached. If a `face` has reduced the program, it takes points back.

    That may need multipliers with no residual, and then `exact_dual` finds them.
    """

    def __init__(self, problem: SelfDual, face: Face | None = None) -> None:
        self.problem, self.face = problem, face
        self.exact_dual: Callable[[Candidate], list[Exact] | None] | None = None
        self.point: Point | None = None
        self._iterate: Iterate | None = None
        self._arcs: ArcStep | None = None

    def points(self, budget: Budget) -> Iterator[Point]:
        """The points after the last one. They end only with an UndecidedError."""
        if self._iterate is None:
            direction = CompiledDirection(budget.admissible.direction, self.problem.space.arithmetic)
            self._iterate = self.problem.start(direction)
        if budget.method.along_arcs:
            self._arcs = self._arcs or ArcStep(budget.admissible, self.problem)
            for iterate in budget.follow(self.problem, self._arcs, self._iterate):
                assert isinstance(iterate.scaling, FastScaling)
                self._iterate, self.point = iterate, iterate.scaling.fast.point
                yield self.point
        while True:
            rule = budget.rule(self._iterate, Fraction(0))
            try:
                for iterate in budget.follow(self.problem, rule, self._iterate):
                    self._iterate = iterate
                    if budget.is_checkpoint:
                        self.point = self.problem.point(iterate)
                        yield self.point
            except PrecisionError as error:
                self.problem = self.problem.using(finer(self._iterate.arithmetic, error))
                self._iterate = self._iterate.in_space(self.problem.space)

    @property
    def lost(self) -> int:
        """The zeros of μ after the decimal point."""
        assert self.point is not None
        return digits_below_one(arb(self.point.mu[0]).mid())

    @property
    def accuracy(self) -> int:
        """The same for μ/τ, which is the size of the residuals."""
        assert self.point is not None
        return digits_below_one((arb(self.point.mu[0]) / arb(self.point.x[-1])).mid())

    def candidate(self, digits: int = 0, ray: bool = False, on_equations: bool = False) -> Candidate:
        """The last point with its x and z as decimals, of more than so many digits."""
        assert self.point is not None
        found = self.problem.candidate(self.point.on_equations() if on_equations else self.point, ray)
        digits = max(digits, self.lost) + SPARE_DIGITS
        return Candidate(decimals(found.x, digits), found.s, decimals(found.z, digits))
