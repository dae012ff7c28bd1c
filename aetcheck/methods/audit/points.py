"""Cases with one eigenvalue: plain ones, and those at which h, −g and g are largest."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf

from aetcheck.cones.cone import Cone
from aetcheck.formula.tree import T
from aetcheck.methods.audit.case import DPS, StepCase
from aetcheck.prover.check.balls import working
from aetcheck.prover.search.points import climb, grid, towards, value
from aetcheck.theorems.membership.certificate import Constants


def plain_cases(constants: Constants, kappa: Fraction) -> Iterator[StepCase]:
    """They come first, so that a counterexample to a misprint is one that a reader can check by hand."""
    for t in (*map(Fraction, (3, 10, 1000)), constants.xi / 2, constants.xi / 100):
        yield _single(constants, kappa, t)
    for rows in (("1 0 2", "0 0 0", "2 1 1"), ("1 0 2", "0 1/2 0")):
        v, q_v, *root = (tuple(map(Fraction, row.split())) for row in rows)
        yield StepCase(constants, kappa, DPS, (Cone("psd", 2),), v, q_v, root[0] if root else None)


def extreme_cases(constants: Constants, kappa: Fraction, leads: Iterable[Fraction]) -> Iterator[StepCase]:
    """The suprema may lie at ξ, inside or at ∞. `leads` are points worth a look, such as a narrow peak."""
    xi, f = constants.xi, constants.direction.p
    points = [t for t in (*grid(xi), *leads, *towards(xi), *towards(inf)) if t > xi]
    g, peaks = 4 * (1 - T**2 - T * f) / f**2, []
    with working(128):
        for e in (f / (2 * (1 - T**2)), -g, g):
            scores = [(float(y), t) for t in grid(xi) if (y := value(e, t)).is_finite()]
            if scores and 1e-3 < (t := max(scores)[1]) - xi < 100:
                peaks.append(climb(e, t, (t - xi) / 20, xi, 30)[1])
    for t in dict.fromkeys(points + peaks):
        yield _single(constants, kappa, t)


def _single(constants: Constants, kappa: Fraction, t: Fraction) -> StepCase:
    # Enough digits to tell t from ξ and from 1, and to subtract numbers of the size of t².
    dps = DPS + 50 * (max(t.numerator, t.denominator).bit_length() // 60)
    return StepCase(constants, kappa, dps, (Cone("nonnegative", 1),), (t,), (Fraction(0),))
