"""Definition 3.1 as inequalities between trees in t, with f = N/D from (3.8) and no division left."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from aetcheck.directions.direction import Function
from aetcheck.formula.calculus import derivative
from aetcheck.formula.elementary import FUNCTIONS
from aetcheck.formula.tree import Expr, T, is_integer, nodes
from aetcheck.prover.check.balls import Indefinite, ball, evaluate
from aetcheck.prover.check.rational import Rational, as_quotient, polynomial_tree
from aetcheck.prover.check.signs import sign


@dataclass(frozen=True)
class Inequality:
    """E ≥ 0 on (ξ, ∞), or E > 0 if `strict`. With `double_zero`, E(1) = E′(1) = 0 is known."""

    E: Expr
    strict: bool = False
    double_zero: bool = False


@dataclass(frozen=True)
class Guard:
    """A part of the formula that restricts its domain: the base of a power, or else the argument of log."""

    base: Expr
    exponent: Expr | None

    @property
    def any_sign(self) -> bool:
        return self.exponent is not None and is_integer(self.exponent)

    @property
    def zero_fails(self) -> bool:
        return self.exponent is None or (not self.exponent.symbols and sign(self.exponent) == -1)

    def holds_at(self, t: Fraction) -> bool | None:
        """True if this part is analytic at t, False if it is not a real number there, otherwise None."""
        way = sign(self.base, t)
        if way == 1 or (way == -1 and self.any_sign):
            return True
        if way == -1:
            whole = self.exponent is not None and evaluate(self.exponent, {T: ball(t)}).contains_integer()
            return None if whole else False
        return False if way == 0 and self.zero_fails else None

    def inequality(self) -> Inequality:
        """The interval contains 1, so a denominator must keep the sign that it has there."""
        return Inequality(-self.base if self.any_sign and sign(self.base) == -1 else self.base, strict=True)


class Conditions:
    """The conditions on one function. Each may assume those before it: the guards in turn, then D > 0."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.increasing = Inequality(function.denominator, strict=True)
        found = []
        for e in nodes(function.tree):
            if e.op == "pow" and not (is_integer(e.args[1]) and e.args[1].value > 0):
                found.append(Guard(function.in_t(e.args[0]), function.in_t(e.args[1])))
            elif e.op == "call" and FUNCTIONS[e.value].needs_positive:
                found.append(Guard(function.in_t(e.args[0]), None))
        self.guards = tuple(dict.fromkeys(found))

    def defined_at(self, t: Fraction) -> bool | None:
        """As `Guard.holds_at`, for the whole formula."""
        return next((state for guard in self.guards if not (state := guard.holds_at(t))), True)

    def is_kernel(self) -> bool:
        """ψ(1) = ψ′(1) = 0, as (3.9) implies."""
        return sign(self.function.tree) == 0 and sign(self.function.numerator) == 0

    @cached_property
    def normalised(self) -> bool:
        """f(1) = 0 and f′(1) = −2. (3.8) gives that for every φ, but a kernel has to show it."""
        return not self.function.kernel or (self.is_kernel() and sign(derivative(self.function.f) + 2) == 0)

    @cached_property
    def rational(self) -> Rational | None:
        """f, if it is a rational function of a root of t."""
        try:
            f = as_quotient(self.function.numerator, self.function.denominator)
        except Indefinite:
            return None
        scale = f.bottom(1)
        return Rational(f.top / scale, f.bottom / scale, f.q) if scale else None

    @cached_property
    def f(self) -> tuple[Expr, Expr]:
        """N and D > 0. A rational f is in lowest terms: its denominator has no zero, and is 1 at t = 1."""
        if r := self.rational:
            return polynomial_tree(r.top, r.q), polynomial_tree(r.bottom, r.q)
        return self.function.numerator, self.function.denominator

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

    def fails_at(self, condition: str, t: Fraction) -> bool:
        """Whether a condition without a constant certainly fails at t, as the paper prints it."""
        if condition == "domain":
            return self.defined_at(t) is False
        if not (self.defined_at(t) and self.defined_at(Fraction(1))):
            return False
        N, D = self.function.numerator, self.function.denominator
        if condition == "increasing":
            return (
                t != 1 and sign((1 - T) * N, t) in (0, -1) if self.function.kernel else sign(D, t) in (0, -1)
            )
        return condition == "AETb-upper" and sign((N + 2 * T * D) ** 2 - 4 * D**2, t) == -1
