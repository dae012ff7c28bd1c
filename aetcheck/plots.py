"""Plots. Each function draws on `ax`, or on a new pyplot figure, and returns the matplotlib axes.

`h`, `g`, `phi`, `f` and `psi` take the result of `certify`, `pairs` that of `prove`, and `gaps` that of
`compare`. The others take steps, as `iterates` and `edge_steps` give them. They all need matplotlib, and
raise InputError with what to install if it is missing.
"""

from collections.abc import Iterable
from typing import Literal

from aetcheck.commands.certify.result import CertifyResult
from aetcheck.commands.compare import figures
from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.prove.result import ProveResult
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_count
from aetcheck.core.limits import DEFAULT_SECONDS
from aetcheck.core.threads import locked
from aetcheck.interactive.iteration import Iteration
from aetcheck.methods import plots as runs
from aetcheck.render.plots.style import Axes, axes, finish
from aetcheck.theorems.membership import plots as functions
from aetcheck.theorems.membership.decision import Decision
from aetcheck.theorems.short_step import plots as claims

__all__ = ["delta", "f", "g", "gap", "gaps", "h", "pairs", "phi", "psi", "ratios", "sides"]


@locked
def h(result: CertifyResult, ax: Axes | None = None) -> Axes:
    """h = |f|/(2|1 − t²|) under the proved L1, with its extremal point, or with where (AETa) fails."""
    return functions.h(_certified(result), axes(ax))


@locked
def g(result: CertifyResult, ax: Axes | None = None) -> Axes:
    """g = 4(1 − t² − t·f)/f² between the proved −L2 and 1, with its extremum or where (AETb) fails."""
    return functions.g(_certified(result), axes(ax))


@locked
def phi(result: CertifyResult, ax: Axes | None = None) -> Axes:
    """φ from ξ² on, with the witness if it is not defined or does not increase."""
    if not _certified(result).question.direction.phi:
        raise InputError("only the kernel ψ was given, so there is no φ to plot; plot psi instead")
    return functions.phi(_certified(result), axes(ax))


@locked
def f(result: CertifyResult, ax: Axes | None = None) -> Axes:
    """f of (3.8), and the line 2(1 − t) above which the right side of (AETb) keeps it."""
    return functions.f(_certified(result), axes(ax))


@locked
def psi(result: CertifyResult, ax: Axes | None = None) -> Axes:
    """The kernel function ψ of (3.9)."""
    return functions.psi(_certified(result), axes(ax))


@locked
def pairs(result: ProveResult, ax: Axes | None = None) -> Axes:
    """Which constant τ and θ√n are proved and which refuted, for the ranks and the κ of the result."""
    if not isinstance(result, ProveResult):
        raise InputError("this plot takes the result of prove for a short-step method")
    return claims.pairs(result._answer, DEFAULT_SECONDS, axes(ax))


@locked
def gap(steps: Iterable[Iteration], ax: Axes | None = None) -> Axes:
    """The gap after each step, under the bound that gives the iteration bound if the steps have one."""
    return runs.gap([step._moment for step in _listed(steps)], axes(ax))


@locked
def gaps(result: CompareResult, ax: Axes | None = None, *, row: int = 0) -> Axes:
    """The gap against the iteration for each direction, on the problem in this `row` of the wide table."""
    if not isinstance(result, CompareResult):
        raise InputError(f"this plot takes the result of compare, not a {type(result).__name__}")
    lines = result.cells
    line = lines[read_count(row, "row", 0, len(lines) - 1)]
    figures.draw_gaps(line, ax := axes(ax), result.settings[0].eps)
    return finish(ax, "iteration", figures.GAP_LABEL)


@locked
def delta(steps: Iterable[Iteration], ax: Axes | None = None) -> Axes:
    """δ before each step, against τ."""
    return runs.delta([step._moment for step in _listed(steps)], axes(ax))


@locked
def ratios(
    steps: Iterable[Iteration], ax: Axes | None = None, *, lemmas: Iterable[str] | None = None
) -> Axes:
    """Left side over right side for each lemma, or for those named. A ratio of 0 or less is not drawn."""
    found = _listed(steps)
    names = found[0].lemmas if lemmas is None else [lemmas] if isinstance(lemmas, str) else lemmas
    known = [_known(name, found[0]) for name in names]
    return runs.ratios([step._moment for step in found], known, axes(ax))


@locked
def sides(
    steps: Iterable[Iteration],
    lemma: str,
    ax: Axes | None = None,
    *,
    against: Literal["iteration", "delta"] = "iteration",
) -> Axes:
    """Both sides of the main conclusion of a lemma, such as "5.6", on the steps that meet its hypothesis."""
    if against not in ("iteration", "delta"):
        raise InputError(f'against must be "iteration" or "delta", not {against!r}')
    found = _listed(steps)
    name, by_delta = _known(lemma, found[0]), against == "delta"
    checked = [(step, step.lemmas[name].conclusions) for step in found if not step.lemmas[name].skipped]
    if not checked:
        raise InputError(f"none of the steps meets the hypothesis of {name}")
    # A step that fails an earlier conclusion may never reach the main one.
    text = max((conclusions for _, conclusions in checked), key=len)[-1].text
    comparisons = [
        runs.SidesAt(
            float(step.delta if by_delta else step.number), float(c.left), float(c.right), c.violated
        )
        for step, conclusions in checked
        for c in conclusions
        if c.text == text
    ]
    return runs.sides(comparisons, text, by_delta, axes(ax))


def _certified(result: CertifyResult) -> Decision:
    if not isinstance(result, CertifyResult):
        raise InputError(f"this plot takes the result of certify(phi, xi), not a {type(result).__name__}")
    return result._decision


def _listed(steps: Iterable[Iteration]) -> list[Iteration]:
    found = list(steps) if isinstance(steps, Iterable) else [steps]
    if not found:
        raise InputError("there are no steps to plot; an iterator is used up by one plot, so keep a list")
    if not all(isinstance(step, Iteration) for step in found):
        raise InputError(f"this plot takes the steps of iterates(phi, xi), not a {type(steps).__name__}")
    return found


def _known(name: str, step: Iteration) -> str:
    if name not in step.lemmas:
        raise InputError(f"there is no lemma {name!r}; the names are {', '.join(map(repr, step.lemmas))}")
    return name
