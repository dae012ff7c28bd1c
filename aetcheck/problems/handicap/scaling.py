"""An upper bound on any cones: if Σ dᵦ⟨xᵦ, sᵦ⟩ ≥ 0 on the space, with 1 ≤ dᵦ ≤ 1 + 4κ, it is P*(κ)."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

import numpy as np

from aetcheck.core.exact import rounded
from aetcheck.problems.handicap.guesses import Array, as_arrays
from aetcheck.problems.handicap.space import Subspace


def scaling_bound(space: Subspace) -> Fraction | None:
    """The least κ that a guessed d proves. Each guess is checked exactly."""
    guesses: list[Array] = []
    # Where floats give out, the guesses up to there still count.
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        guesses.extend(_guesses(space))
    scalings = {
        tuple(shorten(Fraction(ratio)) for ratio in d / d.min())
        for d in guesses[-6:]
        if np.isfinite(d).all() and d.min() > 1e-200
        # Where the form is singular, only one d may work, and it is often made of short fractions.
        for shorten in (lambda a: rounded(a, 12), lambda a: a.limit_denominator(100))
    }
    for d in sorted(scalings, key=max):
        if space.negative_point(d) is None:
            kappa = (max(d) / min(d) - 1) / 4
            return kappa if kappa.denominator <= 1000 else rounded(kappa, 6, "up")
    return None


def _guesses(space: Subspace) -> Iterator[Array]:
    """Ever better d in (0, 1): first make the form definite, then raise the least dᵦ."""
    X, S, W = as_arrays(space)
    lengths = np.linalg.norm(np.vstack([X, S]), axis=0)
    forms = np.array([(X / lengths).T @ (w[:, None] * S / lengths) for w in W])
    forms = forms + forms.transpose(0, 2, 1)
    m, n = len(forms), len(forms[0])
    upper = np.hstack([-np.eye(m), np.zeros((m, 1)), np.ones((m, 1))])

    # Σ dᵦ·formᵦ ≻ t·I, with 1/m ≤ Σ dᵦ, which keeps d away from the useless solution 0.
    limits = np.vstack([upper, np.eye(m, m + 2), [*np.ones(m), 0, -1 / m]])
    start = np.array([*np.full(m, 0.75), np.linalg.eigvalsh(0.75 * forms.sum(axis=0))[0] - 1])
    for y in _central_path(np.array([*forms, -np.eye(n)]), limits, start):
        if y[-1] > 0:
            break
        yield y[:-1]
    else:
        return
    # Σ dᵦ·formᵦ ≻ 0, with t < dᵦ.
    limits = np.vstack([upper, np.hstack([np.eye(m), -np.ones((m, 1)), np.zeros((m, 1))])])
    start = np.array([*y[:-1], y[:-1].min() / 2])
    for y in _central_path(np.array([*forms, np.zeros((n, n))]), limits, start):
        yield y[:-1]


def _central_path(F: Array, limits: Array, y: Array) -> Iterator[Array]:
    """Maximise the last entry of y with Σ yₖ·Fₖ ≻ 0 and limits·(y, 1) > 0, by damped Newton steps."""
    for stage in range(40):
        weight = 5.0**stage
        for _ in range(60):
            inverse = np.linalg.inv(np.linalg.cholesky(np.tensordot(y, F, 1)))
            scaled = inverse @ F @ inverse.T
            rows = limits[:, :-1] / (limits @ [*y, 1])[:, None]
            slope = np.trace(scaled, axis1=1, axis2=2) + rows.sum(axis=0)
            slope[-1] += weight
            flat = scaled.reshape(len(y), -1)
            step = np.linalg.solve(flat @ flat.T + rows.T @ rows, slope)
            decrement = np.sqrt(abs(step @ slope))
            y = y + step / (1 + decrement)
            if not decrement > 0.3:
                break
        yield y
        if weight * abs(y[-1]) > 1e8 * len(y):
            return
