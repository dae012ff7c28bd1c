"""The comparisons of Section 3: concave functions, eligible kernels and self-regular kernels.

Each class is defined on (0, ∞), whatever ξ is. The kernel enters through ψ′ = −f of (3.9) alone.
docs/explore.md states the definitions, and why the forms used here are equivalent to them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

from aetcheck.core.exact import exact_text, short
from aetcheck.directions.direction import Function
from aetcheck.exploration.facts import ONE, holds_beyond, limit, share, sign_at
from aetcheck.exploration.findings import Claim, Inflections, Status
from aetcheck.exploration.inflection import curvature, inflections
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import HALF, ZERO, Expr, T, number, substitute
from aetcheck.prover.check.balls import Indefinite, constant
from aetcheck.prover.search.effort import Effort, Violated
from aetcheck.prover.search.points import as_fraction, grid, tidied
from aetcheck.theorems.membership.certificate import Point
from aetcheck.theorems.membership.conditions import Conditions, Inequality
from aetcheck.theorems.membership.search.witness import failure_from

# `cover` proves claims on (ξ, ∞) with ξ < 1. Each region is such a half-line in s, with t as given here.
_REGIONS = {"t > 0": (T, Fraction(0)), "t < 1": (1 / (2 * T), HALF), "t > 1": (2 * T, HALF)}
_PHI_EXISTS = "φ exists, with φ′ > 0, for t > {}"
_PLAINEST_FIRST = sorted([ONE, *grid(Fraction(0))], key=lambda t: t.numerator * t.denominator)


class Comparison:
    """`xi` is one for which the function is a member, if there is one."""

    def __init__(self, function: Function, xi: Fraction | None, deadline: float) -> None:
        self.function, self.xi, self.deadline = function, xi, deadline
        # −φ has the same f as φ, so a φ that falls has a kernel too.
        slope = sign_at(function.denominator, ONE)
        opposite = replace(function, tree=Expr("mul", None, (number(-1), function.tree)))
        self.conditions = Conditions(opposite if slope == -1 else function)
        self.defined = self.covered("domain", [guard.inequality() for guard in self.conditions.guards])
        self.regular = self.defined
        if self.defined.status != "fails" and not function.kernel:
            # Where φ′(1) = 0, that zero cancels in f, and says nothing against ψ.
            monotone = self.covered("increasing", [self.conditions.increasing]) if slope else None
            if not monotone or monotone.status != "holds":
                self.regular = monotone or replace(self.defined, status="undecided")

    def effort(self) -> Effort:
        return Effort(pieces=600, deadline=share(self.deadline, 0.15))

    def covered(self, condition: str, inequalities: list[Inequality]) -> Claim:
        subject = "ψ is defined" if self.function.kernel else "φ′(t²) exists and keeps one sign"
        claim = Claim("domain", f"{subject} for t > 0")
        for t in _PLAINEST_FIRST:
            with suppress(Indefinite):
                if self.conditions.fails_at(condition, t):
                    return replace(claim, status="fails", t=t)
        for inequality in inequalities:
            try:
                if not holds_beyond(inequality, Fraction(0), self.effort()):
                    return claim
            except Violated as event:
                with suppress(Indefinite):
                    if failure := failure_from(self.conditions, condition, inequality.E, event, Fraction(0)):
                        return replace(
                            claim, status="fails", t=failure.t, note="near" if failure.between else None
                        )
                return claim
        return (
            claim
            if self.function.kernel and not self.conditions.is_kernel()
            else replace(claim, status="holds")
        )

    def has_f_at(self, t: Fraction) -> bool:
        """ψ ends at the first pole of f, so a value of f beyond it says nothing about ψ."""
        if self.regular.status == "fails" and t != 1 and (self.xi is None or t <= self.xi):
            return False
        with suppress(Indefinite):
            defined = self.conditions.defined_at(t) and self.conditions.defined_at(ONE)
            return bool(defined) and sign_at(self.function.denominator, t) in (1, -1)
        return False

    def inequality(self, claim: Claim, E: Expr, region: str, strict: bool = True) -> Claim:
        """The claim, decided as E > 0 or E ≥ 0 on the region."""
        t_of_s, start = _REGIONS[region]

        def fails(t: Fraction) -> bool:
            inside = {"t > 0": t > 0, "t < 1": 0 < t < 1, "t > 1": t > 1}[region]
            return inside and self.has_f_at(t) and sign_at(E, t) in ((0, -1) if strict else (-1,))

        claim = replace(claim, statement=f"{claim.statement} for {region}")
        witness = next(filter(fails, _PLAINEST_FIRST), None)
        try:
            if not witness and self.regular.status == "holds":
                proved = holds_beyond(Inequality(substitute(E, {T: t_of_s}), strict), start, self.effort())
                return replace(claim, status="holds") if proved else claim
        except Violated as event:
            witness = substitute(t_of_s, {T: event.t}).value
        return (
            replace(claim, status="fails", t=tidied(witness, fails)) if witness and fails(witness) else claim
        )

    def kernel_claims(self) -> Iterator[Claim]:
        yield self.regular
        N, D = self.conditions.f
        if self.regular.status != "holds" or self.function.kernel:
            N, D = self.function.numerator, self.function.denominator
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
        if claim.status != "holds":
            return claim
        # An analytic function that never rises falls strictly, or is constant. This one has a pole at 1.
        rising = self.inequality(claim, first, "t > 1").status == "holds"
        return claim if rising else replace(claim, status="undecided")

    def limit(self, A: Expr, B: Expr, at: Point) -> Expr | float | None:
        return limit(A, B, at) if self.regular.status == "holds" else None

    def barrier(self, first: Expr) -> Claim:
        """ψ(0) is the integral of f, which diverges if f ≥ c/t, and converges if |f| ≤ c/t^0.999."""
        claim, zero = Claim("barrier", "ψ → ∞ as t → 0"), Fraction(0)
        if _sign(self.limit(-T * first, number(1), zero)) == 1:
            return replace(claim, status="holds")
        if isinstance(self.limit(T ** Fraction(999, 1000) * first, number(1), zero), Expr):
            return replace(claim, status="fails", limit=zero)
        return claim

    def growth(self, second: Expr, third: Expr, convex: Claim) -> Claim:
        """ψ″ > 0 is continuous, so the two bounds only ask for ψ″ ≍ t^(p−1) at ∞ and ψ″ ≍ t^(−1−q) at 0."""
        claim = Claim("SR1", "ψ″ ≍ t^(p−1) + t^(−1−q), p, q ≥ 1")
        if convex.status == "fails":
            return replace(claim, status="fails", t=convex.t)
        degrees: dict[str, str] = {}
        for name, at, way in (("q", Fraction(0), -1), ("p", inf, 1)):
            # If tψ‴/ψ″ tends to k, then ψ″ = t^(k + o(1)), so no other power of t can serve.
            k = self.limit(T * third, second, at)
            if k is None:
                continue
            degree = way * (k + 1)
            size = self.limit(second, T**k, at) if isinstance(k, Expr) else inf
            if isinstance(size, float) or _sign(size) in (0, -1) or _sign(degree - 1) == -1:
                return replace(claim, status="fails", limit=at)
            if _sign(size) == 1 and isinstance(degree, Expr) and _sign(degree - 1) in (0, 1):
                degrees[name] = _stated(degree)
        if len(degrees) < 2 or convex.status != "holds":
            return claim
        note = ", ".join(f"{name} {value}" for name, value in sorted(degrees.items()))
        return replace(claim, status="holds", note=note)

    def has_phi(self) -> Claim:
        """(3.8) is a differential equation for φ, with |φ(t²) − φ(1)| ≍ |t − 1|^(2/ψ″(1)) near 1."""
        claim = Claim("phi", _PHI_EXISTS.format(0))
        if self.has_f_at(ONE) and sign_at(derivative(self.function.f) + 2, ONE) in (1, -1):
            return replace(claim, status="fails", t=ONE, note="ψ″(1) is not 2")
        E = (1 - T) * self.function.numerator
        sides = [self.inequality(claim, E, region) for region in ("t < 1", "t > 1")]
        if failed := next((side for side in sides if side.status == "fails"), None):
            return replace(failed, statement=claim.statement, note="ψ′ lacks the sign of t − 1")
        proved = self.conditions.normalised and all(side.status == "holds" for side in sides)
        return replace(claim, status="holds") if proved else claim

    def phi_findings(self) -> Iterator[Claim | Inflections]:
        """Concavity and inflection points: on (0, ∞) if φ is known there, or else where it is a member."""
        exists = self.has_phi() if self.function.kernel else self.defined
        start = Fraction(0) if exists.status == "holds" else self.xi
        if self.function.kernel:
            yield exists if start is None else Claim("phi", _PHI_EXISTS.format(exact_text(start**2)), "holds")
        if start is not None:
            E = curvature(self.function)
            yield self.concave(E, start**2)
            yield inflections(E, start**2, replace(self.effort(), deadline=share(self.deadline, 0.3)))

    def concave(self, E: Expr, start: Fraction) -> Claim:
        def fails(t: Fraction) -> bool:
            return t > start and sign_at(E, t) == 1

        status: Status = "undecided"
        witness = next(filter(fails, _PLAINEST_FIRST), None)
        try:
            if not witness and holds_beyond(Inequality(-E), start, self.effort()):
                status = "holds"
        except Violated as event:
            witness = tidied(event.t, fails) if fails(event.t) else None
        return Claim(
            "concave", f"φ″ ≤ 0 for t > {exact_text(start)}", "fails" if witness else status, witness
        )


def _stated(degree: Expr) -> str:
    value = as_fraction(constant(degree))
    near = value.limit_denominator(1000)
    return f"= {near}" if _sign(degree - near) == 0 else f"≈ {short(value, 6)}"


def _sign(value: Expr | float | None) -> int | None:
    if isinstance(value, float):
        return 1 if value > 0 else -1
    return None if value is None else 0 if value is ZERO else sign_at(value, ONE)
