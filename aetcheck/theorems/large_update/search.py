"""The search for the exponents in (G1) to (G4). The checker has the last word."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

from aetcheck.core.errors import InputError, InvalidCertificateError, UndecidedError
from aetcheck.core.limits import MAX_LOG_DEPTH
from aetcheck.core.status import Truth
from aetcheck.directions.direction import Direction
from aetcheck.formula.printer import in_symbols
from aetcheck.formula.tree import ZERO, Expr, T
from aetcheck.prover.check.asymptotic import scale
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import Monomial, Poly, log_of_positive, normal
from aetcheck.prover.check.pieces import Piece, Point
from aetcheck.prover.check.scales import growth, over, terms
from aetcheck.prover.check.signs import sign
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.effort import at_precision, deadline_for
from aetcheck.prover.search.ends import find_limit
from aetcheck.theorems.kernel.certificate import CLASSES, KernelCertificate, status_of
from aetcheck.theorems.kernel.conditions import Derivatives
from aetcheck.theorems.kernel.search import KernelSearch
from aetcheck.theorems.large_update.answer import OrderAnswer
from aetcheck.theorems.large_update.certificate import OrderCertificate
from aetcheck.theorems.large_update.checker import check_order
from aetcheck.theorems.large_update.scheme import Growth, Powers, Relation, domain, in_t, product, relations
from aetcheck.theorems.membership.search.explain import require_kernel
from aetcheck.theorems.short_step.claim import N

_SUBJECTS = {"rho": "ρ(s)", "curvature": "ψ″(ρ(s))", "slope": "ψ′(ϱ(s))"}


def answers(direction: Direction, claimed: Expr | None, seconds: float, order: bool) -> Iterator[OrderAnswer]:
    """For `isolated`: after each condition on the kernel, and then with the `order` if that is wanted."""
    require_kernel(direction)
    precision = 128 + cancelled_bits(direction.tree)
    return at_precision(precision, _answers(direction, claimed, deadline_for(seconds), precision, order))


def _answers(
    direction: Direction, claimed: Expr | None, deadline: float, precision: int, order: bool
) -> Iterator[OrderAnswer]:
    answer, search = OrderAnswer(direction, claimed), KernelSearch(direction, None, deadline)
    for claim in search.kernel_claims(CLASSES["eligible"]):
        yield (answer := replace(answer, conditions=(*answer.conditions, claim)))
    if not order or status_of("eligible", answer.conditions) != Truth.HOLDS:
        return
    try:
        kernel = KernelCertificate.of(direction, answer.conditions, precision)
        yield _Expansions().decide(answer, kernel, Derivatives(*search.conditions.f))
    except (UndecidedError, InvalidCertificateError, Indefinite) as error:
        yield replace(answer, obstacle=str(error))


class _Expansions:
    """It keeps the pieces that it has used."""

    def __init__(self) -> None:
        self.pieces: dict[Piece, None] = {}

    def scale(self, e: Expr, at: Point, subject: str) -> Monomial:
        if not (found := find_limit(partial(scale, e), at)):
            raise UndecidedError(f"no expansion at {'∞' if at else 0} gives the growth of {subject}")
        self.pieces[found[1]] = None
        return found[0]

    def powers(self, relation: Relation, subject: str) -> Powers:
        value, argument, at = relation
        found = _exponents(self.scale(value, at, subject), self.scale(argument, at, subject))
        if found is None:
            raise UndecidedError(f"{subject} does not grow as a product of powers of s and its logarithms")
        self.scale(product(found, argument), at, subject)
        return found

    def decide(self, answer: OrderAnswer, kernel: KernelCertificate, psi: Derivatives) -> OrderAnswer:
        found = Growth(**{name: self.powers(r, _SUBJECTS[name]) for name, r in relations(psi).items()})
        order = product(self.powers(Relation(found.steps, T, inf), "the order"), N)
        decrease = self.powers(Relation(found.decrease(T), T, inf), "the decrease")
        for e in domain(order):
            self.scale(e, inf, "the order")
        claimed, obstacle = answer.claimed, None
        if claimed and (obstacle := self._against(claimed, order)):
            claimed = None
        check_order(certificate := OrderCertificate(kernel, found, order, claimed, tuple(self.pieces)))
        return replace(answer, certificate=certificate, decrease=decrease, obstacle=obstacle)

    def _against(self, claimed: Expr, order: Expr) -> str | None:
        try:
            for e in *domain(claimed), in_t(claimed):
                if e is ZERO or find_limit(partial(scale, -e), inf):
                    raise InputError(f"--order: {in_symbols(claimed)} has no positive value for large n")
                last = self.scale(e, inf, "the claimed order")
            way = growth(over(self.scale(in_t(order), inf, "the claimed order"), last))
        except UndecidedError as error:
            return str(error)
        if way is None:
            return f"{in_symbols(claimed)} cannot be compared with {in_symbols(order)}"
        if way == 1:
            return (
                f"the scheme gives the order {in_symbols(order)}, which grows faster than "
                f"{in_symbols(claimed)}; the method may be faster than its analysis"
            )
        return None


def _leading(p: Poly) -> tuple[Monomial, Expr] | None:
    return next(((m, c.tree()) for m, c in terms(p) if sign(c.tree()) != 0), None)


def _exponents(value: Monomial, argument: Monomial) -> Powers | None:
    """The aₖ with log(value) = Σ aₖ·log(sₖ), where s₀ is the argument and sₖ₊₁ the scale of log sₖ."""
    rest, found = log_of_positive(value), list[Expr]()
    while first := _leading(rest):
        if len(found) > MAX_LOG_DEPTH or not (unit := _leading(logarithm := log_of_positive(argument))):
            return None
        exponent = normal(first[1] / unit[1] if first[0] == unit[0] else ZERO)
        rest, argument = rest + -exponent * logarithm, unit[0]
        found.append(exponent.tree())
    return tuple(found)
