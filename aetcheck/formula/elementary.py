"""The functions of the language, one record each. sympy knows each by its name.

The prover, Arb and `math` know the `FUNCTIONS`. The `DEFINED` ones are written out in terms of those.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from aetcheck.formula.tree import HALF, PI, Expr, Operand, T, call, substitute, symbol


@dataclass(frozen=True)
class Elementary:
    """A function F that is analytic on the whole real line, or on (0, ∞) if `needs_positive`."""

    name: str
    derivative: Callable[[Expr], Expr]
    # A pair (x, F(x)).
    known: tuple[Operand, int]
    # F(−u) = parity·F(u), or 0 if F is neither even nor odd.
    parity: int = 0
    # F of an Arb power series. Without it, the series is the integral of that of `derivative`.
    series: Callable[[Any], Any] | None = None
    # F(u) for u > 0 in a form that shows its growth. The second argument is some number in [0, 1].
    for_large: Callable[[Expr, Expr], Expr] | None = None
    periodic: bool = False  # with period 2π
    needs_positive: bool = False
    exponential: bool = False  # `for_large` holds for every u
    # F(G(u)) for a function G that is named here.
    after: Mapping[str, Callable[[Expr], Expr]] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    latex: str | None = None  # unless LaTeX has a command of the same name


def _exp(u: Expr) -> Expr:
    return call("exp", u)


def _hypot(u: Expr) -> Expr:
    return (1 + u**2) ** HALF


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
    Elementary(
        "sin",
        lambda u: call("cos", u),
        (0, 0),
        -1,
        lambda u: u.sin(),
        periodic=True,
        after={"atan": lambda u: u / _hypot(u)},
    ),
    Elementary(
        "cos",
        lambda u: -call("sin", u),
        (0, 1),
        1,
        lambda u: u.cos(),
        periodic=True,
        after={"atan": lambda u: 1 / _hypot(u)},
    ),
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
        exponential=True,
        after={"asinh": lambda u: u},
    ),
    Elementary(
        "cosh",
        lambda u: call("sinh", u),
        (0, 1),
        parity=1,
        series=lambda u: (u.exp() + (-u).exp()) / 2,
        for_large=lambda u, _: (_exp(u) + _exp(-u)) / 2,
        exponential=True,
        after={"asinh": _hypot},
    ),
    Elementary(
        "tanh",
        lambda u: 1 - call("tanh", u) ** 2,
        (0, 0),
        parity=-1,
        series=_tanh_series,
        for_large=lambda u, _: 2 / (1 + _exp(-2 * u)) - 1,
        exponential=True,
        after={"asinh": lambda u: u / _hypot(u)},
    ),
    Elementary(
        "asinh",
        lambda u: (1 + u**2) ** -HALF,
        (0, 0),
        parity=-1,
        for_large=lambda u, _: call("log", u + _hypot(u)),
        exponential=True,
        after={"sinh": lambda u: u},
        aliases=("arcsinh", "arsinh"),
        latex=r"\operatorname{arsinh}",
    ),
    Elementary("erf", _erf_slope, (0, 0), parity=-1, for_large=_erf_for_large, latex=r"\operatorname{erf}"),
)

FUNCTIONS = {record.name: record for record in _RECORDS}


@dataclass(frozen=True)
class Primitive:
    """The function u ↦ ∫ F(x) dx from `start` to u, as the `value` of a call. F is a tree in t."""

    integrand: Expr
    start: Expr

    def __str__(self) -> str:
        return f"integral of {self.integrand.key.hex()} from {self.start.key.hex()}"


def elementary(name: str | Primitive) -> Elementary:
    if isinstance(name, str):
        return FUNCTIONS[name]
    return Elementary("integral", lambda u: substitute(name.integrand, {T: u}), (name.start, 0))


@dataclass(frozen=True)
class Defined:
    """`formula` is a tree in U. It is real exactly where the function is."""

    name: str
    formula: Expr
    aliases: tuple[str, ...] = ()
    latex: str | None = None


U = symbol("u")  # a function's argument, of any sign
_SIN, _COS, _SINH, _COSH = (call(name, U) for name in ("sin", "cos", "sinh", "cosh"))
_ASIN = 2 * call("atan", U / (1 + (1 - U**2) ** HALF))
_DEFINED = (
    Defined("tan", _SIN / _COS, ("tg",)),
    Defined("cot", _COS / _SIN, ("ctg", "cotan", "cotg")),
    Defined("sec", 1 / _COS),
    Defined("csc", 1 / _SIN, ("cosec",)),
    Defined("coth", _COSH / _SINH),
    Defined("sech", 1 / _COSH, latex=r"\operatorname{sech}"),
    Defined("csch", 1 / _SINH, ("cosech",), r"\operatorname{csch}"),
    Defined("asin", _ASIN, ("arcsin",), r"\arcsin"),
    Defined("acos", PI / 2 - _ASIN, ("arccos",), r"\arccos"),
    Defined(
        "acosh",
        call("log", U + (U - 1) ** HALF * (U + 1) ** HALF),
        ("arccosh", "arcosh"),
        r"\operatorname{arcosh}",
    ),
    Defined(
        "atanh",
        (call("log", 1 + U) - call("log", 1 - U)) / 2,
        ("arctanh", "artanh"),
        r"\operatorname{artanh}",
    ),
    Defined("abs", (U**2) ** HALF),
)
DEFINED = {record.name: record for record in _DEFINED}
NAMED: dict[str, Elementary | Defined] = {**FUNCTIONS, **DEFINED}
ALIASES = {alias: record.name for record in NAMED.values() for alias in (record.name, *record.aliases)}


@lru_cache(1024)
def written_out(e: Expr) -> Expr:
    """e with each `DEFINED` function replaced by its formula. The rest stays as it is."""
    if not e.args:
        return e
    value, args = e.value, tuple(map(written_out, e.args))
    if value in DEFINED:
        return substitute(DEFINED[value].formula, {U: args[0]}, tidy=args[0].op == "number")
    if e.op == "pow" and e.args[0].value == "abs" and args[0].symbols and args[1].op == "number":
        return Expr("pow", None, (args[0].args[0], args[1] / 2))  # |u|³ is smooth, though |u| is not
    if isinstance(value, Primitive):
        value = Primitive(written_out(value.integrand), written_out(value.start))
    return Expr(e.op, value, args)
