"""A recursive-descent parser. It keeps the formula as written, and only works out arithmetic on numbers."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import prod

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.limits import MAX_EXPONENT, MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH, MAX_NUMBER_DIGITS
from aetcheck.formula.elementary import FUNCTIONS
from aetcheck.formula.tokens import INDEXED_ROOT, Token, error_at, tokens
from aetcheck.formula.tree import HALF, ONE, PI, ZERO, Expr, Op, T, call, is_integer, number

_NAMES = {alias: record.name for record in FUNCTIONS.values() for alias in (record.name, *record.aliases)}
_ROOTS = {"sqrt": HALF, "cbrt": Fraction(1, 3)}
_LOGARITHMS = {"log2": 2, "log10": 10}
_FRACTIONS = ("frac", "dfrac", "tfrac")
_CALLABLE = {*_NAMES, *_ROOTS, *_LOGARITHMS, INDEXED_ROOT}
# A word such as tlnt or pit is a formula that has lost its spaces, not a variable.
_RUN_TOGETHER = re.compile("|".join([*_NAMES, *_ROOTS, "tan", "^pi.$", "^.pi$"]), re.IGNORECASE)
_CONSTANTS = {"pi": PI, "Pi": PI, "PI": PI, "e": call("exp", 1), "E": call("exp", 1)}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LARGEST = 10**MAX_NUMBER_DIGITS


def parse(text: str, parameters: Mapping[str, Expr] | None = None) -> Expr:
    """The tree of a formula in any one variable, which becomes t. `parameters` gives other names a value."""
    if len(text) > MAX_FORMULA_LENGTH:
        raise InputError(f"the formula has {len(text)} characters; the limit is {MAX_FORMULA_LENGTH}")
    found = tokens(text)
    if len(found) == 1:
        raise InputError("the formula is empty; give one such as 't**2 - t + sqrt(t)'")
    return _Parser(found, {**_CONSTANTS, **(parameters or {})}).formula()


class _Parser:
    def __init__(self, found: list[Token], constants: Mapping[str, Expr]) -> None:
        self.tokens, self.constants = found, constants
        self.position = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def juxtaposed(self) -> bool:
        """Whether another factor follows with no sign between."""
        return self.next.kind == "name" or self.next.text in _CLOSING

    def take(self, *signs: str) -> str | None:
        if self.next.kind != "sign" or self.next.text not in signs:
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def unexpected(self, wanted: str) -> InputError:
        found = "the formula ends" if self.next.kind == "end" else f"found {self.next.text!r}"
        return error_at(self.next.column, f"expected {wanted}, but {found}")

    def is_variable(self, token: Token) -> bool:
        known = token.text in self.constants or token.text.lower() in _CALLABLE or token.text in _FRACTIONS
        return token.kind == "name" and not known

    def formula(self) -> Expr:
        self.check_names(self.skip_definition())
        tree = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("an operator")
        return tree

    def skip_definition(self) -> list[Token]:
        """Pass over a leading `phi =` or `phi(t) =`, and return the variable that it declares."""
        shape = ["name" if token.kind == "name" else token.text for token in self.tokens[:5]]
        if shape == ["name", "(", "name", ")", "="]:
            self.position = 5
            if not self.is_variable(self.tokens[2]):
                raise error_at(self.tokens[2].column, f"{self.tokens[2].text!r} cannot be the variable")
            return [self.tokens[2]]
        self.position = 2 if shape[:2] == ["name", "="] else 0
        return []

    def check_names(self, declared: list[Token]) -> None:
        body = self.tokens[self.position :]
        uses = [(a, b.text in _CLOSING) for a, b in pairwise(body) if self.is_variable(a)]
        plain = declared + [token for token, bracket in uses if not bracket]
        for token, bracket in uses:
            if bracket and token.text not in {other.text for other in plain}:
                known = ", ".join(["sqrt", *FUNCTIONS])
                raise error_at(token.column, f"unknown function {token.text!r}; the functions are {known}")
        for token in plain:
            if not declared and _RUN_TOGETHER.search(token.text):
                raise error_at(token.column, f"unknown name {token.text!r}; write products as in t*log(t)")
            if token.text != plain[0].text:
                names = f"{plain[0].text!r} and {token.text!r}"
                raise error_at(token.column, f"a formula has one variable, but this has two: {names}")

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() if sign == "+" else self.join("mul", number(-1), self.product()))
        return self.join("add", *terms)

    def product(self) -> Expr:
        factors, divided = [self.signed()], False
        while True:
            if sign := self.take("*", "/"):
                divided = sign == "/"
                factor = self.signed()
                factors.append(self.raised(factor, number(-1)) if divided else factor)
            elif self.juxtaposed:
                if divided:
                    raise error_at(self.next.column, "a/b c is ambiguous; write (a/b)*c or a/(b*c)")
                factors.append(self.signed())
            else:
                return self.join("mul", *factors)

    def signed(self) -> Expr:
        self.depth += 1
        if self.depth > MAX_FORMULA_DEPTH:
            raise error_at(self.next.column, f"nested deeper than the limit of {MAX_FORMULA_DEPTH} levels")
        if sign := self.take("+", "-"):
            tree = self.signed() if sign == "+" else self.join("mul", number(-1), self.signed())
        else:
            tree = self.primary()
            if self.take("^"):
                tree = self.raised(tree, self.exponent(tree))
        self.depth -= 1
        return tree

    def exponent(self, base: Expr) -> Expr:
        """Without brackets its end must be clear. In t^2(t + 1) it is, but not in e^2t or t^1/2."""
        tree = self.signed()
        if self.tokens[self.position - 1].text not in _CLOSING.values() and not self.next.spaced:
            factor = self.next.text in _CLOSING or self.next.text.lower() in _CALLABLE
            clear = factor and bool(base.symbols) and not tree.symbols
            if (self.juxtaposed and not clear) or (self.next.text == "/" and tree is ONE):
                raise error_at(self.next.column, "the end of the exponent is ambiguous; add brackets")
        return tree

    def argument(self, name: str) -> Expr:
        """Without brackets its end must be clear. In log t log t it is, but not in sin 2πt or log 1/t."""
        if self.next.text in _CLOSING:
            return self.primary()
        tree, following = self.signed(), self.next.text.lower()
        if name in _ROOTS:
            unclear = self.juxtaposed and following not in _CALLABLE
        elif tree.symbols:
            unclear = self.juxtaposed and (following not in _CALLABLE or following in _ROOTS)
        else:
            unclear = self.juxtaposed or following in ("*", "/")
        if unclear:
            raise error_at(self.next.column, f"the end of the argument of {name} is ambiguous; add brackets")
        return tree

    def primary(self) -> Expr:
        token = self.next
        if opening := self.take(*_CLOSING):
            tree = self.sum()
            if not self.take(_CLOSING[opening]):
                raise self.unexpected(f"{_CLOSING[opening]!r} to close the one at character {token.column}")
            return tree
        if token.kind not in ("number", "name"):
            raise self.unexpected("a number, a name or a bracket")
        self.position += 1
        if token.kind == "number":
            return self.checked(read_number(token.text, f"the formula, at character {token.column}"))
        if token.text in _FRACTIONS:
            return self.join("mul", self.braced(), self.raised(self.braced(), number(-1)))
        if self.is_variable(token):
            return T
        return self.constants.get(token.text) or self.application(token)

    def braced(self) -> Expr:
        if self.next.text != "{":
            raise self.unexpected("'{'")
        return self.primary()

    def application(self, token: Token) -> Expr:
        name, exponent = token.text.lower(), None
        if self.take("^"):
            exponent = self.primary() if self.next.kind == "number" or self.next.text in _CLOSING else ZERO
            if not is_integer(exponent) or exponent.value < 1:
                raise error_at(token.column, f"write a power of {name} as {name}(t)^p")
        square, argument = self.next.text == "[", self.argument(name)
        if name == INDEXED_ROOT:
            tree = self.root(self.argument("sqrt"), self.raised(argument, number(-1)), token)
        elif name in _ROOTS:
            if square and token.text == "sqrt" and not argument.symbols and self.juxtaposed:
                raise error_at(token.column, "sqrt[n] is ambiguous; write sqrt(n)*t or t^(1/n)")
            tree = self.root(argument, number(_ROOTS[name]), token)
        elif name in _LOGARITHMS:
            tree = self.join("mul", call("log", argument), 1 / call("log", _LOGARITHMS[name]))
        else:
            tree = call(_NAMES[name], argument)
        return tree if exponent is None else self.raised(tree, exponent)

    def root(self, base: Expr, exponent: Expr, token: Token) -> Expr:
        """An odd root of a negative number is real, but the power that stands for it here is not."""
        even = exponent.op == "number" and exponent.value.denominator % 2 == 0
        if not (even or _is_plainly_positive(base)):
            raise error_at(token.column, "write this root as a power, (…)^(1/n), whose base must be positive")
        return self.raised(base, exponent)

    def join(self, op: Op, *parts: Expr) -> Expr:
        if all(part.op == "number" for part in parts):
            values = [part.value for part in parts]
            return self.checked(Fraction(sum(values) if op == "add" else prod(values)))
        return parts[0] if len(parts) == 1 else Expr(op, None, parts)

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        column = self.tokens[self.position - 1].column
        if exponent.op == "number":
            if abs(exponent.value) > MAX_EXPONENT:
                raise error_at(column, f"an exponent is too large; the limit is ±{MAX_EXPONENT}")
            if base is ZERO:
                if exponent.value <= 0:
                    raise error_at(column, "division by zero" if exponent.value else "0^0 is undefined")
                return ZERO
            if base.op == "number" and is_integer(exponent):
                # Squaring step by step meets the limit before the work gets long.
                for k in range(int(exponent.value).bit_length()):
                    self.checked(base.value ** (1 << k))
                return self.checked(base.value ** int(exponent.value))
        return Expr("pow", None, (base, exponent))

    def checked(self, value: Fraction) -> Expr:
        if max(abs(value.numerator), value.denominator) > _LARGEST:
            column = self.tokens[self.position - 1].column
            raise error_at(column, f"a number is too large; the limit is {MAX_NUMBER_DIGITS} digits")
        return number(value)


def _is_plainly_positive(e: Expr) -> bool:
    if e.op == "call":
        return bool(e.value == "exp")
    parts = e.args[:1] if e.op == "pow" else e.args
    return e.value > 0 if e.op == "number" else e.op != "unknown" and all(map(_is_plainly_positive, parts))
