"""Asymptotic expansions with proved remainders, at ∞ (t = z) or beside a point (t = at ± 1/z).

An expansion is an identity, not an approximation: whatever a series leaves out becomes a bounded symbol,
which knows how to enclose itself on any window of z. Leading terms therefore cancel exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import factorial, inf, prod

from flint import arb

from aetcheck.core.rational import fraction
from aetcheck.formula.calculus import derivative
from aetcheck.formula.elementary import Primitive, U, elementary
from aetcheck.formula.tree import Expr, T, call, substitute, symbol
from aetcheck.prover.check import normal as forms
from aetcheck.prover.check.balls import Indefinite, Values, cached, coefficients, evaluate, variable
from aetcheck.prover.check.normal import Exponent, Monomial, Poly, atom, normal, raised, rational, single
from aetcheck.prover.check.scales import Window, enclosure, growth, terms


@dataclass(frozen=True, eq=False)
class Remainder:
    """A function of z, with a ball for it on any window. Its label only keeps the order of terms the same."""

    label: str
    enclose: Callable[[Window], arb]

    def __str__(self) -> str:
        return self.label


@dataclass(frozen=True)
class Phase:
    """An unbounded function of z. It occurs only inside periodic functions, with a rational factor."""

    angle: Expr

    def __str__(self) -> str:
        return self.angle.key.hex()


def symbol_values(e: Expr, window: Window | None) -> Values:
    """A ball for each phase in e, and on a window also for each remainder."""
    values = {symbol(s): arb(0, arb.pos_inf()) for s in e.symbols if isinstance(s, Phase)}
    if window:
        values |= {symbol(s): _enclosed(s, window) for s in e.symbols if isinstance(s, Remainder)}
    return values


@cached(1 << 14)
def _enclosed(remainder: Remainder, window: Window) -> arb:
    return remainder.enclose(window)


def coefficient_ball(c: Poly, window: Window | None) -> arb:
    return sum((q * _monomial_ball(m, window) for m, q in c.terms.items()), arb(0))


@cached(1 << 16)
def _monomial_ball(m: Monomial, window: Window | None) -> arb:
    return prod(
        (
            _power_ball(a, k, window if a.symbols else None)
            for a, k in sorted(m, key=lambda pair: pair[0].key)
        ),
        start=arb(1),
    )


@cached(1 << 14)
def _power_ball(a: Expr, k: Exponent, window: Window | None) -> arb:
    return evaluate(a**k, symbol_values(a, window))


def _range(p: Poly, window: Window) -> arb:
    return enclosure(p, window, lambda c: coefficient_ball(c, window))


def true_terms(p: Poly) -> list[tuple[Monomial, Poly]]:
    """The terms of p, without those whose coefficient cancels once its denominators are cleared."""
    return [
        (m, c)
        for m, c in terms(p)
        if len(c.terms) == 1 or any(a.symbols for n in c.terms for a, _ in n) or not _vanishes(c)
    ]


def _vanishes(c: Poly) -> bool:
    return bool(coefficient_ball(c, None).contains(0)) and forms.is_zero(c)


def _leading(p: Poly) -> tuple[Monomial, Poly, int, Poly]:
    """p = c·m + rest, as m, c, the sign of c, and the rest."""
    (m, c), *others = true_terms(p) or [(forms.UNIT, Poly())]
    value = coefficient_ball(c, None)
    if not (value > 0 or value < 0):
        raise Indefinite("a leading coefficient may be zero")
    return m, c, 1 if value > 0 else -1, _joined(others)


def _joined(parts: list[tuple[Monomial, Poly]]) -> Poly:
    return Poly((m | n, q) for m, c in parts for n, q in c.terms.items())


@cached(1024)
def _nth_derivative(F: Expr, n: int) -> Expr:
    return normal(derivative(_nth_derivative(F, n - 1), U)).tree() if n else F


class Expansion:
    """Expansions at one place, with about `order` terms each. `side` is 1 right of `at`, and −1 left."""

    def __init__(self, at: Fraction | float, side: int, order: int) -> None:
        self.order = order
        t = atom(T) if at == inf else rational(Fraction(at)) + rational(side) * atom(T, -1)
        self.known: dict[Expr, tuple[Poly, frozenset[Poly]]] = {T: (t, frozenset())}

    def of(self, e: Expr) -> tuple[Poly, frozenset[Poly]]:
        """The expansion of e, and what has to be positive on a window for it to equal e there."""
        if e not in self.known:
            self.known[e] = _Step(self, e).result() if "t" in e.symbols else (normal(e), frozenset())
        return self.known[e]


class _Step:
    """The expansion of one node from those of its arguments."""

    def __init__(self, expansion: Expansion, e: Expr) -> None:
        self.expansion, self.order, self.e = expansion, expansion.order, e
        self.positive: set[Poly] = set()
        self.count = 0

    def result(self) -> tuple[Poly, frozenset[Poly]]:
        e = self.e
        p, *others = map(self.of, e.args)
        if e.op == "call":
            p = self.log(p) if e.value == "log" else self.call(e.value, p)
        elif e.op == "pow":
            exponent = others[0].tree()
            if exponent.op == "number":
                p = self.power(p, exponent.value)
            else:
                p = self.call("exp", self.times(others[0], self.log(p)))
        else:
            for other in others:
                p = p + other if e.op == "add" else self.times(p, other)
        return p, frozenset(self.positive)

    def of(self, e: Expr) -> Poly:
        p, positive = self.expansion.of(e)
        self.positive |= positive
        return p

    def remainder(self, enclose: Callable[[Window], arb]) -> Poly:
        self.count += 1
        return atom(symbol(Remainder(f"{self.e.key.hex()}.{self.count}", enclose)))

    def times(self, a: Poly, b: Poly) -> Poly:
        """a·b, with all terms past the first `order` gathered in one."""
        product = a * b
        parts = terms(product)
        if len(parts) <= self.order + 1:
            return product
        scale = parts[self.order][0]
        rest = _joined(parts[self.order :]) * single(raised(scale, -1))
        return _joined(parts[: self.order]) + single(scale) * self.remainder(lambda w: _range(rest, w))

    def taylor(self, F: Expr, centre: Poly, u: Poly) -> Poly:
        """F(centre + u) = Σ F⁽ᵏ⁾(centre)·uᵏ/k! + r·uⁿ, where r is F⁽ⁿ⁾/n! at some point in between."""
        n = self.order

        def lagrange(window: Window) -> arb:
            between = coefficient_ball(centre, window) + _range(u, window).union(arb(0))
            return coefficients(evaluate(F, {U: variable(between, n)}), n)[n]

        result = self.remainder(lagrange) if u else Poly()
        for k in reversed(range(n if u else 1)):
            at_centre = substitute(_nth_derivative(F, k), {U: centre.tree()}) / factorial(k)
            result = normal(at_centre) + self.times(u, result)
        return result

    def factored(self, p: Poly) -> tuple[Poly, Monomial, Poly]:
        """p = c·m·(1 + u), with m > 0."""
        m, c, _, rest = _leading(p)
        self.positive.add(single(m))
        return c, m, rest * forms.power(c, -1) * single(raised(m, -1))

    def power(self, p: Poly, q: Fraction) -> Poly:
        if q.denominator == 1 and 0 < q <= 16:
            return self.times(p, self.power(p, q - 1)) if q > 1 else p
        c, m, u = self.factored(p)
        if q.denominator != 1 and not coefficient_ball(c, None) > 0:
            raise Indefinite("the base of a power may not be positive")
        return forms.power(c, q) * single(raised(m, q)) * self.taylor(U**q, rational(1), u)

    def log(self, p: Poly) -> Poly:
        c, m, u = self.factored(p)
        if not coefficient_ball(c, None) > 0:
            raise Indefinite("the argument of log may not be positive")
        return forms.apply("log", c) + forms.log_of_positive(m) + self.taylor(call("log", U), rational(1), u)

    def call(self, name: str | Primitive, p: Poly) -> Poly:
        record, parts = elementary(name), true_terms(p)
        if any(growth(m) is None or (growth(m) == 0 and m) for m, _ in parts):
            raise Indefinite("a term may or may not grow")
        large, steady, small = (_joined([x for x in parts if growth(x[0]) == way]) for way in (1, 0, -1))
        if name == "exp":
            if large.tree().symbols - {"t"}:
                raise Indefinite("an exponent is not known well enough")
            return forms.apply("exp", large + steady) * self.taylor(call("exp", U), Poly(), small)
        if not large:
            return self.taylor(call(name, U), steady, small)
        if record.periodic:
            factor = fraction(forms.content(large)) * (1 if large.ordered()[0][1] > 0 else -1)
            phase = atom(symbol(Phase((large * rational(1 / factor)).tree())))
            return self.taylor(call(name, U), rational(factor) * phase + steady, small)
        way = _leading(large)[2]
        if record.for_large is None or (way < 0 and not record.parity):
            raise Indefinite(f"{record.name} has no form for large arguments")
        self.positive.add(rational(way) * p)
        part = self.remainder(lambda _: arb(0).union(arb(1))).tree()
        return rational(record.parity if way < 0 else 1) * self.of(
            record.for_large(way * self.e.args[0], part)
        )


@cached(64)
def expansion(at: Fraction | float, side: int, order: int) -> Expansion:
    return Expansion(at, side, order)
