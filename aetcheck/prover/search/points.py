"""Rational points: where to sample, where to cut, and the value of a tree there."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor

from flint import arb, ctx

from aetcheck.core.exact import rounded
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, ball, evaluate, working

TEN = Fraction(10)
# No point is looked for beyond 10^±FARTHEST.
FARTHEST = 600


def as_fraction(x: arb) -> Fraction:
    """The midpoint of a finite ball, kept within the range of sizes that the search looks at."""
    mantissa, exponent = map(int, x.mid().man_exp())
    size = exponent + mantissa.bit_length()
    if abs(size) > 5 * FARTHEST:
        raise Indefinite("a number is too large or too small")
    return mantissa * Fraction(2) ** exponent


def magnitude(x: Fraction) -> int:
    """About log₁₀ |x|."""
    return (abs(x.numerator).bit_length() - x.denominator.bit_length()) * 30103 // 100000


def roundest(low: Fraction, high: Fraction) -> Fraction:
    """A decimal in [low, high] with the fewest digits."""
    step = TEN ** (magnitude(high - low) + 2)
    while ceil(low / step) * step > high:
        step /= 10
    return min(max(round((low + high) / 2 / step), ceil(low / step)), floor(high / step)) * step


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction in [low, high] with the least denominator, by continued fractions."""
    p, q, r, s = 1, 0, 0, 1
    while ceil(low) > high:
        whole = floor(low)
        p, q, r, s = p * whole + r, q * whole + s, p, q
        low, high = 1 / (high - whole), 1 / (low - whole)
    return Fraction(p * ceil(low) + r, q * ceil(low) + s)


def middle(low: Fraction, high: Fraction) -> Fraction:
    """A round number near the middle, on a logarithmic scale if the interval is long."""
    if low > 0 and high > 200 * low:
        return min(max(TEN ** ((magnitude(low) + magnitude(high) + 1) // 2), 2 * low), high / 2)
    return roundest(low + (high - low) * 2 / 5, high - (high - low) * 2 / 5)


def grid(xi: Fraction) -> list[Fraction]:
    """Points of (ξ, ∞) in order: dense near 1, and ever sparser towards both ends."""
    depths = (2, 3, 4, 6, 9, 14, 20, 30, 50, 100)
    close = [xi + (1 - xi) / TEN**k for k in depths] + [xi + (1 - xi) * k / 16 for k in range(1, 16)]
    far = [1 + Fraction(k * k, 100) for k in range(1, 31)] + [Fraction(k) for k in (15, 20, 30, 50)]
    return sorted({*close, *far, *(TEN**k for k in depths)})


def towards(at: Fraction | float) -> Iterator[Fraction]:
    """Points that approach `at` ever faster: ∞, or a number from the right."""
    for k in (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, FARTHEST):
        yield TEN**k if isinstance(at, float) else roundest(at + TEN**-k / 2, at + TEN**-k)


def value(e: Expr, t: Fraction, bits: int = 8) -> arb:
    """e(t), to `bits` relative to the larger of 1 and its size if more precision achieves that."""
    result = arb.nan()
    for extra in (0, 1, 4):
        with suppress(Indefinite), working(ctx.prec + extra * (ctx.prec + 8 * abs(magnitude(t)))):
            result = evaluate(e, {T: ball(t)})
            if result.is_finite() and result.rel_one_accuracy_bits() >= bits:
                break
    return result


def tidied(t: Fraction, good: Callable[[Fraction], bool]) -> Fraction:
    """t with as few digits as leave it good."""
    lengths = [*range(1, 30), *range(30, len(str(t.numerator)) + len(str(t.denominator)), 10)]
    return next((close for close in (rounded(t, n) for n in lengths) if close == t or good(close)), t)


def climb(e: Expr, t: Fraction, step: Fraction, xi: Fraction, bits: int) -> tuple[arb, Fraction]:
    """A local maximum of e near t, to about `bits`, and its place."""
    best = value(e, t, bits + 8)
    for _ in range(40 * bits):
        step = rounded(step, 1)
        trials = [(value(e, s, bits + 8), s) for s in (t - step, t + step) if xi < s < TEN**FARTHEST]
        slack = abs(best).max(arb(1)) / 2**bits
        better = [(y, s) for y, s in trials if y > best + slack / 64]
        if better:
            (best, t), step = max(better, key=lambda pair: pair[0].mid()), 2 * step
        elif trials and all(abs(y - best) < slack for y, _ in trials) and step < (t - xi) / 4:
            break
        else:
            step /= 3
            if step < (t - xi) / 2 ** (16 * bits):
                break
    return best, t


def plain_value(E: Expr, t: Fraction) -> arb:
    """E(t) at the working precision. More bits would not narrow a ball that comes from a parameter."""
    with suppress(Indefinite):
        return evaluate(E, {T: ball(t)})
    return arb.nan()


def round_numbers(low: Fraction, high: Fraction, count: int) -> Iterator[Fraction]:
    """The multiples in [low, high] of the finest step of 1, 2 or 5 times 10^k that gives `count` or fewer."""
    least = (high - low) / count
    step = min(
        s for k in range(-2, 3) for m in (1, 2, 5) if (s := m * TEN ** (magnitude(least) + k)) >= least
    )
    return (k * step for k in range(-(-low // step), high // step + 1))


def plainest_first(xi: Fraction) -> list[Fraction]:
    """The points of `grid` and 1, in the order in which a reader would prefer them as witnesses."""
    return sorted([Fraction(1), *grid(xi)], key=lambda t: t.numerator * t.denominator)
