"""The search for a certificate: each condition in turn, at rising precision. The checker decides."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.limits import MAX_DIGITS, MAX_ORDER, MAX_PRECISION
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import Inequality
from aetcheck.prover.check.kinks import absolute
from aetcheck.prover.check.pieces import Cover, Piece
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import (
    ADVICE,
    Effort,
    Stuck,
    Violated,
    at_precision,
    cause_of,
    deadline_for,
    remaining,
    share,
)
from aetcheck.theorems.membership.answer import Question, Undecided
from aetcheck.theorems.membership.certificate import Bound, Certificate, Failure, Proof
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.search.supremum import Found, Supremum
from aetcheck.theorems.membership.search.witness import by_sampling, failure_from, kink_of


def prove(question: Question) -> Certificate | Undecided:
    """A certificate that the checker has accepted, or what stands in the way."""
    *_, last = attempts(question)
    return last


def attempts(question: Question) -> Iterator[Certificate | Undecided]:
    """Each item is the answer if the search is stopped there, and the last one is final."""
    deadline, given = deadline_for(question.seconds), question.given.values()
    bits = 96 + 4 * question.digits + cancelled_bits(question.direction.tree)
    bits += question.xi.denominator.bit_length()
    bits += 4 * max((L.numerator.bit_length() for L in given), default=0)
    bits = min(bits + -bits % 64, MAX_PRECISION)  # in whole words, so that nearby ξ share the caches
    for precision in [question.precision] if question.precision else [bits, min(4 * bits, MAX_PRECISION)]:
        search = _Search(question, precision, deadline)
        yield from at_precision(precision, search.steps())
        if not search.wants_precision:
            return


class _Search:
    def __init__(self, question: Question, precision: int, deadline: float) -> None:
        self.question, self.xi, self.precision = question, question.xi, precision
        self.conditions = Conditions(question.direction)
        self.effort = Effort(min(8 + question.digits // 6, MAX_ORDER), deadline=deadline)
        self.covers: dict[str, tuple[Cover, ...]] = {}
        self.condition = "domain"
        self.obstacle: Undecided | None = None
        self.wants_precision = False

    def steps(self) -> Iterator[Certificate | Undecided]:
        try:
            certificate = yield from self.decide()
            if certificate:
                check(certificate)
                self.wants_precision = False
                yield certificate
            elif self.obstacle:
                yield self.obstacle
        except (Indefinite, InvalidCertificateError) as error:
            self.wants_precision = True
            advice = f"The proof stops because {error}. Try a simpler formula."
            yield self.obstacle or Undecided(self.condition, self.xi, inf, advice)

    def begin(self, condition: str) -> Undecided:
        self.condition = condition
        return self.obstacle or Undecided(condition, self.xi, inf, ADVICE["time"])

    def stuck(self, stuck: Stuck) -> None:
        if not self.obstacle:
            cause = cause_of(stuck, *self.conditions.f)
            if () in self.covers.get("domain", ()) and not self.conditions.defined_at(Fraction(1)):
                cause = "kink"
            self.obstacle = Undecided(self.condition, stuck.low, stuck.high, ADVICE[cause])
            self.wants_precision = stuck.cause == "touching"

    def refuted(self, failure: Failure, limit: Piece | None = None) -> Certificate:
        proof = Proof(self.precision, {}, {"failure": limit} if limit else {})
        return Certificate(self.question.direction, self.xi, Verdict.NOT_MEMBER, proof, failure=failure)

    def decide(self) -> Generator[Undecided, None, Certificate | None]:
        conditions, xi = self.conditions, self.xi
        guards = conditions.domain
        for condition, E in [*(("domain", guard.E) for guard in guards), ("increasing", conditions.rising)]:
            yield self.begin(condition)
            if failure := by_sampling(conditions, condition, E, xi):
                return self.refuted(failure)
        # A pole or a turn explains more than (AETb) does, so they are still looked for, but briefly.
        too_low = by_sampling(conditions, "AETb-upper", conditions.upper.E, xi)
        effort = replace(self.effort, pieces=200) if too_low else self.effort
        for condition, inequalities in (("domain", guards), ("increasing", [conditions.increasing])):
            yield self.begin(condition)
            if failure := self.establish(inequalities, effort):
                return self.refuted(failure)
        if too_low:
            return self.refuted(too_low)
        suprema = []
        for name, condition in (("L1", "AETa"), ("L2", "AETb-lower")):
            yield self.begin(condition)
            suprema.append(Supremum(conditions, name, xi))
            if piece := suprema[-1].divergence():
                return self.refuted(Failure(condition, limit=piece.at), piece)
        yield self.begin("AETb-upper")
        if failure := self.establish([conditions.upper], self.effort):
            return self.refuted(failure)
        found = {}
        for supremum in suprema:
            yield self.begin(supremum.condition)
            if self.obstacle or not (best := self.enclose(supremum)):
                return None
            found[supremum] = best
        return self.member(found)

    def establish(self, inequalities: list[Inequality], effort: Effort) -> Failure | None:
        covers = []
        for k, inequality in enumerate(inequalities):
            try:
                covers.append(
                    cover(inequality, self.xi, replace(effort, pieces=200) if self.obstacle else effort)
                )
            except (Violated, Stuck) as event:
                guard = self.conditions.guards[k] if self.condition == "domain" else None
                if guard and guard.is_smooth:
                    covers.append(())
                    continue
                near = event.t if isinstance(event, Violated) else event.low
                if guard and (parts := absolute(guard.base, guard.exponent)) and parts[1] > 0:
                    if failure := kink_of(self.conditions, parts[0], self.xi, near):
                        return failure
                    if isinstance(event, Violated) or event.cause == "touching":
                        self.stuck(Stuck(near, event.high if isinstance(event, Stuck) else near, "kink"))
                        continue
                if failure := failure_from(self.conditions, self.condition, inequality.E, event, self.xi):
                    return failure
                self.stuck(event if isinstance(event, Stuck) else Stuck(event.t, event.t, "touching"))
        self.covers[self.condition] = tuple(covers)
        return None

    def enclose(self, supremum: Supremum) -> Found | None:
        """The tightest enclosure found, and a tighter one if the user's own constant lies inside it."""
        digits, given = self.question.digits, self.question.given.get(supremum.name)
        for level in sorted({digits, *(min(digits, fewer) for fewer in (12, 9, 6, 3, 0))}, reverse=True):
            try:
                found = supremum.enclose(level, self.hurried() if level else self.effort)
            except Stuck as stuck:
                if not level:
                    self.stuck(stuck)
                continue
            if given is not None and given < found.bound.upper and not supremum.refute(given, found.bound):
                finer = max(2 * digits, given.numerator.bit_length() * 3 // 10 + 6)
                with suppress(Stuck):
                    return supremum.enclose(min(finer, MAX_DIGITS), self.hurried())
            return found
        return None

    def hurried(self) -> Effort:
        """A third of the time that is left, so that a tight attempt leaves some for looser ones."""
        return replace(self.effort, deadline=share(self.effort.deadline, 1 / 3))

    def member(self, found: dict[Supremum, Found]) -> Certificate:
        failure = None
        limits: dict[str, Piece] = {}
        bounds: dict[str, Bound] = {}
        for supremum, best in found.items():
            self.covers[supremum.condition] = (best.cover,)
            bounds[supremum.name] = best.bound
            limits |= best.limits
            given = self.question.given.get(supremum.name)
            if not failure and given is not None and given < best.bound.upper:
                failure, needed = supremum.refute(given, best.bound) or (None, {})
                limits |= needed
        proof = Proof(self.precision, self.covers, limits)
        return Certificate(self.question.direction, self.xi, Verdict.MEMBER, proof, failure=failure, **bounds)


def outcome_of(
    direction: Direction, xi: Fraction, deadline: float, digits: int = 0
) -> Certificate | Undecided:
    """The certifier's answer, in at most a quarter of the time that remains."""
    return prove(Question(direction, xi, digits, seconds=remaining(deadline) / 4))


def verdict_of(direction: Direction, xi: Fraction, deadline: float) -> Verdict:
    outcome = outcome_of(direction, xi, deadline)
    return outcome.verdict if isinstance(outcome, Certificate) else Verdict.UNDECIDED
