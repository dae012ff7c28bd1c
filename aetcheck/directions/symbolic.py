"""A direction in sympy, for formulas to show. No proof relies on it."""

from typing import Any

from aetcheck.directions.direction import Direction
from aetcheck.formula.symbolic import as_sympy, t


def p_in_sympy(direction: Direction) -> Any:
    """From the formula as written: the prover has tan as sin/cos, and sympy's derivative is often tidier."""
    given = as_sympy(direction.form.restated(direction.written))
    if direction.phi:
        return (given.subs(t, 1) - given.subs(t, t**2)) / (t * given.diff(t).subs(t, t**2))
    return -given.diff(t) if direction.psi else given
