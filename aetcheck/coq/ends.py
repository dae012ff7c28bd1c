"""The sign of a polynomial in atoms next to ∞, or next to a ξ at which an atom is singular.

Divide by the largest monomial. What is left is a polynomial in bounded quantities, such as 1/u, log(u)/u and
atan(u), and it is positive on a box that holds them. Far values suggest the box; gauges.py proves it.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import comb

from aetcheck.coq.gauges import End, Gauge, gauge
from aetcheck.coq.prover import Prover
from aetcheck.coq.ratios import Poly
from aetcheck.coq.script import Fact, Subinterval, Unproved
from aetcheck.coq.terms import ONE, Term, X, app, as_coq, num, number, power, product, total

Monomial = tuple[Fraction, dict[Term, int]]

# An end begins at one of these points, or at their reciprocal's share of the way from ξ to 1.
_REACHES = (2, 3, 4, 6, 8, 16, 32, 64, *(2**n for n in (8, 12, 16, 24, 32, 48, 64, 96, 160)))
_MAX_NESTING = 4


def near_infinity(prover: Prover, p: Poly, low: Fraction) -> Fact:
    """p > 0 from some point on, which is at least `low`."""
    points = [Fraction(n) for n in _REACHES]
    spans = [Subinterval(u) for u in dict.fromkeys([low, *points] if low >= 2 else points) if u >= low]
    return _first(prover, p, End(None), spans)


def near_xi(prover: Prover, p: Poly, high: Fraction) -> Fact:
    """p > 0 from ξ to some point, which is at most `high`."""
    start = prover.starts[-1]
    if start**prover.k != prover.xi:
        raise Unproved
    points = [high, *(start + (1 - start) / n for n in _REACHES)]
    return _first(
        prover, p, End(start), [Subinterval(high=u) for u in dict.fromkeys(points) if u <= high and u < 1]
    )


def _first(prover: Prover, p: Poly, end: End, spans: Iterable[Subinterval]) -> Fact:
    if prover.depth >= _MAX_NESTING:
        raise Unproved
    prover.depth += 1
    try:
        whole = _Divided(prover, p, end)
        attempts: list[Callable[[Subinterval], Fact]] = [
            whole.prove,
            *_without_leading_term(prover, p, whole),
        ]
        if (finer := _Divided(prover, p, replace(end, weighs_decay=True))).rest != whole.rest:
            attempts.append(finer.prove)
        attempts.append(partial(_by_conjugate, prover, p))
        for span, attempt in itertools.product(spans, attempts):
            with suppress(Unproved):
                return attempt(span)
    finally:
        prover.depth -= 1
    raise Unproved


def _without_leading_term(prover: Prover, p: Poly, whole: "_Divided") -> list[Callable[[Subinterval], Fact]]:
    """A bound that is approached at the end leaves a tiny leading term, which only wins very far out.

    The other terms have a positive sum much sooner.
    """
    ring, context = prover.ring, prover.context
    constants = [(c, powers) for c, powers in whole.rest if all(a.constant for a in powers)]
    leading = context.value(_polynomial(constants) * whole.largest).top
    if leading.is_zero() or leading == p:
        return []
    try:
        others = _Divided(prover, p - leading, whole.end)
    except Unproved:
        return []

    def prove(span: Subinterval) -> Fact:
        facts = [others.prove(span), prover.prove(ring.term(leading), span)]
        return prover.by_form(ring.term(p), span, True, facts[0].term + facts[1].term, facts)

    return [prove]


def _in_scale(monomials: list[Monomial], end: End) -> list[Monomial]:
    """With powers of the distance to ξ in place of powers of u."""
    if not end.point:
        return monomials
    shifted: dict[tuple[tuple[Term, int], ...], Fraction] = defaultdict(Fraction)
    for c, powers in monomials:
        n, atoms = powers.get(X, 0), [(a, m) for a, m in powers.items() if a != X]
        for j in range(n + 1):
            shifted[(*atoms, (end.scale, j))] += c * comb(n, j) * end.point ** (n - j)
    return [(c, {a: n for a, n in powers if n}) for powers, c in shifted.items() if c]


def _oriented(prover: Prover, monomials: list[Monomial], end: End) -> list[Monomial]:
    """With atoms that grow or decay made positive, as −log u is next to 0, and fit to divide by."""
    flipped = {}
    for a in dict.fromkeys(a for _, powers in monomials for a in powers):
        if not end.keeps_bounded(a):
            if end.far(a) < 0:
                flipped[a] = num(-1) * a
            prover.context.allow_inverse(flipped.get(a, a))
    return [
        (
            c * (-1) ** sum(powers.get(a, 0) for a in flipped),
            {flipped.get(a, a): n for a, n in powers.items()},
        )
        for c, powers in monomials
    ]


def _monomial(powers: dict[Term, int]) -> Term:
    return product([power(a if n > 0 else app("Inv", a), abs(n)) for a, n in powers.items() if n])


def _divided(monomials: list[Monomial], end: End) -> tuple[Term, list[Monomial]]:
    """The largest monomial, and the quotient as a polynomial in few bounded quantities."""
    bounded = {a for _, powers in monomials for a in powers if end.keeps_bounded(a)}
    growths = [{a: n for a, n in powers.items() if a not in bounded} for _, powers in monomials]
    largest = max(growths, key=lambda powers: end.size(_monomial(powers)))
    way = 1 if end.point is None else -1
    # Quotients that differ by a power of the scale share one quantity, the largest of them.
    quotients, extreme = [], dict[Term, int]()
    for growth in growths:
        powers = Counter(growth)
        powers.subtract(largest)
        order = way * powers.pop(end.scale, 0)
        kind = _monomial(dict(sorted(powers.items(), key=lambda item: as_coq(item[0], {}))))
        extreme[kind] = max(order, extreme.get(kind, order))
        quotients.append((kind, order))
    rest = []
    for (c, written), (kind, order) in zip(monomials, quotients, strict=True):
        shared = product([kind, _monomial({end.scale: way * extreme[kind]})])
        factors = Counter({a: n for a, n in written.items() if a in bounded})
        factors.update({shared: int(shared != ONE)})
        factors.update({end.small: extreme[kind] - order})
        rest.append((c, dict(+factors)))
    return _monomial(largest), rest


def _least(rest: list[Monomial], box: dict[Term, Gauge]) -> tuple[Fraction, Fraction]:
    """A lower bound on the box, and the sum of the sizes of the terms."""
    least = size = Fraction(0)
    for c, powers in rest:
        corners = {c}
        for a, n in powers.items():
            low, high = box[a].low, box[a].high
            values = [low**n, high**n, *[Fraction(0)] * (low < 0 < high)]
            products = [x * y for x in corners for y in values]
            corners = {min(products), max(products)}
        least, size = least + min(corners), size + max(map(abs, corners))
    return least, size


def _polynomial(monomials: list[Monomial], names: Mapping[Term, Term] | None = None) -> Term:
    return total(
        [
            product([number(c), *(power(names[a] if names else a, n) for a, n in powers.items())])
            for c, powers in monomials
        ]
    )


class _Divided:
    """p as its `largest` monomial times the polynomial `rest`."""

    def __init__(self, prover: Prover, p: Poly, end: End) -> None:
        self.prover, self.p, self.end = prover, p, end
        self.largest, self.rest = _divided(
            _oriented(prover, _in_scale(prover.ring.monomials(p), end), end), end
        )

    def _box(self, span: Subinterval) -> tuple[dict[Term, Gauge], int]:
        """Bounds within which `rest` is positive, and the bits that it takes to see that."""
        quantities = dict.fromkeys(a for _, powers in self.rest for a in powers)
        for digits in (0, 20, 70, 250):
            box = {a: gauge(a, self.end, span, digits) for a in quantities}
            least, size = _least(self.rest, box)
            if least > 0:
                return box, int(size / least).bit_length() + 60
        raise Unproved

    def prove(self, span: Subinterval) -> Fact:
        prover, (box, bits) = self.prover, self._box(span)
        bounds = "".join(f" _ ({bound.prove(prover)} u I)" for bound in box.values())
        # With a variable for each quantity, a term reads as a formula in real numbers.
        variables = {a: Term(f"y{n}") for n, a in enumerate(box, 1)}
        claim = "".join(f"forall {y.op}, {box[a].about(y.op)} -> " for a, y in variables.items())
        claim += "0 < " + as_coq(_polynomial(self.rest, variables), {y: y.op for y in variables.values()})
        tactics = (
            f"assert (H : {claim}) by (intros; interval with (i_prec {bits})). intros u I. exact (H{bounds})."
        )
        quotient = _polynomial(self.rest)
        facts = [prover.script.lemma(quotient, span, True, tactics), prover.prove(self.largest, span, True)]
        return prover.by_form(prover.ring.term(self.p), span, True, quotient * self.largest, facts)


def _by_conjugate(prover: Prover, p: Poly, span: Subinterval) -> Fact:
    """a + b·w with a square root w: compare a² with b²w², where no leading terms cancel out of sight."""
    ring = prover.ring
    roots = [w for w in ring.atoms_in(p) if w.op == "Sqrt"]
    if not roots:
        raise Unproved
    e, a = ring.term(p), p % ring.variable(roots[-1])
    for first, second in ((a, p - a), (p - a, a)):
        try:
            positive = prover.prove(ring.term(first), span, True)
        except Unproved:
            continue
        try:
            other = prover.prove(ring.term(second), span)
        except Unproved:
            other = prover.prove(ring.term(-second), span)
        else:
            return prover.by_form(e, span, True, positive.term + other.term, [positive, other])
        conjugate = positive.term + other.term
        divisor = prover.by_form(conjugate, span, True, conjugate, [positive, other])
        norm = prover.prove(e * conjugate, span, True)
        return prover.script.exact(e, span, True, f"by_cancelling {norm.name} {divisor.name}")
    raise Unproved
