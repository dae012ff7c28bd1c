"""The checker of a certificate of membership. docs/method.md gives the argument for its soundness."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.core.status import Verdict
from aetcheck.formula.calculus import derivative
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import ZERO, Expr, number, substitute
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.algebraic import attained_value
from aetcheck.prover.check.balls import Indefinite, constant, working
from aetcheck.prover.check.inequality import Inequality, check_cover, is_positive_on
from aetcheck.prover.check.kinks import absolute
from aetcheck.prover.check.pieces import Piece, Point
from aetcheck.prover.check.rational import as_quotient, as_rational, roots
from aetcheck.prover.check.signs import sign
from aetcheck.theorems.membership.certificate import CONDITION_OF, CONDITIONS, Bound, Certificate, Failure
from aetcheck.theorems.membership.conditions import Conditions


def check(certificate: Certificate) -> None:
    """Return if every claim of the certificate is proved. Otherwise raise InvalidCertificateError."""
    with working(certificate.proof.precision):
        try:
            _Check(certificate).all_claims()
        except Indefinite as error:
            raise InvalidCertificateError(f"a step of the proof cannot be confirmed: {error}") from None


def has_zero(conditions: Conditions, condition: str, low: Fraction, high: Fraction) -> bool:
    """Whether φ has a pole ("domain"), or φ′ a zero ("increasing"), somewhere in [low, high]."""

    def vanishes(e: Expr) -> bool:
        if {sign(e, low), sign(e, high)} == {1, -1}:
            return True
        r = as_rational(e)
        return not r.top.is_zero() and bool(roots(r.top, r.q, low, high))

    for guard in conditions.guards:
        if not _sign_on(guard.base, low, high, guard.any_sign):
            return condition == "domain" and guard.zero_fails and vanishes(guard.base)
    return condition == "increasing" and vanishes(conditions.increasing.E)


def has_kink(conditions: Conditions, low: Fraction, high: Fraction) -> bool:
    """Whether the formula's derivative jumps in [low, high], where one |u| has a simple zero."""
    direction = conditions.direction
    doubtful = [g for g in conditions.guards if not _sign_on(g.base, low, high, g.any_sign)]
    inner = {parts[0] for g in doubtful if (parts := absolute(g.base, g.exponent)) and parts[1] > 0}
    if len(inner) != 1 or not all((parts := absolute(g.base, g.exponent)) and parts[1] > 0 for g in doubtful):
        return False
    u = inner.pop()
    if not (direction.phi or direction.psi) or {sign(u, low), sign(u, high)} != {1, -1}:
        return False
    # A guard that contains |u| is doubtful too, so both sides are analytic.
    whole = direction.in_t(direction.tree)
    sides = [
        substitute(
            whole,
            {g.base**g.exponent: (way * u) ** int(2 * g.exponent.value) for g in doubtful if g.exponent},
        )
        for way in (1, -1)
    ]
    return all(_sign_on(derivative(e), low, high, True) for e in (u, sides[0] - sides[1]))


def _sign_on(e: Expr, low: Fraction, high: Fraction, any_sign: bool) -> bool:
    return is_positive_on(e, low, high) or (any_sign and is_positive_on(-e, low, high))


def proved_limit(conditions: Conditions, condition: str, piece: Piece) -> Expr | float:
    """The limit of h or −g. The expansions assume that the formula is defined, so that is shown first."""
    for e in [*(guard.inequality().E for guard in conditions.guards), conditions.increasing.E]:
        if not (conditions.defined_at(Fraction(1)) and asymptotic.is_positive(e, piece, strict=True)):
            raise Indefinite("φ may not be defined and increasing there")
    return asymptotic.limit(*conditions.ratio(condition), piece)


