"""The search for a witness on the orthant, from x = s = v and μ = 1.

The coordinates form groups that move together: at most three single ones, and one cluster.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import numpy as np

from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.exact import Rounding, rounded
from aetcheck.core.limits import MAX_WITNESS_RANK
from aetcheck.core.rational import midpoint
from aetcheck.prover.check.balls import Indefinite, constant, working
from aetcheck.prover.search.points import roundest
from aetcheck.theorems.short_step.certificate import LcpWitness
from aetcheck.theorems.short_step.claim import FULL_STEP, StepClaim
from aetcheck.theorems.short_step.replay import DIGITS, replay
from aetcheck.theorems.short_step.search.model import FloatBound, Floats
from aetcheck.theorems.short_step.search.scan import BoundAt, kappas, scan, worst

_POPULATION, _ELITE, _ROUNDS = 400, 30, 24
# δ⁺/τ counts up to _PLENTY. A step that leaves the samples or the cone counts less: it shows less plainly.
_OUTSIDE, _PLENTY = 1.1, 1.3
# The digits of the data, and the share by which the start moves away from δ = τ.
_ROUNDINGS = ((1, 1e-9), (2, 1e-9), (3, 1e-9), (3, 3e-3), (5, 3e-4), (7, 2e-5))


class Starts(NamedTuple):
    """Many at once: v = 1 + d and diag(weights)·M = skew + diag(c), with one entry for each group."""

    d: Floats
    skew: Floats
    c: Floats
    heavy: Floats  # 1 where the weight is 1 + 4κ, and 0 where it is 1


def _maximise(score: Callable[[Floats], Floats], size: int) -> tuple[float, Floats]:
    """By the cross-entropy method."""
    random, mean, spread = np.random.default_rng(0), np.zeros(size), np.full(size, 1.2)
    best = -1.0, mean
    for _ in range(_ROUNDS):
        tried = random.normal(mean, spread, (_POPULATION, size))
        scores = score(tried)
        elite = np.argsort(-scores)[:_ELITE]
        best = max(best, (float(scores[elite[0]]), tried[elite[0]]), key=lambda pair: pair[0])
        if best[0] >= _PLENTY:
            break
        mean, spread = tried[elite].mean(0), 0.4 * spread + 0.7 * tried[elite].std(0)
    return best


class _AtPoint:
    def __init__(
        self,
        claim: StepClaim,
        model: FloatBound,
        at: BoundAt,
        outside: float = _OUTSIDE,
        plenty: float = _PLENTY,
    ) -> None:
        self.outside, self.plenty = outside, plenty
        self.claim, self.model, self.at, self.weight = claim, model, at, float(1 + 4 * at.kappa)
        self.sizes = np.array([1, 1, 1, at.n - 3] if at.n > 3 else [1] * at.n)

    def _offsets(self, x: Floats) -> Floats:
        """A start from one parameter for each group, and one for δ/τ."""
        shape = x[:, 1:] / np.linalg.norm(x[:, 1:], axis=1, keepdims=True) / np.sqrt(self.sizes)
        return self.model.offset(shape * np.clip(1.2 + x[:, :1] / 2, 0, 1) * self.at.tau)

    def by_products(self, x: Floats) -> Starts:
        """One step is chosen: the others give d_x·d_s > 0, and the first group takes what they allow."""
        k, sizes, full = len(self.sizes), self.sizes, self.claim.method == FULL_STEP
        d = self._offsets(x[:, k:]) * full
        p = self.model.p(d) if full else -self.at.theta * (1 + d)
        products, share = np.clip(1 + x[:, :k], 0, 1) * p * p / 4, np.clip(x[:, 0] - 1, -1, 1)
        products[:, 0] = share * np.where(
            share > 0, p[:, 0] ** 2 / 4, self.weight * products[:, 1:] @ sizes[1:]
        )
        d_x = p / 2 + np.copysign(np.sqrt(np.maximum(p * p / 4 - products, 0)), p)
        image = (p - d_x) * np.where(products > 0, self.weight, 1)
        square = np.maximum((d_x * d_x) @ sizes, 1e-300)[:, None]
        c = np.maximum((d_x * image) @ sizes, 0)[:, None] / square
        half = ((image - c * d_x) / square)[:, :, None] * d_x[:, None, :]
        return Starts(d, half - half.swapaxes(1, 2), c + 0 * d, (products > 0).astype(float))

    def by_matrix(self, x: Floats) -> Starts:
        """M is chosen, as both steps of a predictor-corrector share it."""
        k = len(self.sizes)
        half = np.triu(np.sinh(x[:, : k * k]).reshape(-1, k, k), 1) / np.sqrt(
            np.outer(self.sizes, self.sizes)
        )
        heavy, c, start = np.split(x[:, k * k :], [k, 2 * k], 1)
        skew = (half - half.swapaxes(1, 2)) * self.weight**0.5
        return Starts(self._offsets(start), skew, np.sinh(np.maximum(c, 0)), (heavy > 0).astype(float))

    def ratio(self, starts: Starts) -> Floats:
        """δ⁺/τ."""
        d, skew, c, heavy = starts
        eye, theta = np.eye(len(self.sizes)), self.at.theta
        M = (skew * self.sizes + c[:, :, None] * eye) / np.where(heavy, self.weight, 1)[:, :, None]
        x, s, y, right = 1 + d, 1 + d, d * (2 + d), (1 + d) * self.model.p(d)  # y = xs − 1
        inside = np.ones(len(d), bool)
        for _ in range(1 if self.claim.method == FULL_STEP else 2):
            dx = (np.linalg.pinv if self.weight > 1e9 else np.linalg.inv)(
                x[:, :, None] * M + s[:, :, None] * eye
            )
            dx = dx @ right[:, :, None]
            dx, ds = dx[:, :, 0], (M @ dx)[:, :, 0]
            inside &= np.all((x + dx > 0) & (s + ds > 0), 1)
            x, s = (np.where(inside[:, None], z, 1) for z in (x + dx, s + ds))
            y = y + right + dx * ds
            right = -theta * (1 + y)
        y = (y + theta) / (1 - theta)
        found = np.sqrt((self.model.W(y) * y * y) @ self.sizes) / self.at.tau
        return np.where(inside & (found < np.inf), np.minimum(found, self.plenty), self.outside)

    def search(self) -> Iterator[tuple[float, Starts]]:
        k = len(self.sizes)
        ways = [(self.by_products, 2 * k + 1), (self.by_matrix, k * k + 3 * k + 1)]
        for build, size in ways[: 1 if self.claim.method == FULL_STEP else 2]:
            ratio, x = _maximise(lambda x, build=build: self.ratio(build(x)), size)  # type: ignore[misc]
            yield ratio, build(x[None])

    def witnesses(self, start: Starts) -> Iterator[LcpWitness]:
        """With few digits first."""
        for digits, inwards in _ROUNDINGS:
            d = _short(start.d * (1 - inwards), digits, "down")
            exact = Starts(d, _short(start.skew, digits), _short(start.c, digits), start.heavy)
            if self.ratio(Starts(*(part.astype(float) for part in exact)))[0] > 1:
                yield (witness := self._witness(*(part[0] for part in exact)))
                for side in (-1, 1):
                    near, far = self.model.offset(side * self.at.tau * np.array([1.01, 1.05]))
                    if near != far:
                        yield replace(witness, beyond=1 + roundest(*sorted(map(Fraction, (near, far)))))

    def _witness(self, d: Floats, skew: Floats, c: Floats, heavy: Floats) -> LcpWitness:
        n, kappa, groups = self.at.n, self.at.kappa, np.repeat(range(len(self.sizes)), self.sizes)
        weights = np.array([1 + 4 * kappa * int(heavy[g]) for g in groups])
        M, x0 = (skew[np.ix_(groups, groups)] + np.diag(c[groups])) / weights[:, None], 1 + d[groups]
        with working(8 * DIGITS):
            tau, theta = (rounded(midpoint(constant(e)), DIGITS) for e in self.claim.at(n, kappa))
        rows = tuple(map(tuple, M))
        return LcpWitness(
            n, kappa, tau, theta, Fraction(1), tuple(weights), rows, tuple(x0 - M @ x0), tuple(x0)
        )


def _short(x: Floats, digits: int, rounding: Rounding = "nearest") -> Floats:
    """As fractions. Rounding commutes with the sign, so a skew matrix stays one."""
    x = np.where(np.abs(x) < np.abs(x).max() * 10.0 ** (-digits - 1), 0, x)
    one = np.frompyfunc(lambda z: int(np.sign(z)) * rounded(Fraction(abs(z)), digits, rounding), 1, 1)
    return np.asarray(one(x))


def worst_step(claim: StepClaim, model: FloatBound, at: BoundAt) -> float | None:
    """The greatest δ⁺/τ that the search sees at this rank and κ, among steps that stay in the cone."""
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        return (
            max(ratio for ratio, _ in _AtPoint(claim, model, at, outside=0, plenty=np.inf).search()) or None
        )
    return None


@dataclass
class Attack:
    """`how` is what the witness does."""

    claim: StepClaim
    model: FloatBound
    deadline: float
    witness: LcpWitness | None = None
    how: str = ""

    def run(self, samples: Sequence[BoundAt], smallest: bool = True) -> "Attack":
        """Only where the bound fails can there be a witness."""
        failing = sorted(
            (s for s in samples if s.ratio > 1 and s.n <= MAX_WITNESS_RANK), key=lambda s: (s.n, s.kappa)
        )
        for n, group in groupby(failing, lambda s: s.n):
            if self._at_rank(list(group)):
                low = max((s.n for s in samples if s.n < n), default=n - 1)
                while smallest and n - low > 1:
                    points = [((low + n) // 2, kappa) for kappa in kappas(self.claim.region)]
                    found = self._at_rank([s for s in scan(self.claim, self.model, points) if s.ratio > 1])
                    low, n = (low, points[0][0]) if found else (points[0][0], n)
                break
        return self

    def _at_rank(self, failing: Sequence[BoundAt]) -> bool:
        """The least κ makes the plainest witness."""
        chosen = dict.fromkeys([*failing[:3], worst(failing), failing[-1]] if failing else [])
        return any(self._at(sample) for sample in chosen if time.monotonic() < self.deadline)

    def _at(self, sample: BoundAt) -> bool:
        point = _AtPoint(self.claim, self.model, sample)
        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
            for ratio, start in point.search():
                for witness in point.witnesses(start) if ratio > 1 else ():
                    with suppress(InvalidCertificateError, Indefinite):
                        self.how, self.witness = str(replay(self.claim, witness)), witness
                        return True
        return False
