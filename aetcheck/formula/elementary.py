"""The functions of the language, one record each. Arb, mpmath, sympy and `math` know each by its `name`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from aetcheck.formula.tree import HALF, PI, Expr, call


@dataclass(frozen=True)
class Elementary:
    """A function F that is analytic on the whole real line, or on (0, ∞) if `needs_positive`."""

    name: str
    derivative: Callable[[Expr], Expr]
    # A pair (x, F(x)) of integers.
    known: tuple[int, int]
    # F(−u) = parity·F(u), or 0 if F is neither even nor odd.
    parity: int = 0
    # F of an Arb power series. Without it, the series is the integral of that of `derivative`.
    series: Callable[[Any], Any] | None = None
    # F(u) for u > 0 in a form that shows its growth. The second argument is some number in [0, 1].
    for_large: Callable[[Expr, Expr], Expr] | None = None
    periodic: bool = False  # with period 2π
    needs_positive: bool = False
    aliases: tuple[str, ...] = ()
    latex: str | None = None  # unless LaTeX has a command of the same name


def _exp(u: Expr) -> Expr:
    return call("exp", u)


def _tanh_series(u: Any) -> Any:
    # Choosing the exponential that decays keeps a wide ball away from a division by zero.
    sign = 1 if u[0] > 0 else -1
    return sign * (2 * (1 + (-2 * sign * u).exp()).inv() - 1)


def _erf_slope(u: Expr) -> Expr:
    return 2 * _exp(-(u**2)) / PI**HALF


def _erf_for_large(u: Expr, part: Expr) -> Expr:
    """DLMF 7.12.1. For u > 0 the error is a part of the first term left out."""
    return 1 - _exp(-(u**2)) / PI**HALF * (1 / u - u**-3 / 2 + 3 * part * u**-5 / 4)


_RECORDS = (
    Elementary("exp", _exp, (0, 1), series=lambda u: u.exp()),
    Elementary(
        "log", lambda u: 1 / u, (1, 0), series=lambda u: u.log(), needs_positive=True, aliases=("ln",)
    ),
    Elementary("sin", lambda u: call("cos", u), (0, 0), -1, lambda u: u.sin(), periodic=True),
    Elementary("cos", lambda u: -call("sin", u), (0, 1), 1, lambda u: u.cos(), periodic=True),
    Elementary(
        "atan",
        lambda u: 1 / (1 + u**2),
        (0, 0),
        parity=-1,
        for_large=lambda u, _: PI / 2 - call("atan", 1 / u),
        aliases=("arctan", "arctg"),
        latex=r"\arctan",
    ),
    Elementary(
        "sinh",
        lambda u: call("cosh", u),
        (0, 0),
        parity=-1,
        series=lambda u: (u.exp() - (-u).exp()) / 2,
        for_large=lambda u, _: (_exp(u) - _exp(-u)) / 2,
    ),
    Elementary(
        "cosh",
        lambda u: call("sinh", u),
        (0, 1),
        parity=1,
        series=lambda u: (u.exp() + (-u).exp()) / 2,
        for_large=lambda u, _: (_exp(u) + _exp(-u)) / 2,
    ),
    Elementary(
        "tanh",
        lambda u: 1 - call("tanh", u) ** 2,
        (0, 0),
        parity=-1,
        series=_tanh_series,
        for_large=lambda u, _: 2 / (1 + _exp(-2 * u)) - 1,
    ),
    Elementary(
        "asinh",
        lambda u: (1 + u**2) ** -HALF,
        (0, 0),
        parity=-1,
        for_large=lambda u, _: call("log", u + (1 + u**2) ** HALF),
        aliases=("arcsinh", "arsinh"),
        latex=r"\operatorname{arsinh}",
    ),
    Elementary("erf", _erf_slope, (0, 0), parity=-1, for_large=_erf_for_large, latex=r"\operatorname{erf}"),
)

FUNCTIONS = {record.name: record for record in _RECORDS}
