"""Everything that a run needs, put together and checked before its first step."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError, Scalar, digits_below_one
from aetcheck.commands.run.settings import Options
from aetcheck.commands.run.sources import check_neighbourhood, generate, kappa_for, started
from aetcheck.core.limits import MAX_DPS
from aetcheck.methods.lemmas.monitor import Monitor
from aetcheck.methods.lemmas.paper import LEMMAS, NEED_KAPPA
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.loop import follow
from aetcheck.methods.method import Algorithm
from aetcheck.methods.paper import bound_record, paper_invariant
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import CompiledDirection, Embedding, Iterate
from aetcheck.theorems.membership.certificate import Constants

# No theorem ends a run of long steps, so a count does.
LONG_STEPS = 1000


@dataclass(frozen=True)
class Plan:
    constants: Constants
    options: Options
    kappa: Fraction | None
    parameters: Parameters
    algorithm: Algorithm
    problem: HorizontalProblem | Embedding
    start: Iterate
    notes: tuple[str, ...] = ()

    @cached_property
    def bound(self) -> int | None:
        invariant = self.algorithm.invariant
        return invariant.iteration_bound(self.start, self.options.eps) if invariant else None

    @cached_property
    def predicted(self) -> int | None:
        invariant = self.algorithm.invariant
        return invariant.predicted_iterations(self.start, self.options.eps) if invariant else None

    @property
    def limit(self) -> int | None:
        given = self.options.max_iterations
        return LONG_STEPS if given is None and not self.options.method.short else given

    @cached_property
    def _eps(self) -> Scalar:
        return self.options.arithmetic.number(self.options.eps)

    def converged(self, point: Iterate) -> bool:
        return bool(point.gap <= self._eps) and point.interior

    def steps(self) -> Iterator[Step]:
        """Until the gap is ε, or the limit is reached."""
        if (limit := self.limit) != 0:
            for step in follow(self.problem, self.algorithm.rule, self.start, self.converged):
                yield step
                if step.number == limit:
                    return

    def monitor(self) -> Monitor:
        """Every statement of the paper is listed, if only to count it as skipped."""
        records = [_skipped(r) if self.kappa is None and r.name in NEED_KAPPA else r for r in LEMMAS]
        invariant, paper = self.algorithm.invariant, paper_invariant(self.parameters)
        if invariant is None or invariant.name != paper.name:
            records.append(_skipped(bound_record(paper, self.start.mu, 0)))
        records += self.algorithm.records
        if invariant and self.bound:
            records.append(bound_record(invariant, self.start.mu, self.bound))
        return Monitor(records, self.parameters, self.problem.newton_error)


def _skipped(record: Record) -> Record:
    return replace(record, hypothesis=lambda step, p: False)


def _enough_digits(constants: Constants, options: Options) -> int:
    """A precision to try. The lemmas compare terms of the size of θ², and the gap costs digits too."""
    ar = options.arithmetic
    theta = Parameters.of(constants, options.kappa or Fraction(0), 1, ar).theta
    return max(2 * ar.dps, 20 + 2 * digits_below_one(theta) + digits_below_one(ar.number(options.eps)))


def short_run_digits(constants: Constants, kappa: Fraction) -> int:
    """The precision for a run whose gap stays large. With huge constants, θ² needs more than 50 digits."""
    theta = Parameters.of(constants, kappa, 1, arithmetic_for("mpmath", 50)).theta
    return max(50, 30 + 2 * digits_below_one(theta))


def more_digits(constants: Constants, options: Options) -> str:
    """What to do about a precision that is too low."""
    if options.arithmetic.dps >= MAX_DPS:
        return f"--dps is at its limit of {MAX_DPS}"
    return f"try --dps {min(_enough_digits(constants, options), MAX_DPS)}"


def precision_message(error: PrecisionError, constants: Constants, options: Options) -> str:
    advice = more_digits(constants, options)
    return f"the precision of {options.arithmetic.dps} digits ran out: {error}; {advice}"


def make_plan(constants: Constants, options: Options) -> Plan:
    try:
        with options.arithmetic.working():
            plan = _plan(constants, options)
            if plan.algorithm.invariant:
                check_neighbourhood(plan.start, plan.algorithm.invariant, plan.parameters, constants.proved)
    except PrecisionError as error:
        raise PrecisionError(precision_message(error, constants, options)) from None
    return plan


def _plan(constants: Constants, options: Options) -> Plan:
    ar, source = options.arithmetic, options.source

    def setting(kappa: Fraction, rank: int) -> tuple[Parameters, Algorithm]:
        p = Parameters.of(constants, kappa, rank, ar)
        return p, options.method.algorithm(constants, kappa, rank, ar)

    if isinstance(source, tuple):
        chosen = options.kappa or Fraction(0)
        p, algorithm = setting(chosen, sum(cone.rank for cone in source))
        generated = generate(source, chosen, options.seed, algorithm.invariant or paper_invariant(p), p)
        return Plan(constants, options, chosen, p, algorithm, *started(generated, p.direction))
    # A bad start is named before the handicap is searched for.
    problem, start = started(source, CompiledDirection(constants.direction, ar))
    kappa, notes = kappa_for(source, options)
    p, algorithm = setting(kappa or Fraction(0), start.space.rank)
    return Plan(constants, options, kappa, p, algorithm, problem, start, tuple(notes))
