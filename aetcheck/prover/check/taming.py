"""The same function with its large exponentials cancelled, as in log(1 + exp u) = u + log(1 + exp(−u)).

A ball for exp u is useless unless u varies little, and a Taylor model would then need countless pieces.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache, lru_cache

from aetcheck.formula.tree import HALF, Expr, T, add, call, mul, nodes, number
from aetcheck.prover.check.balls import Values, ball, evaluate

# exp(Σ k·u) times a tree, as the k of each u and that tree.
Split = tuple[dict[Expr, Fraction], Expr]

# These functions are Σ c·exp(k·u) over the pairs (k, c).
_EXPONENTIALS: dict[str, list[tuple[int, Fraction | int]]] = {
    "exp": [(1, 1)],
    "cosh": [(1, HALF), (-1, HALF)],
    "sinh": [(1, HALF), (-1, -HALF)],
}
_LARGE = 4


@lru_cache(64)
def _exponents(e: Expr) -> list[Expr]:
    calls = (node for node in nodes(e) if node.op == "call" and node.symbols)
    return [k * node.args[0] for node in calls for k, _ in _EXPONENTIALS.get(node.value, [])]


def tamed(e: Expr, t: Fraction) -> tuple[Expr, Expr]:
    """w and s with e = exp(w)·s wherever e is defined. The point t only guides which form they take."""
    values: Values = {T: ball(t)}

    def exponent(powers: dict[Expr, Fraction]) -> Expr:
        return add(*(k * u for u, k in powers.items()))

    def joined(powers: dict[Expr, Fraction], rest: Expr) -> Expr:
        return call("exp", exponent(powers)) * rest if any(powers.values()) else rest

    def combined(*weighted: tuple[dict[Expr, Fraction], Fraction | int]) -> dict[Expr, Fraction]:
        total: dict[Expr, Fraction] = defaultdict(Fraction)
        for powers, weight in weighted:
            for u, k in powers.items():
                total[u] += weight * k
        return total

    def summed(parts: list[Split]) -> Split:
        top, _ = max(parts, key=lambda part: evaluate(exponent(part[0]), values).mid())
        return top, add(*(joined(combined((powers, 1), (top, -1)), rest) for powers, rest in parts))

    @cache
    def split(node: Expr) -> Split:
        parts = [split(a) for a in node.args] if node.symbols else []
        if not parts:
            return {}, node
        if node.op == "add":
            return summed(parts)
        if node.op == "mul":
            return combined(*((powers, 1) for powers, _ in parts)), mul(*(rest for _, rest in parts))
        (powers, rest), whole = parts[0], tuple(joined(*part) for part in parts)
        if node.op == "pow" and node.args[1].op == "number":
            return combined((powers, node.args[1].value)), rest ** node.args[1]
        if node.value == "log":
            return {}, exponent(powers) + call("log", rest)
        if node.value in _EXPONENTIALS:
            return summed([({whole[0]: Fraction(k)}, number(c)) for k, c in _EXPONENTIALS[node.value]])
        return {}, Expr(node.op, node.value, whole)

    powers, rest = split(e) if any(evaluate(u, values) > _LARGE for u in _exponents(e)) else ({}, e)
    return exponent(powers), rest
