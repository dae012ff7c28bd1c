"""Fractions of polynomials in u and in atoms such as log(1 + u²), which stand for independent variables."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm, prod
from typing import Any

from flint import fmpq_mpoly_ctx

from aetcheck.coq.script import Script
from aetcheck.coq.terms import PI, Term, X, app, num, number, poly, power, product, total
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_COQ_ATOMS, MAX_COQ_DEGREE, MAX_COQ_TERM_SIZE
from aetcheck.core.rational import exact, fraction

Poly = Any  # flint.fmpq_mpoly


def content(p: Poly) -> Fraction:
    """The c for which p/c has coprime integer coefficients, the leading one positive."""
    coefficients = [fraction(c) for c in p.coeffs()]
    size = Fraction(gcd(*(c.numerator for c in coefficients)), lcm(*(c.denominator for c in coefficients)))
    return size if coefficients[0] > 0 else -size


@dataclass(frozen=True)
class Ratio:
    """`top` over a product of powers of the ring's divisors."""

    top: Poly
    bottom: Counter[Term] = field(default_factory=Counter)

    @property
    def number(self) -> Fraction | None:
        if self.bottom or not self.top.is_constant():
            return None
        return Fraction(0) if self.top.is_zero() else fraction(self.top.leading_coefficient())


class Ring:
    """The atoms, the relations w^q = p among them, and the positive polynomials that may divide."""

    def __init__(self, script: Script) -> None:
        self._script = script
        self._context = fmpq_mpoly_ctx.get(("a", MAX_COQ_ATOMS), "lex")
        self.atoms: list[Term] = [X, PI]
        self.roots: dict[Term, tuple[int, Poly]] = {}
        self.divisors: dict[Term, Poly] = {}

    def constant(self, q: Fraction | int) -> Poly:
        return self._context.constant(exact(q))

    def variable(self, atom: Term) -> Poly:
        if atom not in self.atoms:
            if len(self.atoms) == MAX_COQ_ATOMS:
                raise UndecidedError(f"the proof needs more than {MAX_COQ_ATOMS} different function values")
            self.atoms.append(atom)
        # Later atoms come first in the order, so that division by w^q − p lowers the degree in w.
        return self._context.gen(MAX_COQ_ATOMS - 1 - self.atoms.index(atom))

    def monomials(self, p: Poly) -> list[tuple[Fraction, dict[Term, int]]]:
        return [
            (fraction(c), {a: int(n) for a, n in zip(self.atoms, reversed(powers), strict=False) if n})
            for powers, c in p.terms()
        ]

    def atoms_in(self, p: Poly) -> list[Term]:
        return [a for a, n in zip(self.atoms, reversed(p.degrees()), strict=False) if n > 0]

    def factors(self, p: Poly) -> tuple[Fraction, list[tuple[Poly, int]]]:
        """A number, and irreducible factors with content 1."""
        scale, found = p.factor()
        size = fraction(scale) * prod(content(q) ** int(n) for q, n in found)
        return size, [(q / self.constant(content(q)), int(n)) for q, n in found]

    def expand(self, bottom: Counter[Term]) -> Poly:
        return prod((self.divisors[d] ** n for d, n in bottom.items()), start=self.constant(1))

    def ratio(self, top: Poly, bottom: Counter[Term] | None = None) -> Ratio:
        """In lowest terms, as far as trial division can tell."""
        if top.total_degree() > MAX_COQ_DEGREE or len(top) > MAX_COQ_TERM_SIZE:
            raise UndecidedError(
                f"the proof needs too large a polynomial (the limit is degree {MAX_COQ_DEGREE})"
            )
        bottom = Counter(bottom)
        top = self._cancel(top, bottom)
        for w, (q, base) in reversed(self.roots.items()):
            top %= self.variable(w) ** q - base
            if whole := bottom[w] // q:
                bottom[w] %= q
                if base.is_constant():
                    top /= base**whole
                else:
                    bottom[self.term(base)] += whole
        return Ratio(self._cancel(top, bottom), +bottom)

    def _cancel(self, top: Poly, bottom: Counter[Term]) -> Poly:
        for divisor in +bottom:
            while bottom[divisor] and (split := divmod(top, self.divisors[divisor]))[1].is_zero():
                top = split[0]
                bottom[divisor] -= 1
        return top

    def add(self, a: Ratio, b: Ratio) -> Ratio:
        both = a.bottom | b.bottom
        return self.ratio(a.top * self.expand(both - a.bottom) + b.top * self.expand(both - b.bottom), both)

    def multiply(self, a: Ratio, b: Ratio) -> Ratio:
        return self.ratio(a.top * b.top, a.bottom + b.bottom)

    def power(self, a: Ratio, n: int) -> Ratio:
        if n < 2:
            return a if n else Ratio(self.constant(1))
        half = self.power(a, n // 2)
        return self.multiply(self.multiply(half, half), self.power(a, n % 2))

    def term(self, value: Poly | Ratio) -> Term:
        """The one way in which the proof writes this value."""
        if isinstance(value, Ratio):
            inverses = [power(app("Inv", d), value.bottom[d]) for d in self.divisors if value.bottom[d]]
            return product([self.term(value.top), *inverses])
        scale = lcm(*(int(c.q) for c in value.coeffs()))
        rows: dict[tuple[Term, ...], dict[int, int]] = {}
        for c, powers in self.monomials(value):
            atoms = tuple(power(a, n) for a, n in powers.items() if a != X)
            rows.setdefault(atoms, {})[powers.get(X, 0)] = int(c * scale)
        whole = total([product([_in_u(row), *atoms]) for atoms, row in rows.items()])
        return self._script.define(product([number(Fraction(1, scale)), whole]))


def _in_u(row: dict[int, int]) -> Term:
    degree = max(row)
    if len(row) == 1:
        return product([num(row[degree]), *([power(X, degree)] if degree else [])])
    return poly([row.get(n, 0) for n in range(degree + 1)])
