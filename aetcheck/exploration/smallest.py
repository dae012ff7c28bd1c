"""The smallest ξ. If one ξ works, so does each larger one, and a failure at t rules out all ξ < t."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from aetcheck.core.exact import rounded
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction
from aetcheck.exploration.edge import Infimum, attained_between
from aetcheck.exploration.enclosures import enclosure_of
from aetcheck.exploration.findings import NoXi, SmallestXi
from aetcheck.formula.tree import ZERO, Expr
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import Inequality
from aetcheck.prover.search.effort import Effort, remaining, share
from aetcheck.prover.search.facts import LEFT, ONE, piece_beside
from aetcheck.prover.search.points import middle, roundest
from aetcheck.prover.search.recognise import ACCURACY, closed_forms
from aetcheck.theorems.membership.answer import Undecided
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.prove import outcome_of, verdict_of

_CLOSE = Fraction(1, 10**7)
_MAX_ROUNDS = 80
_MAX_UNDECIDED = 8


def smallest_xi(direction: Direction, deadline: float) -> Iterator[SmallestXi | NoXi]:
    """Each item is the answer if the search is stopped there."""
    search = _Bracketing(direction, deadline)
    if search.fails_below_one():
        yield NoXi(Failure("AETb-upper", limit=ONE))
        return
    xi = Fraction(0)
    for count in range(_MAX_ROUNDS):
        if hopeless := search.ask(xi):
            yield hopeless
            return
        yield search.answer()
        if search.is_close() or search.misses >= _MAX_UNDECIDED or not remaining(deadline):
            break
        xi = search.next_xi(bisect=count % 3 == 2)
    if search.upper is not None:
        yield search.settled()


class _Bracketing:
    """No ξ < `lower` works, and `upper` does. Up to `hard`, the certifier could not tell."""

    def __init__(self, direction: Direction, deadline: float) -> None:
        self.direction, self.deadline = direction, deadline
        self.conditions = Conditions(direction)
        self.lower = self.hard = Fraction(0)
        self.upper: Fraction | None = None
        self.failure: Failure | None = None
        self.undecided: Undecided | None = None
        self.misses = 0

    def effort(self) -> Effort:
        return Effort(deadline=share(self.deadline, 0.3))

    def fails_below_one(self) -> bool:
        """Whether f < 2(1 − t) on some (1 − δ, 1). No single witness would show that for every ξ."""
        with suppress(Indefinite):
            if self.conditions.defined_at(ONE) and not self.fails_at(ONE):
                below = Inequality(-self.conditions.upper.E, strict=True)
                return bool(piece_beside(below, ONE, LEFT, self.effort())) and not self.fails_at(
                    ONE * 11 / 10
                )
        return False

    def ask(self, xi: Fraction) -> NoXi | None:
        outcome = outcome_of(self.direction, xi, self.deadline)
        if isinstance(outcome, Undecided):
            self.undecided, self.hard = outcome, xi
            # What stands in the way above 1 does so for every ξ.
            self.misses += _MAX_UNDECIDED // 2 if outcome.low >= 1 else 1
        elif not (failure := outcome.failure):
            self.upper = xi
        else:
            place = failure.between[0] if failure.between else failure.t or failure.limit or 0
            if place >= 1:
                return NoXi(failure)
            self.lower, self.failure = Fraction(place), failure
            if failure.t and not failure.between:
                self.follow_failure()
        return None

    def fails_at(self, t: Fraction) -> Failure | None:
        with suppress(Indefinite):
            for condition in ("domain", "increasing", "AETb-upper"):
                if self.conditions.fails_at(condition, t):
                    return Failure(condition, t)
        return None

    def follow_failure(self) -> None:
        """Raise `lower` to the end of a stretch of failures. A point costs far less than a certificate."""
        high = self.upper or ONE
        while high - self.lower > ACCURACY * self.lower and remaining(self.deadline):
            cut = middle(self.lower, high)
            if failure := self.fails_at(cut):
                self.lower, self.failure = cut, failure
            else:
                high = cut

    def is_close(self) -> bool:
        return self.upper is not None and self.upper - max(self.lower, self.hard) <= 2 * _CLOSE

    def next_xi(self, bisect: bool) -> Fraction:
        low, high = max(self.lower, self.hard), self.upper or ONE
        if bisect or self.hard > self.lower:
            return roundest((2 * low + high) / 3, (low + 2 * high) / 3)
        step = min(_CLOSE, (high - low) / 4)
        return roundest(low + step / 10, low + step)

    def witness(self) -> Failure | None:
        """The failure at `lower`, or one just below it at a point with fewer digits."""
        nearby = (rounded(self.lower, digits, "down") for digits in (12, 16))
        plain = (self.fails_at(t) for t in nearby if 0 < t < self.lower)
        return next(filter(None, plain), self.failure)

    def answer(self) -> SmallestXi:
        found = SmallestXi(rounded(self.lower, 12, "down"), self.upper, failure=self.witness())
        return found if found.is_tight else replace(found, undecided=self.undecided)

    def settled(self) -> SmallestXi:
        """The answer, with whatever more can be proved about the infimum."""
        assert self.upper is not None
        if self.upper == 0:
            return SmallestXi(self.upper, self.upper, "0", attained=True)
        for c in closed_forms(self.lower) if self.lower else [ZERO]:
            with suppress(Indefinite):
                if exact := self.exactly(c, self.upper):
                    return exact
        at_point = self.failure is not None and self.failure.t is not None
        attained = attained_between(self.conditions, self.lower, self.upper) if at_point else None
        return replace(self.answer(), attained=attained)

    def exactly(self, c: Expr, upper: Fraction) -> SmallestXi | None:
        """The answer, if c is proved to be the infimum."""
        edge, value = Infimum(self.conditions, c, self.effort()), enclosure_of(c)
        if value.upper >= 1 or not (reach := edge.reach()):
            return None
        if reach < upper and verdict_of(self.direction, reach, self.deadline) != Verdict.MEMBER:
            return None
        attained = edge.is_bounded()
        if attained is None and c.op == "number":
            verdict = verdict_of(self.direction, c.value, self.deadline)
            attained = verdict == Verdict.MEMBER if verdict.decided else None
        if attained is False or edge.is_barrier():
            return SmallestXi(value.lower, value.upper, value.exact, attained, self.witness())
        return None
