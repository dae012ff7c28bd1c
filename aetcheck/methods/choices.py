"""The options that go with --steps."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_number, short
from aetcheck.formula.tree import Expr
from aetcheck.theorems.short_step.read import read_pair


@dataclass(frozen=True)
class Choices:
    """`tau` and `theta` are formulas in n and κ. What was not given is None, and the method chooses it."""

    tau: Expr | None = None
    theta: Expr | None = None
    rho: Fraction | None = None
    line_search: bool = False
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @classmethod
    def read(
        cls, tau: Any = None, theta: Any = None, rho: Number | None = None, line_search: bool = False
    ) -> "Choices":
        notes: list[str] = []
        share = None if rho is None else read_number(rho, "--rho")
        if share is not None and not 0 < share < 1:
            raise InputError(f"--rho must lie in (0, 1), not {short(share)}")
        return cls(*read_pair(tau, theta, notes), share, bool(line_search), tuple(notes))

    def over(self, defaults: "Choices") -> "Choices":
        """These, with a method's defaults for what was not given."""
        tau, theta = self.tau or defaults.tau, self.theta or defaults.theta
        return replace(self, tau=tau, theta=theta, rho=self.rho or defaults.rho)

    @property
    def flags(self) -> list[str]:
        """Those that were given."""
        given = {
            "--tau": self.tau,
            "--theta": self.theta,
            "--rho": self.rho,
            "--line-search": self.line_search,
        }
        return [flag for flag, value in given.items() if value]


NO_CHOICES = Choices()
