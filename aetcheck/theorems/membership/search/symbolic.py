"""What sympy adds to an answer: short formulas for f, h and g, and the best constants in closed form."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy

from aetcheck.core.errors import InputError
from aetcheck.core.isolation import attempt
from aetcheck.directions.direction import Direction
from aetcheck.directions.symbolic import p_in_sympy
from aetcheck.formula.elementary import written_out
from aetcheck.formula.printer import as_formula
from aetcheck.formula.simplify import constant_forms, cost, forms, root_of_t, size, tree_of, without_zero
from aetcheck.formula.symbolic import as_sympy, t
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.inequality import guards
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.agreement import agreement
from aetcheck.prover.search.effort import remaining
from aetcheck.theorems.membership.answer import Answer, Shown
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.conditions import Conditions, derived
from aetcheck.theorems.membership.search.extremes import with_closed_form

# Dividing out the zero at 1 may make a formula this many times longer, and so many operations more.
_LONGER, _MORE = 4, 60
# What a fraction within a fraction costs. f is to stay about as short as sympy can make it.
_STACKING = {"f": 7 / 6, "h": 1.6, "g": 1.6}


def improved(answer: Answer, direction: Direction, xi: Fraction, deadline: float) -> Iterator[Answer]:
    """Each step gets a part of the time, so one on which sympy is stuck does not stop the others."""
    proved, formulas = derived(direction.p), dict(answer.formulas)
    if answer.rescaling:
        with attempt(remaining(deadline) / 5):
            answer = replace(answer, rescaling=short_rescaling(direction) or answer.rescaling)
    for name in "fhg":
        found: list[Any] = []
        with attempt(remaining(deadline) / 5):
            f = as_sympy(formulas["f"].tree)
            found.extend(_for_f(direction, f) if name == "f" else _for_ratio(name, f))
        with attempt(remaining(deadline) / 5):
            formulas[name] = _best(found, proved[name], xi, _STACKING[name]) or formulas[name]
        yield (answer := replace(answer, formulas=dict(formulas)))
    for name in answer.outcome.bounds if isinstance(answer.outcome, Certificate) else ():
        yield (answer := with_closed_form(answer, name, deadline))


def short_rescaling(direction: Direction) -> tuple[str, str] | None:
    """The `rescaling` of an `Answer`, with −p′(1) as sympy shortens it. The checker must see the equality."""
    second = min(constant_forms(-p_in_sympy(direction).diff(t).subs(t, 1)), key=cost)
    if sign(written_out(tree_of(second)) + direction.slope) != 0:
        return None
    factor = tree_of(sympy.factor_terms(2 / second))
    return as_formula(tree_of(second)), as_formula(Expr("mul", None, (factor, direction.written)))


def _for_f(direction: Direction, plain: Any) -> Iterator[Any]:
    yield plain
    yield from forms(plain)
    if not Conditions(direction).rational:
        yield (f := p_in_sympy(direction))
        yield from forms(f)
        yield sympy.simplify(f)


def _for_ratio(name: str, f: Any) -> Iterator[Any]:
    yield (e := derived(f, t)[name])
    yield from (short := list(forms(e)))
    powers = [p for p in f.atoms(sympy.Pow) if p.has(t)]
    is_algebraic = all(p.exp.is_Rational for p in powers) and not any(
        F.has(t) for F in f.atoms(sympy.Function)
    )
    if is_algebraic and root_of_t(f) and any(p.base != t and not p.exp.is_Integer for p in powers):
        yield from map(without_zero, sorted(short, key=size)[:2])


def _best(found: Iterable[Any], proved: Expr, xi: Fraction, stacking: float) -> Shown | None:
    """The shortest that agrees with the proof's formula. One that has a value at t = 1 goes first."""
    trees = {}
    for e in dict.fromkeys(found):
        with suppress(InputError):  # a function that the language does not have
            trees[tree_of(e)] = cost(as_sympy(tree_of(e)), stacking)
    longest = _LONGER * min(trees.values()) + _MORE

    def rank(tree: Expr) -> tuple[bool, float]:
        has_value = all(guard.holds_at(Fraction(1)) for guard in guards(written_out(tree)))
        return not has_value or trees[tree] > longest, trees[tree]

    checked = ((tree, agreement(written_out(tree), proved, xi)) for tree in sorted(trees, key=rank))
    return next((Shown(tree, how) for tree, how in checked if how), None)
