"""The sign of an irreducible polynomial in u. It is exact, so it also proves bounds that are attained."""

from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from aetcheck.coq.prover import Prover
from aetcheck.coq.ratios import Poly
from aetcheck.coq.script import EVERYWHERE, Fact, Subinterval, Unproved, literal
from aetcheck.coq.terms import Term, X, number, rat
from aetcheck.prover.search.positivity import boundary, cover, cuts, value_at

# Up to this much work, Coq's binary integers are fast enough, and the proof needs no machine integers.
_SMALL_WORK = 10**5
_WORK_A_SECOND = 10**6


def sign(prover: Prover, p: Poly, span: Subinterval) -> tuple[int, Fact]:
    coefficients = {powers.get(X, 0): int(c) for c, powers in prover.ring.monomials(p)}
    dense = fmpz_poly([coefficients.get(n, 0) for n in range(max(coefficients) + 1)])
    if found := _vanishing_at_an_end(prover, p, dense, span):
        return found
    for where in dict.fromkeys([EVERYWHERE, span]):
        s = 1 if where.high is None or value_at(dense, where.high) > 0 else -1
        if fact := _by_pieces(prover, prover.ring.term(s * p), s * dense, where):
            return s, fact
    raise Unproved


def _vanishing_at_an_end(prover: Prover, p: Poly, dense: Any, span: Subinterval) -> tuple[int, Fact] | None:
    script, (d, c) = prover.script, boundary(prover.xi, prover.k)
    if dense == fmpz_poly([-c.numerator, *[0] * (d - 1), c.denominator]):
        proof = f"from_xi _ _ {d} {prover.k // d} {literal(c)} computed"
        s, fact = 1, script.exact(X**d - rat(c), EVERYWHERE, True, proof)
    elif span.low and value_at(dense, span.low) == 0:
        s, fact = 1, script.exact(X - rat(span.low), Subinterval(span.low), False, "from_low _ _ _ _")
    elif span.high and value_at(dense, span.high) == 0:
        s, fact = (
            -1,
            script.exact(rat(span.high) - X, Subinterval(high=span.high), False, "from_high _ _ _ _"),
        )
    else:
        return None
    form = number(Fraction(int(dense.leading_coefficient()))) * fact.term
    return s, prover.by_form(prover.ring.term(s * p), fact.span, fact.strict, form, [fact])


def _by_pieces(prover: Prover, term: Term, dense: Any, span: Subinterval) -> Fact | None:
    # A piece excludes its right end, so the last one has to reach past the span's.
    ends = [None] if span.high is None else [span.high + Fraction(1, 10**2**n) for n in range(9)]
    for end in ends:
        if span.low:
            start, points = span.low, cuts(dense, span.low, end)
        else:
            start, points = cover(dense, prover.xi, prover.k, end) or (span.low, None)
        if points is not None:
            points += [end] if end else []
            listed = "; ".join(map(literal, points))
            work = _work(dense, [start, *points])
            integers = "binary" if work <= _SMALL_WORK else "machine"
            tactics = f"exact (by_pieces {integers} U [{listed}]%Q _ _ {literal(start)} computed)."
            fact = prover.script.lemma(
                term, Subinterval(start, span.high), True, tactics, work / _WORK_A_SECOND
            )
            return from_start(prover, fact) if start != span.low else fact
    return None


def from_start(prover: Prover, fact: Fact) -> Fact:
    """A fact whose span begins at or below ξ holds from ξ on."""
    span = Subinterval(high=fact.span.high)
    if span == fact.span:
        return fact
    return prover.script.exact(fact.term, span, fact.strict, f"from_start {fact.name} computed")


def _work(dense: Any, points: list[Fraction]) -> int:
    """About how many products of machine words the substitutions take."""
    n, sizes = dense.degree(), [x.numerator.bit_length() + x.denominator.bit_length() for x in points]
    return int(sum(n**2 * (n * bits + dense.height_bits() + 1024) * (bits + 64) // 64**2 for bits in sizes))
