"""Numbers, polynomials and trees in LaTeX. Only trees are printed, so no text of a user's reaches TeX.

TeX breaks no line inside \\frac, a root or \\left…\\right. So long parts are written with plain brackets.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import inf

from aetcheck.core.exact import exact_text
from aetcheck.formula.elementary import NAMED
from aetcheck.formula.printer import ATOM, POWER, PRODUCT, SUM, Printed, Printer
from aetcheck.formula.tree import HALF, ONE, PI, Expr, number

# In printed characters: the widest box that is never broken, and the widest display.
_BOX, _LINE = 44, 70
_SYMBOLS = {"kappa": r"\kappa", "mu0": r"\mu^0", "epsilon": r"\varepsilon"}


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


class _Latex(Printer):
    def bracketed(self, text: str) -> str:
        return bracketed(text)

    def leaf(self, e: Expr) -> Printed:
        text = decimal(e.value) if e.op == "number" else r"\pi" if e is PI else _SYMBOLS.get(e.value, e.value)
        return text, PRODUCT if "10^" in text else ATOM

    def call(self, name: str, argument: Expr) -> Printed:
        if name == "exp" and argument is ONE:
            return r"\mathrm{e}", ATOM
        if name == "abs":
            return f"|{self(argument)}|", ATOM
        return (NAMED[name].latex or f"\\{name}") + bracketed(self(argument)), POWER

    def integral(self, F: Expr, x: Expr, a: Expr, b: Expr) -> Printed:
        return rf"\int_{{{self(a)}}}^{{{self(b)}}} {self.within(F, PRODUCT)}\,\mathrm{{d}}{self(x)}", PRODUCT

    def power(self, base: Expr, exponent: Expr) -> Printed:
        if exponent is number(HALF) and width(inside := self(base)) <= _BOX:
            return rf"\sqrt{{{inside}}}", POWER
        is_short = exponent.op == "number" and len(str(exponent.value)) <= 24
        if width(raised := str(exponent.value) if is_short else self(exponent)) > _BOX:
            return self.within(base, ATOM) + r" \mathbin{\uparrow} " + bracketed(raised), SUM
        return f"{self.within(base, ATOM)}^{{{raised}}}", POWER

    def quotient(self, above: list[Expr], below: list[Expr]) -> str:
        if not below:
            return self.within(above[0], PRODUCT) if len(above) == 1 else self._row(above)[0]
        (top, bare), (bottom, plain) = self._row(above), self._row(below)
        return quotient(top, bottom, bare=(bare, plain))

    def _row(self, factors: list[Expr]) -> tuple[str, bool]:
        """A product, and whether it is a single symbol or power."""
        if len(factors) == 1:
            text, level = self.printed(factors[0])
            return text, level >= POWER
        text, *rest = (self.within(a, PRODUCT) for a in factors)
        for part in rest:
            text += (r" \cdot " if part[0].isdigit() or width(text + part) > _BOX else r"\,") + part
        return text, False


formula = _Latex()
