"""What long steps share: the target μ, the step length, and the next centering parameter σ.

Everything here is in doubles and in units of the mean ⟨x, s⟩/r. `roots` are the eigenvalues of v for that μ.
The `products` of a point are their squares, and its centrality is the least of them divided by their mean. A
step wants to lower the gap to the share σ.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from aetcheck.methods.loop import BreakdownError
from aetcheck.prover.numeric import tree_float
from aetcheck.theorems.admissible.certificate import Admissible

T = TypeVar("T")

FIRST_SIGMA = 0.1  # the usual first guess, before any step has shown how the path bends
LEAST_SIGMA = 1e-9  # doubles must still resolve what is left of the products
_LARGEST_SIGMA = 0.3  # a timid σ is raised by the search anyway, so it need not be asked for
_PURE_CENTERING = 0.98  # a σ above this lowers the gap too little to be worth the search
_BOLDER, _BOLDER_POWER, _BOLDER_WHOLE = 0.6, 1.5, 3  # the power makes whole steps converge superlinearly
_CLEARANCE = 16  # λmin(v) stays this part of 1 − ξ away from ξ, where p may have a pole
_CENTRAL, _RECENTRE = 0.7, 1.3  # a target must leave this centrality, or this many times the present one
_CENTRED = 0.95  # with this centrality, no other μ could do much better
_SAMPLE = 6  # eigenvalues that stand for all in the search for μ, whose cost must not grow with r
_LARGEST_MU, _MU_GRID = 4.0, 4  # μ is first tried on a grid with this ratio, and then three times finer
_ARMIJO = 10  # the gap must fall by this part of what the direction predicts
_RECOVERY = 100  # a point outside the neighbourhood must gain this part of the share in centrality
_FIRST_SHARE, _SHORTEST_STEP = 0.1, 1e-100  # backtracking squares the share, so it reaches the least soon
_BISECTIONS = 6  # each costs the eigenvalues of a trial point


@dataclass(frozen=True)
class Target:
    """`length` times the direction towards `mu` lowers the gap to `sigma`, to first order.

    `values` are the eigenvalues of that step's √μ·p_v, and `centrality` is what it would leave.
    """

    mu: float
    length: float
    sigma: float
    values: list[float]
    centrality: float


class Centering:
    """Chooses the μ at which p(v) is taken.

    Far from 1, functions of the class differ by more than a factor: to land at σ, φ = t aims at σ, φ = √t at
    σ² with half a step, and φ = t² at about √σ with two. So μ and the length are searched for, for the φ at
    hand.
    """

    def __init__(self, given: Admissible) -> None:
        self._p, self._edge = tree_float(given.direction.p), float(given.xi + (1 - given.xi) / _CLEARANCE)
        self._top = 1 + float(min(given.upper - 1, 1e150)) * (1 - 1 / _CLEARANCE)
        # The largest product over the least, with room for the μ that only centres.
        self.spread = 1 + 0.8 * (self._top**2 - 1)

    def highest(self, roots: Sequence[float]) -> float:
        """The largest μ that keeps λmin(v) clear of ξ."""
        return (min(roots) / self._edge) ** 2

    def lowest(self, roots: Sequence[float]) -> float:
        """The least μ that keeps λmax(v) clear of the upper end, if p has one."""
        return (max(roots) / self._top) ** 2

    def within(self, mu: float, roots: Sequence[float]) -> float:
        return max(min(mu, self.highest(roots)), self.lowest(roots))

    def target(self, roots: Sequence[float], sigma: float) -> Target:
        """The target for σ, or for a larger share if no μ would leave the point central enough."""
        wanted = min(_CENTRAL, _RECENTRE * min(roots) ** 2)
        sample = sorted(roots)
        if len(roots) > _SAMPLE:
            sample = [sample[k * (len(roots) - 1) // (_SAMPLE - 1)] for k in range(_SAMPLE)]
        while True:
            target = self._towards(roots, self._best_mu(sample, sigma), sigma)
            if target.centrality >= wanted:
                return target
            if sigma > _PURE_CENTERING:
                break
            sigma = math.sqrt(sigma)
        # Here p is 0 at the least eigenvalue and negative at the others, so a short step always centres.
        if self.lowest(roots) > self.highest(roots):
            raise BreakdownError(
                "no μ puts all eigenvalues of v into the interval of p; give a more central start"
            )
        target = self._towards(roots, self.within(min(roots) ** 2 * 0.99, roots), 0.5)
        if target.centrality == -math.inf:
            raise BreakdownError("f cannot be evaluated at the eigenvalues of v")
        return target

    def _best_mu(self, roots: Sequence[float], sigma: float) -> float:
        bottom, top = self.lowest(roots), min(self.highest(roots), _LARGEST_MU)

        def score(mu: float) -> float:
            return self._towards(roots, mu, sigma).centrality if bottom <= mu <= top else -math.inf

        best = max(min(sigma, top), bottom)
        if score(best) > _CENTRED:
            return best
        count = math.ceil(math.log(top / (best * sigma / _MU_GRID**2), _MU_GRID))
        best = max((best, *(top / _MU_GRID**k for k in range(count + 1))), key=score)
        for factor in (_MU_GRID ** (1 / parts) for parts in (2, 4, 8)):
            best = max((best, best * factor, best / factor), key=score)
        return best

    def _towards(self, roots: Sequence[float], mu: float, sigma: float) -> Target:
        unit, gap = math.sqrt(mu), sum(root * root for root in roots)
        p = [unit * self._p(root / unit) for root in roots]
        fall = -sum(root * value for root, value in zip(roots, p, strict=True))
        if not 0 < fall < math.inf or not self.lowest(roots) <= mu <= self.highest(roots):
            return Target(mu, 0, sigma, p, -math.inf)
        length = (1 - sigma) * gap / fall
        values = [length * value for value in p]
        products = [root * (root + value) for root, value in zip(roots, values, strict=True)]
        if (least := min(products)) > 0 and (spread := max(products) / least) > (1 + self.spread) / 2:
            return Target(mu, length, sigma, values, -spread)
        return Target(mu, length, sigma, values, least * len(roots) / (sigma * gap))


@dataclass(frozen=True)
class StepLength(Generic[T]):
    """The `share` of a target's step that is taken, and what the trial made of it."""

    share: float
    result: T


