"""Numbers, elements and sympy expressions, typeset beside their names in Jupyter."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from mpmath import mp

from aetcheck.core.exact import Number, read_count, short
from aetcheck.core.limits import MAX_DPS
from aetcheck.interactive.elements import Element


@dataclass(frozen=True, repr=False)
class Equations:
    """Each row has a left side and a right side, both in LaTeX."""

    rows: tuple[tuple[str, str], ...]

    def __repr__(self) -> str:
        return "\n".join(f"{left} = {right}" for left, right in self.rows)

    def _repr_latex_(self) -> str:
        lines = " \\\\[3pt]\n".join(f"{left} &= {right}" for left, right in self.rows)
        return f"$\\displaystyle \\begin{{aligned}}\n{lines}\n\\end{{aligned}}$"


def typeset(values: Mapping[str, Any], *, digits: Number = 5) -> Equations:
    """Aligned equations for Jupyter, one for each key, which is LaTeX.

    A value is a number, an `Element`, a sympy expression, or a sequence of those.
    """
    shown = read_count(digits, "digits", 1, MAX_DPS)
    return Equations(tuple((name, _latex(value, shown)) for name, value in values.items()))


def _latex(value: Any, digits: int) -> str:
    if value is None:
        return r"\text{undefined}"
    if isinstance(value, Element):
        return r",\ ".join(_latex(block, digits) for block in value.blocks)
    if hasattr(value, "free_symbols"):
        from sympy import latex

        return str(latex(value))
    if isinstance(value, mp.matrix):
        rows = (" & ".join(_latex(entry, digits) for entry in row) for row in value.tolist())
        return r"\begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return r"\left(" + r",\ ".join(_latex(item, digits) for item in value) + r"\right)"
    if getattr(value, "imag", 0):
        sign = "+" if value.imag > 0 else "-"
        return rf"{_latex(value.real, digits)} {sign} {_latex(abs(value.imag), digits)}\,i"
    return _number(short(getattr(value, "real", value), digits))


def _number(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    latex = rf"{mantissa} \cdot 10^{{{exponent}}}" if exponent else text.replace("inf", r"\infty")
    # After a comma, TeX would space a bare minus as a subtraction.
    return f"{{{latex}}}" if text.startswith("-") else latex
