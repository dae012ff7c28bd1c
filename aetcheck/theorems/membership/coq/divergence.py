"""No constant works, because h or −g grows without bound at ξ or at ∞."""

from fractions import Fraction
from itertools import product

from aetcheck.coq.prover import Prover
from aetcheck.coq.script import Subinterval, Unproved, literal
from aetcheck.coq.terms import ONE, Term, X, app, num, rat
from aetcheck.theorems.membership.coq.development import Development

_DIVERGES = """\
  split; [{regular} |]. intros L H.
  destruct (exceeds {growth} {size}) as (u & P & V).
  assert (T : xi < u ^ {k}) by (rewrite xi_is; apply P). specialize (H _ T).
  replace (f (u ^ {k})) with (eval {F} u) in H by (symmetry; now apply closed).
"""
_STEEP = "  exact (too_steep _ _ _ V H).\n"
_LOW = """\
  change (L * eval {F} u ^ 2 < 4 * (u ^ {k} * eval {F} u - (1 - (u ^ {k}) ^ 2))) in V. lra.
"""


def divergence(development: Development, condition: str, at_infinity: bool) -> None:
    t, f, psi = development.t, development.f, development.direction.psi
    if condition == "AETa":
        name, size, finish, A, B = "AETa", "((2 * L) ^ 2)", _STEEP, f**2, ONE - t**2
    else:
        name, size, finish, A, B = "AETb", "L", _LOW, num(4) * (t * f - (ONE - t**2)), f
    regular = "(forall t, xi < t -> differentiable t)" if psi else "admissible"
    development.state(
        "witness",
        f"{regular} /\\ forall L, ~ {name} L",
        f"f is defined, and the condition {condition} fails for every constant.",
        _DIVERGES + finish,
        regular="intros t T; now apply C1" if psi else "exact is_admissible",
        growth=_growth(development.prover, A, B, at_infinity),
        F=f,
        size=size,
    )


def _growth(prover: Prover, A: Term, B: Term, at_infinity: bool) -> str:
    """The arguments of `exceeds`: A/B² outgrows a small multiple of u or 1/(t − ξ), or of its logarithm."""
    growth = X if at_infinity else app("Inv", X**prover.k - rat(prover.xi))
    for slowly, digits in product((False, True), (1, 2, 4, 8, 16, 32, 64, 128)):
        step = Fraction(1, 10**digits)
        inner = 1 / step if at_infinity else (prover.starts[-1] // step + 2) * step
        excess = num(10**digits) * A - (app("Ln", growth) if slowly else growth) * B**2
        try:
            fact = prover.prove(
                excess, Subinterval(inner) if at_infinity else Subinterval(high=inner), strict=True
            )
        except Unproved:
            continue
        lemma = "grows" if at_infinity else "blows_up"
        unbounded = f"(@{lemma} {prover.k} {literal(prover.xi)} {literal(inner)} computed)"
        return f"(slowly {unbounded}) {fact.name}" if slowly else f"{unbounded} {fact.name}"
    raise Unproved
