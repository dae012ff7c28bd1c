"""A pole of the formula, or a zero of φ′, at an irrational point: by the intermediate value theorem."""

from fractions import Fraction

from aetcheck.coq.balls import sign_at
from aetcheck.coq.prover import Prover
from aetcheck.coq.ratios import Ratio
from aetcheck.coq.rules import by_interval
from aetcheck.coq.script import Subinterval, Unproved
from aetcheck.coq.terms import Term, X, derivative, subst
from aetcheck.prover.search.positivity import starts
from aetcheck.theorems.membership.coq.development import Development

_ZERO = """\
  destruct (has_zero {context} (subst {base} {point}) {change} computed) as (u & [P T] & S & Z).
  rewrite subst_eval in Z. exists (u ^ {k}). rewrite xi_is. split; [exact T |].
"""
_POLE = """\
  assert (G : forall x, defined x -> {guard}) by (intros x; listed).
  intros H%G. change ((u ^ {k}){square}) with (eval {point} u) in H. lra.
"""
_FLAT = """\
  assert (H : same {context} (subst {formula} {point}) (subst {formula} {point}) = true) by exact computed.
  destruct (same_correct H u (conj P T)) as [R%subst_smooth _].
  split; [exact (differentiable_at _ R) | rewrite <- Z; exact (Derive_eval _ _ _ link R)].
"""


def pole(development: Development, low: Fraction, high: Fraction) -> None:
    prover, point = development.prover, development.at(X, development.t)
    for guard in development.formula.guards:
        base = guard.part.term
        if guard.zero_fails and (change := _change_of_sign(prover, subst(base, point), low, high)):
            statement = "exists t, xi < t /\\ ~ defined (t{square})"
            claim = "The formula is not a real number at some point."
            about = f"eval {prover.script.text(base)} x"
            values: dict[str, Term | str] = {"base": base, "point": point, "change": change}
            development.state("witness", statement, claim, _ZERO + _POLE, guard=guard.about(about), **values)
            return
    raise Unproved


def flat_point(development: Development, low: Fraction, high: Fraction) -> None:
    prover, e, point = development.prover, development.formula.term, development.at(X, development.t)
    prover.context.value(subst(e, point))
    if not (change := _change_of_sign(prover, subst(derivative(e), point), low, high)):
        raise Unproved
    statement = "exists t, xi < t /\\ differentiable (t ^ 2) /\\ Derive phi (t ^ 2) = 0"
    claim, slope = "The derivative has a zero.", f"(D {prover.script.text(e)})"
    development.state("witness", statement, claim, _ZERO + _FLAT, base=slope, point=point, change=change)


def _change_of_sign(prover: Prover, e: Term, low: Fraction, high: Fraction) -> str | None:
    """The arguments of `has_zero`. An irreducible factor changes sign even where e has a double zero."""
    ring, value = prover.ring, prover.context.value(e)
    a, b = (list(starts(end, prover.k))[-1] for end in (low, high))
    for p, _ in ring.factors(value.top)[1]:
        if (sign := sign_at(ring.term(p), a)) * sign_at(ring.term(p), b) < 0:
            factor, cofactor = ring.term(sign * p), ring.term(Ratio(value.top / (sign * p), value.bottom))
            prover.context.value(factor * cofactor)
            before, after = (
                by_interval(prover, factor, Subinterval(a, a)),
                by_interval(prover, -factor, Subinterval(b, b)),
            )
            return f"{prover.script.text(cofactor)} {before.name} {after.name}"
    return None
