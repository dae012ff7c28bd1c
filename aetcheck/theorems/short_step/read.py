"""τ and θ as a user gives them."""

from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, read_number, short
from aetcheck.directions.read import read_formula
from aetcheck.formula.printer import in_symbols
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import Indefinite, constant
from aetcheck.prover.check.signs import sign
from aetcheck.theorems.short_step.claim import parse_parameter, value_at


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


def checked(name: str, e: Expr, n: int, kappa: Fraction) -> Expr:
    """τ or θ at a point. Raises InputError if it is certainly outside its range there."""
    subject = f"{name} = {in_symbols(e)} (--{'tau' if name == 'τ' else 'theta'})"
    place = f" at n = {short(n, 20)} and κ = {short(kappa)}" if e.symbols else ""
    try:
        value = constant(there := value_at(e, n, kappa))
    except Indefinite:
        raise InputError(f"{subject} is not defined{place}") from None
    if not value > 0 and sign(there) in (0, -1):
        raise InputError(f"{subject} must be above 0, and is not{place}")
    if name == "θ" and not value < 1 and sign(1 - there) in (0, -1):
        advice = "; in a claim, --min-rank leaves out the small ranks" if "n" in e.symbols and n < 100 else ""
        raise InputError(f"{subject} must be below 1, and is not{place}{advice}")
    return there
