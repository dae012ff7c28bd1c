"""The plane of τ and θ√n."""

from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from aetcheck.core.errors import UndecidedError
from aetcheck.core.isolation import isolated
from aetcheck.prover.check.balls import constant, working
from aetcheck.render.plots.style import ALLOWED, BLUE, BOUND, EXTREMUM, WITNESS, Axes, finish
from aetcheck.theorems.short_step import search
from aetcheck.theorems.short_step.answer import ClaimAnswer
from aetcheck.theorems.short_step.certificate import LcpWitness


def pairs(answer: ClaimAnswer, seconds: float, ax: Axes) -> Axes:
    """No constant τ serves every κ, so an unbounded range is drawn up to the κ of its witness, or at 0."""
    q, evidence = answer.question, answer.certificate and answer.certificate.evidence
    kappa = q.region.high
    if kappa == inf:
        kappa = evidence.kappa if isinstance(evidence, LcpWitness) else Fraction(0)
    blank = replace(q, tau=None, theta=None, region=replace(q.region, high=kappa))
    yielded = isolated(seconds, search.pairs, blank, seconds)
    if not yielded.items:
        raise UndecidedError(f"the pairs τ, θ cannot be drawn, because {yielded.stopped}")
    found = yielded.items[-1]
    taus, thetas = zip(*found.frontier, strict=True)
    ax.fill_between(taus, thetas, **ALLOWED)
    ax.plot(taus, thetas, label="end of the bound (an estimate)", **BOUND)
    for proved, style in ((True, EXTREMUM | {"color": BLUE}), (False, WITNESS)):
        if marks := [(float(m.tau), float(m.theta)) for m in found.marks if m.proved == proved]:
            ax.plot(*zip(*marks, strict=True), label="proved" if proved else "refuted", **style)
    if answer.claim:
        n = evidence.rank if isinstance(evidence, LcpWitness) else q.region.first
        with working(128):
            tau, theta = (float(constant(e)) for e in answer.claim.at(n, Fraction(kappa)))
        star: dict[str, Any] = EXTREMUM | {"marker": "*", "markersize": 13}
        ax.plot(tau, theta * n**0.5, label=f"the claim at n = {n}: {answer.verdict}", **star)
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.set_title(f"{q.method}, for {found.region}", fontsize=10)
    return finish(ax, "τ", "θ√n")
