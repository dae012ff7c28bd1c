"""A constant that was found, between two short decimals."""

from fractions import Fraction

from aetcheck.core.exact import rounded
from aetcheck.exploration.findings import Enclosure
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import constant
from aetcheck.prover.check.normal import normal
from aetcheck.prover.search.closed_form import tidy_tree
from aetcheck.prover.search.points import as_fraction

_DIGITS = 12


def enclosure_of(c: Expr) -> Enclosure:
    """A constant as a formula, between two short decimals unless it is rational."""
    if c.op == "number":
        return Enclosure(c.value, c.value, as_formula(c))
    x, tidy = constant(c), tidy_tree(normal(c))
    text = min(as_formula(c), as_formula(tidy), key=len)
    return Enclosure(*outward(as_fraction(x.lower()), as_fraction(x.upper())), text)


def outward(lower: Fraction, upper: Fraction) -> tuple[Fraction, Fraction]:
    return rounded(lower, _DIGITS, "down"), rounded(upper, _DIGITS, "up")
