"""From a question about τ and θ to its answer. Every proof and every witness has passed the checker."""

import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

from aetcheck.core.errors import InputError, InvalidCertificateError, RefutedError, UndecidedError
from aetcheck.core.exact import short
from aetcheck.formula.tree import ONE
from aetcheck.prover.check.balls import working
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.effort import at_precision, deadline_for, share
from aetcheck.theorems.admissible.search import conditions_on
from aetcheck.theorems.short_step.answer import Answer, Question
from aetcheck.theorems.short_step.certificate import StepCertificate
from aetcheck.theorems.short_step.checker import check_step
from aetcheck.theorems.short_step.claim import Claim
from aetcheck.theorems.short_step.search.cells import NotProvedError, find_proof
from aetcheck.theorems.short_step.search.model import Model
from aetcheck.theorems.short_step.search.proposal import Proposer
from aetcheck.theorems.short_step.search.scan import Sample, kappas, parameter, ranks, scan, worst
from aetcheck.theorems.short_step.search.witness import Attack

_ROOM = 0.99  # a claim of aetcheck's own is tried only if the bound gives a δ⁺/τ below this
_SMALLER = [Fraction(*pair) for pair in ((9, 10), (4, 5), (3, 4), (2, 3))]
_SMALLER += [Fraction(1, k) for k in (2, 3, 4, 5, 10, 20, 50, 100)]
_LARGER = [Fraction(k, 20) for k in (21, 22, 24, 26, 28, 30, 35, 40, 50, 60, 100, 200)]
_SMALL_RANK = 60  # of a witness that only shows how far θ could go


def _precision(q: Question) -> int:
    trees = (q.direction.tree, q.proximity.sigma, q.tau, q.theta)
    return 128 + max(cancelled_bits(e) for e in trees if e)


def answers(question: Question, seconds: float, beside: bool = True) -> Iterator[Answer]:
    """For `isolated`: the verdict, and then again with what lies `beside` the claim."""
    return at_precision(_precision(question), _answers(question, deadline_for(seconds), beside))


def _answers(q: Question, deadline: float, beside: bool) -> Iterator[Answer]:
    for name, e in (("τ", q.tau), ("θ", q.theta)):
        for point in product(ranks(q.region), kappas(q.region)) if e else ():
            parameter(name, e, *point)
    try:
        prover = Prover(q, deadline)
    except (UndecidedError, RefutedError) as error:
        yield Answer(q, q.claim, reason=str(error))
        return
    if q.claim:
        yield (answer := prover.decide(q.claim))
        if beside and not answer.is_proved:
            for claim in prover.nearest(q.claim):
                yield (answer := replace(answer, nearest=(*answer.nearest, claim)))
    else:
        yield (answer := prover.propose())
        if beside and answer.claim:
            yield replace(answer, limit=prover.refuted_multiple(answer.claim))


