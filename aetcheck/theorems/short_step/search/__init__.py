"""The search for proofs, witnesses and good pairs. It may guess; the checker decides."""

from collections.abc import Iterator

from aetcheck.theorems.short_step.answer import Answer, Pairs, Question


def answers(question: Question, seconds: float, beside: bool) -> Iterator[Answer]:
    """For `isolated`, whose caller need not load numpy."""
    from aetcheck.theorems.short_step.search import decide

    return decide.answers(question, seconds, beside)


def pairs(question: Question, seconds: float) -> Iterator[Pairs]:
    from aetcheck.theorems.short_step.search import plane

    return plane.pairs(question, seconds)
