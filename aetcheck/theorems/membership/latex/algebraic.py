"""The proof for a rational f: each condition is a product of polynomials, and each polynomial is positive."""

from fractions import Fraction
from itertools import pairwise
from math import inf, lcm
from typing import Any

from flint import fmpq_poly, fmpz_poly

from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import rounded
from aetcheck.core.rational import exact
from aetcheck.formula.tree import ONE, Expr, T
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.rational import Rational, as_quotient, as_rational
from aetcheck.prover.search.positivity import boundary, cover, moebius
from aetcheck.render.latex import bracketed, decimal, display, formula, point, polynomial, quotient, width
from aetcheck.theorems.membership.conditions import Conditions

# A polynomial wider than this gets a name.
_SHORT = 13
# The substituted polynomials are shown up to this degree, number of intervals and width of an interval.
_SHOWN_DEGREE, _SHOWN_PIECES, _SHOWN_SPAN = 12, 4, 40

_METHOD = r"""To test a polynomial $P$ of degree $n$ on an interval $[a, b)$, put
\[
  P_{[a,b)} = (1 + y)^n\, P\Bigl(\frac{a + by}{1 + y}\Bigr), \qquad P_{[a,\infty)} = P(a + y).
\]
As $y$ runs through $[0, \infty)$, the argument of $P$ runs through the interval. So $P$ is positive
there if this polynomial in $y$ has a positive constant term and no negative coefficient."""
_ROUNDED = r"After $\approx$, the coefficients were computed exactly and are shown to three digits."


def _in_root(p: Any, step: int) -> Any:
    return p(fmpq_poly([0, 1]) ** step)


