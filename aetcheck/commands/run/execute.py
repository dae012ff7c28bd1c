"""Carrying out a plan: the monitor, the trace and the progress bar all consume its steps."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.commands.run.plan import Plan, more_digits, precision_message
from aetcheck.commands.run.result import RunResult
from aetcheck.core.exact import count_text, read_number, short
from aetcheck.core.status import RunStatus
from aetcheck.methods.lemmas.monitor import SAFETY, Observation
from aetcheck.methods.lemmas.paper import breaks_kappa, least_kappa
from aetcheck.methods.loop import BreakdownError, StallError
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Embedding
from aetcheck.theorems.membership.certificate import Constants

_EMBEDDED = (
    "The problem has no start, so the run is on {}, to which the cones, r and the gap belong. x and s are "
    "the given problem's, and are not checked; `aetcheck solve` checks them."
)
_UNRESOLVED = "Checks whose sides were smaller than the rounding errors count as skipped ({}); {}."


def execute(plan: Plan, observe: Callable[[Step, list[Observation]], None] = lambda *_: None) -> RunResult:
    """Ctrl-C gives the status "interrupted", which the caller raises once its files are safe."""
    watch = _Watch(plan)
    try:
        for step in plan.steps():
            observe(step, watch.observe(step))
    except PrecisionError as error:
        message = precision_message(error, plan.admissible, plan.options)
        return watch.result(RunStatus.PRECISION_EXHAUSTED, f"No lemma is to blame: {message}.")
    except BreakdownError as error:
        status = RunStatus.STALLED if isinstance(error, StallError) else RunStatus.BREAKDOWN
        return watch.result(status, f"The run cannot go on: {error}.")
    except KeyboardInterrupt:
        return watch.result(RunStatus.INTERRUPTED)
    if plan.converged(watch.point):
        return watch.result(RunStatus.CONVERGED)
    return watch.result(RunStatus.ITERATION_LIMIT, *_limit_advice(plan))


def _limit_advice(plan: Plan) -> list[str]:
    if plan.predicted is None:
        return ["Raise --max-iterations to go further."]
    return [f"About {count_text(plan.predicted)} iterations would reach ε; raise --max-iterations."]


def _objection(step: Step, kappa: Fraction) -> str | None:
    """What to tell the user if the direction breaks the P*(κ) inequality."""
    needed = least_kappa(step)
    if needed is not None and read_number(needed, "κ") <= kappa:
        return None
    need = "rules out every κ" if needed is None else f"needs κ ≥ {short(needed, 4, 'down')}"
    return (
        f"The given κ = {short(kappa)} is too small: the direction of iteration {step.number} {need}. "
        "This is no fault of the lemmas; see `aetcheck kappa`."
    )


class _Watch:
    """What a run remembers, which does not grow with its length."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.monitor = plan, plan.monitor()
        self.point, self.iterations = plan.start, 0
        self.outer: int | None = None
        self.max_delta: Scalar | None = None
        self.objection: str | None = None

    def observe(self, step: Step) -> list[Observation]:
        outcomes = self.monitor.observe(step)
        self.point, self.iterations, self.outer = step.after, step.number, step.outer
        if self.max_delta is None or step.before.delta > self.max_delta:
            self.max_delta = step.before.delta
        violated = any(o.violated and o.record.name == "5.1" for o in outcomes)
        if not self.objection and (violated or self.breaks_kappa(step)):
            self.objection = _objection(step, self.plan.kappa or Fraction(0))
        return outcomes

    def breaks_kappa(self, step: Step) -> bool:
        """For κ = 0 the inequality is Lemma 5.1 itself. For κ > 0 it can fail while that lemma holds."""
        if not self.plan.kappa:
            return False
        p, newton_error = self.plan.parameters, self.plan.problem.newton_error
        with p.arithmetic.working():
            noise = step.before.noise
            # Measuring the error of the solve is slow, so it waits until there is a suspicion.
            suspect = breaks_kappa(step, p, noise)
            return suspect and breaks_kappa(step, p, noise + SAFETY * newton_error(step.before))

    def result(self, status: RunStatus, *notes: str) -> RunResult:
        plan, point, invariant = self.plan, self.point, self.plan.algorithm.invariant
        admissible, options, ar = plan.admissible, plan.options, point.arithmetic

        def export(value: Scalar | None) -> Any:
            return None if value is None else ar.export(value)

        if unresolved := self.monitor.unresolved:
            notes = (*notes, _UNRESOLVED.format(unresolved, more_digits(admissible, options)))
        x: Sequence[Any] = point.x.coordinates()
        s: Sequence[Any] = point.s.coordinates()
        objective = None
        if isinstance(plan.problem, Embedding):
            original = plan.problem.original(point)
            x, s, objective = original.x, original.s, original.objective
            notes = (_EMBEDDED.format(plan.problem.name), *notes)
            if status == RunStatus.CONVERGED and original.note:
                status, notes = RunStatus.INCONCLUSIVE, (*notes, original.note)
        tau, theta = plan.algorithm.tau_theta
        member = admissible if isinstance(admissible, Constants) else None
        return RunResult(
            phi=admissible.direction.text,
            kernel=admissible.direction.kernel,
            xi=admissible.xi,
            L1=member.L1 if member else None,
            L2=member.L2 if member else None,
            proved=bool(member and member.proved),
            form=admissible.direction.form.name,
            proximity=admissible.proximity.text,
            cones=point.space.text,
            rank=point.space.rank,
            kappa=plan.kappa,
            steps=options.method.name,
            backend=ar.name,
            dps=ar.dps,
            eps=options.eps,
            tau=export(tau),
            theta=export(theta),
            steps_verdict=plan.algorithm.verdict,
            outer_iterations=self.outer,
            status=status,
            iterations=self.iterations,
            iteration_bound=plan.bound,
            start_delta=export(plan.start.delta if invariant else None),
            max_delta=export(self.max_delta),
            gap=export(point.gap),
            x=tuple(map(export, x)),
            s=tuple(map(export, s)),
            objective=export(objective),
            lemmas=self.monitor.tallies(),
            read=options.reading.line,
            kappa_refuted=self.objection is not None,
            notes=(
                *admissible.notes,
                *options.method.chosen.notes,
                *options.reading.notes,
                *plan.notes,
                *plan.algorithm.notes,
                *filter(None, [self.objection]),
                *notes,
            ),
        )
