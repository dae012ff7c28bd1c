"""A result's formulas as sympy expressions in the positive symbol t. No proof relies on them."""

from collections.abc import Iterator
from typing import Any

import sympy

from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_INTEGRAL_SECONDS
from aetcheck.directions.direction import Direction
from aetcheck.formula.integral import integrals
from aetcheck.formula.symbolic import as_sympy, t
from aetcheck.formula.tree import Expr


def kernel(direction: Direction, f: Expr) -> Any:
    """(3.9): in closed form if one is found within seconds, and otherwise as an integral."""
    if direction.psi:
        return as_sympy(direction.written)
    if found := isolated(MAX_INTEGRAL_SECONDS, closed_kernels, f).items:
        return found[0]
    tau = sympy.Symbol("tau", positive=True)
    return sympy.Integral(-as_sympy(f, tau), (tau, 1, t))


def closed_kernels(f: Expr) -> Iterator[Any]:
    return integrals(-as_sympy(f))
