"""Sums of terms c·m for large z, where m is a scale such as z^√2·log z·exp(−z²), and c is bounded.

In this file the tree's symbol t stands for z. A scale is a monomial in z, its iterated logarithms, and
exponentials of terms that tend to ∞. A coefficient is made of constants and bounded symbols.
The order in which terms are listed is only a heuristic: the bounds hold in any order.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, cmp_to_key
from math import inf

from flint import arb

from aetcheck.formula.calculus import derivative
from aetcheck.formula.tree import Expr, T, call
from aetcheck.prover.check.balls import Indefinite, ball, best_lower, cached, constant, evaluate, interval
from aetcheck.prover.check.normal import (
    UNIT,
    Monomial,
    Poly,
    log_of_positive,
    merged,
    monomial_tree,
    normal,
    raised,
)
from aetcheck.prover.check.signs import sign

_FARTHEST_PEAK = 2**40


@dataclass(frozen=True)
class Window:
    """The values low ≤ z ≤ high, or all z ≥ low."""

    low: Fraction
    high: Fraction | float

    @cached_property
    def _hash(self) -> int:
        return hash((self.low, self.high))

    def __hash__(self) -> int:
        return self._hash  # that of a Fraction is slow, and windows key many caches


def over(m: Monomial, n: Monomial) -> Monomial:
    return merged(m, raised(n, -1))


@cached(1 << 12)
def terms(p: Poly) -> list[tuple[Monomial, Poly]]:
    """p as pairs of a scale and its coefficient, the fastest growing first."""
    groups: dict[Monomial, list[tuple[Monomial, object]]] = {}
    for m, c in p.terms.items():
        scale = frozenset(pair for pair in m if "t" in pair[0].symbols)
        groups.setdefault(scale, []).append((m - scale, c))
    scales = sorted(groups, key=lambda m: monomial_tree(m).key)
    return [(m, Poly(groups[m])) for m in sorted(scales, key=cmp_to_key(_faster_first))]


def _faster_first(m: Monomial, n: Monomial) -> int:
    return _compare(n, m) or 0


def _depth(e: Expr) -> int | None:
    """0 for z, 1 for log z, 2 for log log z, and so on."""
    if (e.op, e.value) == ("call", "log") and (inner := _depth(e.args[0])) is not None:
        return inner + 1
    return 0 if e is T else None


@cached(1 << 16)
def _compare(m: Monomial, n: Monomial) -> int | None:
    depths = _depth(monomial_tree(m)), _depth(monomial_tree(n))
    if depths[0] is not None and depths[1] is not None:
        return (depths[0] < depths[1]) - (depths[0] > depths[1])
    return growth(over(m, n))


@cached(1 << 14)
def growth(m: Monomial) -> int | None:
    """1 if the scale m tends to ∞, −1 if it tends to 0, 0 if it is 1, and None if that is not certain.

    Every term of log m tends to ±∞, so one that outgrows all the others decides.
    """
    parts = [(n, c) for n, c in terms(log_of_positive(m)) if sign(c.tree()) != 0]
    if not parts:
        return 0
    (first, coefficient), *others = parts
    return sign(coefficient.tree()) if all(_compare(first, n) == 1 for n, _ in others) else None


@cached(1 << 14)
def require_positive(m: Monomial, window: Window) -> None:
    """Each atom of m must be positive. Logarithms of z increase, so the window's lower end tells."""
    for a, _ in m:
        if _depth(a) is None:
            for inner, _ in terms(normal(a.args[0])):
                require_positive(inner, window)
        elif not evaluate(a, {T: ball(window.low)}) > 0:
            raise Indefinite("a logarithm may not be positive yet")


@cached(1 << 14)
def span(m: Monomial, window: Window) -> tuple[arb, arb]:
    """Exact numbers between which the scale m lies on the window."""
    require_positive(m, window)
    if m == UNIT:
        return arb(1), arb(1)
    # Through its logarithm, a scale such as exp(−z) stays finite where exp(z) would overflow.
    logarithm = log_of_positive(m).tree()
    e = call("exp", logarithm)
    slope = [(n, constant(c.tree())) for n, c in terms(normal(derivative(logarithm)))]
    for direction in (1, -1):
        signed = [(n, (direction * c).lower()) for n, c in slope]
        if all(c > 0 for _, c in signed) or (signed[0][1] > 0 and lower(signed, window) > 0):
            first = evaluate(e, {T: ball(window.low)})
            if window.high == inf:
                return (_floor(first), arb.pos_inf()) if direction > 0 else (arb(0), _ceiling(first))
            least, most = (first, evaluate(e, {T: ball(Fraction(window.high))}))[::direction]
            return _floor(least), _ceiling(most)
    if window.high > 2 * window.low and window.low < _FARTHEST_PEAK and growth(m) == -1:
        # The scale still rises, as log(z)⁹/z does at first. Its peak is passed in short steps.
        a, b = span(m, Window(window.low, 2 * window.low)), span(m, Window(2 * window.low, window.high))
        return min(a[0], b[0]), max(a[1], b[1])
    if window.high == inf:
        return arb(0), arb.pos_inf()
    whole = evaluate(e, {T: interval(window.low, Fraction(window.high))})
    return _floor(whole), _ceiling(whole)


def _floor(x: arb) -> arb:
    return best_lower(x, arb(0))


def _ceiling(x: arb) -> arb:
    return -best_lower(-x)


def lower(parts: Sequence[tuple[Monomial, arb]], window: Window) -> arb:
    """A lower bound of (Σ cₖ·mₖ)/m₀ on the window, from a lower bound of each cₖ."""
    for m, _ in parts:
        require_positive(m, window)

    def scaled(c: arb, m: Monomial) -> arb:
        return c * span(m, window)[0 if c >= 0 else 1]

    # Horner's form c₀ + (m₁/m₀)(c₁ + (m₂/m₁)(c₂ + …)) lets a positive c₁ absorb the rest when c₀ is tiny.
    nested = parts[-1][1]
    for (m, c), (n, _) in zip(parts[-2::-1], parts[:0:-1], strict=True):
        nested = best_lower(c + scaled(nested, over(n, m)))
    if nested > 0:
        return nested
    return best_lower(nested, sum((scaled(c, over(m, parts[0][0])) for m, c in parts), arb(0)))


def enclosure(p: Poly, window: Window, coefficient: Callable[[Poly], arb]) -> arb:
    """A ball that contains p on the window, given one for each coefficient."""
    balls = [(UNIT, arb(0))] + [(m, coefficient(c)) for m, c in terms(p)]
    ends = [s * lower([(m, best_lower(s * c)) for m, c in balls], window) for s in (1, -1)]
    return ends[0].union(ends[1])
