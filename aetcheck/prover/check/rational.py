"""Rational functions of u = t^(1/q) with rational coefficients, whose signs root isolation decides."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor, inf, lcm

from flint import arb, ctx, fmpq_poly, fmpz, fmpz_poly

from aetcheck.core.limits import MAX_EXACT_DEGREE
from aetcheck.core.rational import exact, fraction
from aetcheck.formula.tree import Expr, T, add
from aetcheck.prover.check.balls import Indefinite, ball, cached, working
from aetcheck.prover.check.normal import UNIT, Monomial, Poly, by_identities, is_positive, normal

_ONE = fmpq_poly([1])
_MAX_REWRITTEN = 12


@dataclass(frozen=True)
class Rational:
    """top(u)/bottom(u) in lowest terms, where u = t^(1/q)."""

    top: fmpq_poly
    bottom: fmpq_poly
    q: int

    @staticmethod
    def reduced(top: fmpq_poly, bottom: fmpq_poly, q: int) -> Rational:
        if bottom.is_zero():
            raise Indefinite("a denominator is zero")
        common = top.gcd(bottom)
        if max(top.degree(), bottom.degree()) - common.degree() > MAX_EXACT_DEGREE:
            raise Indefinite("the degree is too high for root isolation")
        return Rational(top // common, bottom // common, q)

    def __add__(self, other: Rational) -> Rational:
        return self.reduced(
            self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom, self.q
        )

    def __mul__(self, other: Rational) -> Rational:
        return self.reduced(self.top * other.top, self.bottom * other.bottom, self.q)

    def __pow__(self, n: int) -> Rational:
        if abs(n) * max(self.top.degree(), self.bottom.degree()) > MAX_EXACT_DEGREE:
            raise Indefinite("the degree is too high for root isolation")
        top, bottom = (self.top, self.bottom) if n > 0 else (self.bottom, self.top)
        return self.reduced(top ** abs(n), bottom ** abs(n), self.q)


def polynomial_tree(p: fmpq_poly, q: int) -> Expr:
    """p(t^(1/q)), with the highest power first."""
    return add(*(fraction(c) * T ** Fraction(k, q) for k, c in reversed(list(enumerate(p.coeffs())))))


def _root(p: Poly) -> int:
    pairs = {pair for m in p.terms for pair in m}
    return lcm(*(k.denominator if a is T else _root(normal(a)) if a.op == "add" else 1 for a, k in pairs))


def _parts(p: Poly, q: int) -> dict[Monomial, Rational]:
    """p as a sum of rational functions, each times a product of other atoms."""
    parts: dict[Monomial, Rational] = {}
    for m, c in p.terms.items():
        term, others = Rational(fmpq_poly([c]), _ONE, q), []
        for a, k in m:
            if a is T:
                term *= Rational(fmpq_poly([0, 1]), _ONE, q) ** int(k * q)
                continue
            inner = _parts(normal(a), q) if a.op == "add" else {}
            whole = floor(k) if list(inner) == [UNIT] else 0
            term = term * inner[UNIT] ** whole if whole else term
            others += [(a, k - whole)] if k != whole else []
        key = frozenset(others)
        parts[key] = parts[key] + term if key in parts else term
    return {key: part for key, part in parts.items() if not part.top.is_zero()}


def as_rational(e: Expr) -> Rational:
    """A rational function that has the sign of e wherever e is defined."""
    for rewritten in (normal, _rewritten):
        q = _root(p := rewritten(e))
        parts = _parts(p, q) or {UNIT: Rational(fmpq_poly([]), _ONE, q)}
        if len(parts) == 1 and is_positive(next(iter(parts))):
            return next(iter(parts.values()))
    raise Indefinite("not a rational function of a root of t")


def as_quotient(top: Expr, bottom: Expr) -> Rational:
    """top/bottom exactly. Other factors may cancel between the two, as √2 does for φ = √2·t."""
    for rewritten in (normal, _rewritten):
        q = lcm(_root(rewritten(top)), _root(rewritten(bottom)))
        above, below = _parts(rewritten(top), q), _parts(rewritten(bottom), q)
        if above and above.keys() == below.keys():
            first, *others = (above[key] * below[key] ** -1 for key in above)
            if all(other.top * first.bottom == first.top * other.bottom for other in others):
                return first
    raise Indefinite("not a rational function of a root of t")


@cached(256)
def _rewritten(e: Expr) -> Poly:
    """An identity that leaves a rational function shows in a short formula, if at all."""
    return by_identities(p) if len((p := normal(e)).terms) <= _MAX_REWRITTEN else p


@cached(64)
def _real_roots(coefficients: tuple[fmpz, ...]) -> list[tuple[arb, int]]:
    """FLINT isolates every root, and gives just the real ones an imaginary part of exactly zero."""
    return [(z.real, k) for z, k in fmpz_poly(list(coefficients)).complex_roots() if z.imag.is_zero()]


def roots(p: fmpq_poly, q: int, low: Fraction, high: Fraction | float = inf) -> list[tuple[arb, int]]:
    """Each t strictly between low ≥ 0 and high with p(t^(1/q)) = 0, and its multiplicity. p is not zero."""
    if q > MAX_EXACT_DEGREE:
        raise Indefinite("the degree is too high for root isolation")
    ends = [Fraction(0), low, *([Fraction(high)] if high < inf else [])]
    for end in ends:
        # The only root of u^q − end on u ≥ 0 is the end itself, so no other one that counts is lost.
        while (common := p.gcd(fmpq_poly([0, 1]) ** q - exact(end))).degree() > 0:
            p //= common
    for doubling in range(7):
        with working(ctx.prec << doubling):
            real = [(u, k) for u, k in _real_roots(tuple(p.numer().coeffs())) if not u < 0]
            found = [(u**q, k) for u, k in real if u > 0]
            if len(found) == len(real) and all(t < ball(e) or t > ball(e) for t, _ in found for e in ends):
                inside = [(t, k) for t, k in found if t > ball(low) and (high == inf or t < ball(ends[-1]))]
                return sorted(inside, key=lambda root: root[0].mid())
    raise Indefinite("a root is too close to the end of the interval")


def is_nonnegative(r: Rational, low: Fraction, strict: bool) -> bool:
    """Whether r ≥ 0, or r > 0, on (low, ∞), where r is known to have no pole."""
    if r.top.is_zero():
        return not strict
    at_infinity = r.top.leading_coefficient() * r.bottom.leading_coefficient()
    return at_infinity > 0 and all(k % 2 == 0 and not strict for _, k in roots(r.top, r.q, low))
