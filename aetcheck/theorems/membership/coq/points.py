"""A failure at a rational point t0. Everything is constant there, and is evaluated at u = 1."""

from fractions import Fraction
from math import inf

from aetcheck.coq.balls import sign_at
from aetcheck.coq.script import EVERYWHERE, Unproved, literal
from aetcheck.coq.terms import ONE, Term, X, derivative, num, rat, subst
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.coq.development import Development

_POINT = """\
Lemma t0_is : t0 = Q2R {t0}.
Proof. unfold t0. rational. Qed.
Lemma t0_past : xi < t0 /\\ xi{square} < t0{square}.
Proof. unfold xi, t0. lra. Qed.
Definition one : U 1 := is_past_1 {k} {xi} eq_refl.
"""

_OUTSIDE = """\
  assert (G : forall x, defined x -> {guard}) by (intros x; listed).
  split; [apply t0_past |]. rewrite t0_is. intros H%G.
  destruct (value_at {context} {base} {point} {value} computed) as [_ E].
  change (eval {point} 1) with (Q2R {t0}{square}) in E. rewrite E in H.
  pose proof (everywhere {negative} 1 one) as N.
  revert H N. reals. lra.
"""

_SLOPE = """\
Lemma slope : differentiable (t0{square}) /\\ {g} (t0{square}) = eval {value} 1 /\\
  Derive {g} (t0{square}) = eval {slope} 1.
Proof.
  rewrite t0_is. change (Q2R {t0}{square}) with (eval {point} 1).
  destruct (value_at {context} {formula} {point} {value} computed) as [S V].
  destruct (value_at {context} (D {formula}) {point} {slope} computed) as [_ W].
  rewrite link, (Derive_eval _ _ _ link S). auto using differentiable_at.
Qed.
"""

_F_PHI = """\
Lemma f_is : differentiable 1 /\\ Derive phi (t0 ^ 2) <> 0 /\\ f t0 = eval {F} 1.
Proof.
  unfold f. destruct slope as (_ & -> & ->). rewrite t0_is, link.
  destruct (value_at {context} {formula} 1 {first} computed) as [S E]. change (eval 1 1) with 1 in *.
  assert (H : same {context} (({first} - {value}) / (rat {t0} * {slope})) {F} = true) by exact computed.
  destruct (same_correct H 1 one) as ((_ & _ & N) & _ & <-). rewrite E.
  split; [now apply differentiable_at | split; [apply (Rmult_neq_0_reg _ _ N) | reflexivity]].
Qed.
"""

_F_KERNEL = """\
Lemma f_is : f t0 = eval (- {slope}) 1.
Proof. unfold f. now destruct slope as (_ & _ & ->). Qed.
"""

_VIOLATED = """\
  pose proof t0_past. pose proof slope. pose proof f_is. do {hypotheses} (split; [tauto |]).
  replace (f t0) with (eval {F} 1) by (symmetry; tauto). rewrite t0_is. {constant}
  pose (t := Q2R {t0}). pose (y := eval {F} 1). pose (L := Q2R {L}).
  assert (V : {violation}) by exact (everywhere {fact} 1 one). fold t y L. {finish}
"""

_FALLING = """\
  pose proof t0_past. destruct slope as (? & _ & ->). do 2 (split; [tauto |]).
  assert (0 <= - eval {slope} 1) by exact (everywhere {fact} 1 one). lra.
"""

# What a reader is told; the inequality in t, y = f(t) and L that shows it; and the tactics between the two.
_CONDITIONS = {
    "increasing": (
        "t0 <> 1 /\\ (1 - t0) * f t0 <= 0",
        "0 <= - ((1 - t) * y)",
        "split; [unfold t; rational | lra].",
    ),
    "AETb-upper": ("f t0 ^ 2 / 4 < 1 - t0 ^ 2 - t0 * f t0", "0 < 1 - t ^ 2 - t * y - y ^ 2 / 4", "lra."),
    "AETb-lower": (
        "1 - t0 ^ 2 - t0 * f t0 < - claimed * f t0 ^ 2 / 4",
        "0 < - (L * y ^ 2 / 4 + (1 - t ^ 2 - t * y))",
        "lra.",
    ),
    "AETa": (
        "2 * claimed * Rabs (1 - t0 ^ 2) < Rabs (f t0)",
        "0 < y ^ 2 - (2 * L) ^ 2 * (1 - t ^ 2) ^ 2",
        "apply Rnot_le_lt, too_steep. lra.",
    ),
}


