"""The search for a tuned step: sample h and g, optimise, and learn from where the checker objects."""

import time
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import inf

import numpy as np
from flint import arb

from aetcheck.core.errors import InputError, InvalidCertificateError, UndecidedError
from aetcheck.core.exact import Rounding, rounded, short
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_TUNED_KAPPA
from aetcheck.directions.direction import Direction
from aetcheck.prover.check.balls import ball, working
from aetcheck.prover.check.halving import MAX_HALVINGS, CellError
from aetcheck.prover.numeric import tree_arb
from aetcheck.theorems.tuned.certificate import Tuning
from aetcheck.theorems.tuned.checker import check_tuning
from aetcheck.theorems.tuned.search.model import Optimiser, Profile, Proposal, WindowGuess

# Less slack gives a longer step and more cells. This costs about 0.2% of θ.
SLACK = 0.002
ROUNDS = 40


def find_tuning(
    direction: Direction, xi: Fraction, rank: int, kappa: Fraction, deadline: float = inf
) -> Tuning:
    """A proved tuning with θ as large as the search can make it. Raises UndecidedError if there is none.

    `deadline` is a value of `time.monotonic()`.
    """
    samples, slack, reason = _Samples(direction, xi), SLACK, "no τ and θ meet its conditions"
    for attempt in range(1, ROUNDS + 1):
        proposal = Optimiser(samples.profile(), rank, float(kappa), slack).best()
        if proposal is None:
            break
        tuning = _exact(direction, xi, rank, kappa, proposal)
        try:
            # A hard round must leave time for an easier one.
            check_tuning(tuning, (time.monotonic() + deadline) / 2)
        except InvalidCertificateError as objection:
            reason = str(objection)
            if isinstance(objection, CellError):
                samples.add(_around(objection.t))
            if isinstance(objection, CellError) and objection.false:
                slack *= 2 if attempt % 8 == 0 else 1
            elif isinstance(objection, CellError) and slack > 10 * SLACK:
                samples.stop_before(objection.t)
            else:
                slack *= 4
        else:
            return tuning
        if time.monotonic() > deadline:
            raise UndecidedError("the time limit was reached before a tuned step was proved")
    raise UndecidedError(f"no tuned step could be proved: {reason}; the paper's τ and θ still apply")


@lru_cache(64)
def proved_tuning(direction: Direction, xi: Fraction, rank: int, kappa: Fraction) -> Tuning:
    """The tuning that `tune` would give."""
    return find_tuning(direction, xi, rank, within_limit(kappa), time.monotonic() + DEFAULT_SECONDS)


def within_limit(kappa: Fraction) -> Fraction:
    if kappa > MAX_TUNED_KAPPA:
        raise InputError(f"κ = {short(kappa)} is past the limit of {short(MAX_TUNED_KAPPA)} for a tuned step")
    return kappa


def tunings(
    direction: Direction, xi: Fraction, rank: int, kappa: Fraction, seconds: float
) -> Iterator[Tuning]:
    """`find_tuning`, in the form that `isolated` runs."""
    yield find_tuning(direction, xi, rank, kappa, time.monotonic() + seconds)


def assume_tuning(
    direction: Direction, xi: Fraction, rank: int, kappa: Fraction, tau: Fraction, theta: Fraction
) -> Tuning:
    """A given τ and θ, with the window and the G and E that go with τ. Nothing about it is proved."""
    window = Optimiser(_Samples(direction, xi).profile(), rank, float(kappa), SLACK).window(float(tau))
    return Tuning(direction, xi, rank, kappa, tau, theta, *_window(window), *[Fraction(0)] * 3)


class _Samples:
    """Values of h and 1 − g, at points that crowd towards 1 and towards each objection."""

    def __init__(self, direction: Direction, xi: Fraction) -> None:
        self.f = tree_arb(direction.p)
        self.low, self.high = xi + (1 - xi) / 10**6, Fraction(64)
        self.values: dict[Fraction, tuple[float, float]] = {}
        sixteenths = *range(-16 * 100, -16 * 14, 8), *range(-16 * 14, 16 * 6)
        offsets = [Fraction(2 ** (k / 16)) for k in sixteenths]
        self.add([self.low, Fraction(1), *(1 + d for d in offsets), *(1 - d for d in offsets)])

    def add(self, points: Iterable[Fraction]) -> None:
        with working(4 * MAX_HALVINGS):
            for point in points:
                if self.low <= point <= self.high:
                    # h and g are 0/0 at 1.
                    t = ball(point) + (arb(2) ** -MAX_HALVINGS if point == 1 else 0)
                    f = self.f(t)
                    h, u = float(abs(f / (2 * (1 - t * t)))), float(1 - 4 * (1 - t * t - t * f) / (f * f))
                    if h < 1e100 and abs(u) < 1e100:
                        self.values[point] = h, u

    def stop_before(self, t: Fraction) -> None:
        """Keep the window away from a point at which the enclosures fail."""
        edge = 1 + (t - 1) * Fraction(9, 10)
        self.low, self.high = (edge, self.high) if t < 1 else (self.low, edge)
        self.add([edge])

    def profile(self) -> Profile:
        rows = [
            (float(t * t - 1), *self.values[t]) for t in sorted(self.values) if self.low <= t <= self.high
        ]
        if 1 not in self.values:
            raise UndecidedError("no tuned step could be proved: f cannot be evaluated near t = 1")
        return Profile(*np.array(rows).T)


def _around(t: Fraction) -> Iterator[Fraction]:
    """Points at every scale, since the feature that the samples missed can have any width."""
    yield t
    for k in range(2, MAX_HALVINGS):
        for step in (Fraction(1, 2**k), Fraction(3, 2 ** (k + 2))):
            yield from (t - step, t + step)


def _decimal(value: float, rounding: Rounding, digits: int = 6) -> Fraction:
    return rounded(Fraction(value), digits, rounding)


def _window(window: WindowGuess) -> tuple[Fraction, Fraction, Fraction, Fraction]:
    """w₁, w₂, G and E. The ends are rounded inwards, as distances from 1."""
    below, above = (_decimal(abs(z) / (1 + (1 + z) ** 0.5), "down", 7) for z in (window.z1, window.z2))
    return 1 - below, 1 + above, _decimal(window.G, "nearest", 7), _decimal(window.E, "nearest", 7)


def _exact(direction: Direction, xi: Fraction, rank: int, kappa: Fraction, proposal: Proposal) -> Tuning:
    return Tuning(
        direction,
        xi,
        rank,
        kappa,
        _decimal(proposal.window.tau, "nearest"),
        _decimal(proposal.theta, "nearest"),
        *_window(proposal.window),
        *(_decimal(m, "up") for m in (proposal.m0, proposal.m_plus, proposal.m_minus)),
    )
