"""The options of a sweep, which all its cases share but for θ."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.core.arguments import read_goal, read_max_iterations
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, exact_text, read_number, short
from aetcheck.directions.direction import HALF_OF_P, Proximity
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import NO_CHOICES, Choices
from aetcheck.methods.method import Method
from aetcheck.theorems.short_step.read import checked


@dataclass(frozen=True)
class Settings:
    """The keys of stored journals hold the `repr`. So further fields stay out of it; see `extra`."""

    digits: int
    steps: str
    max_iterations: int | None
    time_limit: Fraction | None
    eps: Fraction | None = field(default=None, repr=False)
    chosen: Choices = field(default=NO_CHOICES, repr=False)
    proximity: Proximity = field(default=HALF_OF_P, repr=False)

    @property
    def method(self) -> Method:
        return read_method(self.steps, self.chosen)

    @property
    def theta(self) -> str | None:
        return _text(self.chosen.theta)

    @property
    def extra(self) -> dict[str, Any]:
        """The further options that have a value, as JSON."""
        chosen = self.chosen
        options = {
            "eps": self.eps and exact_text(self.eps),
            "tau": _text(chosen.tau),
            "theta": self.theta,
            "rho": chosen.rho and exact_text(chosen.rho),
            "line_search": chosen.line_search,
            "proximity": self.proximity.text,
        }
        return {name: value for name, value in options.items() if value}


def _text(e: Expr | None) -> str | None:
    return None if e is None else exact_text(e.value) if e.op == "number" else as_formula(e)


def read_blocks(
    digits: Number,
    eps: Number | None,
    steps: str,
    max_iterations: Number | None,
    time_limit: Number | None,
    proximity: Proximity,
    tau: Any,
    theta: Any,
    rho: Number | None,
    line_search: bool,
) -> tuple[Settings, ...]:
    """One for each θ, with the method's defaults filled in."""
    (wanted, gap), limit = read_goal(digits, eps), read_max_iterations(max_iterations)
    seconds = None if time_limit is None else read_number(time_limit, "--time-limit")
    if seconds is not None and seconds <= 0:
        raise InputError(f"--time-limit must be above 0, not {short(seconds)}")
    thetas = list(theta) if isinstance(theta, Iterable) and not isinstance(theta, str) else [theta]
    methods = [read_method(steps, Choices.read(tau, one, rho, line_search)) for one in thetas or [None]]
    for method in methods:
        # One that depends on the problem can only fail in its rows.
        for name, e in ("τ", method.chosen.tau), ("θ", method.chosen.theta):
            if e and not e.symbols:
                checked(name, e, 1, Fraction(0))
    return tuple(
        dict.fromkeys(Settings(wanted, m.name, limit, seconds, gap, m.chosen, proximity) for m in methods)
    )
