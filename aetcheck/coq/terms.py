"""The type `expr` of library/formulas.v. Coq compares terms literally, so nothing here tidies them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from typing import Any

from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_COQ_TERM_SIZE

FUNCTIONS = ("Sqrt", "Exp", "Ln", "Atan", "Sin", "Cos")


@dataclass(frozen=True)
class Term:
    """`op` is a constructor, a function or "poly". `value` is a Num, an exponent or poly's coefficients."""

    op: str
    args: tuple[Term, ...] = ()
    value: Any = None
    size: int = field(init=False, compare=False)
    constant: bool = field(init=False, compare=False)
    _hash: int = field(init=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", 1 + sum(a.size for a in self.args))
        object.__setattr__(self, "constant", self.op != "X" and all(a.constant for a in self.args))
        object.__setattr__(self, "_hash", hash((self.op, self.args, self.value)))
        if self.size > MAX_COQ_TERM_SIZE:
            raise UndecidedError(f"the proof needs a formula with more than {MAX_COQ_TERM_SIZE} operations")

    def __hash__(self) -> int:
        return self._hash

    def __add__(self, other: Term) -> Term:
        return Term("Add", (self, other))

    def __neg__(self) -> Term:
        return Term("Neg", (self,))

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __mul__(self, other: Term) -> Term:
        return Term("Mul", (self, other))

    def __truediv__(self, other: Term) -> Term:
        return self * app("Inv", other)

    def __pow__(self, n: int) -> Term:
        return Term("Pow", (self,), n)


X, PI = Term("X"), Term("Pi")


def num(z: int) -> Term:
    return Term("Num", value=int(z))


ZERO, ONE, TWO = num(0), num(1), num(2)


def app(name: str, a: Term) -> Term:
    return Term(name, (a,))


def rat(q: Fraction) -> Term:
    return num(q.numerator) / num(q.denominator)


def number(q: Fraction) -> Term:
    return num(q.numerator) if q.denominator == 1 else rat(q)


def poly(coefficients: Sequence[int], x: Term = X) -> Term:
    return Term("poly", (x,), tuple(map(int, coefficients)))


def power(a: Term, n: int) -> Term:
    return a if n == 1 else a**n


def product(factors: Sequence[Term]) -> Term:
    return reduce(Term.__mul__, [a for a in factors if a != ONE] or [ONE])


def total(terms: Sequence[Term]) -> Term:
    """A balanced sum, which keeps recursion shallow."""
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    half = (len(terms) + 1) // 2
    return total(terms[:half]) + total(terms[half:])


def signed(sign: int, a: Term) -> Term:
    return a if sign > 0 else -a


def operations(e: Term) -> int:
    """About how many products and functions it takes to evaluate e, with equal parts shared."""
    seen, waiting = set(), [e]
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen.add(part)
            waiting += part.args
    weights = {"Add": 0, "Neg": 0, "Num": 0, "Mul": 1, "Pow": 2}
    return sum(len(a.value) if a.op == "poly" else weights.get(a.op, 5) for a in seen if not a.constant)


def contains(e: Term, part: Term) -> bool:
    return e == part or (e.size > part.size and any(contains(a, part) for a in e.args))


def subst(e: Term, v: Term) -> Term:
    if e.constant:
        return e
    return v if e == X else Term(e.op, tuple(subst(a, v) for a in e.args), e.value)


def derivative(e: Term) -> Term:
    """Equal to the library's `D e`, and with the same quotients and functions in it."""
    if not e.args:
        return ONE if e == X else ZERO
    a, b = e.args[0], e.args[-1]
    match e.op:
        case "Add":
            return derivative(a) + derivative(b)
        case "Mul":
            return derivative(a) * b + a * derivative(b)
    outer: dict[str, Callable[[], Term]] = {
        "Neg": lambda: num(-1),
        "Inv": lambda: -(e**2),
        "Pow": lambda: num(e.value) * a ** max(e.value - 1, 0),
        "poly": lambda: poly([n * c for n, c in enumerate(e.value)][1:], a),
        "Sqrt": lambda: app("Inv", TWO) / e,
        "Exp": lambda: e,
        "Ln": lambda: app("Inv", a),
        "Atan": lambda: app("Inv", ONE + a**2),
        "Sin": lambda: app("Cos", a),
        "Cos": lambda: -app("Sin", a),
    }
    return derivative(a) * outer[e.op]()


# Coq's own levels: a lower one binds tighter.
ATOM, CALL, POWER, UNARY, PRODUCT, SUM = 0, 10, 30, 35, 40, 50


def as_coq(e: Term, names: Mapping[Term, str], level: int = SUM) -> str:
    """The text that Coq reads as e, in brackets if it binds more loosely than `level`."""

    def part(a: Term, within: int) -> str:
        return as_coq(a, names, within)

    a, b = (e.args[0], e.args[-1]) if e.args else (e, e)
    if e in names or e.op in ("X", "Pi"):
        text, own = names.get(e, e.op), ATOM
    elif e.op == "Num":
        text, own = str(e.value), ATOM if e.value >= 0 else UNARY
    elif e.op in ("Add", "Mul"):
        own, inverse, signs = (SUM, "Neg", "+-") if e.op == "Add" else (PRODUCT, "Inv", "*/")
        sign, b = (signs[1], b.args[0]) if b.op == inverse and b not in names else (signs[0], b)
        text = f"{part(a, own)} {sign} {part(b, own - 1)}"
    elif e.op == "Pow":
        text, own = f"{part(a, CALL)} ^ {e.value}", POWER
    elif e.op == "poly":
        text, own = f"poly [{'; '.join(map(str, e.value))}]%Z {part(a, ATOM)}", CALL
    elif e.op == "Inv" or (e.op == "Neg" and a.op != "Num"):  # "- 3" would be read as the number −3
        text, own = f"{'-' if e.op == 'Neg' else '/'} {part(a, CALL)}", UNARY
    else:
        text, own = f"{'App ' if e.op in FUNCTIONS else ''}{e.op} {part(a, ATOM)}", CALL
    return text if own <= level else f"({text})"
