"""The same direction in each form that has a closed formula. sympy finds them, and each is read back."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy

from aetcheck.core.isolation import attempt
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import DIRECTION, KERNEL, NEW_TYPE, PHI, Form
from aetcheck.directions.symbolic import p_in_sympy
from aetcheck.formula.integral import integrals
from aetcheck.formula.printer import as_formula
from aetcheck.formula.simplify import cost, forms, tree_of
from aetcheck.formula.symbolic import as_sympy, t
from aetcheck.prover.check.balls import working
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.agreement import agreement
from aetcheck.theorems.membership.search.symbolic import short_rescaling

_NEAR = Fraction(3, 4)  # from here on the two are compared


def other_forms(direction: Direction, seconds: float) -> Iterator[tuple[str, Any]]:
    """Pairs of a form's name and a formula, in a process of its own. The name "rescaling" has that pair."""

    def checked(form: Form, e: Any) -> str:
        with working(256):
            if not agreement(Direction.of(text := as_formula(tree_of(e)), form).p, direction.p, _NEAR):
                raise ArithmeticError("it is another direction")
        return text

    found: dict[str, Any] = {}
    given, p, phi = None, None, None
    with attempt(seconds / 8), working(256):
        found["rescaling"] = None if direction.phi else short_rescaling(direction)
    with attempt(seconds / 4):
        given = as_sympy(direction.form.restated(direction.written))
        p = p_in_sympy(direction)
        p = min([p, *forms(p)], key=cost)
        found[DIRECTION.name] = checked(DIRECTION, p)
    yield from found.items()
    with attempt(seconds / 4):
        phi = given if direction.phi else _phi(direction, p)
        found[PHI.name] = checked(PHI, phi)
        found[NEW_TYPE.name] = checked(NEW_TYPE, _new_type(phi))
    yield from found.items()
    if not direction.psi:
        # It may have functions that the language does not, so it is checked by sympy's derivative.
        yield from ((KERNEL.name, str(psi)) for psi in integrals(-p))


def _phi(direction: Direction, p: Any) -> Any:
    """(3.8) says that −2/p is the logarithmic derivative of φ(t²) − φ(1). That needs p′(1) = −2."""
    with working(256):
        if sign(direction.slope + 2) != 0 or any(F.has(t) for F in p.atoms(sympy.Function)):
            raise ArithmeticError("there is no φ, or none in closed form")
    regular = min(forms(-2 / p - 1 / (t - 1)), key=cost)
    phi = ((t - 1) * sympy.exp(next(integrals(regular)))).subs(t, sympy.sqrt(t))
    varying = (sympy.expand(e).as_independent(t, as_Add=True)[1] for e in (phi, sympy.simplify(phi)))
    return min(
        (
            sympy.factor_terms(e).as_independent(t, as_Add=False)[1]
            if sympy.factor_terms(e).as_coeff_Mul()[0] > 0
            else e
            for e in varying
        ),
        key=cost,
    )


def _new_type(phi: Any) -> Any:
    """A χ with χ(t) − χ(√t) = φ(t), if φ is a sum of powers and a logarithm whose terms telescope."""
    rest = sympy.expand(phi).as_independent(t, as_Add=True)[1]
    chi, rest = 2 * rest.coeff(sympy.log(t)) * sympy.log(t), rest - rest.coeff(sympy.log(t)) * sympy.log(t)
    for _ in range(8):
        if rest == 0:
            return chi
        term = max(sympy.Add.make_args(rest), key=lambda term: abs(term.as_coeff_exponent(t)[1]))
        chi, rest = chi + term, sympy.expand(rest - term + term.subs(t, sympy.sqrt(t)))
    raise ArithmeticError("the terms do not telescope")
