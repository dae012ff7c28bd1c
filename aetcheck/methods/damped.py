"""Damped steps, the method of the numerical sections of most papers. No theorem covers it.

1. μ = (1 − θ)·⟨x, s⟩/r.
2. If λmin(v) ≤ ξ with that μ, lower μ until λmin(v) = (1 + ξ)/2.
3. Solve (3.6), and take α = min(1, ρ·α_max), where α_max is the step to the boundary of the cone.
"""

import math
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_DIRECTION_DIGITS, MAX_IDLE_STEPS, MAX_LONG_STEPS
from aetcheck.formula.tree import number as constant
from aetcheck.methods.choices import Choices
from aetcheck.methods.loop import BreakdownError, StallError
from aetcheck.methods.method import Algorithm, Method, Setting
from aetcheck.methods.step import Step
from aetcheck.problems.newton import Iterate, NewtonProblem

DEFAULTS = Choices(theta=constant(Fraction(9, 10)), rho=Fraction(19, 20))
_NOISE = 1e-6  # the relative error that v may have
_PROGRESS = 1e-4  # the gap has fallen if it has lost this share of θρ
_SAME = 1e-9  # gaps that agree to this share belong to one cycle
# A run that jams against the boundary may use up its digits first. After so many idle steps, it stalled.
_JAMMED = 10


class DampedStep:
    """A step rule for one run at a time."""

    def __init__(self, theta: Scalar, rho: Scalar, xi: Scalar, rank: int) -> None:
        self._theta, self._rho, self._xi = theta, rho, xi
        self._first_size: Scalar = None
        self._progress = _Progress(theta * rho * _PROGRESS, MAX_IDLE_STEPS + rank)

    def step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        self._progress.check(point, number)
        try:
            step = self._step(problem, point, number)
        except PrecisionError:
            if self._progress.idle >= _JAMMED:
                stall = self._progress.stall(point.arithmetic)
                raise StallError(f"{stall}, and now {point.arithmetic.dps} digits are too few") from None
            raise
        self._progress.alpha = step.alpha
        return step

    def _step(self, problem: NewtonProblem, point: Iterate, number: int) -> Step:
        ar = point.arithmetic
        if not point.noise < _NOISE:
            raise PrecisionError("rounding errors hide the eigenvalues of v")
        before = self._aimed(point)
        _check_direction(before)
        size = point.x.trace() + point.s.trace()
        if number == 1:
            self._first_size = size
        # No later step repairs the rounding errors that large iterates leave in Qx + Rs = q.
        if not size * point.space.noise < self._first_size * _NOISE:
            raise PrecisionError("the iterates have grown so large that rounding errors hide the equations")
        newton = problem.factor(before)()
        share = max(Step(before, newton, before.mu).shares)
        alpha = ar.mid(self._rho / share) if share > self._rho else ar.one
        step = Step(before, newton, before.mu, alpha, number)
        if not step.moved.interior:
            raise PrecisionError("rounding errors have put the iterate outside the cone")
        return step.completed(mu_next=self._aimed(step.moved).mu)

    def _aimed(self, point: Iterate) -> Iterate:
        """The point with the μ of steps 1 and 2."""
        aimed = point.at((1 - self._theta) * point.gap / point.space.rank)
        if aimed.lambda_min > self._xi:
            return aimed
        return point.at(aimed.mu * (2 * aimed.lambda_min / (1 + self._xi)) ** 2)


def _check_direction(point: Iterate) -> None:
    """Nothing keeps v below the end of p's interval, or away from a barrier as steep as exp(1/t)."""
    ar = point.arithmetic
    largest = ar.number(10) ** MAX_DIRECTION_DIGITS
    for t, p in zip(point.eigenvalues, point.p_values, strict=True):
        if not abs(p) < largest:
            where = f"at the eigenvalue {short(ar.export(t))} of v"
            if math.isnan(float(p)):
                raise BreakdownError(f"p has no value {where}")
            raise StallError(f"it stalls at the boundary, as |p| is above 1e{MAX_DIRECTION_DIGITS} {where}")


class _Progress:
    """A run ends after `patience` steps in which its gap has not fallen by the share `least`.

    A steep barrier can throw the gap far up, so the way down from a new peak counts as a fall.
    α shows nothing: on Csizmadia's problem it starts at 10⁻⁸⁸ for n = 500, and the run converges.
    """

    def __init__(self, least: Scalar, patience: int) -> None:
        self._least, self._patience = least, patience
        self._gaps: list[Scalar] = []  # since the last fall
        self._lowest: Scalar = None
        self._peak: Scalar = None  # since the lowest
        self._to_beat: Scalar = None  # the lowest since the peak
        self.alpha: Scalar = None

    @property
    def idle(self) -> int:
        return len(self._gaps) - 1

    def check(self, point: Iterate, number: int) -> None:
        gap, factor = point.gap, 1 - self._least
        if number == 1 or gap < self._lowest * factor:
            self._lowest = self._peak = self._to_beat = gap
            self._gaps = []
        elif gap < self._to_beat * factor:
            self._to_beat, self._gaps = gap, []
        elif gap * factor > self._peak:
            self._peak = self._to_beat = gap
        self._gaps.append(gap)
        if self.idle >= self._patience:
            raise self.stall(point.arithmetic)

    def stall(self, ar: Arithmetic) -> StallError:
        gaps, lowest = self._gaps, short(ar.export(min(self._gaps)))
        since = f"the gap has not fallen below {lowest} in {self.idle} iterations"

        def repeats(period: int) -> bool:
            pairs = zip(gaps[-2 * period : -period], gaps[-period:], strict=True)
            return all(abs(a - b) < a * _SAME for a, b in pairs)

        period = next(filter(repeats, range(1, len(gaps) // 2 + 1)), 1)
        if period > 1:
            return StallError(f"it cycles with period {period}, and {since}")
        last = (
            f"the last step had α = {short(ar.export(self.alpha), 3)} and left {short(ar.export(gaps[-1]))}"
        )
        return StallError(f"it stalls, as {since}; {last}")


def _build(s: Setting) -> Algorithm:
    ar = s.arithmetic
    theta = s.value("θ", s.chosen.theta)
    if not 0 < theta < 1:
        raise PrecisionError("rounding errors hide whether θ lies in (0, 1)")
    shown = short(ar.export(theta), 12)
    rule = DampedStep(theta, ar.number(s.chosen.rho), ar.number(s.given.xi), s.rank)
    return Algorithm(
        rule,
        limit=int(ar.export(MAX_LONG_STEPS / theta)),
        notes=(f"The steps have θ = {shown} and ρ = {short(s.chosen.rho, 12)}.",),
        pair=(None, theta),
    )


METHOD = Method(
    "damped",
    "the damped steps of numerical sections, which no theorem covers",
    _build,
    short=False,
    widest=True,
    takes=("--theta", "--rho"),
    chosen=DEFAULTS,
    latex=r"$\mu = (1 - \theta) \langle x, s \rangle / n$, lowered until $\lambda_{\min}(v) = (1 + \xi)/2$ "
    r"if $\lambda_{\min}(v) \le \xi$, and the step length $\alpha = \min(1, \rho\, \alpha_{\max})$",
)
