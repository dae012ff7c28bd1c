"""A tree as text. `Printer` gives text that the parser reads back, and other notations derive from it."""

from fractions import Fraction
from itertools import pairwise

from aetcheck.formula.elementary import Primitive
from aetcheck.formula.tree import HALF, ONE, Expr, T, call, number, substitute, symbol

# How tightly a text binds.
SUM, PRODUCT, POWER, ATOM = range(4)
Printed = tuple[str, int]


def _is_reciprocal(e: Expr) -> bool:
    return e.op == "pow" and e.args[1].op == "number" and e.args[1].value < 0


def _factors(e: Expr) -> list[Expr]:
    return [factor for a in e.args for factor in _factors(a)] if e.op == "mul" else [e]


class Printer:
    def __call__(self, e: Expr) -> str:
        return self.printed(e)[0]

    def within(self, e: Expr, level: int) -> str:
        text, own = self.printed(e)
        return text if own >= level else self.bracketed(text)

    def printed(self, e: Expr) -> Printed:
        if e.op == "add":
            first, *rest = (self.within(a, PRODUCT) if a.op == "add" else self(a) for a in e.args)
            return first + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in rest), SUM
        if e.op == "number" and e.value.denominator == 1 and e.value >= 0:
            return self.leaf(e)
        if e.op in ("number", "mul") or _is_reciprocal(e):
            return self._product(e)
        if e.op == "pow":
            return self.power(*e.args)
        if isinstance(F := e.value, Primitive):
            x = symbol("y" if "x" in F.integrand.symbols else "x")
            return self.integral(substitute(F.integrand, {T: x}, tidy=False), x, F.start, e.args[0])
        return self.call(e.value, e.args[0]) if e.args else self.leaf(e)

    def _product(self, e: Expr) -> Printed:
        coefficient, above, below = Fraction(1), [], []
        for factor in _factors(e):
            if factor.op == "number":
                coefficient *= factor.value
            elif _is_reciprocal(factor):
                base, exponent = factor.args[0], -factor.args[1]
                below.append(base if exponent is ONE else Expr("pow", None, (base, exponent)))
            else:
                above.append(factor)
        p, q = abs(coefficient).as_integer_ratio()
        text = self.quotient([number(p)] * (p != 1 or not above) + above, [number(q)] * (q != 1) + below)
        return (f"-{text}", SUM) if coefficient < 0 else (text, PRODUCT)

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def leaf(self, e: Expr) -> Printed:
        return "[{}, {}]".format(*e.value) if e.op == "unknown" else repr(e), ATOM

    def call(self, name: str, argument: Expr) -> Printed:
        return f"{name}({self(argument)})", ATOM

    def integral(self, F: Expr, x: Expr, a: Expr, b: Expr) -> Printed:
        return f"Integral({self(F)}, ({self(x)}, {self(a)}, {self(b)}))", ATOM

    def power(self, base: Expr, exponent: Expr) -> Printed:
        if exponent is ONE:  # the parser would refuse t**1/2
            return self.printed(base)
        if exponent is number(HALF):
            return self.call("sqrt", base)
        if base is call("exp", 1):
            return self.call("exp", exponent)
        return f"{self.within(base, ATOM)}**{self.within(exponent, ATOM)}", POWER

    def quotient(self, above: list[Expr], below: list[Expr]) -> str:
        top, bottom = (self.row([self.within(factor, POWER) for factor in row]) for row in (above, below))
        return top if not below else f"{top}/{bottom}" if len(below) == 1 else f"{top}/({bottom})"

    def row(self, factors: list[str]) -> str:
        return "*".join(factors)


as_formula = Printer()


class _Plain(Printer):
    """As a person would write it: 3√11/(160(5 + 2κ))."""

    def leaf(self, e: Expr) -> Printed:
        return {"kappa": "κ", "mu0": "μ⁰", "epsilon": "ε", "pi": "π"}.get(repr(e), repr(e)), ATOM

    def power(self, base: Expr, exponent: Expr) -> Printed:
        if exponent is number(HALF):
            return f"√{self.within(base, ATOM)}", POWER
        return f"{self.within(base, ATOM)}^{self.within(exponent, ATOM)}", POWER

    def row(self, factors: list[str]) -> str:
        """The dot stays wherever a reader could take the next factor into a root or an exponent."""
        text = "".join(factors[:1])
        for before, factor in pairwise(factors):
            is_plain = (
                before.isdigit() or before in ("n", "κ", "μ⁰") or (before[0] == "(" and "^" not in before)
            )
            joins = factor[0] in "√(κμ" or (factor[0] == "n" and before.isdigit())
            text += factor if (is_plain and joins) or before[0] == factor[0] == "√" else f"·{factor}"
        return text


in_symbols = _Plain()
