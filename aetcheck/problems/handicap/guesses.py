"""Floating-point searches for points that need a large κ. They propose; exact arithmetic judges."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from aetcheck.core.rational import fraction
from aetcheck.problems.handicap.space import Point, Subspace, simplest

Array = Any

_STARTS = 12
_SMALL_ORDER = 4
_NOISE = 1e-11
_HUGE = Fraction(10**50)


def as_arrays(space: Subspace) -> tuple[Array, Array, Array]:
    """X, S and W, such that the coefficients c give the blocks' products W·(Xc ∘ Sc)."""

    def entry(z: Point, key: int) -> float:
        return float(sorted([-_HUGE, fraction(z[key]), _HUGE])[1]) if key in z else 0.0

    X, S = (
        np.array([[entry(z, 2 * i + side) for z in space.basis] for i in space.coordinates])
        for side in (0, 1)
    )
    W = np.zeros((len(space.blocks), len(X)))
    owners = [b for b, block in enumerate(space.blocks) for _ in block]
    W[owners, range(len(X))] = [w for block in space.blocks for _, w in block]
    return X, S, W


def descents(space: Subspace) -> Iterator[Point]:
    """Local minima of Σpᵦ / Σ|pᵦ| over the products p, which is −2κ/(1 + 2κ) at a point that needs κ."""
    from scipy.optimize import minimize

    X, S, W = as_arrays(space)

    def objective(c: Array, smoothing: float) -> tuple[float, Array]:
        x, s = X @ c, S @ c
        p = W @ (x * s)
        floor = smoothing**2 * (p @ p)
        sizes = np.sqrt(p**2 + floor + 1e-300)
        value = p.sum() / sizes.sum()
        slopes = (1 - value * p * (1 / sizes + smoothing**2 * (1 / sizes).sum())) / sizes.sum() @ W
        return value, X.T @ (slopes * s) + S.T @ (slopes * x)

    random = np.random.default_rng(0)
    form = X.T @ (W.sum(axis=0)[:, None] * S)
    starts = [np.linalg.eigh(form + form.T)[1][:, 0], *random.normal(size=(_STARTS, len(form)))]
    ends = []
    for c in starts[: 2 + 100_000 // len(form) ** 2]:
        for smoothing in (1e-1, 1e-2, 1e-4):
            with np.errstate(all="ignore"):
                c = minimize(objective, c, (smoothing,), "L-BFGS-B", True, options={"maxiter": 100}).x
                c = c / abs(c).max()
        if np.isfinite(c).all():
            ends.append(c)
    with np.errstate(all="ignore"):
        ends.sort(key=lambda c: objective(c, 0)[0])
    for c in ends[:2]:
        yield simplest(space, dict(enumerate(map(Fraction, c))), Fraction(1, 10**4))


def promising_zeros(space: Subspace) -> Iterator[list[int]]:
    """Keys to make zero, such that the few indices left over should need a large κ.

    What is left is a principal submatrix of a principal pivot transform. The search pivots for as long as
    that makes the worst submatrix of order 2 worse.
    """
    X, S, _ = as_arrays(space)
    n = len(X)
    random = np.random.default_rng(0)
    found = {}
    starts: list[Array] = [
        np.zeros(n, bool),
        np.ones(n, bool),
        *(random.random((_STARTS * 20 // n, n)) < 0.5),
    ]
    for swapped in starts:
        inputs, outputs = np.where(swapped[:, None], [S, X], [X, S])
        with np.errstate(all="ignore"):
            try:
                score, keys = _ascend(np.linalg.solve(inputs.T, outputs.T).T, swapped)
            except np.linalg.LinAlgError:
                continue
        found[tuple(2 * space.coordinates[k // 2] + k % 2 for k in keys)] = score
    ranked = sorted(found, key=lambda keys: -found[keys])
    # Rounding can fake a high score, so the unpivoted start is tried whatever its rank.
    return map(list, dict.fromkeys([*ranked[:4], *list(found)[:1]]))


def _ascend(A: Array, swapped: Array) -> tuple[float, list[int]]:
    n, swapped = len(A), swapped.copy()
    scores = _scores(A)
    for _ in range(2 * n):
        pivots = [k for k in range(n) if A[k, k] > _NOISE]
        best = max(pivots, key=lambda k: _scores(_pivoted(A, k)).max(), default=None)
        if best is None or not _scores(_pivoted(A, best)).max() > scores.max() * (1 + 1e-6):
            break
        A, swapped[best] = _pivoted(A, best), not swapped[best]
        scores = _scores(A)
    i, j = np.unravel_index(scores.argmax(), scores.shape)
    closeness = np.maximum(scores[i], scores[j])
    left = list(dict.fromkeys([i, j, *np.argsort(-closeness)]))[:_SMALL_ORDER]
    return scores.max(), [2 * k + int(swapped[k]) for k in range(n) if k not in left]


def _pivoted(A: Array, k: int) -> Array:
    B = A - np.outer(A[:, k], A[k] / A[k, k])
    B[abs(B) < _NOISE * abs(A)] = 0
    B[:, k], B[k], B[k, k] = A[:, k] / A[k, k], -A[k] / A[k, k], 1 / A[k, k]
    return B


def _scores(A: Array) -> Array:
    """1 + 4κ for each [[a, b], [c, d]], where that exceeds 1: max(b², c²) / (√(ad) + √(ad − bc))²."""
    ad = np.outer(A.diagonal(), A.diagonal())
    squares = np.maximum(A**2, A.T**2)
    scores = squares / (np.sqrt(ad) + np.sqrt(ad - A * A.T)) ** 2
    scores[(squares == 0) & (ad >= 0)] = 0
    np.fill_diagonal(scores, np.where(A.diagonal() < 0, np.inf, 0))
    return np.where(np.isnan(scores), np.inf, scores)
