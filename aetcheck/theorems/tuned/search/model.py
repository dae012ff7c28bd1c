"""The best (τ, θ) for sampled values of h and g, in floating point. It proposes; the checker decides.

The symbols are those of proofs/tuned-step.md. A point t is held as z = t² − 1, which keeps its digits
near 1. Then f²/4 = (h·z)² and y = (1 − θ)z − θ.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# The values of m₀ to try, as shares of the way from f²/4 at y = 0 to its maximum.
_SHARES = np.append(0, 0.5 ** np.arange(12))[:, None]


@dataclass(frozen=True)
class Profile:
    """h and 1 − g at the ascending points z, which include 0. A window lies between the ends."""

    z: Floats
    h: Floats
    u: Floats


@dataclass(frozen=True)
class WindowGuess:
    """What follows from τ alone."""

    tau: float
    z1: float
    z2: float
    G: float
    E: float


@dataclass(frozen=True)
class Proposal:
    window: WindowGuess
    theta: float
    m0: float
    m_plus: float
    m_minus: float


@dataclass(frozen=True)
class Optimiser:
    """`slack` is the share by which (T1) and (T3) hold with a margin, for enclosures to confirm them."""

    profile: Profile
    rank: int
    kappa: float
    slack: float

    def best(self) -> Proposal | None:
        """Scan τ downwards, since θ need not be unimodal in it, and then zoom in."""
        best: Proposal | None = None
        tau, ratio = 1 / math.sqrt(1 + 4 * self.kappa), 0.85
        # θ is at most about 2τ/√r, so a τ far below that cannot win.
        while tau > (best.theta * math.sqrt(self.rank) / 4 if best else 1e-100):
            tau *= ratio
            best = self._improve(tau, best)
        for _ in range(6):
            if best is not None:
                centre, ratio = best.window.tau, math.sqrt(ratio)
                best = self._improve(centre / ratio, self._improve(centre * ratio, best))
        return best

    def _improve(self, tau: float, best: Proposal | None) -> Proposal | None:
        """The largest θ for this τ, if it beats `best`."""
        window = self.window(float(f"{tau:.3g}"))
        # A small θ can fail where a larger one works, so the search comes from above.
        high = self._theta_limit(window)
        floor = max(high / 8, best.theta if best else 0)
        found = None
        while found is None and high > floor:
            found = self._propose(window, max(0.9 * high, floor))
            high *= 1 if found else 0.9
        if found is None:
            return best
        for _ in range(12):
            middle = (found.theta + high) / 2
            better = self._propose(window, middle)
            found, high = (better, high) if better else (found, middle)
        return found

    def window(self, tau: float) -> WindowGuess:
        """The component around 1 of the set where |f| ≤ 2τ, and the constants of (T1) on it."""
        z, u = self.profile.z, self.profile.u
        z1, z2 = (self._reach(tau * (1 + self.slack), side) for side in (-1, 1))
        values = np.append(u[(z1 <= z) & (z <= z2)], np.interp([z1, z2], z, u))
        G, E = (float(max(top + self.slack * max(1, top), 0)) for top in (values.max(), -values.min()))
        return WindowGuess(tau, z1, z2, max(G, self.slack), E)

    def _reach(self, level: float, side: int) -> float:
        """The first z on that side of 0 where |f|/2 reaches `level`, or the end of the profile."""
        outwards = side * self.profile.z >= 0
        z = self.profile.z[outwards][::side]
        size = np.abs(z) * self.profile.h[outwards][::side]
        first = int(np.argmax(size >= level))
        return float(
            np.interp(level, size[first - 1 : first + 1], z[first - 1 : first + 1]) if first else z[-1]
        )

    def _theta_limit(self, window: WindowGuess) -> float:
        """(T4) needs r·f²/4 ≤ τ² at y = 0."""
        z = self._reach(window.tau / math.sqrt(self.rank), 1)
        return z / (1 + z)

    def _propose(self, window: WindowGuess, theta: float) -> Proposal | None:
        """The numbers of (T3) that make the left side of (T4) least, if (T2) and (T4) hold.

        θ is cut to five digits here, and τ to three, so that the certificate has the very numbers tried.
        """
        A, B = window.G * window.tau**2, (1 + 4 * self.kappa + window.E) * window.tau**2
        theta = float(f"{theta:.5g}")
        ends = (np.array([0, -B, A]) + theta) / (1 - theta)
        inward = 1 - self.slack / 100
        if not window.z1 * inward < ends[1] <= ends[2] < window.z2 * inward:
            return None
        inside = slice(*np.searchsorted(self.profile.z, ends[1:]))
        z = self.profile.z[inside]
        h = np.append(np.interp(ends, self.profile.z, self.profile.h), self.profile.h[inside])
        y = np.append([0, -B, A], (1 - theta) * z - theta)
        squares = (1 + self.slack) * (h * np.append(ends, z)) ** 2
        m0 = squares[0] + _SHARES * (squares.max() - squares[0])
        # At a sample that all but coincides with y = 0, the slope would be rounding noise.
        slopes = np.maximum(squares - m0, 0) / np.maximum(np.abs(y), 1e-9 * theta)
        m_plus, m_minus = slopes[:, y > 0].max(axis=1), slopes[:, y < 0].max(axis=1)
        totals = self.rank * m0[:, 0] + m_plus * A + m_minus * B
        k = int(totals.argmin())
        if not totals[k] <= window.tau**2 * (1 - self.slack / 10):
            return None
        return Proposal(window, theta, float(m0[k, 0]), float(m_plus[k]), float(m_minus[k]))
