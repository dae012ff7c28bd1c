"""Which directions of the catalogue a direction is a multiple of."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from aetcheck.directions.catalogue import catalogue
from aetcheck.directions.direction import Direction
from aetcheck.exploration.findings import Namesake
from aetcheck.formula.printer import as_formula
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import normal
from aetcheck.prover.check.signs import sign
from aetcheck.prover.search.agreement import agreement
from aetcheck.prover.search.closed_form import closed_form, tidy_tree
from aetcheck.prover.search.points import value

_NEAR = Fraction(11, 10)


def namesakes(direction: Direction) -> Iterator[Namesake]:
    for entry in catalogue():
        with suppress(Indefinite):
            factor = direction.slope / entry.direction.slope
            multiple = entry.direction.p * (1 if sign(factor - 1) == 0 else factor)
            if (
                value(direction.p - multiple, _NEAR).contains(0)
                and sign(factor) == 1
                and (how := agreement(direction.p, multiple, Fraction(3, 4)))
            ):
                text = closed_form(factor) or as_formula(tidy_tree(normal(factor)))
                yield Namesake(
                    entry.name, entry.direction.text, entry.direction.form.name, entry.source, text, how
                )
