"""The user's formula twice over: in Coq's own real functions, and as a term that unfolds to just that."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from aetcheck.coq.balls import sign_at
from aetcheck.coq.terms import ATOM, CALL, ONE, PI, POWER, PRODUCT, SUM, TWO, UNARY, Term, X, app, num
from aetcheck.core.errors import UndecidedError
from aetcheck.formula.tree import HALF, Expr, is_integer, number


def _hyperbolic(sign: int, a: Term) -> Term:
    return (app("Exp", a) + app("Exp", -a) if sign > 0 else app("Exp", a) - app("Exp", -a)) / TWO


# Each function's name in Coq's standard library, and its definition there.
_FUNCTIONS: dict[str, tuple[str, Callable[[Term], Term]]] = {
    "exp": ("exp", lambda a: app("Exp", a)),
    "log": ("ln", lambda a: app("Ln", a)),
    "atan": ("atan", lambda a: app("Atan", a)),
    "sin": ("sin", lambda a: app("Sin", a)),
    "cos": ("cos", lambda a: app("Cos", a)),
    "sinh": ("sinh", lambda a: _hyperbolic(-1, a)),
    "cosh": ("cosh", lambda a: _hyperbolic(1, a)),
    "tanh": ("tanh", lambda a: _hyperbolic(-1, a) / _hyperbolic(1, a)),
    "asinh": ("arcsinh", lambda a: app("Ln", a + app("Sqrt", a**2 + ONE))),
}


@dataclass(frozen=True)
class Subformula:
    term: Term
    text: str
    level: int = ATOM

    def within(self, level: int) -> str:
        return self.text if self.level <= level else f"({self.text})"


@dataclass(frozen=True)
class Restriction:
    """A condition under which one of Coq's total functions has its usual meaning.

    `exponent` is that of a real power. Coq's is wrong at the base 0, where the formula may yet be defined.
    """

    relation: Literal["0 <", "0 <=", "0 <>"]
    part: Subformula
    exponent: Term | None = None

    @property
    def zero_fails(self) -> bool:
        """Whether the formula has no real value where this part is 0."""
        if self.exponent is None:
            return self.relation != "0 <="
        return self.exponent.constant and sign_at(self.exponent, Fraction(1)) < 0

    def about(self, text: str) -> str:
        return f"{text} <> 0" if self.relation == "0 <>" else f"{self.relation} {text}"


class Translation:
    """`guards` come inner first."""

    def __init__(self, tree: Expr) -> None:
        self.guards: list[Restriction] = []
        whole = self._part(tree)
        self.term, self.text = whole.term, whole.text
        self.domain = " /\\ ".join(dict.fromkeys(g.about(g.part.text) for g in self.guards)) or "True"

    def _part(self, e: Expr) -> Subformula:
        if e.op == "number":
            top = Subformula(num(e.value.numerator), str(e.value.numerator), ATOM if e.value >= 0 else UNARY)
            if is_integer(e):
                return top
            return Subformula(
                top.term / num(e.value.denominator), f"{top.text} / {e.value.denominator}", PRODUCT
            )
        if not e.args:
            return Subformula(PI, "PI") if e.op == "pi" else Subformula(X, "t")
        if e.op == "call":
            if e.value not in _FUNCTIONS:
                raise UndecidedError(
                    f"Coq's libraries have no {e.value}"
                    if isinstance(e.value, str)
                    else "the export takes no integral"
                )
            (name, meaning), a = _FUNCTIONS[e.value], self._part(e.args[0])
            if name == "ln":
                self.guards.append(Restriction("0 <", a))
            return Subformula(meaning(a.term), f"{name} {a.within(ATOM)}", CALL)
        if e.op == "pow":
            return self._power(*e.args)
        if opposite := _opposite(e):
            a = self._part(opposite)
            return Subformula(-a.term, f"- {a.within(POWER)}", UNARY)
        whole = self._part(e.args[0])
        for other in e.args[1:]:
            whole = self._sum(whole, other) if e.op == "add" else self._product(whole, other)
        return whole

    def _sum(self, a: Subformula, other: Expr) -> Subformula:
        opposite = _opposite(other)
        b = self._part(opposite or other)
        term, sign = (a.term - b.term, "-") if opposite else (a.term + b.term, "+")
        return Subformula(term, f"{a.text} {sign} {b.within(PRODUCT)}", SUM)

    def _product(self, a: Subformula, other: Expr) -> Subformula:
        if _is_divisor(other):
            b = self._part(other.args[0])
            self.guards.append(Restriction("0 <>", b))
        elif other.op == "number" and other.value.numerator == 1:
            b = self._part(number(other.value.denominator))
        else:
            b = self._part(other)
            return Subformula(a.term * b.term, f"{a.within(PRODUCT)} * {b.within(POWER)}", PRODUCT)
        return Subformula(a.term / b.term, f"{a.within(PRODUCT)} / {b.within(POWER)}", PRODUCT)

    def _power(self, base: Expr, exponent: Expr) -> Subformula:
        a = self._part(base)
        if exponent is number(HALF):
            self.guards.append(Restriction("0 <=", a))
            return Subformula(app("Sqrt", a.term), f"sqrt {a.within(ATOM)}", CALL)
        if not is_integer(exponent):
            b = self._part(exponent)
            self.guards.append(Restriction("0 <", a, b.term))
            term = app("Exp", b.term * app("Ln", a.term))
            return Subformula(term, f"Rpower {a.within(ATOM)} {b.within(ATOM)}", CALL)
        n = abs(int(exponent.value))
        raised = a if n == 1 else Subformula(a.term**n, f"{a.within(CALL)} ^ {n}", POWER)
        if exponent.value >= 0:
            return raised
        self.guards.append(Restriction("0 <>", raised))
        return Subformula(app("Inv", raised.term), f"/ {raised.within(POWER)}", UNARY)


def _opposite(e: Expr) -> Expr | None:
    """a, if e was written as −a."""
    if e.op == "number":
        return number(-e.value) if e.value < 0 else None
    if e.op != "mul" or len(e.args) != 2 or e.args[0] is not number(-1):
        return None
    return None if e.args[1].op == "number" or _is_divisor(e.args[1]) else e.args[1]


def _is_divisor(e: Expr) -> bool:
    return e.op == "pow" and e.args[1] is number(-1)
