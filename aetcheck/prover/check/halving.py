"""A condition on a closed interval, proved by halving the interval until an enclosure decides each part."""

import time
from collections import deque
from collections.abc import Callable
from fractions import Fraction
from math import inf

from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_CELLS

MAX_HALVINGS = 200
# True if the condition holds on [low, high], False if it fails in it, and None if that is too wide to tell.
Decide = Callable[[Fraction, Fraction], bool | None]


class CellError(InvalidCertificateError):
    """A condition is `false` near `t`, or else was not confirmed there."""

    def __init__(self, condition: str, t: Fraction, false: bool) -> None:
        super().__init__(f"{condition} {'fails' if false else 'cannot be confirmed'} near t = {short(t, 9)}")
        self.t, self.false = t, false


def confirm(name: str, decide: Decide, left: Fraction, right: Fraction, deadline: float = inf) -> None:
    """On [left, right], which contains 1. `deadline` is a value of `time.monotonic()`.

    Wide cells come first, so that a false claim shows before the halving homes in on its edge.
    """
    cells = deque([(left, Fraction(1), 0), (Fraction(1), right, 0)])
    for _ in range(MAX_CELLS):
        low, high, halvings = cells.popleft()
        middle, verdict = (low + high) / 2, decide(low, high)
        if verdict is False or (
            verdict is None and (halvings == MAX_HALVINGS or time.monotonic() > deadline)
        ):
            raise CellError(name, middle, verdict is False)
        if verdict is None:
            cells += (low, middle, halvings + 1), (middle, high, halvings + 1)
        if not cells:
            return
    raise CellError(name, cells[-1][0], False)
