"""The forms in which a formula can give a search direction p = N/D, one record each."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from aetcheck.core.errors import InputError
from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import HALF, ONE, Expr, T, add, mul, number, substitute


class Parts(NamedTuple):
    """N and D, and whichever of the functions φ of (3.8) and ψ of (3.9) the formula names.

    Where there is a φ, p(1) = 0 and p′(1) = −2. Where there is a ψ, D = 1.
    """

    numerator: Expr
    denominator: Expr
    phi: Expr | None = None
    psi: Expr | None = None


def _unchanged(e: Expr) -> Expr:
    return e


@dataclass(frozen=True)
class Form:
    """The formula is called `symbol`, spelt `letter` and typeset `latex`. p takes it at t to the `power`.

    `definition` is p in LaTeX. `restated` gives the tree that `parts` and the domain refer to.
    """

    name: str
    symbol: str
    letter: str
    latex: str
    power: int
    parts: Callable[[Expr], Parts] = field(repr=False)
    definition: str
    restated: Callable[[Expr], Expr] = field(default=_unchanged, repr=False)
    remark: str | None = None

    @property
    def flags(self) -> tuple[str, ...]:
        """What chooses the form on the command line."""
        return {"phi": (), "kernel": ("--kernel",)}.get(self.name, ("--form", self.name))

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


def _of_direction(p: Expr) -> Parts:
    return Parts(p, ONE)


def _less_at_root(phi: Expr) -> Expr:
    """φ(xs/μ) = φ(√(xs/μ)) is the first form for φ(t) − φ(√t). Nothing is tidied, which keeps the domain."""
    return Expr("add", None, (phi, Expr("mul", None, (number(-1), substitute(phi, {T: T**HALF}, False)))))


PHI = Form("phi", "φ", "phi", r"\varphi", 2, _of_phi, r"\frac{\varphi(1) - \varphi(t^2)}{t\, \varphi'(t^2)}")
KERNEL = Form("kernel", "ψ", "psi", r"\psi", 1, _of_kernel, r"-\psi'(t)")
DIRECTION = Form("direction", "p", "p", "p", 1, _of_direction, "p(t)")
NEW_TYPE = replace(
    PHI,
    name="new-type",
    definition=r"\frac{\varphi(t) - \varphi(t^2)}{t\, \varphi'(t^2) - \varphi'(t)/2}",
    restated=_less_at_root,
    remark="In the new type, φ(t) − φ(√t) takes the place of φ in all that follows.",
)
FORMS = {form.name: form for form in (PHI, KERNEL, DIRECTION, NEW_TYPE)}


def form_for(kernel: bool, name: str | None = None) -> Form:
    """The form that --kernel and --form stand for, or the keys "kernel" and "form" of a file."""
    if name is not None and name not in FORMS:
        raise InputError(f"the form is one of {', '.join(FORMS)}, not {str(name)[:40]!r}")
    if kernel and name not in (None, KERNEL.name):
        raise InputError(f"--kernel means --form kernel, and cannot be combined with --form {name}")
    return KERNEL if kernel else FORMS[name or PHI.name]