class Neighbourhood:
    """The points whose centrality is at least `width`, or a little more than at present if that is lower.

    Their largest product over their least is at most `spread`, or as at present.
    """

    def __init__(self, width: float, spread: float, roots: Sequence[float], target: Target) -> None:
        self._width, self._present, self._sigma = width, min(roots) ** 2, target.sigma
        self._spread = max(spread, max(roots) ** 2 / self._present)

    def admits(self, share: float, least: float, mean: float, most: float) -> bool:
        """Whether that share of the step may leave products with this least, mean and largest value."""
        if most / self._spread > least:
            return False
        floor = min(self._width, self._present * (1 + share / _RECOVERY)) * (1 - 1e-12)
        return least >= floor * mean and mean <= 1 - share * (1 - self._sigma) / _ARMIJO + 1e-14

    def longest(
        self, trial: Callable[[float], T | None], known: float = 0, whole: bool = True
    ) -> StepLength[T] | None:
        """About the largest share that `trial` accepts, or None if it accepts none from `known` on.

        Without `whole`, the share 1 is known to fail.
        """
        if whole and (result := trial(1)) is not None:
            return StepLength(1, result)
        high, low = 1.0, known or _FIRST_SHARE
        while (result := trial(low)) is None:
            if known or low < _SHORTEST_STEP:
                return None
            high, low = low, low * max(low, 1e-6)
        for _ in range(_BISECTIONS):
            middle = self._between(low, high)
            if (found := trial(middle)) is None:
                high = middle
            else:
                low, result = middle, found
        return StepLength(low, result)

    def _between(self, low: float, high: float) -> float:
        """Halfway in the logarithm of the gap that is removed over the gap that is left."""
        fall = 1 - self._sigma
        odds = math.sqrt(math.prod(share * fall / (1 - share * fall) for share in (low, high)))
        return odds / (1 + odds) / fall


def next_sigma(target: Target, share: float) -> float:
    """Much bolder after a whole step, and otherwise a little bolder than what was reached."""
    reached = 1 - share * (1 - target.sigma)
    bolder = reached**_BOLDER_POWER / _BOLDER_WHOLE if share == 1 else min(_BOLDER * reached, _LARGEST_SIGMA)
    return max(LEAST_SIGMA, bolder)


def wanted_sigma(mu: float) -> float:
    """The σ that an iterate's μ asks for. A start has μ = 1."""
    return FIRST_SIGMA if mu > 0.99 else min(max(mu, LEAST_SIGMA), _LARGEST_SIGMA)
