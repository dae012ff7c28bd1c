"""A tree in several variables z ≥ 1, enclosed on a box that may reach ∞.

The tree becomes a sum of terms c·m. c is a `Span`, and m is a product of powers of each z and of 1 + log z.
Powers cancel exactly, so √z/(1 + 2√z) is bounded though its parts are not.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from math import inf
from operator import add

from flint import arb, fmpq

from aetcheck.core.rational import Exact, exact
from aetcheck.formula.elementary import U
from aetcheck.formula.tree import Expr, call
from aetcheck.prover.check.balls import Indefinite, coefficients, constant, evaluate, variable
from aetcheck.prover.check.pieces import Point
from aetcheck.prover.check.spans import Span

Powers = tuple[Exact, Exact]  # of z and of 1 + log z
Scale = tuple[Powers, ...]
Terms = dict[Scale, Span]

_ONE, _MAX_TERMS = Span.point(1), 16


def _times(m: Scale, n: Scale, k: int = 1) -> Scale:
    """m·nᵏ."""
    return tuple((a + k * c, b + k * d) for (a, b), (c, d) in zip(m, n, strict=True))


def _collected(terms: Iterable[tuple[Scale, Span]]) -> Terms:
    total: Terms = {}
    for m, c in terms:
        total[m] = total[m] + c if m in total else c
    return {m: c for m, c in total.items() if c.low or c.high}


def _range(powers: Powers, low: Fraction, high: Point) -> Span:
    """Of zᵃ(1 + log z)ᵇ. Its derivative has the sign of a(1 + log z) + b."""
    a, b = powers

    def logarithm(z: Fraction) -> Span:
        return _ONE + Span.of(arb(exact(z)).log())

    def over(z: Span, log: Span) -> Span:
        power: Span = z**a
        return power * log**b if b else power

    first = Span.point(exact(low))
    if high != inf:
        return over(
            Span(first.low, exact(Fraction(high))), Span(logarithm(low).low, logarithm(Fraction(high)).high)
        )
    if not (a or b):
        return _ONE
    if a <= 0 and a * logarithm(low).low + b <= 0:
        return Span(fmpq(0), over(first, logarithm(low)).high)
    raise Indefinite("a term may be unbounded")


class Box:
    """Each method raises Indefinite unless the tree is certainly defined on the whole box.

    With `mean_value`, powers and calls keep their small terms, so that 1 − exp(−1/z) is seen to be like 1/z.
    """

    def __init__(self, sides: Mapping[Expr, tuple[Fraction, Point]], mean_value: bool = False) -> None:
        self._mean_value = mean_value
        self._sides, self._unit = list(sides.values()), ((fmpq(0), fmpq(0)),) * len(sides)
        self._known: dict[Expr, Terms] = {z: {self._scale(k, 1, 0): _ONE} for k, z in enumerate(sides)}
        self._ranges: dict[Scale, Span] = {}

    def enclose(self, e: Expr) -> Span:
        return self._relative(self._terms(e), self._unit)

    def is_positive(self, e: Expr) -> bool:
        return bool(self._leading(self._terms(e))[1].low > 0)

    def _scale(self, k: int, a: int, b: int) -> Scale:
        return (*self._unit[:k], (fmpq(a), fmpq(b)), *self._unit[k + 1 :])

    def _relative(self, terms: Terms, scale: Scale) -> Span:
        """The sum of the terms, divided by the scale."""
        total = Span.point(0)
        for m, c in terms.items():
            if (ratio := _times(m, scale, -1)) not in self._ranges:
                factors = (_range(powers, *side) for powers, side in zip(ratio, self._sides, strict=True))
                self._ranges[ratio] = reduce(Span.__mul__, factors)
            total += c * self._ranges[ratio]
        return total

    def _leading(self, terms: Terms) -> tuple[Scale, Span]:
        """The sum as one term, with the fastest growth in each variable."""
        scale = tuple(map(max, zip(*terms, strict=True))) or self._unit
        return scale, self._relative(terms, scale)

    def _product(self, a: Terms, b: Terms) -> Terms:
        terms = _collected((_times(m, n), c * d) for m, c in a.items() for n, d in b.items())
        return terms if len(terms) <= _MAX_TERMS else dict([self._leading(terms)])

    def _terms(self, e: Expr) -> Terms:
        if e not in self._known:
            self._known[e] = self._from_parts(e)
        return self._known[e]

    def _from_parts(self, e: Expr) -> Terms:
        if not e.symbols:
            return {self._unit: Span.point(exact(e.value)) if e.op == "number" else Span.of(constant(e))}
        if e.op == "add":
            return _collected(reduce(add, (list(self._terms(a).items()) for a in e.args)))
        if e.op == "mul":
            return reduce(self._product, map(self._terms, e.args))
        if e.op == "pow" and e.args[1].op == "number":
            (m, c), q = self._leading(base := self._terms(e.args[0])), exact(e.args[1].value)
            raised = tuple((a * q, b * q) for a, b in m)
            if self._mean_value and len(base) > 1:
                rest = self._function(U ** e.args[1], {_times(n, m, -1): d for n, d in base.items()})
                return self._product({raised: _ONE}, rest)
            return {raised: c**q}
        if e.op == "pow":
            return self._terms(call("exp", e.args[1] * call("log", e.args[0])))
        if e.op != "call":
            raise Indefinite("a symbol has no range")
        m, c = self._leading(argument := self._terms(e.args[0]))
        if e.value == "log" and not (self._mean_value and m == self._unit):
            return self._logarithm(m, c)
        return self._function(call(e.value, U), argument)

    def _function(self, F: Expr, terms: Terms) -> Terms:
        """F of a bounded sum. The mean value form is F(c + u) = F(c) + F′(ξ)·u, where ξ lies in between."""
        whole = self._relative(terms, self._unit).ball()
        if not self._mean_value:
            return {self._unit: Span.of(evaluate(F, {U: whole}))}
        c = Span.point(terms[self._unit].low if self._unit in terms else 0)
        _, slope = coefficients(evaluate(F, {U: variable(whole.union(c.ball()), 1)}), 1)
        u = _collected([*terms.items(), (self._unit, Span.point(-c.low))])
        linear = self._product({self._unit: Span.of(slope)}, u)
        return _collected([(self._unit, Span.of(evaluate(F, {U: c.ball()}))), *linear.items()])

    def _logarithm(self, m: Scale, c: Span) -> Terms:
        """log(c·zᵃ) = log c − a + a(1 + log z)."""
        if c.low <= 0 or any(b for _, b in m):
            raise Indefinite("a logarithm cannot be enclosed")
        rest = Span.of(arb(c.low).log(), arb(c.high).log()) + Span.point(-sum(a for a, _ in m))
        return _collected(
            [(self._unit, rest), *((self._scale(k, 0, 1), Span.point(a)) for k, (a, _) in enumerate(m))]
        )
