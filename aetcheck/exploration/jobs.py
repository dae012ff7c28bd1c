"""The two kinds of exploration, each as a stream of ever fuller findings, for `isolated`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from flint import ctx

from aetcheck.core.errors import InputError, InvalidCertificateError
from aetcheck.core.exact import rounded
from aetcheck.core.limits import MAX_PRECISION
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import Direction
from aetcheck.exploration.bounds import sample, survey
from aetcheck.exploration.classes import Neighbours
from aetcheck.exploration.family import Splitting
from aetcheck.exploration.findings import (
    FamilyFindings,
    FunctionFindings,
    KernelFindings,
    NoXi,
    Range,
    Sample,
    Survey,
)
from aetcheck.exploration.names import namesakes
from aetcheck.exploration.parameter import Family
from aetcheck.exploration.smallest import smallest_xi
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.numeric import cancelled_bits
from aetcheck.prover.search.effort import Item, at_precision, deadline_for, share
from aetcheck.prover.search.facts import ONE
from aetcheck.prover.search.points import round_numbers, roundest, simplest
from aetcheck.theorems.kernel.certificate import Claim, KernelCertificate
from aetcheck.theorems.kernel.checker import check_kernel
from aetcheck.theorems.kernel.search import KernelSearch
from aetcheck.theorems.membership.search.explain import require_kernel, rescaling
from aetcheck.theorems.membership.search.prove import verdict_of

_ROWS, _CURVE = 10, 40


def of_function(
    direction: Direction, xi: Fraction | None, dense: bool, seconds: float
) -> Iterator[FunctionFindings]:
    """`xi` is a user's own ξ for the table. With `dense`, there are samples enough for a plot."""
    require_kernel(direction)
    return precisely(direction, _function_steps(direction, xi, dense, deadline_for(seconds)))


def _function_steps(
    direction: Direction, xi: Fraction | None, dense: bool, deadline: float
) -> Iterator[FunctionFindings]:
    found = FunctionFindings(rescaling=rescaling(direction), namesakes=tuple(namesakes(direction)))
    for smallest in smallest_xi(direction, share(deadline, 0.6)):
        yield (found := replace(found, xi=smallest))
    if xi is not None:
        given = Verdict.NOT_MEMBER if isinstance(found.xi, NoXi) else verdict_of(direction, xi, deadline)
        yield (found := replace(found, given=given))
    start = None
    if not isinstance(found.xi, NoXi) and (start := found.xi.upper) is not None:
        for so_far in _over_xi(direction, start, bool(found.xi.attained), xi, dense, share(deadline, 0.6)):
            yield (found := replace(found, survey=so_far))
        start = plain if (plain := rounded(start, 3, "up")) < 1 else start
    with suppress(Indefinite):
        comparison = Neighbours(direction, start, deadline)
        # Where ψ ends at a pole, the smallest ξ tells which witnesses count.
        for item in chain(
            comparison.phi_findings(), comparison.kernel_claims() if comparison.regular.fails else ()
        ):
            if isinstance(item, Claim):
                yield (found := replace(found, claims=(*found.claims, item)))
            else:
                yield (found := replace(found, inflections=item))


def of_kernel(direction: Direction, seconds: float) -> Iterator[KernelFindings]:
    """The conditions on the kernel, which need no ξ, and so can be decided beside the rest."""

    def steps(deadline: float) -> Iterator[KernelFindings]:
        claims: tuple[Claim, ...] = ()
        with suppress(Indefinite, InvalidCertificateError):
            for claim in KernelSearch(direction, None, deadline).kernel_claims():
                yield KernelFindings(claims := (*claims, claim))
            check_kernel(certificate := KernelCertificate.of(direction, claims, ctx.prec))
            yield KernelFindings(claims, certificate)

    return precisely(direction, steps(deadline_for(seconds)))


def _over_xi(
    direction: Direction, start: Fraction, attained: bool, own: Fraction | None, dense: bool, deadline: float
) -> Iterator[Survey]:
    def measure(xi: Fraction) -> Sample | None:
        # Just above an infimum that is not attained, the constants are huge.
        useless = xi == 1 or (xi == start and not attained and xi != own)
        return None if useless else sample(xi, direction, xi, deadline)

    table = [*round_numbers(start, ONE, _ROWS), *([] if own is None else [own])]
    others = [start, *round_numbers(start, ONE, _CURVE if dense else _ROWS)]
    return survey(measure, table, others, (1 - start) / 400)


def of_family(family: Family, xi: Fraction, dense: bool, seconds: float) -> Iterator[FamilyFindings]:
    _require_kernels(family)
    return precisely(
        family.between(family.low, family.high), _family_steps(family, xi, dense, deadline_for(seconds))
    )


def _require_kernels(family: Family) -> None:
    """Refuse a formula that is no kernel at either end of the range, nor in the middle."""
    errors = []
    for value in (family.low, (family.low + family.high) / 2, family.high):
        try:
            require_kernel(family.at(value))
        except InputError as error:
            errors.append(InputError(f"{error} for {family.name} = {value}"))
    if len(errors) == 3:
        raise errors[0]


def _family_steps(family: Family, xi: Fraction, dense: bool, deadline: float) -> Iterator[FamilyFindings]:
    found = FamilyFindings((Range(family.low, family.high, Verdict.UNDECIDED),))
    for ranges in Splitting(family, xi, share(deadline, 0.8)).steps():
        yield (found := replace(found, ranges=ranges))
    gap, decided = family.widest_gap, [r for r in found.ranges if r.verdict.decided]
    for value in [simplest(r.lower, r.upper) for r in found.ranges if r.upper - r.lower <= gap]:
        is_open = not any(r.lower <= value <= r.upper for r in decided)
        if is_open and (verdict := verdict_of(family.at(value), xi, share(deadline, 0.3))).decided:
            yield (found := replace(found, points=(*found.points, (value, verdict))))
    for so_far in _over_parameter(family, xi, found, dense, deadline):
        yield replace(found, survey=so_far)


def _over_parameter(
    family: Family, xi: Fraction, found: FamilyFindings, dense: bool, deadline: float
) -> Iterator[Survey]:
    def measure(value: Fraction) -> Sample | None:
        refuted = any(r.verdict == Verdict.NOT_MEMBER and r.lower <= value <= r.upper for r in found.ranges)
        return None if refuted else sample(value, family.at(value), xi, deadline)

    open_parts = [r for r in found.ranges if r.verdict != Verdict.NOT_MEMBER]
    if not open_parts:
        return iter(())
    low, high = open_parts[0].lower, open_parts[-1].upper
    table = [*round_numbers(low, high, _ROWS + 2), *(value for value, _ in found.points)]
    inner = [roundest(r.lower, r.upper) for r in open_parts if r.verdict == Verdict.MEMBER]
    others = [low, high, *inner, *round_numbers(low, high, _CURVE if dense else _ROWS + 2)]
    return survey(measure, table, others, (high - low) / 400)


def precisely(direction: Direction, steps: Iterator[Item]) -> Iterator[Item]:
    """The items of `steps`, worked out at a precision that suits the formula."""
    return at_precision(min(192 + cancelled_bits(direction.tree), MAX_PRECISION), steps)
