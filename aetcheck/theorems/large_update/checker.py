"""The checker of an order: the kernel is eligible, and expansions give (G1) to (G4)."""

from contextlib import suppress
from math import inf

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.core.status import Verdict
from aetcheck.formula.printer import in_symbols
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.asymptotic import scale
from aetcheck.prover.check.balls import Indefinite, constant, working
from aetcheck.prover.check.normal import Monomial
from aetcheck.prover.check.pieces import Cover, Point
from aetcheck.prover.check.scales import growth, over
from aetcheck.theorems.kernel.checker import check_kernel
from aetcheck.theorems.kernel.conditions import Derivatives, oriented
from aetcheck.theorems.large_update.certificate import OrderCertificate
from aetcheck.theorems.large_update.scheme import domain, in_t, product, relations


def check_order(c: OrderCertificate) -> None:
    """Return if the certificate is valid. Otherwise raise InvalidCertificateError."""
    check_kernel(c.kernel)
    require(c.kernel.verdict == Verdict.ELIGIBLE, "the kernel is not proved to be eligible")
    with working(c.kernel.precision):
        try:
            _check_growth(c)
        except Indefinite as error:
            raise InvalidCertificateError(f"a step of the proof cannot be confirmed: {error}") from None


def _check_growth(c: OrderCertificate) -> None:
    def compared(A: Expr, B: Expr, at: Point) -> int | None:
        return growth(over(_scale(A, at, c.expansions), _scale(B, at, c.expansions)))

    for name, (value, argument, at) in relations(Derivatives(*oriented(c.direction).f)).items():
        powers = getattr(c.growth, name)
        require(all(constant(k).is_finite() for k in powers), f"an exponent of {name!r} is not a number")
        require(compared(value, product(powers, argument), at) == 0, f"the expansions do not give {name!r}")
    for order in filter(None, (c.order, c.claimed)):
        try:
            for e in domain(order):
                _scale(e, inf, c.expansions)
        except Indefinite:
            raise Indefinite(f"{in_symbols(order)} may not be defined for large n") from None
    way = compared(c.growth.steps, in_t(c.order), inf)
    require(way == 0, f"the order that the scheme gives is not {in_symbols(c.order)}")
    if c.claimed:
        way = compared(c.growth.steps, in_t(c.claimed), inf)
        require(way in (0, -1), f"the scheme does not give the order {in_symbols(c.claimed)}")


def _scale(e: Expr, at: Point, pieces: Cover) -> Monomial:
    for piece in (piece for piece in pieces if piece.at == at and 0 <= piece.low < piece.high):
        with suppress(Indefinite):
            return scale(e, piece)
    raise Indefinite(f"no expansion at {'∞' if at else 0} has a positive leading term")
