"""The search for a proof: choose I and its parts, and halve the region until the bound holds on each cell."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from aetcheck.core.errors import InvalidCertificateError, UndecidedError
from aetcheck.core.exact import rounded
from aetcheck.core.limits import MAX_CLAIM_CELLS, MAX_DEPTH
from aetcheck.core.rational import exact
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.search.points import roundest, simplest
from aetcheck.theorems.short_step.bound import OnCell, StepBound
from aetcheck.theorems.short_step.certificate import Cell, CellProof
from aetcheck.theorems.short_step.claim import Region, StepClaim
from aetcheck.theorems.short_step.parts import Partition, check_monotone
from aetcheck.theorems.short_step.search.model import FloatBound
from aetcheck.theorems.short_step.search.scan import BoundAt, scan, worst

_MAX_HALVINGS = 60
_PARTS_SHARE = 0.5  # of the margin that the bound leaves, what the width of the parts may use up


class NotProvedError(UndecidedError):
    """The bound fails at `sample`, or could not be confirmed near it."""

    def __init__(self, reason: str, sample: BoundAt) -> None:
        super().__init__(reason)
        self.sample = sample


class _TooCoarseError(NotProvedError):
    pass


def find_proof(claim: StepClaim, model: FloatBound, samples: Sequence[BoundAt], deadline: float) -> CellProof:
    """Raises NotProvedError if there is none."""
    if (hardest := worst(samples)).ratio >= 1:
        raise NotProvedError("the bound does not give δ⁺ ≤ τ", next(s for s in samples if s.ratio >= 1))
    a = _end(min(s.low for s in samples), model.d[0])
    b = _end(max(s.high for s in samples), model.d[-1])
    try:
        check_monotone(claim, a, b)
    except (InvalidCertificateError, Indefinite) as error:
        raise NotProvedError(str(error), hardest) from None
    failure = NotProvedError("p or σ cannot be enclosed on the window", hardest)
    for depth in range(3, MAX_DEPTH + 1):
        try:
            cover = _Cover(claim, model, Partition(claim, a, b, depth), deadline, depth == MAX_DEPTH)
            cover.check_parts(hardest)
            return CellProof(a, b, depth, tuple(cover.cells()))
        except _TooCoarseError as error:
            failure, hardest = error, error.sample
        except Indefinite:
            continue
    raise failure


def _end(needed: float, last: float) -> Fraction:
    """A short decimal a little further from 1 than is needed, and well before the last sample."""
    margin = min(abs(needed) * 0.25, max(abs(last) - abs(needed), abs(needed) * 1e-3) * 0.6)
    return 1 + roundest(*sorted(Fraction(needed + math.copysign(margin, last) * share) for share in (0.5, 1)))


def _multiplier(bound: StepBound) -> Fraction:
    """About the best λ. The total is convex in it."""
    rows = [[math.inf if x is None else float(x) for x in parabola] for parabola in bound.parabolas]
    a, b, c, low, high = np.array(rows).T[:, :, None]
    left, right = 1e-12, 1e9
    with np.errstate(all="ignore"):
        for _ in range(3):
            tried = np.geomspace(left, right, 24)
            vertex = np.where(a < tried, np.clip(b / (tried - a), low, high), high)
            tops = [np.nan_to_num(((a - tried) * rho + 2 * b) * rho + c, nan=np.inf) for rho in (low, vertex)]
            k = int((np.max(tops, (0, 1)) + tried * float(bound.radius) ** 2).argmin())
            left, right = tried[max(k - 1, 0)], tried[min(k + 1, len(tried) - 1)]
    return rounded(Fraction(tried[k]), 4, "up")


def _by_rank(r: Region) -> list[Region]:
    """Halves in 1/√n."""
    middle = min(int(4 / (r.first**-0.5 + r.last**-0.5) ** 2), r.last - 1)
    middle = max(int(middle), r.first)
    return [replace(r, last=middle), replace(r, first=middle + 1)] if r.first < r.last else []


def _by_kappa(r: Region) -> list[Region]:
    """Halves in 1/(1 + κ)."""
    if r.low == r.high:
        return []
    near, far = 1 / (1 + r.low), 1 / (1 + r.high) if isinstance(r.high, Fraction) else Fraction(0)
    middle = simplest(5 / (3 * near + 2 * far) - 1, 5 / (2 * near + 3 * far) - 1)
    return [replace(r, high=middle), replace(r, low=middle)]


class _Cover:
    def __init__(
        self, claim: StepClaim, model: FloatBound, parts: Partition, deadline: float, finest: bool
    ) -> None:
        self.claim, self.model, self.parts, self.deadline, self.finest = claim, model, parts, deadline, finest
        self.tried: dict[Region, tuple[float, Cell | str]] = {}

    def attempt(self, region: Region) -> tuple[float, Cell | str]:
        """The total, and the cell or what keeps it from being one."""
        if region not in self.tried:
            try:
                self.tried[region] = self._attempt(region)
            except Indefinite as error:
                self.tried[region] = math.inf, str(error)
        return self.tried[region]

    def _attempt(self, region: Region) -> tuple[float, Cell | str]:
        on_cell, radii, multipliers = OnCell(self.claim, self.parts, region), [Fraction(1)], []
        for stage in on_cell.stages:
            bound = on_cell.bound(stage, exact(radii[-1]))
            multipliers.append(_multiplier(bound))
            total = min(bound.total(exact(multipliers[-1])), exact(10**12))
            radii.append(rounded(Fraction(math.sqrt(float(total)) * (1 + 1e-9) + 1e-100), 3, "up"))
        cell = Cell(region, tuple(multipliers), radii[1] if len(multipliers) > 1 else None)
        return float(total), cell if total <= 1 else "(S6) cannot be confirmed"

    def check_parts(self, sample: BoundAt) -> None:
        """At a single n and κ, only finer parts can help."""
        if sample.ratio >= 1:
            raise NotProvedError("the bound does not give δ⁺ ≤ τ", sample)
        total, found = self.attempt(Region.at(sample.n, sample.kappa))
        if total > (1 if self.finest else sample.ratio**2 + _PARTS_SHARE * (1 - sample.ratio**2)):
            raise _TooCoarseError(found if isinstance(found, str) else "the bound is too close", sample)

    def _sample(self, r: Region) -> BoundAt:
        corners = [(n, k) for n in (r.first, r.last) for k in (r.low, r.high) if math.inf not in (n, k)]
        return worst(scan(self.claim, self.model, [(int(n), Fraction(kappa)) for n, kappa in corners]))

    def cells(self) -> list[Cell]:
        done, waiting = [], [(self.claim.region, 0)]
        while waiting:
            region, halvings = waiting.pop()
            if isinstance(found := self.attempt(region)[1], Cell):
                done.append(found)
                continue
            ways = [way for split in (_by_rank, _by_kappa) if (way := split(region))]
            if time.monotonic() > self.deadline:
                raise NotProvedError("the time ran out", self._sample(region))
            if halvings % 3 == 2 or not ways:
                self.check_parts(self._sample(region))
            if len(done) + len(waiting) + 2 > MAX_CLAIM_CELLS:
                raise NotProvedError(f"it takes more than {MAX_CLAIM_CELLS} cells", self._sample(region))
            if halvings == _MAX_HALVINGS or not ways:
                raise NotProvedError(f"for {region}, {found}", self._sample(region))
            # A tie goes to each way in turn, and so does every fourth choice.
            ways = ways[:: 1 if (halvings + halvings // 4) % 2 else -1][: 1 if halvings % 4 == 3 else 2]
            halves = min(ways, key=lambda way: sum(min(max(self.attempt(half)[0], 1), 1e3) for half in way))
            waiting += [(half, halvings + 1) for half in reversed(halves)]
        return done
