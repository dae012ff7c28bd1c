"""The theorems for a failure. `witness` says what fails, so that `not_member` has a visible reason."""

from fractions import Fraction
from math import inf

from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.coq.development import Development
from aetcheck.theorems.membership.coq.divergence import divergence
from aetcheck.theorems.membership.coq.points import at_point, near_limit
from aetcheck.theorems.membership.coq.zeros import flat_point, pole

_AT_POINT = """\
  pose proof t0_past as [T S]. specialize (A _ S). specialize (Hb _ T).
  pose proof witness_proof. unfold differentiable in *. intuition lra.
"""
_AT_ZERO = """\
  destruct witness_proof as (t & T & W). assert (S : xi{square} < t{square}) by (unfold xi in *; nra).
  specialize (A _ S). unfold differentiable in *. intuition lra.
"""


def refutation(development: Development, failure: Failure) -> None:
    if failure.constant is not None:
        _false_constant(development, failure, failure.constant)
        return
    if failure.t is None:
        divergence(development, failure.condition, failure.limit == inf)
        reason = f"  exact (proj2 witness_proof _ {'Ha' if failure.condition == 'AETa' else 'Hb'}).\n"
    elif failure.between:
        (pole if failure.condition == "domain" else flat_point)(development, *failure.between)
        reason = _AT_ZERO
    else:
        at_point(development, failure.condition, failure.t)
        reason = _AT_POINT
    statement, claim = "forall L1 L2, ~ in_class L1 L2", "No L1 and L2 satisfy Definition 3.1."
    development.state("not_member", statement, claim, "  intros L1 L2 (_ & _ & A & Ha & Hb).\n" + reason)


def _false_constant(development: Development, failure: Failure, L: Fraction) -> None:
    development.constants["claimed"] = L
    t0 = failure.t or near_limit(development, failure, L)
    at_point(development, failure.condition, t0, L)
    name, constant = ("AETa", "L1") if failure.condition == "AETa" else ("AETb", "L2")
    tactics = "  intros H. specialize (H t0). pose proof witness_proof. intuition lra.\n"
    development.state("claim_refuted", f"~ {name} claimed", f"The claimed {constant} is too small.", tactics)
