"""The expression tree. Equal trees are one object, so `is` compares them and a dict can memoise on them.

`Expr(...)` builds a node exactly as given; the parser uses it, because the domain of φ is that of the formula
as written. The operators and the functions below tidy as they build, and may thereby enlarge the domain.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from hashlib import blake2b
from math import prod
from typing import Any, ClassVar, Literal
from weakref import WeakValueDictionary

Op = Literal["number", "pi", "unknown", "symbol", "add", "mul", "pow", "call"]


class Expr:
    """A node. a − b is a + (−1)·b, a/b is a·b^(−1), √a is a^(1/2), and e is exp(1).

    `value` is the Fraction of a "number", the name of a "symbol" or a "call", and the pair of bounds of an
    "unknown": one fixed real number, of which only these bounds are known.
    """

    __slots__ = ("__weakref__", "args", "key", "op", "symbols", "value")
    _nodes: ClassVar[WeakValueDictionary[Any, Expr]] = WeakValueDictionary()

    op: Op
    value: Any
    args: tuple[Expr, ...]
    symbols: frozenset[Hashable]
    key: bytes  # orders nodes in the same way in every process

    def __new__(cls, op: Op, value: Any = None, args: tuple[Expr, ...] = ()) -> Expr:
        label = (value.numerator, value.denominator) if op == "number" else value
        node = cls._nodes.get((op, label, args))
        if node is None:
            node = super().__new__(cls)
            node.op, node.value, node.args = op, value, args
            node.symbols = frozenset([value] if op == "symbol" else ()).union(*(a.symbols for a in args))
            text = f"{label[0]:x}/{label[1]:x}" if op == "number" else f"{op} {value}"
            node.key = blake2b(text.encode() + b"".join(a.key for a in args), digest_size=8).digest()
            cls._nodes[op, label, args] = node
        return node

    def __reduce__(self) -> tuple[Any, ...]:
        return Expr, (self.op, self.value, self.args)

    def __repr__(self) -> str:
        return (
            f"{self.value or self.op}{self.args}" if self.args else str(self.op if self is PI else self.value)
        )

    def __add__(self, other: Operand) -> Expr:
        return add(self, other)

    def __radd__(self, other: Operand) -> Expr:
        return add(other, self)

    def __sub__(self, other: Operand) -> Expr:
        return add(self, mul(-1, other))

    def __rsub__(self, other: Operand) -> Expr:
        return add(other, -self)

    def __neg__(self) -> Expr:
        return mul(-1, self)

    def __mul__(self, other: Operand) -> Expr:
        return mul(self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return mul(other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return mul(self, power(other, -1))

    def __rtruediv__(self, other: Operand) -> Expr:
        return mul(other, power(self, -1))

    def __pow__(self, other: Operand) -> Expr:
        return power(self, other)


Operand = Expr | Fraction | int


def number(value: Operand) -> Expr:
    return value if isinstance(value, Expr) else Expr("number", Fraction(value))


def symbol(name: Hashable) -> Expr:
    return Expr("symbol", name)


def unknown(low: Fraction, high: Fraction) -> Expr:
    return Expr("unknown", (low, high))


def call(name: Hashable, argument: Operand) -> Expr:
    return Expr("call", name, (number(argument),))


T = symbol("t")  # always positive
PI = Expr("pi")
ZERO, ONE = number(0), number(1)
HALF = Fraction(1, 2)


def is_integer(e: Expr) -> bool:
    return e.op == "number" and e.value.denominator == 1


def _gather(op: Op, operands: tuple[Operand, ...]) -> tuple[list[Fraction], list[Expr]]:
    flat = [part for e in map(number, operands) for part in (e.args if e.op == op else (e,))]
    return [e.value for e in flat if e.op == "number"], [e for e in flat if e.op != "number"]


def add(*operands: Operand) -> Expr:
    numbers, terms = _gather("add", operands)
    if sum(numbers) or not terms:
        terms.append(number(sum(numbers, Fraction(0))))
    return terms[0] if len(terms) == 1 else Expr("add", None, tuple(terms))


def mul(*operands: Operand) -> Expr:
    numbers, factors = _gather("mul", operands)
    coefficient = number(prod(numbers))
    if coefficient is ZERO or not factors:
        return coefficient
    factors = factors if coefficient is ONE else [coefficient, *factors]
    return factors[0] if len(factors) == 1 else Expr("mul", None, tuple(factors))


def power(base: Operand, exponent: Operand) -> Expr:
    base, exponent = number(base), number(exponent)
    if exponent is ZERO or base is ONE:
        return ONE
    if exponent is ONE or (base is ZERO and exponent.op == "number" and exponent.value > 0):
        return base
    if base.op == "pow" and base.args[0] is T:
        return power(T, base.args[1] * exponent)
    if base.op == "number" and base is not ZERO and is_integer(exponent):
        bits = base.value.numerator.bit_length() + base.value.denominator.bit_length()
        if bits * abs(exponent.value) < 8192:  # a larger power is cheaper as a ball
            return number(base.value ** int(exponent.value))
    return Expr("pow", None, (base, exponent))


def nodes(*roots: Expr) -> Iterator[Expr]:
    """Each distinct node once, after its arguments."""
    seen: set[Expr] = set()

    def visit(e: Expr) -> Iterator[Expr]:
        seen.add(e)
        for argument in e.args:
            if argument not in seen:
                yield from visit(argument)
        yield e

    for root in roots:
        if root not in seen:
            yield from visit(root)


def substitute(e: Expr, values: Mapping[Expr, Operand], tidy: bool = True) -> Expr:
    """e with each key of `values` replaced. Without `tidy`, the rest stays as it was written."""
    new = {old: number(value) for old, value in values.items()}
    for node in nodes(e):
        if node not in new:
            args = tuple(new[a] for a in node.args)
            build = _BUILDERS.get(node.op) if tidy else None
            new[node] = build(*args) if build else Expr(node.op, node.value, args)
    return new[e]


_BUILDERS: dict[str, Any] = {"add": add, "mul": mul, "pow": power}
