"""A search direction p, with d_x + d_s = p(v), and a measure of proximity to the central path."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.directions.forms import KERNEL, PHI, Form, Parts
from aetcheck.formula.calculus import derivative
from aetcheck.formula.elementary import written_out
from aetcheck.formula.parser import as_written
from aetcheck.formula.tree import HALF, ONE, Expr, T, number, substitute


@lru_cache(256)
def _parts(form: Form, tree: Expr) -> Parts:
    return form.parts(tree)


@lru_cache(256)
def _tree(form: Form, written: Expr) -> Expr:
    return form.restated(written_out(written))


@dataclass(frozen=True)
class Direction:
    """`written` is the formula as it was typed. The paper's f is the p of a member of its class."""

    text: str
    written: Expr
    form: Form = PHI
    notes: tuple[str, ...] = field(default=(), compare=False)  # where the text has another reading

    @classmethod
    def of(cls, text: str, form: Form = PHI) -> "Direction":
        notes: list[str] = []
        written = as_written(text, notes=notes)
        return cls(" ".join(text.split()), written, form, (*notes, *filter(None, [form.remark])))

    @property
    def tree(self) -> Expr:
        """What the prover gets. It has the domain of the formula as written."""
        return _tree(self.form, self.written)

    def __str__(self) -> str:
        return f"{self.form.symbol} = {self.text}"

    def in_t(self, e: Expr) -> Expr:
        """A part of the formula as a function of p's argument t."""
        return substitute(e, {T: T**self.form.power})

    @property
    def numerator(self) -> Expr:
        return _parts(self.form, self.tree).numerator

    @property
    def denominator(self) -> Expr:
        return _parts(self.form, self.tree).denominator

    @property
    def phi(self) -> Expr | None:
        """The φ of (3.8), if the formula names one."""
        return _parts(self.form, self.tree).phi

    @property
    def psi(self) -> Expr | None:
        """The kernel ψ of (3.9), if the formula names one."""
        return _parts(self.form, self.tree).psi

    @property
    def p(self) -> Expr:
        return self.numerator / self.denominator

    @property
    def slope(self) -> Expr:
        """p′(1)."""
        return number(-2) if self.phi else substitute(derivative(self.p), {T: ONE})

    @property
    def kernel(self) -> bool:
        """What results and files call "kernel"."""
        return self.form == KERNEL

    def to_json(self) -> dict[str, Any]:
        """The two oldest forms need no key "form", so their files open in every release."""
        return {"phi": self.text, "kernel": self.kernel} | (
            {} if self.form in (PHI, KERNEL) else {"form": self.form.name}
        )


@dataclass(frozen=True)
class Proximity:
    """δ = ‖σ(v)‖. σ is `factor` times the tree `sigma`, or times p."""

    sigma: Expr | None = None
    factor: Fraction = HALF
    text: str | None = field(default=None, compare=False)

    @classmethod
    def of(cls, text: str) -> "Proximity":
        if not (sigma := written_out(as_written(text))).symbols:
            raise InputError("σ must be a function of t, such as 1 - t, for δ = ‖σ(v)‖")
        return cls(sigma, Fraction(1), " ".join(text.split()))


HALF_OF_P = Proximity()  # (4.1)
