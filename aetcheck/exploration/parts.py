"""One certificate for a whole part of a family, in which the parameter is an unknown number of that part.

The certificates of single values nearby serve as models: they suggest the verdict, a witness and constants.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from aetcheck.core.errors import InvalidCertificateError
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import T, number, substitute, unknown
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.points import grid, plain_value, plainest_first
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Failure, Proof
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.family import FamilyConditions

# Only membership is at stake, so the constants may be this many times too large. That absorbs wide balls.
_SLACK = 1000
# Near 1 the margin vanishes, and only the piece that touches 1 bears a wide ball. A high order lengthens it.
_ORDER = 12
_SPARE_PIECES = 40
_WITNESSES = 3  # tried for each condition
_PROBES = (Fraction(2), Fraction(5))


def certificate_like(
    direction: Direction, models: Sequence[Certificate], deadline: float
) -> Certificate | None:
    """A certificate with the verdict of the models that the checker accepts, if one is found."""
    with working(max(model.proof.precision for model in models)), suppress(Violated, Stuck, Indefinite):
        is_member = models[0].verdict == Verdict.MEMBER
        for candidate in (
            [_membership(direction, models, deadline)] if is_member else _refutations(direction, models)
        ):
            with suppress(InvalidCertificateError):
                check(candidate)
                return candidate
    return None


def _refutations(direction: Direction, models: Sequence[Certificate]) -> Iterator[Certificate]:
    """The failure of a model may serve the whole part. If not, a point outside the domain may."""
    for model in models:
        yield replace(model, direction=direction)
    for base in (guard.base for guard in Conditions(direction).guards if not guard.any_sign):
        if t := next((t for t in grid(models[0].xi) if plain_value(base, t) < 0), None):
            yield replace(models[0], direction=direction, failure=Failure("domain", t))


def _membership(direction: Direction, models: Sequence[Certificate], deadline: float) -> Certificate:
    xi, conditions = models[0].xi, Conditions(direction)
    needed = max(
        len(pieces) for model in models for covers in model.proof.covers.values() for pieces in covers
    )
    effort = Effort(_ORDER, 2 * needed + _SPARE_PIECES, deadline)
    L = {
        name: _SLACK * max(Fraction(1), *(getattr(model, name).upper for model in models))
        for name in CONDITION_OF
    }
    claims = conditions.unconditional()
    claims |= {key: [conditions.bounded(key, number(L[name]))] for name, key in CONDITION_OF.items()}
    covers = {key: tuple(cover(claim, xi, effort) for claim in claims[key]) for key in claims}
    proof = Proof(max(model.proof.precision for model in models), covers)
    return Certificate(
        direction, xi, Verdict.MEMBER, proof, Bound(Fraction(0), L["L1"]), Bound(Fraction(0), L["L2"])
    )


def has_margin(direction: Direction) -> bool:
    """Whether f > 2(1 − t) shows at a few points. It costs far less than a proof that fails."""
    N, D = direction.numerator, direction.denominator
    return all(plain_value(N - 2 * (1 - T) * D, t) > 0 for t in _PROBES)


def has_witness(direction: Direction, low: Fraction, high: Fraction, xi: Fraction) -> bool:
    """Whether one point refutes the whole part. Those at which both of its ends fail are tried."""
    conditions, points = FamilyConditions(direction, low, high, xi), plainest_first(xi)
    for E in conditions.needed:
        ends = [substitute(E, {unknown(low, high): end}) for end in (low, high)]
        suspects = (t for t in points if all(plain_value(e, t) < 0 for e in ends))
        if any(conditions.fails_at(E, t) for t in islice(suspects, _WITNESSES)):
            return True
    return False
