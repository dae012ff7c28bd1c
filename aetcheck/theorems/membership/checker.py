"""The checker: the only code that says "proved". docs/method.md gives the argument for its soundness."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import inf

from aetcheck.core.errors import RefutedError
from aetcheck.core.exact import short
from aetcheck.formula.parser import parse
from aetcheck.formula.tree import ZERO, Expr, number
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.algebraic import attained_value
from aetcheck.prover.check.balls import Indefinite, constant, working
from aetcheck.prover.check.rational import as_quotient, as_rational, is_nonnegative, roots
from aetcheck.prover.check.signs import sign
from aetcheck.prover.check.taming import tamed
from aetcheck.prover.check.taylor import taylor
from aetcheck.theorems.membership.certificate import (
    CONDITION_OF,
    CONDITIONS,
    Bound,
    Certificate,
    Failure,
    Piece,
    Point,
)
from aetcheck.theorems.membership.conditions import Conditions, Inequality


class InvalidCertificateError(RefutedError):
    """The proof does not establish what the certificate claims."""


def check(certificate: Certificate) -> None:
    """Return if every claim of the certificate is proved. Otherwise raise InvalidCertificateError."""
    with working(certificate.proof.precision):
        try:
            _Check(certificate).all_claims()
        except Indefinite as error:
            raise InvalidCertificateError(f"a step of the proof cannot be confirmed: {error}") from None


def holds(inequality: Inequality, piece: Piece, xi: Fraction) -> bool:
    """Whether the piece's method proves the inequality at each t > ξ of the closed piece."""
    E, strict = inequality.E, inequality.strict
    with suppress(Indefinite):
        if piece.method == "exact":
            return (piece.low, piece.high) == (xi, inf) and is_nonnegative(as_rational(E), xi, strict)
        if piece.method == "expansion":
            # The point of expansion is left out. Continuity gives E ≥ 0 there, but not E > 0.
            skips_a_point = piece.at in (piece.low, piece.high) and piece.at not in (xi, inf)
            return not (skips_a_point and strict) and asymptotic.is_positive(E, piece, strict)
        if piece.method == "taylor" and isinstance(piece.high, Fraction) and piece.order >= 4:
            return _holds_by_taylor(inequality, piece.low, piece.high, piece.order)
    return False


def _holds_by_taylor(inequality: Inequality, low: Fraction, high: Fraction, order: int) -> bool:
    zero = 2 if inequality.double_zero and low <= 1 <= high else 0
    centre = Fraction(1) if zero else (low + high) / 2
    model = taylor(low, high, centre, order)
    with suppress(Indefinite):
        if model.lower(inequality.E, zero) > 0:
            return True
    _, same_sign = tamed(inequality.E, centre)
    return same_sign is not inequality.E and bool(model.lower(same_sign, zero) > 0)


def has_zero(conditions: Conditions, condition: str, low: Fraction, high: Fraction, xi: Fraction) -> bool:
    """Whether φ has a pole ("domain"), or φ′ a zero ("increasing"), somewhere in [low, high]."""

    def vanishes(e: Expr) -> bool:
        if {sign(e, low), sign(e, high)} == {1, -1}:
            return True
        r = as_rational(e)
        return not r.top.is_zero() and bool(roots(r.top, r.q, low, high))

    piece = Piece(low, high, "taylor", 8)
    for guard in conditions.guards:
        signs = (1, -1) if guard.any_sign else (1,)
        if not any(holds(Inequality(way * guard.base), piece, xi) for way in signs):
            return condition == "domain" and guard.zero_fails and vanishes(guard.base)
    return condition == "increasing" and vanishes(conditions.increasing.E)


def proved_limit(conditions: Conditions, condition: str, piece: Piece) -> Expr | float:
    """The limit of h or −g. The expansions assume that the formula is defined, so that is shown first."""
    for e in [*(guard.inequality().E for guard in conditions.guards), conditions.increasing.E]:
        if not (conditions.defined_at(Fraction(1)) and asymptotic.is_positive(e, piece, strict=True)):
            raise Indefinite("φ may not be defined and increasing there")
    return asymptotic.limit(*conditions.ratio(condition), piece)


def _require(fact: object, reason: str) -> None:
    if not fact:
        raise InvalidCertificateError(reason)


