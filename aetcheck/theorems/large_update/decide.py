"""The search in a process of its own."""

from collections.abc import Iterator
from dataclasses import replace

from aetcheck.core.isolation import isolated
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr
from aetcheck.theorems.large_update.answer import OrderAnswer


def decide(direction: Direction, claimed: Expr | None, seconds: float, order: bool = True) -> OrderAnswer:
    """Without `order`, only the conditions on the kernel are decided."""
    yielded = isolated(seconds, _answers, direction, claimed, seconds, order)
    answer = yielded.items[-1] if yielded.items else OrderAnswer(direction, claimed)
    return answer if answer.certificate else replace(answer, obstacle=answer.obstacle or yielded.stopped)


def _answers(
    direction: Direction, claimed: Expr | None, seconds: float, order: bool
) -> Iterator[OrderAnswer]:
    from aetcheck.theorems.large_update.search import answers

    return answers(direction, claimed, seconds, order)
