"""The theorem for a member, from the four signs that the library's lemma `conditions` asks for."""

from fractions import Fraction

from aetcheck.coq.script import ABOVE_ONE, BELOW_ONE, EVERYWHERE, Fact, Unproved
from aetcheck.coq.terms import ONE, TWO, Term, num, rat
from aetcheck.theorems.membership.coq.development import Development

_BOUNDS = """\
Lemma bounds t : xi < t -> Rabs (f t) <= 2 * Q2R {L1} * Rabs (1 - t ^ 2) /\\
  (forall L, Q2R {L2} <= L -> - L * f t ^ 2 / 4 <= 1 - t ^ 2 - t * f t <= f t ^ 2 / 4) /\\
  (t <> 1 -> 0 < (1 - t) * f t).
Proof.
  rewrite xi_is. intros (u & P & ->)%(has_root {k} {xi} t eq_refl).
  replace (f (u ^ {k})) with (eval {F} u) by (symmetry; now apply closed).
  exact (conditions {k} {xi} {F} {L1} {L2} {facts} eq_refl u P).
Qed.
Lemma L1_is : L1 = Q2R {L1}.
Proof. unfold L1. rational. Qed.
"""

_KERNEL = """\
Lemma is_admissible : admissible.
Proof. intros t T. destruct (C1 t T). do 2 (split; trivial). now apply bounds. Qed.
"""

_MEMBER = """\
  {opening} rewrite L1_is. split; [rational |]. split; [lra |]. split; [exact is_admissible |].
  split; intros t T; apply (bounds t T). rational.
"""


def member(development: Development, L1: Fraction, L2: Fraction) -> None:
    prover, t, f = development.prover, development.t, development.f

    def on_both_sides(e: Term) -> Fact:
        try:
            return prover.prove(e, EVERYWHERE)
        except Unproved:  # two factors may each change sign at 1
            return prover.join(prover.prove(e, BELOW_ONE), prover.prove(e, ABOVE_ONE))

    with development.proving("(AETa)"):
        facts = [prover.prove(TWO * rat(L1) * (ONE - t**2) - f, BELOW_ONE), prover.prove(-f, ABOVE_ONE)]
    with development.proving("the right side of (AETb)"):
        facts.append(on_both_sides(f - TWO * (ONE - t)))
    with development.proving("the left side of (AETb)"):
        facts.append(on_both_sides(rat(L2) * f**2 / num(4) + (ONE - t**2 - t * f)))
    development.write(_BOUNDS, L1=L1, L2=L2, F=f, facts=" ".join(fact.name for fact in facts))
    if development.direction.psi:
        development.write(_KERNEL)
    development.constants["L1"] = L1
    if L2:
        development.constants["L2"] = L2
        claim = "Definition 3.1 holds with L1 and L2."
        development.state("member", "in_class L1 L2", claim, _MEMBER, opening="unfold L2.")
    else:
        statement, claim = (
            "forall L2, 0 < L2 -> in_class L1 L2",
            "Definition 3.1 holds with L1 and any L2 > 0.",
        )
        development.state("member", statement, claim, _MEMBER, opening="intros L2 H.")