def _violation(condition: str, t: Term, y: Term, L: Term) -> Term:
    """The terms of the second column of `_CONDITIONS`."""
    return {
        "increasing": -((ONE - t) * y),
        "AETb-upper": ONE - t**2 - t * y - y**2 / num(4),
        "AETb-lower": -(L * y**2 / num(4) + (ONE - t**2 - t * y)),
        "AETa": y**2 - (num(2) * L) ** 2 * (ONE - t**2) ** 2,
    }[condition]


def near_limit(development: Development, failure: Failure, L: Fraction) -> Fraction:
    """A constant that fails in the limit fails at points close to it."""
    for digits in (1, 2, 4, 8, 16, 32, 64, 128, 256):
        t0 = (
            Fraction(10**digits)
            if failure.limit == inf
            else Fraction(failure.limit or 0) + Fraction(1, 10**digits)
        )
        e, t = development.formula.term, rat(t0)
        slope = development.at(derivative(e), t)
        y = -slope if development.direction.psi else (subst(e, ONE) - development.at(e, t)) / (t * slope)
        if sign_at(_violation(failure.condition, t, y, rat(L)), t0) > 0:
            return t0
    raise Unproved


def at_point(development: Development, condition: str, t0: Fraction, L: Fraction = Fraction(0)) -> None:
    """States `witness`. L is the constant that is refuted, if the condition has one."""
    prover, e, t, psi = development.prover, development.formula.term, rat(t0), development.direction.psi
    development.constants["t0"] = t0
    development.write(_POINT, t0=t0)
    point = development.at(X, t)
    if condition == "domain":
        _outside(development, t0, point)
        return
    value, slope = (prover.context.closed(subst(a, point)) for a in (e, derivative(e)))
    development.write(_SLOPE, t0=t0, point=point, value=value, slope=slope)
    known = ["xi < t0", "differentiable (t0{square})"]
    if condition == "increasing" and not psi:
        statement = " /\\ ".join([*known, "Derive phi (t0 ^ 2) <= 0"])
        fact = prover.prove(-slope, EVERYWHERE)
        claim = "The derivative is not positive at t0^2."
        development.state("witness", statement, claim, _FALLING, slope=slope, fact=fact.name)
        return
    if psi:
        F = -slope
        development.write(_F_KERNEL, slope=slope)
    else:
        first = prover.context.closed(subst(e, ONE))
        F = prover.context.closed((first - value) / (t * slope))
        development.write(_F_PHI, t0=t0, first=first, value=value, slope=slope, F=F)
        known += ["differentiable 1", "Derive phi (t0 ^ 2) <> 0"]
    failed, violation, finish = _CONDITIONS[condition]
    fact = prover.prove(_violation(condition, t, F, rat(L)), EVERYWHERE, strict=condition != "increasing")
    constant = f"replace claimed with (Q2R {literal(L)}) by (unfold claimed; rational)."
    development.state(
        "witness",
        " /\\ ".join([*known, failed]),
        f"f is defined at t0, and the condition {condition} fails there.",
        _VIOLATED,
        hypotheses=len(known),
        F=F,
        t0=t0,
        L=L,
        violation=violation,
        fact=fact.name,
        constant=constant if "claimed" in failed else "",
        finish=finish,
    )


def _outside(development: Development, t0: Fraction, point: Term) -> None:
    prover = development.prover
    for guard in development.formula.guards:
        value = prover.context.closed(subst(guard.part.term, point))
        is_negative = sign_at(value, t0) < 0 and guard.relation != "0 <>"
        if is_negative or (guard.zero_fails and prover.context.value(value).number == 0):
            development.state(
                "witness",
                "xi < t0 /\\ ~ defined (t0{square})",
                "The formula is not a real number at the witness.",
                _OUTSIDE,
                t0=t0,
                point=point,
                base=guard.part.term,
                value=value,
                guard=guard.about(f"eval {prover.script.text(guard.part.term)} x"),
                negative=prover.prove(-value, EVERYWHERE, strict=is_negative).name,
            )
            return
    raise Unproved