class _Check:
    def __init__(self, certificate: Certificate) -> None:
        self.certificate, self.xi, self.proof = certificate, certificate.xi, certificate.proof
        self.conditions = Conditions(certificate.function)

    def all_claims(self) -> None:
        c, conditions = self.certificate, self.conditions
        _require(0 <= self.xi < 1, "ξ is not in [0, 1)")
        if c.verdict == "not_member":
            _require(not (c.L1 or c.L2), "a function that is no member has no constants")
            _require(c.failure and c.failure.constant is None, "no failure holds for all constants")
        else:
            _require(c.verdict == "member", "an undecided case has nothing to check")
            _require(c.L1 and c.L2, "L1 or L2 is missing")
            self.covered("domain", [guard.inequality() for guard in conditions.guards])
            self.covered("increasing", [conditions.increasing])
            _require(conditions.normalised, "the kernel does not have ψ(1) = ψ′(1) = 0 and ψ″(1) = 2")
            self.covered("AETb-upper", [conditions.upper])
        for name, bound in (("L1", c.L1), ("L2", c.L2)):
            if bound:
                self.bound(name, bound)
        if c.failure:
            self.failure(c.failure)

    def covered(self, condition: str, inequalities: Sequence[Inequality]) -> None:
        covers = self.proof.covers.get(condition, ())
        _require(len(covers) == len(inequalities), f"{condition} needs {len(inequalities)} lists of pieces")
        for inequality, pieces in zip(inequalities, covers, strict=True):
            _require(pieces and pieces[0].low == self.xi, f"the pieces of {condition} do not begin at ξ")
            _require(pieces[-1].high == inf, f"the pieces of {condition} do not reach ∞")
            for before, after in pairwise(pieces):
                _require(before.high == after.low, f"the pieces of {condition} break at {short(before.high)}")
            for piece in pieces:
                if not (piece.low < piece.high and holds(inequality, piece, self.xi)):
                    place = f"from {short(piece.low)} to {short(piece.high)}"
                    raise InvalidCertificateError(f"{condition} is not proved on the piece {place}")

    def bound(self, name: str, bound: Bound) -> None:
        condition, lower, upper = CONDITION_OF[name], number(bound.lower), number(bound.upper)
        _require(0 <= bound.lower <= bound.upper, f"the enclosure of {name} is not in order")
        if bound.exact is not None:
            lower = upper = self.exact(name, bound.exact, bound)
        self.covered(condition, [self.conditions.bounded(condition, upper)])
        # The best L2 is max(0, −inf g), so a lower bound of 0 needs no witness.
        if lower is not ZERO or bound.t is not None or bound.limit is not None:
            reached = self.reaches(condition, lower, bound.t, bound.limit, name, lambda way: way in (0, 1))
            _require(reached, f"the lower bound of {name} is not reached where the certificate says")
        if bound.polynomial is not None:
            self.polynomial(name, bound)

    def exact(self, name: str, text: str, bound: Bound) -> Expr:
        value = parse(text)
        _require(not value.symbols and constant(value).is_finite(), f"the exact {name} is not a number")
        inside = sign(value - bound.lower) in (0, 1) and sign(bound.upper - value) in (0, 1)
        _require(inside, f"the exact {name} is not in its enclosure")
        return value

    def polynomial(self, name: str, bound: Bound) -> None:
        """The supremum is a critical value if the limits at both ends are below the enclosure."""
        condition = CONDITION_OF[name]
        for end, at in (("xi", self.xi), ("inf", inf)):
            value = self.limit(condition, at, f"{name}-{end}")
            below = value == -inf if isinstance(value, float) else sign(value - bound.lower) == -1
            _require(below and bound.lower > 0, f"{name} may be a limit and not a critical value")
        found = attained_value(as_quotient(*self.conditions.ratio(condition)), bound.lower, bound.upper)
        _require(found == bound.polynomial, f"{name} is not a root of the stated polynomial")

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
        _require(condition in CONDITIONS, "the failing condition is not one of Definition 3.1")
        has_constant = condition in CONDITION_OF.values()
        if L is not None:
            _require(has_constant and not failure.between, f"{condition} has no constant to refute")
            fails = self.reaches(condition, number(L), t, failure.limit, "failure", lambda way: way == 1)
        elif failure.limit is not None:
            alone = t is None and not failure.between
            fails = has_constant and alone and self.limit(condition, failure.limit, "failure") == inf
        elif t is not None and failure.between:
            low, high = failure.between
            _require((high - low) * 10**15 <= low, "the interval is too wide for t to stand for it")
            fails = self.xi < low < t < high and has_zero(self.conditions, condition, low, high, self.xi)
        else:
            fails = t is not None and t > self.xi and self.conditions.fails_at(condition, t)
        _require(fails, f"{condition} is not shown to fail where the certificate says")
