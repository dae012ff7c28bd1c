"""Two rules of analysis: the tactic `interval` on a bounded span, and the mean value theorem."""

from fractions import Fraction

from aetcheck.coq.balls import DEGREE, bisect, bits_at, sign_at
from aetcheck.coq.prover import Prover
from aetcheck.coq.script import Fact, Subinterval, Unproved
from aetcheck.coq.terms import Term, derivative, operations, rat, signed, subst
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_COQ_MODELS, MAX_COQ_TRIALS

# Coq's arithmetic is not Arb's, so it gets more bits and more levels than the plan needed.
_SPARE_BITS, _SPARE_DEPTH = 20, 20
# Seconds for one call of `interval`, and for one operation on Taylor models at low precision.
_CALL, _OPERATION = 0.1, 0.0004


def by_interval(prover: Prover, e: Term, span: Subinterval) -> Fact:
    """e > 0, where e is constant or the span is bounded."""
    if e.constant or span.low == span.high:
        if (bits := bits_at(e, span.low)) is None:
            raise Unproved
        tactic = f"bounded u. interval with (i_prec {bits + _SPARE_BITS})."
        return prover.script.lemma(e, span, True, tactic, _CALL)
    assert span.high is not None
    plan = bisect(e, span.low, span.high, MAX_COQ_MODELS)
    prover.trials += plan.models
    if prover.trials > MAX_COQ_TRIALS:
        raise UndecidedError(f"the search for a proof tried more than {MAX_COQ_TRIALS} Taylor models")
    if not plan.succeeded:
        raise Unproved
    seconds = _CALL + _OPERATION * plan.models * operations(e) * (1 + (plan.bits / 150) ** 2)
    options = f"i_degree {DEGREE}, i_prec {plan.bits + _SPARE_BITS}, i_depth {plan.depth + _SPARE_DEPTH}"
    tactic = f"bounded u. interval with (i_bisect u, i_taylor u, {options})."
    return prover.script.lemma(e, span, True, tactic, seconds)


def _at_point(prover: Prover, e: Term, u: Fraction) -> Fact:
    if sign_at(e, u) > 0:
        return by_interval(prover, e, Subinterval(u, u))
    if sign_at(e, u) < 0 or prover.context.value(subst(e, rat(u))).number != 0:
        raise Unproved
    return prover.script.exact(e, Subinterval(u, u), False, f"at_point {prover.script.context} computed")


def monotone(prover: Prover, e: Term, span: Subinterval, rising: bool) -> Fact:
    """e ≥ 0, because it is so at one end of the span and grows away from there."""
    end = span.low if rising else span.high
    assert end
    prover.context.value(e)
    start = _at_point(prover, e, end)
    slope = prover.prove(prover.context.closed(signed(1 if rising else -1, derivative(e))), span)
    rule = "by_rising" if rising else "by_falling"
    uses = prover.uses([], span, e)
    proof = f"{rule} {prover.script.context} {uses} {start.name} {slope.name} computed"
    return prover.script.exact(e, span, start.strict, proof)