class AlgebraicProof:
    """Works in u = t^(1/q), with one q for all the conditions."""

    def __init__(self, conditions: Conditions, f: Rational, xi: Fraction) -> None:
        self.conditions, self.xi, self.phi = conditions, xi, conditions.direction.phi
        needed = [guard.base for guard in conditions.guards if guard.base not in (T, T**2)]
        needed += [conditions.increasing.E] if self.phi else []
        self._signs = {e: _sign_of(e) for e in needed if e.symbols}
        self.q = lcm(f.q, *(r.q for r, _ in filter(None, self._signs.values())))
        self.u = "t" if self.q == 1 else "u"
        self.top, self.bottom = (_in_root(p, self.q // f.q) for p in (f.top, f.bottom))
        self._names: dict[tuple[int, ...], str] = {}
        self._positive: dict[tuple[int, ...], None] = {}
        self._uses_pieces = False

    def text(self, L1: Fraction, L2: Fraction) -> str:
        N, D, t = self.top, self.bottom, fmpq_poly([0, 1]) ** self.q
        h = N, 2 * (1 - t**2) * D
        minus_g = 4 * D * (t * N - (1 - t**2) * D), N**2
        start = "Differentiating and cancelling gives" if self.q == 1 else (
            f"Put $u = t^{{1/{self.q}}}$. Differentiating and cancelling gives"
        )  # fmt: skip
        lines = [
            start,
            display(f"f(t) = {self._factored(N, D, needs_signs=False)}."),
            "Each claim follows from an identity whose right side is a product of squares and of polynomials"
            " that are positive for $t > \\xi$. The polynomials are treated at the end, and long"
            " ones are named $P_j$ until then.\n",
            *self._domain(),
            "\n\\emph{Condition (AETa).} At $t = 1$ both sides are $0$. Elsewhere"
            " $h(t) = f(t)/(2(1 - t^2))$ satisfies $0 < h(t) \\le L_1$, because",
            display(f"h(t) = {self._factored(*h, strict=True)}"),
            "and",
            display(f"L_1 - h(t) = {self._factored(exact(L1) * h[1] - h[0], h[1])}."),
            *([] if self.phi else ["In particular, $f(t)$ has the sign of $1 - t$."]),
            "\n\\emph{Condition (AETb).} At $t = 1$ all three terms are $0$. Elsewhere $f(t) \\ne 0$, and the"
            " condition says that $g(t) = 4(1 - t^2 - t f(t))/f(t)^2$ lies in $[-L_2, 1]$. Indeed,",
            display(f"1 - g(t) = {self._factored(minus_g[1] + minus_g[0], minus_g[1])}"),
            "and",
            display(
                f"{'L_2 + ' if L2 else ''}g(t)"
                f" = {self._factored(exact(L2) * minus_g[1] - minus_g[0], minus_g[1])}."
            ),
        ]
        return "\n".join([*lines, *self._polynomials()])

    def _domain(self) -> list[str]:
        form = self.conditions.direction.form
        lines = [
            f"\\emph{{Domain.}} The formula for ${form.latex}$ is analytic wherever no denominator is $0$ and"
            " every base of a root and argument of a logarithm is positive."
        ]
        bases = [e for e in self._signs if e is not self.conditions.increasing.E or not self.phi]
        if not bases:
            lines.append("Here that holds at every positive argument.")
        for e in bases:
            lines += [
                f"At the argument ${form.argument}$, one of these is",
                self._sign(formula(e), e),
            ]
        if self.phi:
            slope = self.conditions.increasing.E
            lines += ["The derivative is positive:", self._sign(r"t\,\varphi'(t^2)", slope)]
        return lines

    def _sign(self, name: str, e: Expr) -> str:
        if not (found := self._signs.get(e) or _sign_of(e)):
            return display(f"{name},") + "\nwhose sign the certificate proves in ball arithmetic."
        r, is_equal = found
        product = self._factored(*(_in_root(p, self.q // r.q) for p in (r.top, r.bottom)), strict=True)
        if is_equal:
            return display(f"{name}." if _bare(name) == _bare(product) else f"{name} = {product}.")
        return display(f"{name} = c(t) \\cdot {bracketed(product)},") + "\nwhere $c(t)$ is a positive factor."

    def _factored(self, top: Any, bottom: Any, *, strict: bool = False, needs_signs: bool = True) -> str:
        """top/bottom in lowest terms. Factors on whose sign it depends are noted for later."""
        if top.is_zero():
            return "0"
        common = top.gcd(bottom)
        rows, scale = [], Fraction(1)
        for way, p in ((1, top // common), (-1, bottom // common)):
            content, factors = p.numer().factor()
            scale *= Fraction(int(content), int(p.denom())) ** way
            factors.sort(key=lambda pair: (pair[0].degree(), pair[0].height_bits(), abs(pair[0][0])))
            rows.append([(self._name(factor), int(n)) for factor, n in factors])
            for factor, n in factors:
                if needs_signs and (strict or way < 0 or n % 2):
                    self._positive[_key(factor)] = None
        above, below = (
            _row(abs(size), row) for size, row in zip(scale.as_integer_ratio(), rows, strict=True)
        )
        if below == "1" and scale < 0 and "(" not in above and " " in above:
            above = bracketed(above)
        return "-" * (scale < 0) + (above if below == "1" else quotient(above, below))

    def _name(self, p: Any) -> str:
        text = polynomial(_key(p), self.u)
        if width(text) <= _SHORT:
            return text
        return self._names.setdefault(_key(p), f"P_{{{len(self._names) + 1}}}")

    def _polynomials(self) -> list[str]:
        items, plain = [], False
        for key in dict.fromkeys([*self._names, *self._positive]):
            reason = self._reason(key) if key in self._positive else "needs no sign."
            if key not in self._names and min(key) >= 0:
                plain = True
            else:
                name = f"{self._names[key]} = " if key in self._names else ""
                items.append(f"\\item[--] ${name}{polynomial(key, self.u)}$ {reason}")
        lines = ["\n\\emph{The polynomials.}"] if items or plain else []
        if plain:
            lines.append(f"One with no negative coefficient is positive for ${self.u} > 0$.")
        if self._uses_pieces:
            lines += [_METHOD, *([_ROUNDED] if r"\approx" in "".join(items) else [])]
        if items:
            lines += ["\\begin{itemize}\\raggedright", *items, "\\qedhere", "\\end{itemize}"]
        return lines

    def _reason(self, key: tuple[int, ...]) -> str:
        p, (d, c) = fmpz_poly(list(key)), boundary(self.xi, self.q)
        if min(key) >= 0:
            return "has no negative coefficient."
        if key == (-c.numerator, *[0] * (d - 1), c.denominator):
            return "increases, and vanishes at $t = \\xi$."
        if len(key) == 3 and key[1] ** 2 < 4 * key[0] * key[2]:
            return "has a negative discriminant."
        if (found := cover(p, self.xi, self.q)) is None:
            raise UndecidedError("one of the polynomials could not be shown to be positive")
        start, cuts = found
        opening = f"is positive for ${self.u} \\ge {decimal(start)}$"
        if start and self.q > 1:
            opening += f", which covers $t > \\xi$ as ${bracketed(decimal(start))}^{{{self.q}}} \\le \\xi$"
        if len(key) == 2:
            return f"{opening}."
        self._uses_pieces = True
        spans = {
            f"[{decimal(a)}, {point(b or inf)})": (a, b)
            for a, b in pairwise([start, *cuts, None])
            if a is not None
        }
        if p.degree() > _SHOWN_DEGREE or len(spans) > _SHOWN_PIECES or max(map(width, spans)) > _SHOWN_SPAN:
            return f"{opening}. The test succeeds, in exact arithmetic, on ${'$, $'.join(spans)}$."
        rows = [f"$P_{{{name}}} {_substituted(p, *span)}$" for name, span in spans.items()]
        return f"{opening}:\\\\\n" + ",\\\\\n".join(rows) + "."


def _bare(math: str) -> str:
    return math.replace(r"\,", "")


def _key(p: Any) -> tuple[int, ...]:
    return tuple(map(int, p.coeffs()))


def _sign_of(e: Expr) -> tuple[Rational, bool] | None:
    """A rational function with the sign of e, and whether it equals e."""
    for is_equal in (True, False):
        try:
            return (as_quotient(e, ONE) if is_equal else as_rational(e)), is_equal
        except Indefinite:
            continue
    return None


def _row(size: int, factors: list[tuple[str, int]]) -> str:
    if size == 1 and len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    parts = [(f"({text})" if " " in text else text) + (f"^{{{n}}}" if n > 1 else "") for text, n in factors]
    return r"\,".join([decimal(Fraction(size))] * (size != 1 or not parts) + parts)


def _substituted(p: Any, low: Fraction, high: Fraction | None) -> str:
    """The polynomial of `_METHOD`. `moebius` has cleared the denominators of a and b, which this undoes."""
    n, b, d = p.degree(), low.denominator, 1 if high is None else high.denominator
    exact = [Fraction(c, b ** (n - j) * d**j) for j, c in enumerate(moebius(p, low, high))]
    if all(rounded(c, 7) == c for c in exact):
        return f"= {polynomial(exact, 'y')}"
    return f"\\approx {polynomial([rounded(c, 3) for c in exact], 'y')}"
