"""One certificate for a whole part of a family, in which the parameter is an unknown number of that part.

The certificates of single values nearby serve as models: they suggest the verdict, a witness and constants.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from aetcheck.directions.direction import Function
from aetcheck.exploration.facts import plain_value
from aetcheck.formula.tree import T, number
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, Stuck, Violated
from aetcheck.prover.search.points import grid
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate, Failure, Proof
from aetcheck.theorems.membership.checker import InvalidCertificateError, check
from aetcheck.theorems.membership.conditions import Conditions, Inequality

# Only membership is at stake, so the constants may be this many times too large. That absorbs wide balls.
_SLACK = 1000
# Near 1 the margin vanishes, and only the piece that touches 1 bears a wide ball. A high order lengthens it.
_ORDER = 12
_SPARE_PIECES = 40
_PROBES = (Fraction(2), Fraction(5))


def certificate_like(
    function: Function, models: Sequence[Certificate], deadline: float
) -> Certificate | None:
    """A certificate with the verdict of the models that the checker accepts, if one is found."""
    with working(max(model.proof.precision for model in models)), suppress(Violated, Stuck, Indefinite):
        is_member = models[0].verdict == "member"
        for candidate in (
            [_membership(function, models, deadline)] if is_member else _refutations(function, models)
        ):
            with suppress(InvalidCertificateError):
                check(candidate)
                return candidate
    return None


def _refutations(function: Function, models: Sequence[Certificate]) -> Iterator[Certificate]:
    """The failure of a model may serve the whole part. If not, a point outside the domain may."""
    for model in models:
        yield replace(model, function=function)
    for base in (guard.base for guard in Conditions(function).guards if not guard.any_sign):
        if t := next((t for t in grid(models[0].xi) if plain_value(base, t) < 0), None):
            yield replace(models[0], function=function, failure=Failure("domain", t))


def _membership(function: Function, models: Sequence[Certificate], deadline: float) -> Certificate:
    xi, conditions = models[0].xi, Conditions(function)
    needed = max(
        len(pieces) for model in models for covers in model.proof.covers.values() for pieces in covers
    )
    effort = Effort(_ORDER, 2 * needed + _SPARE_PIECES, deadline)
    L = {
        name: _SLACK * max(Fraction(1), *(getattr(model, name).upper for model in models))
        for name in CONDITION_OF
    }
    claims: dict[str, list[Inequality]] = {
        "domain": [guard.inequality() for guard in conditions.guards],
        "increasing": [conditions.increasing],
        "AETb-upper": [conditions.upper],
        **{
            condition: [conditions.bounded(condition, number(L[name]))]
            for name, condition in CONDITION_OF.items()
        },
    }
    covers = {
        condition: tuple(cover(claim, xi, effort) for claim in claims[condition]) for condition in claims
    }
    proof = Proof(max(model.proof.precision for model in models), covers)
    return Certificate(
        function, xi, "member", proof, Bound(Fraction(0), L["L1"]), Bound(Fraction(0), L["L2"])
    )


def has_margin(function: Function) -> bool:
    """Whether f > 2(1 − t) shows at a few points. It costs far less than a proof that fails."""
    N, D = function.numerator, function.denominator
    return all(plain_value(N - 2 * (1 - T) * D, t) > 0 for t in _PROBES)
