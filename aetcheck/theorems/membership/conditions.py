"""Definition 3.1 as inequalities between trees in t, with f = N/D from (3.8) and no division left."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import Inequality, guards
from aetcheck.prover.check.rational import Rational, as_quotient, polynomial_tree
from aetcheck.prover.check.signs import sign


def derived(f: Any, t: Any = T) -> dict[str, Any]:
    """f, and the h and g whose extremes are the best constants, as trees or as sympy expressions."""
    return {"f": f, "h": f / (2 * (1 - t**2)), "g": 4 * (1 - t**2 - t * f) / f**2}


class Conditions:
    """The conditions on one function. Each may assume those before it: the guards in turn, then D > 0."""

    def __init__(self, direction: Direction) -> None:
        self.direction = direction
        self.increasing = Inequality(direction.denominator, strict=True)
        self.guards = tuple(dict.fromkeys(guards(direction.tree, direction.in_t(T))))

    @property
    def domain(self) -> list[Inequality]:
        return [guard.inequality() for guard in self.guards]

    @property
    def rising(self) -> Expr:
        """What has the sign of φ′(t²). Without a φ, that f has the sign of 1 − t stands for φ′ > 0."""
        return self.direction.denominator if self.direction.phi else (1 - T) * self.direction.p

    def defined_at(self, t: Fraction) -> bool | None:
        """As `Guard.holds_at`, for the whole formula."""
        return next((state for guard in self.guards if not (state := guard.holds_at(t))), True)

    def vanishes_at_one(self) -> bool:
        """f(1) = 0, and ψ(1) = 0 for a kernel, as (3.9) implies."""
        psi = self.direction.psi
        return (psi is None or sign(psi) == 0) and sign(self.direction.numerator) == 0

    @cached_property
    def normalised(self) -> bool:
        """f(1) = 0 and f′(1) = −2. (3.8) gives that for every φ, but another form has to show it."""
        return bool(self.direction.phi) or (self.vanishes_at_one() and sign(self.direction.slope + 2) == 0)

    @cached_property
    def rational(self) -> Rational | None:
        """f, if it is a rational function of a root of t."""
        try:
            f = as_quotient(self.direction.numerator, self.direction.denominator)
        except Indefinite:
            return None
        scale = f.bottom(1)
        return Rational(f.top / scale, f.bottom / scale, f.q) if scale else None

    @cached_property
    def f(self) -> tuple[Expr, Expr]:
        """N and D > 0. A rational f is in lowest terms: its denominator has no zero, and is 1 at t = 1."""
        if r := self.rational:
            return polynomial_tree(r.top, r.q), polynomial_tree(r.bottom, r.q)
        return self.direction.numerator, self.direction.denominator

    def ratio(self, condition: str) -> tuple[Expr, Expr]:
        """A and B ≥ 0 such that the condition says A/B ≤ L: that is h for "AETa", and −g for "AETb-lower".

        h needs no absolute value, because f has the sign of 1 − t when φ increases.
        """
        N, D = self.f
        if condition == "AETa":
            return (1 - T) * N, 2 * (1 - T) ** 2 * (1 + T) * D
        return 4 * D * (T * N - (1 - T**2) * D), N**2

    def bounded(self, condition: str, L: Expr) -> Inequality:
        """(AETa) with L1 = L, or the left side of (AETb) with L2 = L."""
        A, B = self.ratio(condition)
        return Inequality(L * B - A, double_zero=self.normalised)

    @property
    def upper(self) -> Inequality:
        """The right side of (AETb) says (f + 2t)² ≥ 4. As f is continuous, that is f ≥ 2(1 − t)."""
        N, D = self.f
        return Inequality(N - 2 * (1 - T) * D, double_zero=self.normalised)

    def unconditional(self) -> dict[str, list[Inequality]]:
        """The conditions that have no constant, in the order in which each may assume the others."""
        return {"domain": self.domain, "increasing": [self.increasing], "AETb-upper": [self.upper]}

    def fails_at(self, condition: str, t: Fraction) -> bool:
        """Whether a condition without a constant certainly fails at t, as the paper prints it."""
        if condition == "domain":
            return self.defined_at(t) is False
        if not (self.defined_at(t) and self.defined_at(Fraction(1))):
            return False
        N, D = self.direction.numerator, self.direction.denominator
        if condition == "increasing":
            return (t != 1 or bool(self.direction.phi)) and sign(self.rising, t) in (0, -1)
        return condition == "AETb-upper" and sign((N + 2 * T * D) ** 2 - 4 * D**2, t) == -1
