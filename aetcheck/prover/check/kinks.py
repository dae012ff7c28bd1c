"""Absolute values. |u|ᵏ is written (u²)^(k/2), and on each side of a zero of u it is one of ±uᵏ."""

from collections.abc import Iterator
from itertools import product

from aetcheck.formula.tree import Expr, nodes, number, substitute

_MAX_KINKS = 3


def absolute(base: Expr, exponent: Expr | None) -> tuple[Expr, int] | None:
    """u and k, if base^exponent is |u|ᵏ with an odd k."""
    is_square = base.op == "pow" and base.args[1] is number(2) and base.symbols
    if is_square and exponent is not None and exponent.op == "number" and exponent.value.denominator == 2:
        return base.args[0], exponent.value.numerator
    return None


def branches(e: Expr) -> Iterator[Expr]:
    """Trees without e's absolute values. Where e is defined it equals one of them. There may be none."""
    found = {node: parts for node in nodes(e) if node.op == "pow" and (parts := absolute(*node.args))}
    inner = list(dict.fromkeys(u for u, _ in found.values()))
    for signs in product((1, -1), repeat=len(inner)) if 0 < len(inner) <= _MAX_KINKS else ():
        yield substitute(e, {node: (signs[inner.index(u)] * u) ** k for node, (u, k) in found.items()})
