"""Everything that a run needs, put together and checked before its first step."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError, Scalar, digits_below_one
from aetcheck.commands.run.settings import Options
from aetcheck.commands.run.sources import check_neighbourhood, generate, kappa_for, started
from aetcheck.core.limits import MAX_DPS, MAX_LONG_STEPS
from aetcheck.core.status import Verdict
from aetcheck.methods.lemmas.monitor import Monitor
from aetcheck.methods.lemmas.paper import GENERAL, LEMMAS
from aetcheck.methods.loop import follow
from aetcheck.methods.method import Algorithm, Invariant
from aetcheck.methods.paper import BOUND, bound_record, paper_invariant
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import CompiledDirection, Embedding, Iterate
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.certificate import Constants


@dataclass(frozen=True)
class Plan:
    admissible: Admissible
    options: Options
    kappa: Fraction | None
    parameters: Parameters
    algorithm: Algorithm
    problem: HorizontalProblem | Embedding
    start: Iterate
    notes: tuple[str, ...] = ()

    @cached_property
    def bound(self) -> int | None:
        a = self.algorithm
        if self.kappa is None or a.verdict not in (None, Verdict.PROVED):
            return None
        bound = a.invariant.iteration_bound if a.invariant else a.bound
        return bound(self.start, self.options.eps) if bound else None

    @cached_property
    def predicted(self) -> int | None:
        invariant = self.algorithm.invariant
        return invariant.predicted_iterations(self.start, self.options.eps) if invariant else None

    @property
    def limit(self) -> int | None:
        """No theorem ends a run of long steps, so a count does."""
        given, default = self.options.max_iterations, self.algorithm.limit or MAX_LONG_STEPS
        return default if given is None and not self.options.method.short else given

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
        p, invariant = self.parameters, self.algorithm.invariant
        apply = {r.name for r in LEMMAS} if p.L1 else set(GENERAL[: 2 + (p.direction.sigma is p.direction.p)])
        records = [r if r.name in apply else r.skipped for r in LEMMAS]
        if invariant is None or invariant.name != BOUND:
            records.append(bound_record(Invariant(BOUND, None, None, None), self.start.mu, 0).skipped)
        records += self.algorithm.records
        if invariant and self.bound:
            records.append(bound_record(invariant, self.start.mu, self.bound))
        records = [r.skipped if r.needs_kappa and self.kappa is None else r for r in records]
        return Monitor(records, self.parameters, self.problem.newton_error)


def _enough_digits(admissible: Admissible, options: Options) -> int:
    """A precision to try. The lemmas compare terms of the size of θ², and the gap costs digits too."""
    ar = options.arithmetic
    theta = Parameters.of(admissible, options.kappa or Fraction(0), 1, ar).theta
    return max(
        2 * ar.dps, 20 + 2 * digits_below_one(theta or ar.one) + digits_below_one(ar.number(options.eps))
    )


def short_run_digits(admissible: Admissible, kappa: Fraction) -> int:
    """The precision for a run whose gap stays large. With huge constants, θ² needs more than 50 digits."""
    theta = Parameters.of(admissible, kappa, 1, arithmetic_for("mpmath", 50)).theta
    return max(50, 30 + 2 * digits_below_one(theta))


def more_digits(admissible: Admissible, options: Options) -> str:
    """What to do about a precision that is too low."""
    if options.arithmetic.dps >= MAX_DPS:
        return f"--dps is at its limit of {MAX_DPS}"
    return f"try --dps {min(_enough_digits(admissible, options), MAX_DPS)}"


def precision_message(error: PrecisionError, admissible: Admissible, options: Options) -> str:
    advice = more_digits(admissible, options)
    return f"the precision of {options.arithmetic.dps} digits ran out: {error}; {advice}"


def make_plan(admissible: Admissible, options: Options) -> Plan:
    try:
        with options.arithmetic.working():
            plan = _plan(admissible, options)
            if plan.algorithm.invariant:
                proved = not isinstance(admissible, Constants) or admissible.proved
                check_neighbourhood(plan.start, plan.algorithm.invariant, plan.parameters, proved)
    except PrecisionError as error:
        raise PrecisionError(precision_message(error, admissible, options)) from None
    return plan


def _start_invariant(admissible: Admissible, p: Parameters) -> Invariant:
    """The neighbourhood of a generated start, for a method that keeps none."""
    if isinstance(admissible, Constants):
        return paper_invariant(p)
    reach = min(1 - admissible.xi, admissible.upper - 1) / 4
    tau, low, high = (p.arithmetic.number(Fraction(x)) for x in (Fraction(1, 10), 1 - reach, 1 + reach))
    return Invariant("start", tau, None, None, (low, high))


def _plan(admissible: Admissible, options: Options) -> Plan:
    ar, source = options.arithmetic, options.source

    def setting(kappa: Fraction, rank: int) -> tuple[Parameters, Algorithm]:
        p = Parameters.of(admissible, kappa, rank, ar)
        return p, options.method.algorithm(admissible, kappa, rank, ar)

    if isinstance(source, tuple):
        chosen = options.kappa or Fraction(0)
        p, algorithm = setting(chosen, sum(cone.rank for cone in source))
        generated = generate(
            source, chosen, options.seed, algorithm.invariant or _start_invariant(admissible, p), p
        )
        return Plan(admissible, options, chosen, p, algorithm, *started(generated, p.direction))
    # A bad start is named before the handicap is searched for.
    problem, start = started(source, CompiledDirection(admissible.direction, ar, admissible.proximity))
    kappa, notes = kappa_for(source, options)
    p, algorithm = setting(kappa or Fraction(0), start.space.rank)
    return Plan(admissible, options, kappa, p, algorithm, problem, start, tuple(notes))
