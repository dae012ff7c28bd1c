"""A claim: with this τ and θ, one iteration keeps the neighbourhood, for each rank and κ of a region."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text
from aetcheck.directions.direction import Direction, Proximity
from aetcheck.formula.elementary import written_out
from aetcheck.formula.parser import as_written
from aetcheck.formula.printer import in_symbols
from aetcheck.formula.tree import Expr, T, nodes, substitute, symbol
from aetcheck.prover.check.balls import constant
from aetcheck.prover.check.pieces import Point

N, KAPPA = symbol("n"), symbol("kappa")
FULL_STEP, PREDICTOR_CORRECTOR = "full-step", "predictor-corrector"
ITERATIONS = {
    FULL_STEP: "a full step along p at μ, and then μ⁺ = (1 − θ)μ",
    PREDICTOR_CORRECTOR: "a full step along p at μ, a full step with d_x + d_s = −θv at the same μ, and then "
    "μ⁺ = (1 − θ)μ",
}
_NAMES = {"n": N, "r": N, "kappa": KAPPA, "κ": KAPPA}


@dataclass(frozen=True)
class Region:
    """The whole numbers n from `first` to `last`, and low ≤ κ ≤ high."""

    first: int
    last: int | float = inf
    low: Fraction = Fraction(0)
    high: Point = Fraction(0)

    @classmethod
    def at(cls, n: int, kappa: Fraction) -> "Region":
        return cls(n, n, kappa, kappa)

    def __str__(self) -> str:
        ranks = f"n = {self.first}" if self.first == self.last else f"n ≥ {self.first}"
        ranks = ranks if self.last in (self.first, inf) else f"{self.first} ≤ n ≤ {self.last}"
        low = exact_text(self.low)
        if self.high in (self.low, inf):
            return f"{ranks} and κ {'≥' if self.high == inf else '='} {low}"
        return f"{ranks} and {low} ≤ κ ≤ {exact_text(Fraction(self.high))}"


@dataclass(frozen=True)
class StepClaim:
    direction: Direction
    proximity: Proximity
    method: str
    tau: Expr
    theta: Expr
    region: Region

    @property
    def sigma(self) -> Expr:
        return self.proximity.factor * (self.proximity.sigma or self.direction.p)

    def at(self, n: int, kappa: Fraction) -> tuple[Expr, Expr]:
        """τ and θ as constants."""
        return value_at(self.tau, n, kappa), value_at(self.theta, n, kappa)

    @property
    def pair(self) -> str:
        return pair_text(self.tau, self.theta)


def pair_text(tau: Expr, theta: Expr) -> str:
    return f"τ = {in_symbols(tau)} and θ = {in_symbols(theta)}"


def value_at(e: Expr, n: int, kappa: Fraction) -> Expr:
    """Raises Indefinite unless each part is defined there, since tidying turns 0·(1/0) into 0."""
    parts = [substitute(part, {N: n, KAPPA: kappa}) for part in nodes(e)]
    for part in parts:
        constant(part)
    return parts[-1]


def parse_parameter(text: str, where: str, tau: Expr | None = None, notes: list[str] | None = None) -> Expr:
    """A formula in n and κ, and in τ if that is given."""
    names = _NAMES | ({"tau": tau, "τ": tau} if tau else {})
    try:
        tree = written_out(as_written(text, names, notes))
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if T.value in tree.symbols:
        raise InputError(f"{where}: {text[:40]!r} has an unknown name; the names are n or r, and kappa or κ")
    return tree
