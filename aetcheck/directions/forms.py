"""The forms in which a formula can give a search direction p = N/D, one record each."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import ONE, Expr, T, add, mul, substitute


class Parts(NamedTuple):
    """N and D, and whichever of the functions φ of (3.8) and ψ of (3.9) the formula names.

    Where there is a φ, p(1) = 0 and p′(1) = −2. Where there is a ψ, D = 1.
    """

    numerator: Expr
    denominator: Expr
    phi: Expr | None = None
    psi: Expr | None = None


@dataclass(frozen=True)
class Form:
    """The formula is called `symbol`, spelt `letter` and typeset `latex`. p takes it at t to the `power`.

    `definition` is p in LaTeX, and `flags` choose the form on the command line.
    """

    name: str
    symbol: str
    letter: str
    latex: str
    power: int
    parts: Callable[[Expr], Parts] = field(repr=False)
    definition: str
    flags: tuple[str, ...] = ()

    @property
    def argument(self) -> str:
        return "t" if self.power == 1 else f"t^{self.power}"


def _without_offset(e: Expr) -> Expr:
    """e less a constant, which may be far too large to cancel in any arithmetic."""
    varying = [a for a in e.args if a.symbols]
    if e.op == "add" and varying:
        return add(*map(_without_offset, varying))
    if e.op == "mul" and len(varying) == 1:
        return mul(*(_without_offset(a) if a.symbols else a for a in e.args))
    return e


def _of_phi(phi: Expr) -> Parts:
    """(3.8): N = φ(1) − φ(t²) and D = t·φ′(t²)."""
    varying = _without_offset(phi)
    at_square = substitute(varying, {T: T**2})
    return Parts(substitute(varying, {T: ONE}) - at_square, derivative(at_square) / 2, phi=phi)


def _of_kernel(psi: Expr) -> Parts:
    """(3.9): p = −ψ′."""
    return Parts(-derivative(psi), ONE, psi=psi)


PHI = Form("phi", "φ", "phi", r"\varphi", 2, _of_phi, r"\frac{\varphi(1) - \varphi(t^2)}{t\, \varphi'(t^2)}")
KERNEL = Form("kernel", "ψ", "psi", r"\psi", 1, _of_kernel, r"-\psi'(t)", ("--kernel",))


def form_for(kernel: bool) -> Form:
    """The form that --kernel, or the key "kernel" of a file, stands for."""
    return KERNEL if kernel else PHI
