"""From a question about τ and θ to its answer. Every proof and every witness has passed the checker."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product, takewhile

from aetcheck.core.errors import InputError, InvalidCertificateError, RefutedError, UndecidedError
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_WITNESS_RANK
from aetcheck.formula.tree import ONE
from aetcheck.prover.check.balls import working
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.effort import at_precision, deadline_for, remaining, share
from aetcheck.theorems.admissible.search import conditions_on
from aetcheck.theorems.short_step.answer import ClaimAnswer, ClaimQuestion
from aetcheck.theorems.short_step.certificate import StepCertificate
from aetcheck.theorems.short_step.checker import check_step
from aetcheck.theorems.short_step.claim import StepClaim
from aetcheck.theorems.short_step.search.cells import NotProvedError, find_proof
from aetcheck.theorems.short_step.search.model import FloatBound
from aetcheck.theorems.short_step.search.proposal import Proposer
from aetcheck.theorems.short_step.search.scan import BoundAt, kappas, parameter, ranks, scan, worst
from aetcheck.theorems.short_step.search.witness import Attack, worst_step

_MARGIN = 0.01  # a claim of aetcheck's own is tried only if the bound leaves this much
_SMALLER = [Fraction(*pair) for pair in ((9, 10), (4, 5), (3, 4), (2, 3))]
_SMALLER += [Fraction(1, k) for k in (2, 3, 4, 5, 10, 20, 50, 100)]
_LARGER = [Fraction(k, 20) for k in (21, 22, 24, 26, 28, 30, 35, 40, 50, 60, 100, 200)]
_SMALL_RANK = 60  # of a witness that only shows how far θ could go


def _precision(q: ClaimQuestion) -> int:
    trees = (q.direction.tree, q.proximity.sigma, q.tau, q.theta)
    return 128 + max(cancelled_bits(e) for e in trees if e)


def answers(question: ClaimQuestion, seconds: float, beside: bool) -> Iterator[ClaimAnswer]:
    """For `isolated`: the verdict, and then again with what lies `beside` the claim."""
    return at_precision(_precision(question), _answers(question, deadline_for(seconds), beside))


def _answers(q: ClaimQuestion, deadline: float, beside: bool) -> Iterator[ClaimAnswer]:
    for name, e in (("τ", q.tau), ("θ", q.theta)):
        for point in product(ranks(q.region), kappas(q.region)) if e else ():
            parameter(name, e, *point)
    try:
        prover = ClaimSearch(q, deadline)
    except (UndecidedError, RefutedError) as error:
        yield ClaimAnswer(q, q.claim, reason=str(error))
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


class ClaimSearch:
    """For claims about one direction, proximity and method. Use it inside `working(self.precision)`."""

    def __init__(self, q: ClaimQuestion, deadline: float) -> None:
        self.question, self.deadline, self.precision = q, deadline, _precision(q)
        self.blank = StepClaim(q.direction, q.proximity, q.method, q.tau or ONE, q.theta or ONE, q.region)
        with working(self.precision):
            conditions_on(q.direction, q.proximity)
            self.model = FloatBound(q.direction.p, self.blank.sigma, q.method)

    def prove(self, claim: StepClaim, samples: list[BoundAt], part: float) -> StepCertificate:
        """Raises NotProvedError, at the latest after this part of the time that is left."""
        proof = find_proof(claim, self.model, samples, share(self.deadline, part))
        try:
            check_step(certificate := StepCertificate(claim, proof, self.precision))
        except InvalidCertificateError as error:
            raise NotProvedError(str(error), worst(samples)) from None
        return certificate

    def _answer(
        self, claim: StepClaim, samples: list[BoundAt], certificate: StepCertificate | None
    ) -> ClaimAnswer:
        t = self.model.elsewhere(max(s.tau for s in samples))
        return ClaimAnswer(self.question, claim, certificate, bound=worst(samples).ratio, outside=t)

    def decide(self, claim: StepClaim, smallest: bool = True) -> ClaimAnswer:
        samples = scan(claim, self.model)
        try:
            return self._answer(claim, samples, self.prove(claim, samples, 0.6))
        except NotProvedError as error:
            reason, at = str(error), error.sample
        attack = Attack(claim, self.model, share(self.deadline, 0.6)).run([*samples, at], smallest)
        if attack.witness:
            certificate = StepCertificate(claim, attack.witness, self.precision)
            return replace(self._answer(claim, samples, certificate), reason=attack.how)
        if at.n > MAX_WITNESS_RANK and at.ratio >= 1:
            reason += f", and a witness may have a rank of at most {MAX_WITNESS_RANK}"
        seen = (ratio, at.n, at.kappa) if (ratio := worst_step(claim, self.model, at)) else None
        answer = self._answer(claim, samples, None)
        return replace(answer, reason=reason, fails_at=(at.ratio, at.n, at.kappa), worst_step=seen)

    def _likely(self, claims: Iterable[StepClaim]) -> Iterator[tuple[StepClaim, list[BoundAt]]]:
        for claim in takewhile(lambda _: remaining(self.deadline), claims):
            with suppress(InputError):
                if worst(samples := scan(claim, self.model)).ratio < self.model.below(_MARGIN):
                    yield claim, samples

    def first_proved(self, claims: Iterable[StepClaim], tries: int = 1) -> ClaimAnswer | None:
        for claim, samples in islice(self._likely(claims), tries):
            with suppress(NotProvedError):
                return self._answer(claim, samples, self.prove(claim, samples, 0.3))
        return None

    def _best(self, proposals: Iterable[StepClaim]) -> ClaimAnswer | None:
        """The proposer samples few points, so its best claim may need a wider margin."""
        best = list(islice(proposals, 40))
        smaller = (replace(c, theta=c.theta * k) for c in best[:1] for k in (_SMALLER[2], *_SMALLER[4::2]))
        return self.first_proved(best) or self.first_proved(smaller, 3)

    def propose(self) -> ClaimAnswer:
        q, proposer = self.question, Proposer(self.blank, self.model)
        if q.theta:
            found = self.first_proved(islice(proposer.for_theta(), 20), 3)
        else:
            found = self._best(proposer.for_tau() if q.tau else proposer.pairs())
        missing = "τ = 1/(a + bκ)" if q.theta else "θ" if q.tau else "pair τ, θ"
        reason = f"the bound proves no {missing} that was tried"
        if not remaining(self.deadline):
            reason = "the time ran out"
        elif not -4 + 1e-6 < self.model.slope < 0:
            reason += (
                f": p′(1) ≈ {short(self.model.slope, 4)}, and a full step nears v = e only if −4 < p′(1) < 0"
            )
        elif q.tau or q.theta:
            reason += f"; a smaller {'τ' if q.tau else 'θ'} may do"
        return found or ClaimAnswer(q, None, reason=reason)

    def nearest(self, claim: StepClaim) -> Iterator[StepClaim]:
        """Proved claims: from a larger rank on, and with a smaller θ. Failing those, another pair."""
        failing = [s.n for s in scan(claim, self.model) if s.ratio >= self.model.below(_MARGIN)]
        later = [n for n in ranks(claim.region) if n > max(failing, default=claim.region.first)]
        if later and later[0] < 1000:
            later = sorted({*range(max(failing, default=later[0] - 1) + 1, later[0])[:40], *later})
        regions = (replace(claim.region, first=n) for n in later if n <= 10**6)
        by_rank = self.first_proved(replace(claim, region=region) for region in regions)
        yield from [by_rank.claim] if by_rank and by_rank.claim else []
        proposer = Proposer(claim, self.model)
        other = (
            self.first_proved(replace(claim, theta=claim.theta * share) for share in _SMALLER)
            or self.first_proved(islice(proposer.for_tau(), 10))
            or (None if by_rank else self._best(proposer.pairs()))
        )
        yield from [other.claim] if other and other.claim else []

    def refuted_multiple(self, claim: StepClaim) -> tuple[Fraction, int, Fraction] | None:
        """The least factor that was found to make θ too large, with the rank and κ of its witness."""
        for factor in _LARGER:
            with suppress(InputError):
                larger = replace(claim, theta=claim.theta * factor)
                first = claim.region.first
                some = (n for n in (first, first + 1, first + 3, 8 * first) if n <= _SMALL_RANK)
                likely = scan(larger, self.model, product([*some] or [first], kappas(claim.region)[:9]))
                if w := Attack(larger, self.model, self.deadline).run(likely, smallest=False).witness:
                    return factor, w.rank, w.kappa
        return None
