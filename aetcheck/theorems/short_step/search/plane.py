"""Which constant τ and θ√n are proved, and which refuted, for the ranks and the κ of a question."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from aetcheck.core.errors import InputError
from aetcheck.core.exact import rounded
from aetcheck.formula.tree import HALF, number
from aetcheck.prover.check.balls import working
from aetcheck.prover.search.effort import deadline_for, remaining
from aetcheck.theorems.short_step.answer import ClaimQuestion, Mark, Pairs
from aetcheck.theorems.short_step.claim import N, StepClaim
from aetcheck.theorems.short_step.search.decide import ClaimSearch
from aetcheck.theorems.short_step.search.proposal import Proposer

_SAMPLES, _MARKS = 60, 8
_BELOW = (Fraction(49, 50), Fraction(9, 10), Fraction(2, 3))


def pairs(q: ClaimQuestion, seconds: float) -> Iterator[Pairs]:
    """For `isolated`: again after each τ, so that a time limit loses only the last."""
    prover = ClaimSearch(q, deadline_for(seconds))
    proposer = Proposer(prover.blank, prover.model)
    wide = np.geomspace(1e-4, 10, _SAMPLES) * prover.model.unit / float(1 + q.region.high)
    reach = wide[proposer.frontier(wide) > 0].max(initial=0) or wide[_SAMPLES // 2]
    taus = np.linspace(0, 1.3 * reach, _SAMPLES + 1)[1:]
    found = Pairs(q.region, tuple(zip(taus.tolist(), proposer.frontier(taus).tolist(), strict=True)))
    yield found
    top = max(theta for _, theta in found.frontier) or reach
    for tau, theta in found.frontier[_SAMPLES // _MARKS // 2 :: _SAMPLES // _MARKS]:
        if remaining(prover.deadline):
            with working(prover.precision), suppress(InputError):
                found = replace(found, marks=(*found.marks, *_marks(prover, tau, theta or top / 20)))
            yield found


def _marks(prover: ClaimSearch, tau: float, theta: float) -> Iterator[Mark]:
    """A proved pair just below this one, and a refuted one above it."""
    radius, size = rounded(Fraction(tau), 3), rounded(Fraction(theta), 3)

    def claim(share: Fraction) -> StepClaim:
        return replace(prover.blank, tau=number(radius), theta=share * size * N**-HALF)

    if share := next((share for share in _BELOW if prover.first_proved([claim(share)])), None):
        yield Mark(radius, share * size, True)
    if limit := prover.refuted_multiple(claim(Fraction(1))):
        yield Mark(radius, limit[0] * size, False)
