"""The search in a process of its own."""

from aetcheck.core.isolation import isolated
from aetcheck.theorems.short_step.answer import ClaimAnswer, ClaimQuestion
from aetcheck.theorems.short_step.search import answers


def decide(question: ClaimQuestion, seconds: float, beside: bool = True) -> ClaimAnswer:
    """What lies `beside` the claim is the nearest one that is proved, or a θ that is too large."""
    yielded = isolated(seconds, answers, question, seconds, beside)
    return (
        yielded.items[-1] if yielded.items else ClaimAnswer(question, question.claim, reason=yielded.stopped)
    )
