"""What both practical step rules share: where to aim, how far to go, and what to try next.

Everything here is in doubles and in units of the mean ⟨x, s⟩/r. `roots` are the eigenvalues of v for that μ.
The `products` of a point are their squares, and its centrality is the least of them divided by their mean. A
step wants to lower the gap to the share σ.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from aetcheck.formula.numeric import f_float
from aetcheck.methods.loop import BreakdownError
from aetcheck.theorems.membership.constants import Constants

T = TypeVar("T")

FIRST_SIGMA = 0.1
# Doubles must still resolve what is left of the products.
LEAST_SIGMA = 1e-9
_LARGEST_SIGMA = 0.3
_SHORTEST_STEP = 1e-100
_BISECTIONS = 6


@dataclass(frozen=True)
class Aim:
    """`length` times the direction towards `mu` lowers the gap to `sigma`, to first order.

    `values` are the eigenvalues of that step's √μ·p_v, and `centrality` is what it would leave.
    """

    mu: float
    length: float
    sigma: float
    values: list[float]
    centrality: float


class Compass:
    """Chooses the μ at which f(v) is taken.

    Far from 1, functions of the class differ by more than a factor: to land at σ, φ = t aims at σ, φ = √t at
    σ² with half a step, and φ = t² at about √σ with two. So μ and the length are searched for, for the φ at
    hand.
    """

    def __init__(self, constants: Constants) -> None:
        self._f = f_float(constants.function)
        self._edge = float(constants.xi + (1 - constants.xi) / 16)

    def highest(self, roots: Sequence[float]) -> float:
        """The largest μ that keeps λmin(v) clear of ξ."""
        return (min(roots) / self._edge) ** 2

    def aim(self, roots: Sequence[float], sigma: float) -> Aim:
        """The aim for σ, or for a larger share if no μ would leave the point central enough."""
        wanted = min(0.7, 1.3 * min(roots) ** 2)
        ordered = sorted(roots)
        sample = ordered if len(ordered) <= 6 else [ordered[k * (len(ordered) - 1) // 5] for k in range(6)]
        while True:
            aim = self._towards(roots, self._best_mu(sample, sigma), sigma)
            if aim.centrality >= wanted:
                return aim
            if sigma > 0.98:
                break
            sigma = math.sqrt(sigma)
        # Here f is 0 at the least eigenvalue and negative at the others, so a short step always centres.
        aim = self._towards(roots, min(roots) ** 2 * 0.99, 0.5)
        if aim.centrality == -math.inf:
            raise BreakdownError("f cannot be evaluated at the eigenvalues of v")
        return aim

    def _best_mu(self, roots: Sequence[float], sigma: float) -> float:
        top = min(self.highest(roots), 4.0)

        def score(mu: float) -> float:
            return self._towards(roots, mu, sigma).centrality if mu <= top else -math.inf

        best = min(sigma, top)
        if score(best) > 0.95:
            return best
        count = math.ceil(math.log(top / (best * sigma / 16), 4))
        best = max((best, *(top / 4**k for k in range(count + 1))), key=score)
        for factor in 2, 2**0.5, 2**0.25:
            best = max((best, best * factor, best / factor), key=score)
        return best

    def _towards(self, roots: Sequence[float], mu: float, sigma: float) -> Aim:
        unit, gap = math.sqrt(mu), sum(root * root for root in roots)
        p = [unit * self._f(root / unit) for root in roots]
        fall = -sum(root * value for root, value in zip(roots, p, strict=True))
        if not 0 < fall < math.inf:
            return Aim(mu, 0, sigma, p, -math.inf)
        length = (1 - sigma) * gap / fall
        values = [length * value for value in p]
        least = min(root * (root + value) for root, value in zip(roots, values, strict=True))
        return Aim(mu, length, sigma, values, least * len(roots) / (sigma * gap))


@dataclass(frozen=True)
class Reach(Generic[T]):
    """The `share` of an aim's step that is taken, and what the trial made of it."""

    share: float
    result: T


class Neighbourhood:
    """The points whose centrality is at least `width`, or a little more than at present if that is lower."""

    def __init__(self, width: float, roots: Sequence[float], aim: Aim) -> None:
        self._width, self._present, self._sigma = width, min(roots) ** 2, aim.sigma

    def admits(self, share: float, least: float, mean: float) -> bool:
        """Whether that share of the step may leave products with this least value and this mean."""
        floor = min(self._width, self._present * (1 + share / 100)) * (1 - 1e-12)
        return least >= floor * mean and mean <= 1 - share * (1 - self._sigma) / 10 + 1e-14

    def longest(
        self, trial: Callable[[float], T | None], known: float = 0, whole: bool = True
    ) -> Reach[T] | None:
        """About the largest share that `trial` accepts, or None if it accepts none from `known` on.

        Without `whole`, the share 1 is known to fail.
        """
        if whole and (result := trial(1)) is not None:
            return Reach(1, result)
        high, low = 1.0, known or 0.1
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
        return Reach(low, result)

    def _between(self, low: float, high: float) -> float:
        """Halfway in the logarithm of the gap that is removed over the gap that is left."""
        fall = 1 - self._sigma
        odds = math.sqrt(math.prod(share * fall / (1 - share * fall) for share in (low, high)))
        return odds / (1 + odds) / fall


def next_sigma(aim: Aim, share: float) -> float:
    """Much bolder after a whole step, and otherwise a little bolder than what was reached."""
    reached = 1 - share * (1 - aim.sigma)
    return max(LEAST_SIGMA, reached**1.5 / 3 if share == 1 else min(0.6 * reached, _LARGEST_SIGMA))


def wanted_sigma(mu: float) -> float:
    """The σ that an iterate's μ asks for. A start has μ = 1."""
    return FIRST_SIGMA if mu > 0.99 else min(max(mu, LEAST_SIGMA), _LARGEST_SIGMA)
