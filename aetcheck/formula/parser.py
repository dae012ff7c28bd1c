"""A recursive-descent parser. It keeps the formula as written, and only works out arithmetic on numbers."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise
from math import gcd, prod

from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number
from aetcheck.core.limits import MAX_EXPONENT, MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH, MAX_NUMBER_DIGITS
from aetcheck.formula.binding import BOUND, bound
from aetcheck.formula.elementary import ALIASES, FUNCTIONS, NAMED, Primitive, U, written_out
from aetcheck.formula.printer import ATOM, as_formula
from aetcheck.formula.tokens import (
    BASED_LOG,
    CALLABLE,
    FRACTIONS,
    INDEXED_ROOT,
    INTEGRAL,
    LOGARITHMS,
    ROOTS,
    Token,
    error_at,
    tokens,
)
from aetcheck.formula.tree import ONE, PI, ZERO, Expr, Op, T, call, is_integer, number, substitute

# A word such as tlnt or pit is a formula that has lost its spaces, not a variable.
_RUN_TOGETHER = re.compile(
    "|".join(
        [*(name for name, meant in ALIASES.items() if meant in FUNCTIONS), *ROOTS, "tan", "^pi.$", "^.pi$"]
    ),
    re.IGNORECASE,
)
_CONSTANTS = {"pi": PI, "Pi": PI, "PI": PI, "e": call("exp", 1), "E": call("exp", 1), BOUND: U}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LARGEST = 10**MAX_NUMBER_DIGITS


def parse(text: str) -> Expr:
    """The tree of a formula, in the functions that the prover knows."""
    return written_out(as_written(text))


def as_written(
    text: str, parameters: Mapping[str, Expr] | None = None, notes: list[str] | None = None
) -> Expr:
    """The tree of a formula in any one variable, which becomes t. `parameters` gives other names a value.

    Where a person may have meant something else, `notes` gets how it was read.
    """
    if len(text) > MAX_FORMULA_LENGTH:
        raise InputError(f"the formula has {len(text)} characters; the limit is {MAX_FORMULA_LENGTH}")
    found = bound(tokens(text, parameters or ()))
    if len(found) == 1:
        raise InputError("the formula is empty; give one such as 't**2 - t + sqrt(t)'")
    return _Parser(found, {**_CONSTANTS, **(parameters or {})}, [] if notes is None else notes).formula()


class _Parser:
    def __init__(self, found: list[Token], constants: Mapping[str, Expr], notes: list[str]) -> None:
        self.tokens, self.constants, self.notes = found, constants, notes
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

    def read_as(self, token: Token, tree: Expr, other: Expr) -> None:
        place = f"At character {token.column}, the formula is read as"
        self.notes.append(f"{place} {_shown(tree)}. If you mean {_shown(other)}, write that.")

    def divisor(self) -> Expr | None:
        """The whole number or the variable that follows a slash with no space around it."""
        if self.next.text != "/" or self.next.spaced or (token := self.tokens[self.position + 1]).spaced:
            return None
        value = number(int(token.text)) if token.text.isdecimal() else self.constants.get(token.text)
        is_whole = value and is_integer(value) and value.value > 1
        return value if is_whole else T if self.is_variable(token) else None

    def is_variable(self, token: Token) -> bool:
        known = token.text in self.constants or token.text.lower() in CALLABLE or token.text in FRACTIONS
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
                known = ", ".join(["sqrt", *NAMED, INTEGRAL])
                raise error_at(token.column, f"unknown function {token.text!r}; the functions are {known}")
        for token in plain:
            if not declared and _RUN_TOGETHER.search(token.text):
                raise error_at(token.column, f"unknown name {token.text!r}; write products as in t*log(t)")
            if token.text != plain[0].text:
                names = f"{plain[0].text!r} and {token.text!r}"
                advice = "a parameter gets its value from --set"
                raise error_at(
                    token.column, f"a formula has one variable, but this has two: {names}; {advice}"
                )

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
            first, tree = self.next, self.primary()
            if self.take("^"):
                tree = self.power(first, tree)
        self.depth -= 1
        return tree

    def power(self, first: Token, base: Expr) -> Expr:
        start, ends_in_brace = self.position, self.tokens[self.position - 2].text == "}"
        exponent = self.exponent(base)
        written = [token.text for token in self.tokens[start : self.position]]
        tree = self.raised(base, exponent)
        if first.text.lower() in (*ALIASES, *LOGARITHMS, BASED_LOG) and ends_in_brace:
            self.read_as(first, tree, _inside(base, lambda u: Expr("pow", None, (u, exponent))))
        elif written[1:2] == ["^"] and written[0] not in _CLOSING and exponent.op == "number":
            self.notes.append(
                f"At character {first.column}, a^b^c is read as a^(b^c), so this is {_shown(tree)}."
            )
        elif written[-1] not in _CLOSING.values() and (divisor := self.divisor()):
            # t^2/2 and t^3/6 are no way to write a fractional power, but t^3/2 is. So is e^2/t.
            if divisor is T:
                is_unclear = not base.symbols
            else:
                coprime = is_integer(exponent) and gcd(int(exponent.value), int(divisor.value)) == 1
                is_unclear = coprime or bool(exponent.symbols)
            if is_unclear:
                self.read_as(first, tree / divisor, Expr("pow", None, (base, exponent / divisor)))
        return tree

    def exponent(self, base: Expr) -> Expr:
        """Without brackets its end must be clear. In t^2(t + 1) it is, but not in e^2t or t^1/2."""
        tree, last = self.signed(), self.tokens[self.position - 1]
        if last.text not in _CLOSING.values() and not self.next.spaced:
            factor = self.next.text in _CLOSING or self.next.text.lower() in CALLABLE
            clear = factor and bool(base.symbols) and not tree.symbols
            is_root = self.next.text == "/" and tree is ONE and last.kind == "number"
            if (self.juxtaposed and not clear) or is_root:
                raise error_at(self.next.column, "the end of the exponent is ambiguous; add brackets")
        return tree

    def argument(self, name: str) -> Expr:
        """Without brackets its end must be clear. In log t log t it is, but not in sin 2πt or log 1/t."""
        if self.next.text in _CLOSING:
            return self.primary()
        tree, following = self.signed(), self.next.text.lower()
        if name in ROOTS:
            unclear = self.juxtaposed and following not in CALLABLE
        elif tree.symbols:
            unclear = self.juxtaposed and (following not in CALLABLE or following in ROOTS)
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
            return self.numeral(token)
        if token.text in FRACTIONS:
            return self.fraction()
        if token.text == INTEGRAL:
            return self.integral(token)
        if self.is_variable(token):
            return T
        return self.constants.get(token.text) or self.application(token)

    def numeral(self, token: Token) -> Expr:
        """Beside the constant e, or in LaTeX, 2e-1 may be meant as 2·e − 1."""
        parts = re.fullmatch(r"(.*)e([-+])(.*)", token.text)
        if parts and any(other.text in ("e", *FRACTIONS) for other in self.tokens):
            a, sign, b = parts.groups()
            place = f"At character {token.column}, the formula is read as {a}*10^({sign}{b})"
            self.notes.append(f"{place}. If you mean {a}*e {sign} {b}, write that.")
        return self.checked(read_number(token.text, f"the formula, at character {token.column}"))

    def fraction(self) -> Expr:
        before = self.tokens[max(self.position - 3, 0) : self.position - 1]
        top, bottom = self.braced(), self.braced()
        tree = self.join("mul", top, self.raised(bottom, number(-1)))
        is_whole = before and before[-1].text.isdecimal() and before[0].text != "^"
        if is_whole and is_integer(top) and is_integer(bottom) and 0 < tree.value < 1:
            whole, part = before[-1].text, tree.value
            place = f"At character {before[-1].column}, the formula is read as {whole}*({part})"
            self.notes.append(f"{place}. If you mean the mixed number ({whole} + {part}), write that.")
        return tree

    def braced(self) -> Expr:
        if self.next.text != "{":
            raise self.unexpected("'{'")
        return self.primary()

    def application(self, token: Token) -> Expr:
        name = token.text.lower()
        base = self.primary() if name == BASED_LOG else LOGARITHMS.get(name)
        exponent = self.power_of_function(token) if self.take("^") else None
        square, bare = self.next.text == "[", self.next.text not in _CLOSING
        if name == "log" and self.has_second_argument():
            argument, base = self.arguments(2)
            if base.symbols:
                raise error_at(
                    self.next.column, "in log(x, b) the base b comes second; or write log(x)/log(b)"
                )
        else:
            argument = self.argument(name.rstrip("_"))
        if name == INDEXED_ROOT:
            tree = self.root(self.argument("sqrt"), self.raised(argument, number(-1)), token)
        elif name in ROOTS:
            if square and token.text == "sqrt" and not argument.symbols and self.juxtaposed:
                raise error_at(token.column, "sqrt[n] is ambiguous; write sqrt(n)*t or t^(1/n)")
            tree = self.root(argument, number(ROOTS[name]), token)
        elif base:
            tree = self.logarithm(argument, base, token)
        else:
            tree = call(ALIASES[name], argument)
            if token.inverse:
                self.notes.append(
                    f"At character {token.column}, the power −1 is read as the inverse, {tree.value}."
                )
        if bare and (argument.symbols or name not in ROOTS) and (divisor := self.divisor()):
            self.read_as(token, tree / divisor, _inside(tree, lambda u: u / divisor))
        return tree if exponent is None else self.raised(tree, exponent)

    def power_of_function(self, token: Token) -> Expr:
        """The p of tan^p(t). A negative numeral there may mean the inverse function."""
        start = self.position
        if self.next.kind == "number" or self.next.text in (*_CLOSING, *self.constants):
            exponent = self.primary()
            is_named = any(part.text in self.constants for part in self.tokens[start : self.position])
            if T.value not in exponent.symbols and (
                is_named or (exponent.op == "number" and exponent.value > 0)
            ):
                return exponent
        name = token.text.lower()
        raise error_at(token.column, f"write a power of {name} as {name}(t)^p")

    def has_second_argument(self) -> bool:
        depth = 0
        for token in self.tokens[self.position :] if self.next.text == "(" else ():
            depth += (token.text in _CLOSING) - (token.text in _CLOSING.values())
            if depth == 0 or (depth, token.text) == (1, ","):
                return depth == 1
        return False

    def arguments(self, count: int) -> list[Expr]:
        found = []
        for sign in "(" + "," * (count - 1) + ")":
            if not self.take(sign):
                raise self.unexpected(repr(sign))
            found += [self.sum()] if sign != ")" else []
        return found

    def integral(self, token: Token) -> Expr:
        F, a, b = self.arguments(3)
        if T.value in F.symbols:
            raise error_at(token.column, "the integrand may depend only on the variable of integration")
        if T.value in a.symbols & b.symbols:
            raise error_at(token.column, "one end of an integral must be a constant")
        F = substitute(F, {U: T}, tidy=False)
        return (
            self.join("mul", number(-1), call(Primitive(F, b), a))
            if T.value in a.symbols
            else call(Primitive(F, a), b)
        )

    def logarithm(self, argument: Expr, base: Expr, token: Token) -> Expr:
        if base.op == "number" and (base.value <= 0 or base is ONE):
            raise error_at(token.column, "the base of a logarithm must be positive, and not 1")
        if base is _CONSTANTS["e"]:
            return call("log", argument)
        return self.join("mul", call("log", argument), 1 / call("log", base))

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


def _inside(applied: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """A function, a root or a logarithm to some base, with its argument changed."""
    if not applied.args:
        return applied
    first, *rest = applied.args
    first = _inside(first, change) if applied.op == "mul" else change(first)
    return Expr(applied.op, applied.value, (first, *rest))


def _shown(e: Expr) -> str:
    """With brackets around a power that is divided, which is where two readings differ."""
    if e.op == "mul" and len(e.args) == 2 and e.args[0].op == "number" and e.args[0].value.numerator == 1:
        return f"({_shown(e.args[1])})/{e.args[0].value.denominator}"
    if e.op == "pow" and e.args[0] is not _CONSTANTS["e"]:
        return "^".join(as_formula.within(part, ATOM) for part in e.args).replace("**", "^")
    return as_formula(e).replace("**", "^")


def _is_plainly_positive(e: Expr) -> bool:
    if e.op == "call":
        return bool(e.value == "exp")
    parts = e.args[:1] if e.op == "pow" else e.args
    return e.value > 0 if e.op == "number" else e.op != "unknown" and all(map(_is_plainly_positive, parts))
