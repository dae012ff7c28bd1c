"""The search for proofs, witnesses and good pairs. It may guess; the checker decides."""

from collections.abc import Iterator

from aetcheck.theorems.short_step.answer import ClaimAnswer, ClaimQuestion, Pairs


def answers(question: ClaimQuestion, seconds: float, beside: bool) -> Iterator[ClaimAnswer]:
    """For `isolated`, whose caller need not load numpy."""
    from aetcheck.theorems.short_step.search import decide

    return decide.answers(question, seconds, beside)


def pairs(question: ClaimQuestion, seconds: float) -> Iterator[Pairs]:
    from aetcheck.theorems.short_step.search import plane

    return plane.pairs(question, seconds)
