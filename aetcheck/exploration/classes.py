"""The comparisons of Section 3: concave functions, eligible kernels and self-regular kernels.

Each class is defined on (0, ∞), whatever ξ is. The kernel enters through ψ′ = −f of (3.9) alone.
docs/explore.md states the definitions, and why the forms used here are equivalent to them.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

from aetcheck.core.exact import exact_text, short
from aetcheck.core.status import Truth
from aetcheck.directions.direction import Direction
from aetcheck.exploration.findings import Claim, Inflections
from aetcheck.exploration.inflection import curvature, inflections
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import HALF, ZERO, Expr, T, number, substitute
from aetcheck.prover.check.balls import Indefinite, constant
from aetcheck.prover.check.inequality import Inequality
from aetcheck.prover.check.pieces import Point
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Effort, Violated, share
from aetcheck.prover.search.facts import ONE, holds_beyond, limit
from aetcheck.prover.search.points import as_fraction, plainest_first, tidied
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.witness import failure_from

# `cover` proves claims on (ξ, ∞) with ξ < 1. Each region is such a half-line in s, with t as given here.
_REGIONS = {"t > 0": (T, Fraction(0)), "t < 1": (1 / (2 * T), HALF), "t > 1": (2 * T, HALF)}
_Test = Callable[[Fraction], bool]
_PHI_EXISTS = "φ exists, with φ′ > 0, for t > {}"
_PLAINEST_FIRST = plainest_first(Fraction(0))


class Neighbours:
    """`xi` is one for which the function is a member, if there is one."""

    def __init__(self, direction: Direction, xi: Fraction | None, deadline: float) -> None:
        self.direction, self.xi, self.deadline = direction, xi, deadline
        # −φ has the same f as φ, so a φ that falls has a kernel too.
        slope = sign(direction.denominator, ONE)
        opposite = replace(direction, tree=Expr("mul", None, (number(-1), direction.tree)))
        self.conditions = Conditions(opposite if slope == -1 else direction)
        self.defined = self.covered("domain", self.conditions.domain)
        self.regular = self.defined
        if not self.defined.fails and direction.phi:
            # Where φ′(1) = 0, that zero cancels in f, and says nothing against ψ.
            monotone = self.covered("increasing", [self.conditions.increasing]) if slope else None
            if not monotone or not monotone.holds:
                self.regular = monotone or replace(self.defined, status=Truth.UNDECIDED)

    def effort(self) -> Effort:
        return Effort(pieces=600, deadline=share(self.deadline, 0.15))

    def covered(self, condition: str, inequalities: list[Inequality]) -> Claim:
        subject = "φ′(t²) exists and keeps one sign" if self.direction.phi else "ψ is defined"
        claim = Claim("domain", f"{subject} for t > 0")
        for t in _PLAINEST_FIRST:
            with suppress(Indefinite):
                if self.conditions.fails_at(condition, t):
                    return replace(claim, status=Truth.FAILS, t=t)
        for inequality in inequalities:
            try:
                if not holds_beyond(inequality, Fraction(0), self.effort()):
                    return claim
            except Violated as event:
                with suppress(Indefinite):
                    if failure := failure_from(self.conditions, condition, inequality.E, event, Fraction(0)):
                        return replace(
                            claim, status=Truth.FAILS, t=failure.t, note="near" if failure.between else None
                        )
                return claim
        return (
            claim
            if not self.direction.phi and not self.conditions.vanishes_at_one()
            else replace(claim, status=Truth.HOLDS)
        )

    def has_f_at(self, t: Fraction) -> bool:
        """ψ ends at the first pole of f, so a value of f beyond it says nothing about ψ."""
        if self.regular.fails and t != 1 and (self.xi is None or t <= self.xi):
            return False
        with suppress(Indefinite):
            defined = self.conditions.defined_at(t) and self.conditions.defined_at(ONE)
            return bool(defined) and sign(self.direction.denominator, t) in (1, -1)
        return False

    def inequality(self, claim: Claim, E: Expr, region: str, strict: bool = True) -> Claim:
        """The claim, decided as E > 0 or E ≥ 0 on the region."""
        t_of_s, start = _REGIONS[region]

        def fails(t: Fraction) -> bool:
            inside = {"t > 0": t > 0, "t < 1": 0 < t < 1, "t > 1": t > 1}[region]
            return inside and self.has_f_at(t) and sign(E, t) in ((0, -1) if strict else (-1,))

        claim = replace(claim, statement=f"{claim.statement} for {region}")
        inequality = Inequality(substitute(E, {T: t_of_s}), strict) if self.regular.holds else None
        return self.decided(claim, fails, inequality, start, t_of_s)

    def decided(self, claim: Claim, fails: _Test, E: Inequality | None, start: Fraction, t: Expr) -> Claim:
        """The claim with a point at which it `fails`, or proved by the inequality in s > `start`."""
        witness = next(filter(fails, _PLAINEST_FIRST), None)
        try:
            if not witness and E and holds_beyond(E, start, self.effort()):
                return replace(claim, status=Truth.HOLDS)
        except Violated as event:
            witness = substitute(t, {T: event.t}).value
        if witness and fails(witness):
            return replace(claim, status=Truth.FAILS, t=tidied(witness, fails))
        return claim

    def kernel_claims(self) -> Iterator[Claim]:
        yield self.regular
        N, D = self.conditions.f
        if not self.regular.holds or not self.direction.phi:
            N, D = self.direction.numerator, self.direction.denominator
        first = -N / D
        second = derivative(first)
        third = derivative(second)
        yield (convex := self.inequality(Claim("convex", "ψ″ > 0"), second, "t > 0"))
        yield self.barrier(first)
        yield self.inequality(Claim("E1", "tψ″ + ψ′ > 0"), T * second + first, "t < 1")
        yield self.inequality(Claim("E2", "ψ‴ < 0"), -third, "t > 0")
        yield self.inequality(Claim("E3", "2ψ″² − ψ′ψ‴ > 0"), 2 * second**2 - first * third, "t < 1")
        yield self.falling(first, T * second**2 - first * (second + T * third))
        yield self.growth(second, third, convex)
        yield self.inequality(Claim("SR2", "tψ″ + ψ′ ≥ 0"), T * second + first, "t > 0", strict=False)

    def falling(self, first: Expr, E: Expr) -> Claim:
        """ψ″(t)ψ′(βt) − βψ′(t)ψ″(βt) > 0 for t, β > 1. It is 0 at β = 1, with slope E(t)."""
        claim = self.inequality(Claim("E4", "tψ″/ψ′ decreases"), E, "t > 1", strict=False)
        if not claim.holds:
            return claim
        # An analytic function that never rises falls strictly, or is constant. This one has a pole at 1.
        rising = self.inequality(claim, first, "t > 1").holds
        return claim if rising else replace(claim, status=Truth.UNDECIDED)

    def limit(self, A: Expr, B: Expr, at: Point) -> Expr | float | None:
        return limit(A, B, at) if self.regular.holds else None

    def barrier(self, first: Expr) -> Claim:
        """ψ(0) is the integral of f, which diverges if f ≥ c/t, and converges if |f| ≤ c/t^0.999."""
        claim, zero = Claim("barrier", "ψ → ∞ as t → 0"), Fraction(0)
        if _sign(self.limit(-T * first, number(1), zero)) == 1:
            return replace(claim, status=Truth.HOLDS)
        if isinstance(self.limit(T ** Fraction(999, 1000) * first, number(1), zero), Expr):
            return replace(claim, status=Truth.FAILS, limit=zero)
        return claim

    def growth(self, second: Expr, third: Expr, convex: Claim) -> Claim:
        """ψ″ > 0 is continuous, so the two bounds only ask for ψ″ ≍ t^(p−1) at ∞ and ψ″ ≍ t^(−1−q) at 0."""
        claim = Claim("SR1", "ψ″ ≍ t^(p−1) + t^(−1−q), p, q ≥ 1")
        if convex.fails:
            return replace(claim, status=Truth.FAILS, t=convex.t)
        degrees: dict[str, str] = {}
        for name, at, way in (("q", Fraction(0), -1), ("p", inf, 1)):
            # If tψ‴/ψ″ tends to k, then ψ″ = t^(k + o(1)), so no other power of t can serve.
            k = self.limit(T * third, second, at)
            if k is None:
                continue
            degree = way * (k + 1)
            size = self.limit(second, T**k, at) if isinstance(k, Expr) else inf
            if isinstance(size, float) or _sign(size) in (0, -1) or _sign(degree - 1) == -1:
                return replace(claim, status=Truth.FAILS, limit=at)
            if _sign(size) == 1 and isinstance(degree, Expr) and _sign(degree - 1) in (0, 1):
                degrees[name] = _stated(degree)
        if len(degrees) < 2 or not convex.holds:
            return claim
        note = ", ".join(f"{name} {value}" for name, value in sorted(degrees.items()))
        return replace(claim, status=Truth.HOLDS, note=note)

    def has_phi(self) -> Claim:
        """(3.8) is a differential equation for φ, with |φ(t²) − φ(1)| ≍ |t − 1|^(2/ψ″(1)) near 1."""
        claim = Claim("phi", _PHI_EXISTS.format(0))
        if self.has_f_at(ONE) and sign(self.direction.slope + 2, ONE) in (1, -1):
            return replace(claim, status=Truth.FAILS, t=ONE, note="ψ″(1) is not 2")
        E = (1 - T) * self.direction.numerator
        sides = [self.inequality(claim, E, region) for region in ("t < 1", "t > 1")]
        if failed := next((side for side in sides if side.fails), None):
            return replace(failed, statement=claim.statement, note="ψ′ lacks the sign of t − 1")
        proved = self.conditions.normalised and all(side.holds for side in sides)
        return replace(claim, status=Truth.HOLDS) if proved else claim

    def phi_findings(self) -> Iterator[Claim | Inflections]:
        """Concavity and inflection points: on (0, ∞) if φ is known there, or else where it is a member."""
        exists = self.defined if self.direction.phi else self.has_phi()
        start = Fraction(0) if exists.holds else self.xi
        if not self.direction.phi:
            where = _PHI_EXISTS.format(exact_text((start or Fraction(0)) ** 2))
            yield exists if start is None else Claim("phi", where, Truth.HOLDS)
        if start is not None:
            E = curvature(self.direction)
            yield self.concave(E, start**2)
            yield inflections(E, start**2, replace(self.effort(), deadline=share(self.deadline, 0.3)))

    def concave(self, E: Expr, start: Fraction) -> Claim:
        claim = Claim("concave", f"φ″ ≤ 0 for t > {exact_text(start)}")
        return self.decided(claim, lambda t: t > start and sign(E, t) == 1, Inequality(-E), start, T)


def _stated(degree: Expr) -> str:
    value = as_fraction(constant(degree))
    plain = value.limit_denominator(1000)
    return f"= {plain}" if _sign(degree - plain) == 0 else f"≈ {short(value, 6)}"


def _sign(value: Expr | float | None) -> int | None:
    if isinstance(value, float):
        return 1 if value > 0 else -1
    return None if value is None else 0 if value is ZERO else sign(value, ONE)
