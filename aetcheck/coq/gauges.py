"""Bounds on a quantity that stays bounded next to ξ or ∞: first guessed from far values, then proved."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.coq.balls import enclosure, is_analytic
from aetcheck.coq.polynomials import from_start
from aetcheck.coq.prover import Prover
from aetcheck.coq.rules import by_interval, monotone
from aetcheck.coq.script import Fact, Subinterval, Unproved, literal
from aetcheck.coq.terms import ATOM, Term, X, app, as_coq, derivative, rat
from aetcheck.core.exact import rounded
from aetcheck.core.rational import midpoint

_TINY = Fraction(1, 10**300)
# A bound is never nearer to 0 than this, unless it is 0: exp(−u²) would need numbers with no end of digits.
_FLOOR = Fraction(1, 10**80)


@dataclass(frozen=True)
class End:
    """The left end `point` of the half-line, or ∞ if that is None.

    Unless `weighs_decay`, an atom such as atan(1/u) counts as bounded, and no use is made of its rate.
    """

    point: Fraction | None
    weighs_decay: bool = False

    @property
    def scale(self) -> Term:
        return X - rat(self.point) if self.point else X

    @property
    def small(self) -> Term:
        """A positive quantity that tends to 0."""
        return app("Inv", X) if self.point is None else self.scale

    def far(self, e: Term, digits: int = 100) -> Any:
        return enclosure(
            e, Fraction(10**digits) if self.point is None else self.point + Fraction(1, 10**digits)
        )

    def size(self, e: Term) -> Fraction:
        value = abs(self.far(e)).log()
        if not value.is_finite():
            raise Unproved
        return midpoint(value)

    def is_regular(self, e: Term) -> bool:
        return self.point is not None and e != self.scale and is_analytic(e, self.point, self.point + _TINY)

    def converges(self, e: Term) -> bool:
        """Whether e seems to have a limit other than 0 and ±∞."""
        return bool(abs(self.far(e) / self.far(e, 70) - 1) < 0.001)

    def has_limit(self, e: Term) -> bool:
        return bool(abs(self.far(e) - self.far(e, 70)) < 1e-6)

    def keeps_bounded(self, atom: Term) -> bool:
        if atom.op in ("Ln", "Atan") and not self.weighs_decay and abs(self.far(atom)) < 0.001:
            return True
        return atom.constant or atom.op in ("Sin", "Cos") or self.is_regular(atom) or self.converges(atom)


@dataclass(frozen=True)
class Gauge:
    """`prove` gives a Coq proof that the quantity lies from `low` to `high` at each point of the span."""

    low: Fraction
    high: Fraction
    prove: Callable[[Prover], str]

    def about(self, variable: str) -> str:
        return f"{as_coq(rat(self.low), {})} <= {variable} <= {as_coq(rat(self.high), {})}"


def gauge(y: Term, end: End, span: Subinterval, digits: int) -> Gauge:
    """`digits` is how well a constant is enclosed. With 0, a limit that takes work to prove is left out."""
    anchor = span.high or span.low
    if y.constant:
        middle = _number(enclosure(y, anchor))
        pad = abs(middle) / 10 ** (digits or 20) + _TINY
        return _between(
            y, span, middle - pad, middle + pad, lambda prover, e, _: by_interval(prover, e, span)
        )
    if end.point is not None and end.is_regular(y):
        box, closed = enclosure(y, end.point, anchor), Subinterval(end.point, anchor)
        middle, pad = _number(box), _number(box.rad()) * 9 / 8 + _FLOOR

        def side(prover: Prover, e: Term, _: int) -> Fact:
            return from_start(prover, by_interval(prover, e, closed))

        return _between(y, span, middle - pad, middle + pad, side)
    if y.op in (("Exp", "Sin", "Cos") if digits else ("Exp",)) and end.has_limit(y.args[0]):
        return _composed(y, gauge(y.args[0], end, span, digits), span)
    if y.op in ("Sin", "Cos"):
        return Gauge(
            Fraction(-1),
            Fraction(1),
            lambda prover: f"wave _ _ _ _ {y.op} {prover.script.text(y.args[0])} eq_refl",
        )
    return _monotone(y, end, span, coarse=not digits)


def _number(x: Any) -> Fraction:
    if not abs(x) < 10**2000:
        raise Unproved
    return Fraction(0) if abs(x) * 10**2000 < 1 else midpoint(x)


def _between(
    y: Term, span: Subinterval, low: Fraction, high: Fraction, side: Callable[[Prover, Term, int], Fact]
) -> Gauge:
    """`side` proves y − low ≥ 0 when it is given the direction −1, and high − y ≥ 0 for +1."""
    # Round outwards, at a small part of the width.
    digits = len(str(int(max(abs(low), abs(high)) / (high - low)))) + 2
    a, b = rounded(low, digits, "down"), rounded(high, digits, "up")

    def prove(prover: Prover) -> str:
        names = []
        for e, direction in ((y - rat(a), -1), (rat(b) - y, 1)):
            prover.context.value(e)
            fact = side(prover, e, direction)
            names.append(prover.by_form(e, span, False, fact.term, [fact]).name)
        return f"between {literal(a)} {literal(b)} {' '.join(names)}"

    return Gauge(a, b, prove)


def _composed(y: Term, argument: Gauge, span: Subinterval) -> Gauge:
    """A function of a bounded quantity."""
    box = enclosure(app(y.op, X), argument.low, argument.high)
    middle, pad = _number(box), _number(box.rad()) * 9 / 8 + _FLOOR
    bits = int((abs(middle) + 1) / pad).bit_length() + 60

    def side(prover: Prover, e: Term, way: int) -> Fact:
        value, bound = f"{y.op.lower()} y", as_coq(e.args[1].args[0] if way < 0 else e.args[0], {}, ATOM)
        claim = f"{value} - {bound}" if way < 0 else f"{bound} - {value}"
        tactics = (
            f"assert (H : forall y, {argument.about('y')} -> 0 <= {claim})"
            f" by (intros; interval with (i_prec {bits}))."
            f" intros u I. exact (H _ ({argument.prove(prover)} u I))."
        )
        return prover.script.lemma(e, span, False, tactics)

    return _between(y, span, middle - pad, middle + pad, side)


def _monotone(y: Term, end: End, span: Subinterval, coarse: bool) -> Gauge:
    """y runs from its value at the span's inner end to its limit."""
    anchor, rising = span.high or span.low, end.point is None
    inner_value = _number(enclosure(y, anchor))
    limit = _number(end.far(y)) if end.converges(y) else Fraction(0)
    if limit and not (coarse and inner_value / limit > 1):
        direction = 1 if inner_value > limit else -1
    else:
        limit, direction = Fraction(0), 1 if enclosure(y, anchor) > 0 else -1
    width = max(abs(inner_value - limit), _FLOOR)
    # A multiple of `small` that moves faster than y makes the far bound monotone too.
    small, speed = (
        _number(abs(enclosure(e, anchor))) for e in (end.small, derivative(y) / derivative(end.small))
    )
    slope = rounded(max(width / small, speed) * 3 / 2, 2)
    inner = limit + direction * width * 17 / 16
    outer = inner_value - direction * slope * small * 17 / 16 if limit else limit

    def side(prover: Prover, e: Term, way: int) -> Fact:
        if way == direction:
            return _directly(prover, e, span) or monotone(prover, e, span, rising)
        if not limit:
            return prover.prove(e, span)
        margin = rat(slope) * end.small
        facts = [monotone(prover, e - margin, span, rising), prover.prove(margin, span)]
        return prover.by_form(e, span, False, facts[0].term + margin, facts)

    return _between(y, span, min(inner, outer), max(inner, outer), side)


def _directly(prover: Prover, e: Term, span: Subinterval) -> Fact | None:
    """A rational function needs no derivative."""
    return prover.prove(e, span) if prover.ring.atoms_in(prover.context.value(e).top) in ([], [X]) else None
