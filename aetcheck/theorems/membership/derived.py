"""f, h, g and ψ as sympy expressions in the positive symbol t. No proof relies on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_INTEGRAL_SECONDS
from aetcheck.directions.direction import Direction
from aetcheck.formula.symbolic import as_sympy, t, tidy


@dataclass(frozen=True)
class Derived:
    direction: Direction

    @cached_property
    def f(self) -> Any:
        """(3.8), or −ψ′ by (3.9). sympy's own derivative is often tidier than the prover's."""
        if self.direction.phi:
            phi = as_sympy(self.direction.phi)
            return tidy((phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2)))
        return tidy(-self.psi.diff(t) if self.direction.psi else as_sympy(self.direction.p))

    @cached_property
    def h(self) -> Any:
        """f/(2(1 − t²)), whose supremum is the best L1. It is positive when φ increases."""
        return tidy(self.f / (2 * (1 - t**2)))

    @cached_property
    def g(self) -> Any:
        """4(1 − t² − t·f)/f². (AETb) says −L2 ≤ g ≤ 1."""
        return tidy(4 * (1 - t**2 - t * self.f) / self.f**2)

    @cached_property
    def psi(self) -> Any:
        """The kernel (3.9): in closed form if one is found within seconds, and otherwise as an integral."""
        if self.direction.psi:
            return as_sympy(self.direction.psi)
        if found := isolated(MAX_INTEGRAL_SECONDS, closed_kernels, self.direction).items:
            return found[0]
        tau = sympy.Symbol("tau", positive=True)
        return sympy.Integral(-self.f.subs(t, tau), (tau, 1, t))


def closed_kernels(direction: Direction) -> Iterator[Any]:
    from aetcheck.formula.integral import integrals

    return integrals(-Derived(direction).f)
