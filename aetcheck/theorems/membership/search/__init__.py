"""The search for a certificate of membership, or for a witness against it."""

from collections.abc import Iterator

from aetcheck.theorems.membership.answer import Answer, Question


def answers(question: Question) -> Iterator[Answer]:
    """Only the process that searches pays for the import."""
    from aetcheck.theorems.membership.search.explain import explained

    return explained(question)
