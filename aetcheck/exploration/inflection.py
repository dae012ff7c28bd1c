"""The sign of φ″: where it changes, and whether φ is concave, as the class of Haddou et al. requires."""

from collections import deque
from fractions import Fraction
from math import inf

from aetcheck.core.limits import MAX_INFLECTIONS
from aetcheck.directions.direction import Direction
from aetcheck.exploration.enclosures import enclosure_of, outward
from aetcheck.exploration.findings import Enclosure, Inflections
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import HALF, Expr, T, substitute
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import is_positive_on
from aetcheck.prover.check.rational import as_rational, roots
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.effort import Effort, remaining
from aetcheck.prover.search.facts import LEFT, ONE, RIGHT, sign_beside
from aetcheck.prover.search.points import as_fraction, middle, simplest
from aetcheck.prover.search.recognise import ACCURACY, closed_forms

Bracket = tuple[Fraction, Fraction]
_MAX_PIECES = 600
# Where nothing is known about an end of the half-line, the search still goes this far towards it.
_NEAR, _FAR = Fraction(1, 1000), Fraction(100)


def curvature(direction: Direction) -> Expr:
    """A tree that has the sign of φ″(t), in φ's own argument.

    A kernel names no φ, but differentiating (3.8) gives φ″(t²)/φ′(t²) = −(2t + f + t·f′)/(2t²·f), where f has
    the sign of 1 − t.
    """
    if direction.phi:
        return derivative(derivative(direction.phi))
    f = direction.p
    return substitute((T - 1) * (2 * T + f + T * derivative(f)), {T: T**HALF})


def inflections(E: Expr, start: Fraction, effort: Effort) -> Inflections:
    """The points above `start` where E changes sign. The caller knows that E is analytic there."""
    try:
        r = as_rational(E)
        found = [] if r.top.is_zero() else roots(r.top, r.q, start)
        brackets = [(as_fraction(t.lower()), as_fraction(t.upper())) for t, k in found if k % 2]
        complete = True
    except Indefinite:
        search = _SignChanges(E, start, effort)
        brackets, complete = search.run(), search.complete
    points = tuple(_point(E, *bracket) for bracket in sorted(brackets)[:MAX_INFLECTIONS])
    return Inflections(start, points, complete and len(brackets) <= MAX_INFLECTIONS)


def _point(E: Expr, low: Fraction, high: Fraction) -> Enclosure:
    """The one zero of E in [low, high], as a formula if a guess can be proved."""
    while high - low > ACCURACY * low and (way := sign(E, cut := middle(low, high))) is not None:
        low, high = (cut, cut) if way == 0 else (cut, high) if way == sign(E, low) else (low, cut)
    for c in closed_forms((low + high) / 2):
        inside = {sign(c - low, ONE), sign(high - c, ONE)} <= {0, 1}
        if inside and sign(substitute(E, {T: c}), ONE) == 0:
            return enclosure_of(c)
    return Enclosure(*outward(low, high))


class _SignChanges:
    """Bisection until E keeps its sign or is monotone on each piece. Each bracket holds exactly one zero."""

    def __init__(self, E: Expr, start: Fraction, effort: Effort) -> None:
        self.E, self.start, self.effort = E, start, effort
        self.brackets: list[Bracket] = []
        self.complete = True

    def run(self) -> list[Bracket]:
        E = self.E
        first, last = sign_beside(E, self.start, RIGHT, self.effort), sign_beside(E, inf, RIGHT, self.effort)
        self.complete = bool(first and last)
        todo = deque(
            [(Fraction(first[1].high) if first else self.start + _NEAR, last[1].low if last else _FAR)]
        )
        for _ in range(_MAX_PIECES):
            if todo and remaining(self.effort.deadline):
                # From left to right, so that a search that ends early has the first points.
                todo.extendleft(reversed(self.rest_of(*todo.popleft())))
            if len(self.brackets) > MAX_INFLECTIONS:
                break
        self.complete &= not todo
        return self.brackets

    def rest_of(self, low: Fraction, high: Fraction) -> list[Bracket]:
        """The parts of [low, high] that are still open after one step. E is not zero at either end."""
        E = self.E
        if low >= high or any(is_positive_on(way * E, low, high) for way in (1, -1)):
            return []
        ends = {sign(E, low), sign(E, high)}
        if ends <= {1, -1} and any(is_positive_on(way * derivative(E), low, high) for way in (1, -1)):
            self.brackets += [(low, high)] * (len(ends) == 2)
            return []
        for cut in (simplest(low, high), middle(low, high)):
            if low < cut < high and sign(E, cut) == 0:
                return self.around_zero(low, cut, high)
        if high - low < ACCURACY * low:
            self.complete = False
            return []
        return [(low, cut), (cut, high)]

    def around_zero(self, low: Fraction, zero: Fraction, high: Fraction) -> list[Bracket]:
        """Expansions on both sides tell whether the sign changes at a rational zero of any order."""
        left = sign_beside(self.E, zero, max(low - zero, LEFT), self.effort)
        right = sign_beside(self.E, zero, min(high - zero, RIGHT), self.effort)
        if not (left and right):
            self.complete = False
            return []
        self.brackets += [(zero, zero)] * (left[0] != right[0])
        return [(low, left[1].low), (Fraction(right[1].high), high)]