class _Check:
    def __init__(self, certificate: Certificate) -> None:
        self.certificate, self.xi, self.proof = certificate, certificate.xi, certificate.proof
        self.conditions = Conditions(certificate.direction)

    def all_claims(self) -> None:
        c, conditions = self.certificate, self.conditions
        require(0 <= self.xi < 1, "ξ is not in [0, 1)")
        if c.verdict == Verdict.NOT_MEMBER:
            require(not (c.L1 or c.L2), "a function that is no member has no constants")
            require(c.failure and c.failure.constant is None, "no failure holds for all constants")
        else:
            require(c.verdict == Verdict.MEMBER, "an undecided case has nothing to check")
            require(c.L1 and c.L2, "L1 or L2 is missing")
            self.domain()
            self.covered("increasing", [conditions.increasing])
            require(conditions.normalised, "the kernel does not have ψ(1) = ψ′(1) = 0 and ψ″(1) = 2")
            self.covered("AETb-upper", [conditions.upper])
        for name, bound in c.bounds.items():
            self.bound(name, bound)
        if c.failure:
            self.failure(c.failure)

    def domain(self) -> None:
        """The cover of a smooth absolute value may be empty. Root isolation then cannot show D > 0."""
        guards, covers = self.conditions.guards, self.proof.covers.get("domain", ())
        require(len(covers) == len(guards), f"domain needs {len(guards)} lists of pieces")
        for guard, pieces in zip(guards, covers, strict=True):
            if pieces or not guard.is_smooth:
                check_cover(guard.inequality(), pieces, self.xi, "domain")
            else:
                methods = {p.method for cover in self.proof.covers.get("increasing", ()) for p in cover}
                is_constant = not self.conditions.increasing.E.symbols
                require(is_constant or "exact" not in methods, "φ′ > 0 is not proved at an absolute value")

    def covered(self, condition: str, inequalities: Sequence[Inequality]) -> None:
        covers = self.proof.covers.get(condition, ())
        require(len(covers) == len(inequalities), f"{condition} needs {len(inequalities)} lists of pieces")
        for inequality, pieces in zip(inequalities, covers, strict=True):
            check_cover(inequality, pieces, self.xi, condition)

    def bound(self, name: str, bound: Bound) -> None:
        condition, lower, upper = CONDITION_OF[name], number(bound.lower), number(bound.upper)
        require(0 <= bound.lower <= bound.upper, f"the enclosure of {name} is not in order")
        if bound.exact is not None:
            lower = upper = self.exact(name, bound.exact, bound)
        self.covered(condition, [self.conditions.bounded(condition, upper)])
        # The best L2 is max(0, −inf g), so a lower bound of 0 needs no witness.
        if lower is not ZERO or bound.t is not None or bound.limit is not None:
            reached = self.reaches(condition, lower, bound.t, bound.limit, name, lambda way: way in (0, 1))
            require(reached, f"the lower bound of {name} is not reached where the certificate says")
        if bound.polynomial is not None:
            self.polynomial(name, bound)

    def exact(self, name: str, text: str, bound: Bound) -> Expr:
        value = parse(text)
        require(not value.symbols and constant(value).is_finite(), f"the exact {name} is not a number")
        inside = sign(value - bound.lower) in (0, 1) and sign(bound.upper - value) in (0, 1)
        require(inside, f"the exact {name} is not in its enclosure")
        return value

    def polynomial(self, name: str, bound: Bound) -> None:
        """The supremum is a critical value if the limits at both ends are below the enclosure."""
        condition = CONDITION_OF[name]
        for end, at in (("xi", self.xi), ("inf", inf)):
            value = self.limit(condition, at, f"{name}-{end}")
            below = value == -inf if isinstance(value, float) else sign(value - bound.lower) == -1
            require(below and bound.lower > 0, f"{name} may be a limit and not a critical value")
        found = attained_value(as_quotient(*self.conditions.ratio(condition)), bound.lower, bound.upper)
        require(found == bound.polynomial, f"{name} is not a root of the stated polynomial")

    def limit(self, condition: str, at: Point, key: str) -> Expr | float:
        piece = self.proof.limits.get(key)
        if not (piece and piece.at == at and self.xi <= piece.low < piece.high):
            raise InvalidCertificateError(f"no expansion within (ξ, ∞) supports the limit of {key}")
        return proved_limit(self.conditions, condition, piece)

    def reaches(
        self,
        condition: str,
        L: Expr,
        t: Fraction | None,
        limit: Point | None,
        key: str,
        enough: Callable[[int | None], bool],
    ) -> bool:
        """Whether the sign of h − L, or of −g − L, is `enough` at the point t or in the limit."""
        if limit is not None:
            value = self.limit(condition, limit, key)
            return t is None and (value == inf if isinstance(value, float) else enough(sign(value - L)))
        A, B = self.conditions.ratio(condition)
        return t is not None and t > self.xi and sign(B, t) == 1 and enough(sign(A - L * B, t))

    def failure(self, failure: Failure) -> None:
        condition, t, L = failure.condition, failure.t, failure.constant
        require(condition in CONDITIONS, "the failing condition is not one of Definition 3.1")
        require(failure.between or not failure.kink, "a kink needs the interval in which it lies")
        has_constant = condition in CONDITION_OF.values()
        if L is not None:
            require(has_constant and not failure.between, f"{condition} has no constant to refute")
            fails = self.reaches(condition, number(L), t, failure.limit, "failure", lambda way: way == 1)
        elif failure.limit is not None:
            alone = t is None and not failure.between
            fails = has_constant and alone and self.limit(condition, failure.limit, "failure") == inf
        elif t is not None and failure.between:
            low, high = failure.between
            require((high - low) * 10**15 <= low, "the interval is too wide for t to stand for it")
            if failure.kink:
                fails = (
                    condition == "domain"
                    and self.xi < low < t < high
                    and has_kink(self.conditions, low, high)
                )
            else:
                fails = self.xi < low < t < high and has_zero(self.conditions, condition, low, high)
        else:
            fails = t is not None and t > self.xi and self.conditions.fails_at(condition, t)
        require(fails, f"{condition} is not shown to fail where the certificate says")
