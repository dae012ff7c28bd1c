"""The sign of a polynomial in u and in transcendental atoms.

The span is cut in three. Taylor models settle the middle. Next to an exact zero the derivative decides, and
next to ξ or ∞ the largest term does (see ends.py).
"""

from fractions import Fraction

from aetcheck.coq import ends, polynomials
from aetcheck.coq.balls import enclosure, is_analytic, sign_at
from aetcheck.coq.polynomials import from_start
from aetcheck.coq.prover import Prover
from aetcheck.coq.ratios import Poly
from aetcheck.coq.rules import by_interval, monotone
from aetcheck.coq.script import EVERYWHERE, Fact, Subinterval, Unproved
from aetcheck.coq.terms import ONE, Term, X, num

_SAMPLES = [Fraction(n, 16) for n in range(1, 16)]


def sign(prover: Prover, p: Poly, span: Subinterval) -> tuple[int, Fact]:
    if prover.ring.atoms_in(p) == [X]:
        return polynomials.sign(prover, p, span)
    term = prover.ring.term(p)
    low = span.low or prover.starts[-1]
    points = [low + (x / (1 - x) if span.high is None else x * (span.high - low)) for x in _SAMPLES]
    signs = {sign_at(term, u) for u in points} - {0}
    if len(signs) != 1:
        raise Unproved
    s = signs.pop()
    if evident := _by_terms(prover, s * p):
        return s, evident
    if term.constant:
        return s, by_interval(prover, prover.ring.term(s * p), EVERYWHERE)
    if term.op in ("Ln", "Atan"):
        try:
            return s, prover.restate(_by_argument(prover, s, term, span), prover.ring.term(s * p), span)
        except Unproved:
            pass  # it may vanish at an end
    return s, _positive(prover, s * p, span)


def _by_terms(prover: Prover, p: Poly) -> Fact | None:
    """A sum of products of u, exponentials and roots is positive as it stands."""
    atoms, e = prover.ring.atoms_in(p), prover.ring.term(p)
    if min(p.coeffs()) < 0 or any(a.op not in ("X", "Exp", "Sqrt") for a in atoms):
        return None
    facts = [prover.prove(a, EVERYWHERE, True) for a in atoms if a.op == "Sqrt"]
    return prover.by_form(e, EVERYWHERE, True, e, facts)


def _by_argument(prover: Prover, s: int, atom: Term, span: Subinterval) -> Fact:
    a = atom.args[0]
    if atom.op == "Ln":
        domain = prover.prove(a, EVERYWHERE, True)
        proof = f"sign_ln {domain.name} {prover.prove(num(s) * (a - ONE), span, True).name}"
    else:
        proof = f"sign_atan {prover.prove(num(s) * a, span, True).name}"
    return prover.script.exact(num(s) * atom, span, True, proof)


def _positive(prover: Prover, p: Poly, span: Subinterval) -> Fact:
    e, one = prover.ring.term(p), Fraction(1)
    if span.low < 1 and (span.high is None or span.high > 1) and sign_at(e, one) == 0:
        return prover.join(
            _positive(prover, p, Subinterval(span.low, one)),
            _positive(prover, p, Subinterval(one, span.high)),
        )
    low, high = span.low, span.high
    left, right = [], []
    if low and sign_at(e, low) == 0:
        left.append(_from_zero(prover, e, low, high or 2 * low))
    if high and sign_at(e, high) == 0:
        right.append(_from_zero(prover, e, high, low or (prover.starts[-1] + 15 * high) / 16))
    for fact in left + right:
        if fact.span == span:
            return fact
    if left:
        low = left[0].span.high or low
    if right:
        high = right[0].span.low
    if high is None:
        right.append(ends.near_infinity(prover, p, low))
        high = right[0].span.low
    if low == 0 and (start := _regular_start(prover, e)) is not None:
        return prover.join(from_start(prover, by_interval(prover, e, Subinterval(start, high))), *right)
    if low == 0:
        left.append(ends.near_xi(prover, p, high))
        low = left[0].span.high or low
    middle = [by_interval(prover, e, Subinterval(low, high))] if low < high else []
    return prover.join(*left, *middle, *right)


def _regular_start(prover: Prover, e: Term) -> Fraction | None:
    """A rational at or below the start of the half-line, from which Taylor models can work."""
    nearest = prover.starts[-1]
    if not is_analytic(e, nearest, nearest + Fraction(1, 10**500)):
        return None
    for start in prover.starts:
        if enclosure(e, start, nearest) > 0 and is_analytic(e, start, nearest):
            return start
    return None


def _from_zero(prover: Prover, e: Term, zero: Fraction, other: Fraction) -> Fact:
    """e ≥ 0 from an exact zero some way towards `other`."""
    for shrink in (0, 2, 4, 8, 16, 32, 64, 128):
        end = zero + (other - zero) / 2**shrink
        try:
            return monotone(prover, e, Subinterval(min(zero, end), max(zero, end)), rising=other > zero)
        except Unproved:
            continue
    raise Unproved
