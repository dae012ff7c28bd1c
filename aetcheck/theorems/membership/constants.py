"""What the certifier hands to the algorithm."""

from dataclasses import dataclass
from fractions import Fraction

from aetcheck.directions.direction import Function


@dataclass(frozen=True)
class Constants:
    """L1 and L2 for which (AETa) and (AETb) hold on (ξ, ∞), unless `proved` is false.

    L2 = 0 means that any positive number works.
    """

    function: Function
    xi: Fraction
    L1: Fraction
    L2: Fraction
    proved: bool = True

    @property
    def L3(self) -> Fraction:
        return max(self.L2, Fraction(1))

    @property
    def L4(self) -> Fraction:
        return max(self.L1, Fraction(1, 4))

    def K(self, kappa: Fraction) -> Fraction:
        """L3 + 2 + 4κ, the factor in Lemmas 5.6, 5.9 and 5.10."""
        return self.L3 + 2 + 4 * kappa
