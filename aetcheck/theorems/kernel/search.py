"""The search for a proof or a witness for each condition on a kernel."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.exact import short
from aetcheck.core.status import Truth
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import Expr, T, substitute
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.inequality import Inequality, check_cover
from aetcheck.prover.check.kinks import absolute
from aetcheck.prover.check.pieces import Cover, Piece, Point
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, Stuck, Violated, share
from aetcheck.prover.search.ends import find_limit
from aetcheck.prover.search.points import plainest_first, tidied
from aetcheck.theorems.kernel.certificate import STATEMENTS, Claim
from aetcheck.theorems.kernel.conditions import POSITIVE, ZERO, Derivatives, Sign, SignDomain, oriented
from aetcheck.theorems.membership.search.witness import failure_from

_PLAINEST_FIRST = plainest_first(ZERO)
_OBSTACLES = {
    "touching": "the two sides seem to touch near t = {}",
    "end": "no expansion with a definite sign was found near t = {}",
    "tail": "no expansion with a definite sign was found at t = {}",
    "pieces": "it takes too many pieces near t = {}",
    "time": "its share of --time-limit ran out near t = {}",
}
_NO_LIMIT = "no expansion gives the limits that decide it"
_NO_KERNEL = "ψ is not known to exist for all t > 0"


class KernelSearch:
    """`xi` is one for which the function is a member, if there is one."""

    def __init__(self, direction: Direction, xi: Fraction | None, deadline: float) -> None:
        self.direction, self.xi, self.deadline = direction, xi, deadline
        self.conditions = oriented(direction)
        self.regular = self.defined = self._covered("domain", self.conditions.domain)
        if not self.defined.fails and direction.phi:
            # Where φ′(1) = 0, that zero cancels in f, and says nothing against ψ.
            monotone = replace(self.defined, status=Truth.UNDECIDED, note="φ′(1) may be 0")
            if sign(direction.denominator):
                monotone = self._covered("increasing", [self.conditions.increasing])
            both = replace(self.defined, covers=self.defined.covers + monotone.covers)
            self.regular = both if monotone.holds else monotone

    def effort(self) -> Effort:
        return Effort(pieces=600, deadline=share(self.deadline, 0.3))

    def _proved(self, claim: Claim, inequalities: Sequence[Inequality], region: SignDomain) -> Claim:
        """The claim with its covers, or with the checker's objection. Raises Violated or Stuck."""
        covers: list[Cover] = []
        try:
            for inequality in inequalities:
                covers.append(cover(inequality, region.start, self.effort()))
                check_cover(inequality, covers[-1], region.start)
        except (Indefinite, InvalidCertificateError) as error:
            return replace(claim, note=str(error))
        return replace(claim, status=Truth.HOLDS, covers=tuple(covers))

    def _covered(self, condition: str, inequalities: list[Inequality]) -> Claim:
        statement = (
            "φ′(t²) exists and keeps one sign for t > 0" if self.direction.phi else STATEMENTS["domain"]
        )
        claim = Claim("domain", statement)
        for t in _PLAINEST_FIRST:
            with suppress(Indefinite):
                if self.conditions.fails_at(condition, t):
                    return replace(claim, status=Truth.FAILS, t=t)
        covers: tuple[Cover, ...] = ()
        for inequality in inequalities:
            try:
                found = self._proved(claim, [inequality], POSITIVE)
            except (Violated, Stuck) as event:
                with suppress(Indefinite):
                    if f := failure_from(self.conditions, condition, inequality.E, event, ZERO):
                        return replace(
                            claim, status=Truth.FAILS, t=f.t, between=f.between, note=f.between and "near"
                        )
                found = replace(claim, note=_obstacle(event, POSITIVE))
            if not found.holds:
                is_kink = any(
                    g.base is inequality.E and absolute(g.base, g.exponent) for g in self.conditions.guards
                )
                return (
                    replace(found, note="an absolute value has a zero, where ψ‴ may not exist")
                    if is_kink
                    else found
                )
            covers += found.covers
        if not self.direction.phi and not self.conditions.vanishes_at_one():
            return replace(claim, note="ψ(1) = ψ′(1) = 0 does not follow by exact cancellation")
        return replace(claim, status=Truth.HOLDS, covers=covers)

    def has_f_at(self, t: Fraction) -> bool:
        """ψ ends at the first pole of f, so a value of f beyond it says nothing about ψ."""
        if self.regular.fails and t != 1 and (self.xi is None or t <= self.xi):
            return False
        with suppress(Indefinite):
            defined = self.conditions.defined_at(t) and self.conditions.defined_at(Fraction(1))
            return bool(defined) and sign(self.direction.denominator, t) in (1, -1)
        return False

    def signed(self, claim: Claim, *signs: Sign) -> Claim:
        def fails(t: Fraction) -> bool:
            return (
                signs[0].region.low < t < signs[0].region.high and self.has_f_at(t) and signs[0].fails_at(t)
            )

        return self.decided(claim, fails, signs if self.regular.holds else ())

    def decided(self, claim: Claim, fails: Callable[[Fraction], bool], signs: Sequence[Sign]) -> Claim:
        """The claim with a point at which it `fails`, or proved by signs that have one region."""
        witness = next(filter(fails, _PLAINEST_FIRST), None)
        if not witness:
            if not signs:
                return replace(claim, note=_NO_KERNEL)
            try:
                return self._proved(claim, [s.inequality for s in signs], signs[0].region)
            except Stuck as stuck:
                return replace(claim, note=_obstacle(stuck, signs[0].region))
            except Violated as event:
                witness = _in_t(signs[0].region, event.t)
        if fails(witness):
            return replace(claim, status=Truth.FAILS, t=tidied(witness, fails))
        return replace(claim, note=f"a sign that the proof needs is wrong near t = {short(witness)}")

    def _by_limits(self, decide: Callable[..., Claim]) -> Claim:
        pieces: list[Piece] = []

        def limit(A: Expr, B: Expr, at: Point) -> Expr | float | None:
            found = find_limit(partial(asymptotic.limit, A, B), at) if self.regular.holds else None
            pieces.extend(found[1:] if found else ())
            return found[0] if found else None

        if (claim := decide(limit)).status == Truth.UNDECIDED:
            return replace(claim, note=_NO_LIMIT if self.regular.holds else _NO_KERNEL)
        return replace(claim, limits=tuple(dict.fromkeys(pieces)))

    def kernel_claims(self, names: Sequence[str] = tuple(STATEMENTS)) -> Iterator[Claim]:
        yield self.regular
        plain = self.direction.numerator, self.direction.denominator
        psi, found = Derivatives(*self.conditions.f if self.regular.holds else plain), dict[str, Claim]()
        for name in names[1:]:
            claim = Claim(name, STATEMENTS[name])
            if name == "barrier":
                found[name] = self._by_limits(partial(psi.barrier, claim))
            elif name == "SR1":
                found[name] = self._by_limits(partial(psi.growth, claim, found["convex"]))
            else:
                found[name] = self.signed(claim, *psi.signs()[name])
            yield found[name]


def _obstacle(event: Violated | Stuck, region: SignDomain) -> str:
    if isinstance(event, Violated):
        return _OBSTACLES["touching"].format(short(_in_t(region, event.t)))
    place = "∞" if region.high > 1 else "0"
    if event.cause != "tail":
        place = short(_in_t(region, event.low), 6) if event.low else "0"
    return _OBSTACLES[event.cause].format(place)


def _in_t(region: SignDomain, s: Fraction) -> Fraction:
    return Fraction(substitute(region.t, {T: s}).value)
