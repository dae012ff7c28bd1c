"""The comparisons of Section 3: concave functions, beside the eligible and the self-regular kernels."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import inf

from aetcheck.core.exact import exact_text
from aetcheck.core.status import Truth
from aetcheck.exploration.findings import Inflections
from aetcheck.exploration.inflection import curvature, inflections
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import share
from aetcheck.prover.search.facts import ONE
from aetcheck.theorems.kernel.certificate import Claim
from aetcheck.theorems.kernel.conditions import ABOVE_ONE, BELOW_ONE, Sign, SignDomain
from aetcheck.theorems.kernel.search import KernelSearch

_PHI_EXISTS = "φ exists, with φ′ > 0, for t > {}"


class Neighbours(KernelSearch):
    def has_phi(self) -> Claim:
        """(3.8) is a differential equation for φ, with |φ(t²) − φ(1)| ≍ |t − 1|^(2/ψ″(1)) near 1."""
        claim = Claim("phi", _PHI_EXISTS.format(0))
        if self.has_f_at(ONE) and sign(self.direction.slope + 2, ONE) in (1, -1):
            return replace(claim, status=Truth.FAILS, t=ONE, note="ψ″(1) is not 2")
        E = (1 - T) * self.direction.numerator
        sides = [self.signed(claim, Sign(E, region)) for region in (BELOW_ONE, ABOVE_ONE)]
        if failed := next((side for side in sides if side.fails), None):
            return replace(failed, note="ψ′ lacks the sign of t − 1")
        proved = self.conditions.normalised and all(side.holds for side in sides)
        return (
            replace(claim, status=Truth.HOLDS)
            if proved
            else replace(claim, note=sides[0].note or sides[1].note or "ψ″(1) = 2 is not proved")
        )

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
        falling = Sign(-E, SignDomain(start, inf, T, start), strict=False)
        return self.decided(
            Claim("concave", f"φ″ ≤ 0 for t > {exact_text(start)}"), falling.fails_at, [falling]
        )
