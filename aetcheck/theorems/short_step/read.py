"""τ and θ as a user gives them."""

from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, read_number
from aetcheck.directions.read import read_formula
from aetcheck.formula.tree import Expr
from aetcheck.theorems.short_step.claim import parse_parameter


def read_pair(tau: Any, theta: Any, notes: list[str]) -> tuple[Expr | None, Expr | None]:
    """Each is a text, a number or a sympy expression, or None."""

    def read(value: Any, option: str, tau: Expr | None = None) -> Expr | None:
        if value is None:
            return None
        if not (isinstance(value, str) or hasattr(value, "free_symbols")):
            value = exact_text(read_number(value, option))
        own: list[str] = []
        try:
            text = read_formula(value, ("n", "r", "kappa", "κ", "tau"))
        except InputError as error:
            raise InputError(f"{option}: {error}") from None
        tree = parse_parameter(text, option, tau, own)
        notes.extend(f"{option}: {note}" for note in own if isinstance(value, str))
        return tree

    return (first := read(tau, "--tau")), read(theta, "--theta", first)
