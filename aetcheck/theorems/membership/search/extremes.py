"""sympy's search for the value of sup h or sup −g: a limit, a value at an end, or one at a critical point.

A candidate counts only if it lies in the proved enclosure. It is exact only if the checker proves that.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from math import inf
from typing import Any

import sympy

from aetcheck.core.errors import require
from aetcheck.core.exact import rounded
from aetcheck.core.isolation import attempt
from aetcheck.formula.calculus import derivative
from aetcheck.formula.elementary import written_out
from aetcheck.formula.parser import parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.simplify import constant_forms, cost, minus_signs, root_of_t, size, tree_of
from aetcheck.formula.symbolic import as_sympy, t
from aetcheck.formula.tree import Expr, T, number, substitute
from aetcheck.prover.check.balls import working
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.cover import cover
from aetcheck.prover.search.effort import Effort, remaining
from aetcheck.prover.search.points import TEN, middle, value
from aetcheck.prover.search.recognise import closed_forms
from aetcheck.theorems.membership.answer import Answer, Closed
from aetcheck.theorems.membership.certificate import CONDITION_OF, Bound, Certificate
from aetcheck.theorems.membership.checker import check, proved_limit
from aetcheck.theorems.membership.claims import exact_value
from aetcheck.theorems.membership.conditions import Conditions

# Operations in a constant that is still worth showing, and in a radical.
_LONGEST, _LONGEST_RADICAL = 150, 30
_DIGITS = 24  # of a critical point
_PIECES = 400


def with_closed_form(answer: Answer, name: str, deadline: float) -> Answer:
    certificate, closed = answer.outcome, Closed()
    assert isinstance(certificate, Certificate)
    bound, found = certificate.bounds[name], list[Any]()
    ratio = answer.formulas["h"].tree if name == "L1" else -answer.formulas["g"].tree
    with attempt(remaining(deadline) / 4):
        if bound.t and not exact_value(bound) and (root := _critical(written_out(ratio), bound.t)):
            closed = Closed(t=rounded(root[0], _DIGITS - 4), equation=derivative(written_out(ratio)))
            equation = _vanishing_factor(as_sympy(ratio).diff(t), *root)
            closed = replace(closed, equation=tree_of(equation))
            found.extend(as_sympy(ratio).subs(t, x) for x in _solutions(equation, *root))
    with attempt(remaining(deadline) / 3):
        for candidate in chain(found, _candidates(certificate, name, ratio)):
            if _is_inside(candidate, bound):
                closed = Closed(tree_of(candidate)) if size(candidate) <= _LONGEST else closed
                tidy = min((c for c in constant_forms(candidate) if _is_inside(c, bound)), key=cost)
                closed = Closed(tree_of(tidy)) if size(tidy) <= _LONGEST else closed
                break
    with attempt(remaining(deadline) / 3):
        if closed.value:
            certificate = _proved(certificate, name, closed.value)
            closed = replace(closed, proved=True)
    return replace(answer, outcome=certificate, closed={**answer.closed, name: closed})


def _candidates(certificate: Certificate, name: str, ratio: Expr) -> Iterator[Any]:
    bound = certificate.bounds[name]
    if exact := exact_value(bound):
        yield as_sympy(parse(exact))
    if bound.polynomial and len(bound.polynomial) <= 5:
        radicals = sympy.roots(sympy.Poly(bound.polynomial[::-1], t), cubics=False, quartics=False)
        yield from (root for root in radicals if size(root) <= _LONGEST_RADICAL)
    if (at := bound.limit) is not None:
        if at != inf:
            yield as_sympy(ratio).subs(t, at)
        limit = proved_limit(
            Conditions(certificate.direction), CONDITION_OF[name], certificate.proof.limits[name]
        )
        yield from [as_sympy(limit)] if isinstance(limit, Expr) else []
    elif bound.t and not 1e-9 < bound.t - certificate.xi < 1e9:
        # The prover has found no limit there.
        yield sympy.limit(as_sympy(ratio), t, sympy.oo if bound.t > 1 else certificate.xi)


def _is_inside(candidate: Any, bound: Bound) -> bool:
    if candidate.free_symbols or candidate.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, sympy.AccumBounds):
        return False
    c = written_out(tree_of(candidate))
    return sign(c - bound.lower) in (0, 1) and sign(bound.upper - c) in (0, 1)


def _proved(certificate: Certificate, name: str, c: Expr) -> Certificate:
    """A certificate which has c as the best constant. Raises an error if none is found."""
    bound, condition, L = certificate.bounds[name], CONDITION_OF[name], written_out(c)
    if exact := exact_value(bound):
        require(sign(L - parse(exact)) == 0, "the two formulas may differ")
        return certificate
    if bound.polynomial:
        require(
            sign(sum((a * L**k for k, a in enumerate(bound.polynomial)), number(0))) == 0, "it is no root"
        )
        return certificate
    require(bound.limit is not None, "a critical value is known only in balls")
    with working(certificate.proof.precision):
        inequality = Conditions(certificate.direction).bounded(condition, parse(text := as_formula(c)))
        covers = certificate.proof.covers | {
            condition: (cover(inequality, certificate.xi, Effort(pieces=_PIECES)),)
        }
    bounds: dict[str, Any] = {name: replace(bound, exact=text)}
    check(better := replace(certificate, proof=replace(certificate.proof, covers=covers), **bounds))
    return better


def _critical(ratio: Expr, near: Fraction) -> tuple[Fraction, Fraction] | None:
    """A narrow interval near this point, across which the derivative falls through 0."""
    slope = derivative(ratio)
    for k in range(_DIGITS, 2, -1):
        low, high = near * (1 - TEN**-k), near * (1 + TEN**-k)
        if value(slope, low) > 0 and value(slope, high) < 0:
            while (high - low) * TEN**_DIGITS > low and (way := sign(slope, cut := middle(low, high))):
                low, high = (cut, high) if way > 0 else (low, cut)
            return (
                (low, high)
                if (high - low) * TEN**_DIGITS <= low
                else (cut - cut / TEN**_DIGITS, cut + cut / TEN**_DIGITS)
            )
    return None


def _vanishing_factor(slope: Any, low: Fraction, high: Fraction) -> Any:
    top = sympy.numer(sympy.together(slope))
    if q := root_of_t(top):
        top = sympy.factor(top.subs(t, t**q)).subs(t, t ** sympy.Rational(1, q))
    for factor in (
        power.base if power.is_Pow and power.exp.is_Integer else power for power in sympy.Mul.make_args(top)
    ):
        e = written_out(tree_of(factor))
        if {sign(e, low), sign(e, high)} == {1, -1}:
            return min([factor, -factor], key=minus_signs)
    return top


def _solutions(equation: Any, low: Fraction, high: Fraction) -> Iterator[Any]:
    """The root in [low, high], if it has a short formula."""
    candidates = list(map(as_sympy, closed_forms((low + high) / 2)))
    if sum(1 for part in sympy.preorder_traversal(equation) if part == t) == 1:
        candidates += sympy.solve(equation, t)
    for x in (x for x in candidates if _is_inside(x, Bound(low, high))):
        # A guess may be very near and still be wrong.
        if not sign(written_out(substitute(tree_of(equation), {T: tree_of(x)}))):
            yield x
