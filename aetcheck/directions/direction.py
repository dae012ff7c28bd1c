"""A user's function φ, or kernel ψ, and the f of (3.8) that belongs to it."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number, short
from aetcheck.formula.calculus import derivative
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import ONE, Expr, T, substitute


@dataclass(frozen=True)
class Function:
    """`tree` is the formula as written: φ, or the kernel ψ of (3.9) if `kernel` is set."""

    text: str
    tree: Expr
    kernel: bool = False

    def in_t(self, e: Expr) -> Expr:
        """A part of the formula as a function of f's argument t: φ is evaluated at t², and ψ at t."""
        return substitute(e, {T: T if self.kernel else T**2})

    @property
    def numerator(self) -> Expr:
        """N = φ(1) − φ(t²) in f = N/D of (3.8). For a kernel, N = −ψ′."""
        if self.kernel:
            return -derivative(self.tree)
        return substitute(self.tree, {T: ONE}) - self.in_t(self.tree)

    @property
    def denominator(self) -> Expr:
        """D = t·φ′(t²) in f = N/D. For a kernel, D = 1."""
        return ONE if self.kernel else derivative(self.in_t(self.tree)) / 2

    @property
    def f(self) -> Expr:
        return self.numerator / self.denominator


def read_function(formula: Any, kernel: bool = False) -> Function:
    """The function that a text or a sympy expression stands for."""
    if isinstance(formula, Function):
        return formula
    if hasattr(formula, "free_symbols"):
        from aetcheck.formula.symbolic import sympy_as_formula

        formula = sympy_as_formula(formula)
    if not isinstance(formula, str):
        raise InputError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
    # In an ASCII locale, a pasted √ arrives from the command line as undecoded bytes.
    with suppress(UnicodeError):
        formula = formula.encode("utf-8", "surrogateescape").decode("utf-8")
    tree = parse(formula)
    return Function(" ".join(formula.split()), tree, bool(kernel))


def read_xi(value: Any) -> Fraction:
    xi = read_number(value, "ξ (--xi)")
    if not 0 <= xi < 1:
        raise InputError(f"ξ (--xi) must lie in [0, 1), as Definition 3.1 requires, but it is {short(xi)}")
    return xi
