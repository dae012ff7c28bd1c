"""A formula with one parameter, and the range of that parameter."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number, short
from aetcheck.core.limits import MAX_GAP, MAX_PARAMETER
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import Form
from aetcheck.directions.read import Values, names_in, read_name, read_values, with_values
from aetcheck.formula.parser import as_written
from aetcheck.formula.tree import Expr, number, substitute, unknown


@dataclass(frozen=True)
class Family:
    text: str
    name: str
    low: Fraction
    high: Fraction
    form: Form
    notes: tuple[str, ...] = ()

    @property
    def widest_gap(self) -> Fraction:
        """The width up to which an undecided part of the range counts as a mere boundary."""
        return MAX_GAP * min(self.high - self.low, Fraction(1))

    def _with(self, value: Expr) -> Direction:
        return Direction(self.text, as_written(self.text, {self.name: value}), self.form)

    def between(self, low: Fraction, high: Fraction) -> Direction:
        """The function whose parameter is any one number of [low, high]."""
        return self._with(unknown(low, high))

    def at(self, value: Fraction) -> Direction:
        """The function that `certify` would read if the value were written in."""
        try:
            return self._with(number(value))
        except InputError:
            # The parser refuses 1/0, but here that is one value to be refuted among others.
            whole = self.between(self.low, self.high)
            return replace(
                whole, written=substitute(whole.written, {unknown(self.low, self.high): value}, False)
            )


def read_family(formula: Any, param: str | Mapping[str, Any], form: Form, set: Values = None) -> Family:
    """`param` is "a=LOW:HIGH", or {"a": (LOW, HIGH)}."""
    name, ends = _name_and_ends(param)
    low, high = (read_number(end, f"an end of the range of {name} (--param)") for end in ends)
    if low >= high:
        raise InputError(
            f"--param: the range must go upwards, but it goes from {short(low)} to {short(high)}"
        )
    if max(-low, high) > MAX_PARAMETER:
        raise InputError(f"--param: the range must lie within ±{short(MAX_PARAMETER)}")
    if name in (values := read_values(set)):
        raise InputError(f"{name} has both a value (--set) and a range (--param)")
    if name not in names_in(formula, [name, *values]):
        raise InputError(f"--param names {name!r}, which is not in the formula")
    text, notes = with_values(formula, values, [name])
    if not as_written(text, {name: unknown(low, high)}).symbols:
        raise InputError(f"the formula needs a variable beside the parameter {name!r}")
    return Family(" ".join(text.split()), name, low, high, form, (*notes, *filter(None, [form.remark])))


def _name_and_ends(param: Any) -> tuple[str, list[Any]]:
    name, ends = "", []
    if isinstance(param, str):
        name, _, rest = param.partition("=")
        ends = rest.replace("..", ":").split(":")
    elif isinstance(param, Mapping) and len(param) == 1:
        ((name, pair),) = param.items()
        ends = list(pair) if isinstance(pair, tuple | list) else []
    name = read_name(name, "--param")
    if not name.isidentifier() or len(ends) != 2:
        raise InputError(f"--param takes one name and its range, as in a=0.1:3, not {str(param)[:40]!r}")
    return name, ends
