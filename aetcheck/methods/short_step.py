"""Full steps and the predictor-corrector with any τ and θ, by the theorem of proofs/short-step.md."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from aetcheck.arithmetic.base import Scalar
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr
from aetcheck.methods.admit import interval
from aetcheck.methods.lemmas.paper import at_most, stays_inside, updates_by
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.method import Algorithm, Invariant, Method, Setting
from aetcheck.methods.paper import FullStep
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.theorems.short_step.answer import ClaimAnswer, ClaimQuestion
from aetcheck.theorems.short_step.certificate import CellProof
from aetcheck.theorems.short_step.claim import FULL_STEP, PREDICTOR_CORRECTOR, Region, StepClaim
from aetcheck.theorems.short_step.decide import decide

# Eigenvalues of v this large show that μ has left the iterates behind for good.
_FAR = Fraction(10**15)
_NEAR, _STRIDE, _BISECTIONS = Fraction(1, 10**6), Fraction(9, 8), 60
_decide = lru_cache(64)(partial(decide, seconds=DEFAULT_SECONDS, beside=False))


def _answer(method: str, s: Setting) -> ClaimAnswer:
    """With neither τ nor θ, the pair is the one that `prove` proposes for all ranks, if there is one."""
    here = Region.at(s.rank, s.kappa)
    question = ClaimQuestion(s.given.direction, s.given.proximity, method, s.chosen.tau, s.chosen.theta, here)
    if not (question.tau or question.theta):
        answer = _decide(replace(question, region=Region(1, high=s.kappa)))
        if answer.is_proved:
            return answer
    return _decide(question)


def _remark(answer: ClaimAnswer, claim: StepClaim) -> str:
    if answer.is_proved:
        proposed = f", with {names} as proposed" if (names := answer.proposed) else ""
        return f"{claim.pair} are proved to keep δ ≤ τ for {claim.region}{proposed}."
    state = "are refuted" if answer.certificate else "are not proved"
    return (
        f"{claim.pair} {state} for {claim.region}: {'on some problem, ' * bool(answer.certificate)}"
        f"{answer.reason}. So no iteration bound applies, and the monitors may object; see `aetcheck prove`."
    )


def _window_end(sigma: Expr, tau: Scalar, end: Fraction, s: Setting) -> Scalar:
    """Just past the first t from 1 towards `end` with |σ| > τ, or else `end`."""
    ar = s.arithmetic
    at, length, stride = ar.compile(sigma), ar.number(end - 1), ar.number(_STRIDE)

    def inside(share: Scalar) -> bool:
        return bool(share < 1 and abs(at(ar.mid(1 + share * length))) <= tau)

    low, high = ar.zero, ar.mid(min(tau, 1) * ar.number(_NEAR) / (1 + abs(length)))
    while inside(high):
        low, high = high, ar.mid(high * stride)
    for _ in range(_BISECTIONS):
        middle = ar.mid((low + high) / 2)
        low, high = (middle, high) if inside(middle) else (low, middle)
    return ar.mid(1 + min(high, 1) * length)


def _build(method: str, s: Setting) -> Algorithm:
    answer = _answer(method, s)
    if not (claim := answer.claim):
        raise UndecidedError(f"no τ and θ can be proposed, because {answer.reason}; give --tau and --theta")
    if answer.certificate and isinstance(proof := answer.certificate.evidence, CellProof):
        low, high = proof.a, proof.b
    else:
        found = interval(claim.direction, claim.proximity)
        low, high = found.xi, Fraction(min(found.upper, _FAR))
    tau, theta = s.value("τ", claim.tau), s.value("θ", claim.theta)
    w1, w2 = (_window_end(claim.sigma, tau, end, s) for end in (low, high))
    invariant = Invariant("short.4", tau, theta, s.rank * (w2 * w2 - 1), (w1, w2))
    rule = FullStep(theta, s.arithmetic.number(low), s.arithmetic.number(high), method == PREDICTOR_CORRECTOR)
    notes, records = (_remark(answer, claim),), short_records(invariant)
    proposed = (as_formula(claim.tau), as_formula(claim.theta)) if answer.proposed else ()
    return Algorithm(rule, invariant, records, verdict=answer.verdict, notes=notes, proposed=proposed)


def short_records(invariant: Invariant) -> tuple[Record, ...]:
    """Claims 1 and 2 of the theorem. The record of the iteration bound has the others."""
    assert invariant.window
    tau, (w1, w2) = invariant.tau, invariant.window

    def in_window(values: list[Scalar]) -> bool:
        return all(w1 < value < w2 for value in values)

    def hypothesis(step: Step, p: Parameters) -> bool:
        before = step.before
        return in_window(before.eigenvalues) and before.delta <= tau and updates_by(step, invariant.theta)

    def after_claim_1(step: Step, p: Parameters) -> bool:
        return hypothesis(step, p) and step.after.interior

    def with_delta(step: Step, p: Parameters) -> bool:
        return after_claim_1(step, p) and in_window(step.after.eigenvalues)

    def feasibility(step: Step, p: Parameters) -> list[Sides]:
        second = stays_inside(step.predictor, p) if step.predictor else []
        return stays_inside(step, p) + [replace(sides, text=f"predictor: {sides.text}") for sides in second]

    def neighbourhood(step: Step, p: Parameters) -> list[Sides]:
        return [at_most("δ(x⁺, s⁺; μ⁺) ≤ τ", step.after.delta, tau, step.after)]

    return (
        Record("short.1", "each step is strictly feasible", hypothesis, feasibility),
        Record("short.2", "λ(v⁺) stays in the window", after_claim_1, invariant.window_sides),
        Record("short.3", "δ⁺ ≤ τ", with_delta, neighbourhood),
    )


def _method(name: str, summary: str, predictor: str = "") -> Method:
    latex = rf"a full Newton step{predictor}, and then $\mu^+ = (1 - \theta) \mu$, from $\delta \le \tau$"
    return Method(name, summary, partial(_build, name), short=True, takes=("--tau", "--theta"), latex=latex)


FULL = _method(FULL_STEP, "full steps with your τ and θ, or with proposed ones")
PREDICTED = _method(
    PREDICTOR_CORRECTOR,
    "a full step, and then one with d_x + d_s = −θv",
    r", one with $d_x + d_s = -\theta v$",
)
