"""A direction as a user gives it: a formula, its form, and values for its parameters."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.limits import MAX_FORMULA_LENGTH
from aetcheck.directions.direction import HALF_OF_P, Direction, Proximity
from aetcheck.directions.forms import form_for
from aetcheck.formula.elementary import NAMED
from aetcheck.formula.parser import as_written
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tokens import tokens
from aetcheck.formula.tree import Expr, number, symbol

# The values of parameters.
Values = str | Iterable[str] | Mapping[str, Any] | None


def read_formula(formula: Any, parameters: Collection[str] = ()) -> str:
    """The text that a text or a sympy expression stands for."""
    if hasattr(formula, "free_symbols"):
        from aetcheck.formula.symbolic import sympy_as_formula

        return sympy_as_formula(formula, parameters)
    if not isinstance(formula, str):
        raise InputError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
    # In an ASCII locale, a pasted √ arrives from the command line as undecoded bytes.
    with suppress(UnicodeError):
        return formula.encode("utf-8", "surrogateescape").decode("utf-8")
    return formula


def read_name(name: object, option: str) -> str:
    """The name of a parameter."""
    text = re.sub(r"[\\{}]", "", unicodedata.normalize("NFKC", str(name).strip()))
    if text.lower() in (*NAMED, "sqrt", "integral"):
        raise InputError(f"{option}: {text!r} is a function, and cannot be the parameter")
    return text


def read_values(given: Values) -> dict[str, Expr]:
    """From "p=2", a list of such texts, or {"p": 2}. A value is a number or a formula such as sqrt(2)."""
    items = [given] if isinstance(given, str) else given or ()
    pairs = items.items() if isinstance(items, Mapping) else (str(item).partition("=")[::2] for item in items)
    values: dict[str, Expr] = {}
    for key, value in pairs:
        if not (name := read_name(key, "--set")).isidentifier() or not str(value).strip():
            raise InputError(f"--set takes a name and its value, as in p=2, not {str(key)[:40]!r}")
        if name in values:
            raise InputError(f"--set gives {name} twice")
        try:
            is_formula = isinstance(value, str) or hasattr(value, "free_symbols")
            values[name] = as_written(read_formula(value)) if is_formula else number(read_number(value, name))
        except InputError as error:
            raise InputError(f"--set {name}: {error}") from None
        if values[name].symbols:
            raise InputError(f"--set {name}: the value must be a constant, not {str(value)[:40]!r}")
    return values


def names_in(formula: Any, parameters: Collection[str] = ()) -> set[str]:
    if hasattr(formula, "free_symbols"):
        return set(map(str, formula.free_symbols))
    return {token.text for token in tokens(read_formula(formula)[: MAX_FORMULA_LENGTH + 1], parameters)}


def with_values(
    formula: Any, values: Mapping[str, Expr], free: Collection[str] = ()
) -> tuple[str, list[str]]:
    """The formula with the values written in, so that its text stands alone, and notes on its reading."""
    for name in values.keys() - names_in(formula, [*values, *free]):
        raise InputError(f"--set names {name!r}, which is not in the formula")
    text = read_formula(formula, [*values, *free])
    notes: list[str] = []
    tree = as_written(text, {**values, **{name: symbol(name) for name in free}}, notes)
    # The text of a sympy expression is not the user's, and has no second reading.
    return as_formula(tree) if values else text, notes if isinstance(formula, str) else []


def read_direction(
    formula: Any, kernel: bool = False, form: str | None = None, set: Values = None
) -> Direction:
    if isinstance(formula, Direction):
        return formula
    chosen, (text, notes) = form_for(kernel, form), with_values(formula, read_values(set))
    return replace(Direction.of(text, chosen), notes=(*notes, *filter(None, [chosen.remark])))


def read_proximity(formula: Any, set: Values = None) -> Proximity:
    """σ, by default p/2. It may use the parameters of the direction."""
    if formula is None:
        return HALF_OF_P
    try:
        values = read_values(set)
        own = {name: values[name] for name in values if name in names_in(formula, values)}
        return Proximity.of(with_values(formula, own)[0])
    except InputError as error:
        raise InputError(f"--proximity: {error}") from None
