"""Everything that a run needs, put together and checked before its first step."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.commands.run.regimes import Regime, paper_theorem, regime_for
from aetcheck.commands.run.settings import Options
from aetcheck.commands.run.sources import check_neighbourhood, generate, kappa_for, started
from aetcheck.core.limits import MAX_DPS
from aetcheck.methods.counts import digits_below_one, iteration_bound, predicted_iterations
from aetcheck.methods.lemmas.monitor import Monitor
from aetcheck.methods.lemmas.paper import LEMMAS, NEED_KAPPA, bound_record
from aetcheck.methods.lemmas.record import Record
from aetcheck.methods.loop import follow
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.embed import Embedding
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import Iterate
from aetcheck.theorems.membership.constants import Constants


@dataclass(frozen=True)
class Plan:
    constants: Constants
    options: Options
    kappa: Fraction | None
    parameters: Parameters
    regime: Regime
    problem: HorizontalProblem | Embedding
    start: Iterate
    notes: tuple[str, ...] = ()

    @cached_property
    def bound(self) -> int | None:
        if (theorem := self.regime.theorem) is None:
            return None
        return iteration_bound(self.start, theorem.theta, theorem.excess, self.options.eps)

    @cached_property
    def predicted(self) -> int | None:
        if (theorem := self.regime.theorem) is None:
            return None
        return predicted_iterations(self.start, theorem.theta, self.options.eps)

    @property
    def limit(self) -> int | None:
        given = self.options.max_iterations
        return self.regime.limit if given is None else given

    @cached_property
    def _eps(self) -> Scalar:
        return self.options.arithmetic.number(self.options.eps)

    def converged(self, point: Iterate) -> bool:
        return bool(point.gap <= self._eps) and point.interior

    def steps(self) -> Iterator[Step]:
        """Until the gap is ε, or the limit is reached."""
        if (limit := self.limit) != 0:
            for step in follow(self.problem, self.regime.rule, self.start, self.converged):
                yield step
                if step.number == limit:
                    return

    def monitor(self) -> Monitor:
        """Every statement of the paper is listed, if only to count it as skipped."""
        records = [_skipped(r) if self.kappa is None and r.name in NEED_KAPPA else r for r in LEMMAS]
        theorem, paper = self.regime.theorem, paper_theorem(self.parameters)
        if theorem is None or theorem.name != paper.name:
            records.append(_skipped(bound_record(paper.name, self.start.mu, paper.theta, paper.excess, 0)))
        records += self.regime.records
        if theorem and self.bound:
            records.append(
                bound_record(theorem.name, self.start.mu, theorem.theta, theorem.excess, self.bound)
            )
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
            if plan.regime.theorem:
                check_neighbourhood(plan.start, plan.regime.theorem, plan.parameters)
    except PrecisionError as error:
        raise PrecisionError(precision_message(error, constants, options)) from None
    return plan


def _plan(constants: Constants, options: Options) -> Plan:
    ar, source = options.arithmetic, options.source

    def setting(kappa: Fraction, rank: int) -> tuple[Parameters, Regime]:
        p = Parameters.of(constants, kappa, rank, ar)
        return p, regime_for(options.steps, constants, kappa, p)

    if isinstance(source, tuple):
        chosen = options.kappa or Fraction(0)
        p, regime = setting(chosen, sum(cone.rank for cone in source))
        generated = generate(source, chosen, options.seed, regime.theorem or paper_theorem(p), p)
        return Plan(constants, options, chosen, p, regime, *started(generated, p.f, ar))
    # A bad start is named before the handicap is searched for.
    problem, start = started(source, ar.compile(constants.function), ar)
    kappa, notes = kappa_for(source, options)
    p, regime = setting(kappa or Fraction(0), start.space.rank)
    return Plan(constants, options, kappa, p, regime, problem, start, tuple(notes))
