"""Numbers, polynomials and trees in LaTeX. Only trees are printed, so no text of a user's reaches TeX.

TeX breaks no line inside \\frac, a root or \\left…\\right. So long parts are written with plain brackets.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import inf

from aetcheck.core.exact import exact_text
from aetcheck.formula.tree import HALF, ONE, PI, Expr, number

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BUILT_IN = {"exp", "log", "sin", "cos", "sinh", "cosh", "tanh"}
_NAMES = {"atan": r"\arctan", "asinh": r"\operatorname{arsinh}"}
# In printed characters: the widest box that is never broken, and the widest display.
_BOX, _LINE = 44, 70


def width(math: str) -> int:
    """About how many characters this takes on the page."""
    bare = re.sub(r"\\(left|right|big[lr]|[dt]?frac|operatorname|,)|[{}^_ ]", "", math)
    return len(re.sub(r"\\[a-zA-Z]+", "xx", re.sub(r"[-+=]", "xx", bare)))


def display(math: str) -> str:
    """A displayed formula, which runs over as many lines as it needs."""
    if width(math) <= _LINE:
        return f"\\[\n  {math}\n\\]"
    layout = r"\raggedright\lineskip=5pt\lineskiplimit=5pt"
    return f"\\begin{{quote}}{layout}\n  $\\displaystyle {math}$\n\\end{{quote}}"


def _digits(text: str) -> str:
    if len(text) <= _LINE - 10:
        return text
    return r"\allowbreak ".join(text[n : n + 10] for n in range(0, len(text), 10))


def decimal(x: Fraction) -> str:
    """x exactly: as a decimal where that ends, and otherwise as p/q."""
    mantissa, _, exponent = exact_text(x).partition("e")
    if exponent and x.denominator == 1 and len(mantissa) > int(exponent) / 2:
        mantissa, exponent = str(x), ""
    if not exponent:
        return _digits(mantissa)
    lead = mantissa[:-1] if mantissa in ("1", "-1") else _digits(mantissa) + r" \cdot "
    return f"{lead}10^{{{exponent}}}"


def point(x: Fraction | float) -> str:
    return r"\infty" if x == inf else decimal(Fraction(x))


def bracketed(math: str) -> str:
    if width(math) > _BOX:
        return rf"\bigl({math}\bigr)"
    return rf"\left({math}\right)" if r"\frac" in math else f"({math})"


def quotient(top: str, bottom: str, *, bare: tuple[bool, bool] = (False, False)) -> str:
    """`bare` says which of the two need no brackets if they have to be written in a row."""
    if max(width(top), width(bottom)) <= _BOX:
        return rf"\frac{{{top}}}{{{bottom}}}"
    parts = (part if plain else bracketed(part) for part, plain in zip((top, bottom), bare, strict=True))
    return r" \mathbin{\big/} ".join(parts)


def polynomial(coefficients: Sequence[int] | Sequence[Fraction], variable: str) -> str:
    """From the constant term up, printed with the highest power first."""
    text = ""
    for n, c in reversed(list(enumerate(map(Fraction, coefficients)))):
        if c:
            power = "" if n == 0 else variable if n == 1 else f"{variable}^{{{n}}}"
            size = "" if abs(c) == 1 and n else decimal(abs(c))
            text += (" - " if c < 0 else " + ") + size + (r"\," if "10^" in size and n else "") + power
    return text[3:] if text.startswith(" + ") else text.strip() or "0"


def formula(e: Expr) -> str:
    return _printed(e)[0]


def _within(e: Expr, level: int) -> str:
    text, own = _printed(e)
    return text if own >= level else bracketed(text)


def _exponent(e: Expr) -> str:
    return str(e.value) if e.op == "number" and len(str(e.value)) <= 24 else formula(e)


def _printed(e: Expr) -> tuple[str, int]:
    if e.op == "number":
        return _product(e) if e.value < 0 or e.value.denominator > 1 else _whole(e.value)
    if not e.args:
        return r"\pi" if e is PI else "t", _ATOM
    if e.op == "call":
        if e.value == "exp" and e.args[0] is ONE:
            return r"\mathrm{e}", _ATOM
        name = f"\\{e.value}" if e.value in _BUILT_IN else _NAMES.get(e.value, rf"\operatorname{{{e.value}}}")
        return name + bracketed(formula(e.args[0])), _POWER
    if e.op == "add":
        first, *rest = (_within(a, _PRODUCT) if a.op == "add" else formula(a) for a in e.args)
        return first + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in rest), _SUM
    if e.op == "mul" or _is_reciprocal(e):
        return _product(e)
    base, exponent = e.args
    if exponent is number(HALF) and width(inside := formula(base)) <= _BOX:
        return rf"\sqrt{{{inside}}}", _POWER
    if width(raised := _exponent(exponent)) > _BOX:
        return _within(base, _ATOM) + r" \mathbin{\uparrow} " + bracketed(raised), _SUM
    return f"{_within(base, _ATOM)}^{{{raised}}}", _POWER


def _whole(n: Fraction) -> tuple[str, int]:
    text = decimal(n)
    return text, _PRODUCT if "10^" in text else _ATOM


def _is_reciprocal(e: Expr) -> bool:
    return e.op == "pow" and e.args[1].op == "number" and e.args[1].value < 0


def _factors(e: Expr) -> list[Expr]:
    return [factor for a in e.args for factor in _factors(a)] if e.op == "mul" else [e]


def _row(size: int, factors: list[Expr]) -> tuple[str, bool]:
    """A product, and whether it is a single symbol or power."""
    factors = [number(size)] * (size != 1 or not factors) + factors
    if len(factors) == 1:
        return formula(factors[0]), _printed(factors[0])[1] >= _POWER
    text, *rest = (_within(a, _PRODUCT) for a in factors)
    for part in rest:
        text += (r" \cdot " if part[0].isdigit() or width(text + part) > _BOX else r"\,") + part
    return text, False


def _product(e: Expr) -> tuple[str, int]:
    coefficient, above, below = Fraction(1), [], []
    for factor in _factors(e):
        if factor.op == "number":
            coefficient *= factor.value
        elif _is_reciprocal(factor):
            base, exponent = factor.args[0], -factor.args[1]
            below.append(base if exponent is ONE else Expr("pow", None, (base, exponent)))
        else:
            above.append(factor)
    text, bare = _row(abs(coefficient.numerator), above)
    if below or coefficient.denominator > 1:
        bottom, plain = _row(coefficient.denominator, below)
        text = quotient(text, bottom, bare=(bare, plain))
    elif len(above) == 1 and abs(coefficient) == 1:
        text = _within(above[0], _PRODUCT)
    return (f"-{text}", _SUM) if coefficient < 0 else (text, _PRODUCT)
