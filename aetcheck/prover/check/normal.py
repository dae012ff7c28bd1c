"""A normal form in which equal terms cancel exactly: a sum of rational multiples of products of powers.

Whatever cannot be multiplied out is an atom: t, π, a prime, a call such as log(1 + t), or a sum under a root
or in a denominator. The form is sound but not complete: two forms that differ may still be equal. Each rule
is an identity wherever denominators are not zero, and bases of roots and arguments of log are positive.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import floor, lcm

from flint import fmpq, fmpq_poly, fmpz

from aetcheck.core.rational import exact, fraction
from aetcheck.formula import tree
from aetcheck.formula.elementary import Primitive, elementary
from aetcheck.formula.tree import Expr, T, call, number
from aetcheck.prover.check.balls import Indefinite, cached, constant

Exponent = Fraction | int
Monomial = frozenset[tuple[Expr, Exponent]]
UNIT: Monomial = frozenset()

_PI: Monomial = frozenset([(tree.PI, 1)])
_R2, _R3, _R6 = (number(k) ** tree.HALF for k in (2, 3, 6))
_SINES = (
    tree.ZERO,
    (_R6 - _R2) / 4,
    number(tree.HALF),
    _R2 / 2,
    _R3 / 2,
    (_R6 + _R2) / 4,
    tree.ONE,
)  # sin(kπ/12)
_COMPOUND = ("add", "mul", "pow")
_MAX_PRODUCTS = 100_000
_MAX_DEGREE = 200
_MAX_BITS = 1 << 17


class Poly:
    """A sum of monomials with rational coefficients, none of them zero."""

    def __init__(self, terms: Iterable[tuple[Monomial, fmpq]] = ()) -> None:
        total: dict[Monomial, fmpq] = {}
        for m, c in terms:
            total[m] = total[m] + c if m in total else c
        self.terms = {m: c for m, c in total.items() if c}
        self._tree: Expr | None = None

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Poly) -> Poly:
        return Poly([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Poly:
        return Poly((m, -c) for m, c in self.terms.items())

    def __mul__(self, other: Poly) -> Poly:
        if len(self.terms) * len(other.terms) > _MAX_PRODUCTS:
            raise Indefinite("the formula is too large to multiply out")
        pairs = ((_product(m, n), c * d) for m, c in self.terms.items() for n, d in other.terms.items())
        return Poly((m, c * d) for part, c in pairs for m, d in part.terms.items())

    def ordered(self) -> list[tuple[Monomial, fmpq]]:
        return sorted(self.terms.items(), key=lambda term: monomial_tree(term[0]).key)

    def tree(self) -> Expr:
        self._tree = self._tree or tree.add(*(fraction(c) * monomial_tree(m) for m, c in self.ordered()))
        return self._tree


def rational(q: Exponent) -> Poly:
    return Poly([(UNIT, exact(q))])


def single(m: Monomial) -> Poly:
    return Poly([(m, fmpq(1))])


def atom(e: Expr, exponent: Exponent = 1) -> Poly:
    return single(frozenset([(e, exponent)]))


@lru_cache(1 << 16)
def monomial_tree(m: Monomial) -> Expr:
    return tree.mul(*(a**k for a, k in sorted(m, key=lambda pair: pair[0].key)))


def raised(m: Monomial, q: Exponent) -> Monomial:
    return frozenset((a, k * q) for a, k in m if q)


def merged(m: Monomial, n: Monomial) -> Monomial:
    powers = dict(m)
    for a, k in n:
        powers[a] = powers.get(a, 0) + k
    return frozenset((a, k) for a, k in powers.items() if k)


@cached(1 << 16)
def _product(m: Monomial, n: Monomial) -> Poly:
    """m·n, with whole powers of primes and of sums multiplied out: √2·√2 = 2."""
    both = merged(m, n)
    for a, k in both:
        if (a.op in _COMPOUND and k >= 1) or (a.op == "number" and floor(k)):
            rest = merged(both, frozenset([(a, -floor(k))]))
            return _product(rest, UNIT) * power(normal(a), floor(k))
    return single(both)


def is_positive(m: Monomial) -> bool:
    """Whether each atom of m is positive. The base of a root is, by the conditions on the domain."""
    return all(k.denominator != 1 or _is_positive_atom(a) for a, k in m)


def _is_positive_atom(a: Expr) -> bool:
    if not a.symbols:
        return bool(constant(a) > 0)
    if a.op == "add":
        return all(c > 0 and is_positive(m) for m, c in normal(a).terms.items())
    return a is T or (a.op, a.value) == ("call", "exp")


def content(p: Poly) -> fmpq:
    """The positive number that leaves whole, coprime coefficients when it is divided out."""
    result = fmpq(0)
    for c in p.terms.values():
        result = result.gcd(c)
    return result


def _factored(p: Poly) -> tuple[Monomial, Poly]:
    """p as a product of positive atoms and what remains."""
    size = content(p)
    primes = [(q, k) for q, k in _primes(size.p)] + [(q, -k) for q, k in _primes(size.q)]
    first = next(iter(p.terms))
    if len(p.terms) == 1 and is_positive(first):
        common = first
    else:
        common = raised(frozenset([(T, 1)]), min(dict(m).get(T, 0) for m in p.terms))
    rest = Poly((merged(m, raised(common, -1)), c / size) for m, c in p.terms.items())
    repeated, rest = _repeated(rest)
    return merged(merged(common, repeated), frozenset(primes)), rest


def _repeated(p: Poly) -> tuple[Monomial, Poly]:
    """If p is a whole power of a sum of powers of t with positive coefficients, that power and 1."""
    powers = [dict(m).get(T, 0) for m in p.terms]
    q = lcm(*(k.denominator for k in powers))
    if len(powers) > 2 and all(a is T for m in p.terms for a, _ in m) and max(powers) * q <= _MAX_DEGREE:
        dense = dict(zip((int(k * q) for k in powers), p.terms.values(), strict=True))
        size, factors = fmpq_poly([dense.get(k, 0) for k in range(max(dense) + 1)]).factor_squarefree()
        base, n = factors[0]
        if size == 1 and len(factors) == 1 and n > 1 and all(c >= 0 for c in base.coeffs()):
            root = Poly((raised(frozenset([(T, 1)]), Fraction(k, q)), c) for k, c in enumerate(base.coeffs()))
            return frozenset([(root.tree(), n)]), rational(1)
    return UNIT, p


def _primes(n: fmpz) -> list[tuple[Expr, int]]:
    factors = n.factor() if n.bit_length() < 80 else n.factor(trial_limit=1000)
    return [(number(int(q)), int(k)) for q, k in factors]


def power(p: Poly, q: Exponent) -> Poly:
    if not p:
        if q <= 0:
            raise Indefinite("a denominator is zero")
        return p
    if q.denominator == 1 and len(p.terms) == 1:
        ((m, c),) = p.terms.items()
        if abs(c) != 1 and c.height_bits() * abs(q) > _MAX_BITS:
            raise Indefinite("a number is too large to work out exactly")
        return _product(raised(m, q), UNIT) * Poly([(UNIT, c ** int(q % 2 if abs(c) == 1 else q))])
    if q.denominator == 1 and q >= 0:
        if q * max(c.height_bits() for c in p.terms.values()) > _MAX_BITS:
            raise Indefinite("the formula is too large to multiply out")
        half = power(p, q // 2) if q > 1 else rational(1)
        return half * half * p if q % 2 else half * half
    positive, rest = _factored(p)
    result = _product(raised(positive, q), UNIT)
    if q.denominator == 1 and rest.ordered()[0][1] < 0:
        result, rest = -result if q % 2 else result, -rest
    if rest.tree().op == "number" and rest.tree() is not tree.ONE:
        raise Indefinite("the base of a power is negative")
    return result if rest.tree() is tree.ONE else result * atom(rest.tree(), q)


def log_of_positive(m: Monomial) -> Poly:
    """log m, where each atom of m is positive."""
    result = Poly()
    for a, k in m:
        is_exp = (a.op, a.value) == ("call", "exp")
        result += rational(k) * (normal(a.args[0]) if is_exp else atom(call("log", a)))
    return result


def apply(name: str | Primitive, p: Poly) -> Poly:
    """The elementary function of this name, applied to p."""
    record = elementary(name)
    if p.terms == normal(number(record.known[0])).terms:
        return rational(record.known[1])
    if name == "exp":
        result = rational(1)
        for m, c in p.ordered():
            e = monomial_tree(m)
            is_log = (e.op, e.value) == ("call", "log")
            result *= power(normal(e.args[0]), fraction(c)) if is_log else atom(call("exp", e), fraction(c))
        return result
    if name == "log":
        if not p:
            raise Indefinite("the argument of log is zero")
        positive, rest = _factored(p)
        return log_of_positive(positive) + (
            Poly() if rest.tree() is tree.ONE else atom(call("log", rest.tree()))
        )
    if record.periodic and _PI in p.terms:
        return _shifted(
            name == "cos", Poly((m, c) for m, c in p.terms.items() if m != _PI), fraction(p.terms[_PI])
        )
    if record.parity and p and p.ordered()[0][1] < 0:
        return rational(record.parity) * apply(name, -p)
    if (e := p.tree()).op == "call" and e.value in record.after:
        return normal(record.after[e.value](e.args[0]))
    if name == "atan" and not e.symbols and all(a.op != "call" for a in tree.nodes(e)):
        for k in range(1, 6):
            if is_zero(
                p * _shifted(True, Poly(), Fraction(k, 12)) + -_shifted(False, Poly(), Fraction(k, 12))
            ):
                return rational(Fraction(k, 12)) * single(_PI)
    return atom(call(name, e))


def _shifted(is_cos: bool, x: Poly, q: Fraction) -> Poly:
    """sin(x + qπ), or cos, with q brought into [0, 1/2), and exact at the multiples of π/12."""
    q += Fraction(is_cos, 2)
    if x and x.ordered()[0][1] < 0:
        x, q = -x, 1 - q
    quarters, q = divmod(q, tree.HALF)
    sign, name = rational(-1 if quarters % 4 > 1 else 1), "cos" if quarters % 2 else "sin"
    if not x and (12 * q).denominator == 1:
        k = int(12 * q)
        return sign * normal(_SINES[6 - k if name == "cos" else k])
    return sign * atom(call(name, (x + rational(q) * single(_PI)).tree()))


@cached(1 << 14)
def normal(e: Expr) -> Poly:
    if e.op == "number":
        return rational(e.value)
    if not e.args:
        return atom(e)
    first, *others = map(normal, e.args)
    if e.op == "call":
        return apply(e.value, first)
    if e.op == "pow":
        exponent = others[0].tree()
        if exponent.op == "number":
            return power(first, exponent.value)
        return apply("exp", others[0] * apply("log", first))
    for other in others:
        first = first + other if e.op == "add" else first * other
    return first


def _cleared(p: Poly) -> Poly:
    """p times its denominators."""
    for _ in range(8):
        poles = [
            (k, a.key, a) for m in p.terms for a, k in m if k < 0 and (a.op in _COMPOUND or a.value == "cos")
        ]
        if not poles:
            break
        k, _, a = min(poles, key=lambda pole: pole[:2])
        p = p * atom(a, -floor(k))
    return p


def by_identities(p: Poly) -> Poly:
    """p with hyperbolic functions as exponentials, and cos² as 1 − sin². More cancels, but it is longer."""
    new: dict[Expr, Expr] = {}
    for e in tree.nodes(p.tree()):
        args = tuple(new[a] for a in e.args)
        new[e] = Expr(e.op, e.value, args)
        if e.op == "call" and (record := elementary(e.value)).exponential and record.for_large:
            new[e] = record.for_large(args[0], tree.ZERO)
        elif e.op == "pow" and args[0].value == "cos" and tree.is_integer(args[1]):
            half, odd = divmod(int(args[1].value), 2)
            new[e] = (1 - call("sin", args[0].args[0]) ** 2) ** half * args[0] ** odd if half > 0 else new[e]
    return p if new[p.tree()] is p.tree() else normal(new[p.tree()])


def is_zero(p: Poly) -> bool:
    """Whether p is certainly zero, once its denominators are cleared."""
    return not (p := _cleared(p)) or not _cleared(by_identities(p))
