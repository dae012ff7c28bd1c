"""A direction and its ξ, as a user gives them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import form_for


def read_formula(formula: Any, parameter: str | None = None) -> str:
    """The text that a text or a sympy expression stands for."""
    if hasattr(formula, "free_symbols"):
        from aetcheck.formula.symbolic import sympy_as_formula

        return sympy_as_formula(formula, parameter)
    if not isinstance(formula, str):
        raise InputError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
    # In an ASCII locale, a pasted √ arrives from the command line as undecoded bytes.
    with suppress(UnicodeError):
        return formula.encode("utf-8", "surrogateescape").decode("utf-8")
    return formula


def read_direction(formula: Any, kernel: bool = False) -> Direction:
    if isinstance(formula, Direction):
        return formula
    direction = Direction.of(read_formula(formula), form_for(kernel))
    # The text of a sympy expression is not the user's, and has no second reading.
    return direction if isinstance(formula, str) else replace(direction, notes=())