class Prover:
    """For claims about one direction, proximity and method. Use it inside `working(self.precision)`."""

    def __init__(self, q: Question, deadline: float) -> None:
        self.question, self.deadline, self.precision = q, deadline, _precision(q)
        self.blank = Claim(q.direction, q.proximity, q.method, q.tau or ONE, q.theta or ONE, q.region)
        with working(self.precision):
            conditions_on(q.direction, q.proximity)
            self.model = Model(q.direction.p, self.blank.sigma, q.method)

    def prove(self, claim: Claim, samples: list[Sample], part: float) -> StepCertificate:
        """Raises NotProvedError, at the latest after this part of the time that is left."""
        proof = find_proof(claim, self.model, samples, share(self.deadline, part))
        try:
            check_step(certificate := StepCertificate(claim, proof, self.precision))
        except InvalidCertificateError as error:
            raise NotProvedError(str(error), worst(samples)) from None
        return certificate

    def _answer(self, claim: Claim, samples: list[Sample], certificate: StepCertificate | None) -> Answer:
        t = self.model.elsewhere(max(s.tau for s in samples))
        return Answer(self.question, claim, certificate, bound=worst(samples).ratio, outside=t)

    def decide(self, claim: Claim, smallest: bool = True) -> Answer:
        samples = scan(claim, self.model)
        try:
            return self._answer(claim, samples, self.prove(claim, samples, 0.6))
        except NotProvedError as error:
            reason, at = str(error), error.sample
        attack = Attack(claim, self.model, share(self.deadline, 0.6)).run([*samples, at], smallest)
        if attack.witness:
            certificate = StepCertificate(claim, attack.witness, self.precision)
            return replace(self._answer(claim, samples, certificate), reason=attack.how)
        if not attack.worst and at.n <= _SMALL_RANK:
            attack.run([replace(at, ratio=2)])
        seen = (attack.worst[0], attack.worst[1].n, attack.worst[1].kappa) if attack.worst else None
        answer = self._answer(claim, samples, None)
        return replace(answer, reason=reason, fails_at=(at.ratio, at.n, at.kappa), worst_step=seen)

    def _first_proved(self, claims: Iterable[Claim], tries: int = 3) -> Answer | None:
        for claim in claims:
            if not tries or time.monotonic() > self.deadline:
                break
            with suppress(InputError, NotProvedError):
                if worst(samples := scan(claim, self.model)).ratio < _ROOM:
                    tries -= 1
                    return self._answer(claim, samples, self.prove(claim, samples, 0.4))
        return None

    def _with_smaller(self, claims: Iterable[Claim]) -> Iterator[Claim]:
        """The proposer samples few points, so a claim of its own may need a little more room."""
        yield from (best := list(islice(claims, 40)))
        yield from (replace(claim, theta=claim.theta / k) for claim in best[:1] for k in (2, 10))

    def propose(self) -> Answer:
        q, proposer = self.question, Proposer(self.blank, self.model)
        if q.theta:
            found = self._first_proved(islice(proposer.for_theta(), 20))
        else:
            found = self._first_proved(self._with_smaller(proposer.for_tau() if q.tau else proposer.pairs()))
        missing = "τ = 1/(a + bκ)" if q.theta else "θ" if q.tau else "pair τ, θ"
        reason = f"the bound proves no {missing} that was tried"
        if time.monotonic() > self.deadline:
            reason = "the time ran out"
        elif not -4 + 1e-6 < self.model.slope < 0:
            reason += f": p′(1) ≈ {short(self.model.slope, 4)}, and a full step nears v = e only if −4 < p′(1) < 0"
        elif q.tau or q.theta:
            reason += f"; a smaller {'τ' if q.tau else 'θ'} may do"
        return found or Answer(q, None, reason=reason)

    def nearest(self, claim: Claim) -> Iterator[Claim]:
        """Proved claims: from a larger rank on, and with a smaller θ. Failing those, another pair."""
        failing = [s.n for s in scan(claim, self.model) if s.ratio >= _ROOM]
        later = [n for n in ranks(claim.region) if n > max(failing, default=claim.region.first)]
        if later and later[0] < 1000:
            later = sorted({*range(max(failing, default=later[0] - 1) + 1, later[0])[:40], *later})
        regions = (replace(claim.region, first=n) for n in later if n <= 10**6)
        by_rank = self._first_proved((replace(claim, region=region) for region in regions), 1)
        yield from [by_rank.claim] if by_rank and by_rank.claim else []
        proposer = Proposer(claim, self.model)
        other = (
            self._first_proved((replace(claim, theta=claim.theta * share) for share in _SMALLER), 1)
            or self._first_proved(islice(proposer.for_tau(), 10), 1)
            or (None if by_rank else self._first_proved(self._with_smaller(proposer.pairs())))
        )
        yield from [other.claim] if other and other.claim else []

    def refuted_multiple(self, claim: Claim) -> tuple[Fraction, int, Fraction] | None:
        """The least factor that was found to make θ too large, with the rank and κ of its witness."""
        for factor in _LARGER:
            with suppress(InputError):
                larger = replace(claim, theta=claim.theta * factor)
                samples = [s for s in scan(larger, self.model) if s.n <= _SMALL_RANK]
                likely = sorted(samples, key=lambda s: (-min(s.ratio, 2), s.n))[:3] + samples[-1:]
                if w := Attack(larger, self.model, self.deadline).run(likely, smallest=False).witness:
                    return factor, w.rank, w.kappa
        return None
