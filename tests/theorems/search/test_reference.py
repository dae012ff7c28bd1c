"""functions.tsv has verdicts and constants from dense sampling at 300 digits."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from aetcheck.directions.read import read_direction
from aetcheck.formula.symbolic import as_sympy
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.search.prove import prove
from tests.formulas import assert_agrees

ROWS = list(
    csv.DictReader((Path(__file__).parent / "functions.tsv").read_text().splitlines(), delimiter="\t")
)


@pytest.mark.parametrize("digits", [12, 50])
@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['phi']}@{row['xi']}")
def test_each_row(row, digits):
    direction = read_direction(row["phi"])
    certificate = prove(Question(direction, Fraction(row["xi"]), digits))
    assert certificate.verdict == row["verdict"]
    if row["verdict"] == "member":
        for name in ("L1", "L2"):
            bound, listed = getattr(certificate, name), Fraction(row[name])
            rounding = listed / 10**19
            assert bound.lower - rounding <= listed <= bound.upper + rounding
            assert bound.upper - bound.lower <= max(1, listed) / 10**digits
    else:
        assert certificate.failure.condition in row["fails"].split(",")
    if digits == 12:
        assert_agrees(as_sympy(direction.tree), certificate)


def test_the_flagship_has_the_root_that_sympy_finds():
    t = sympy.Symbol("t")
    h = (t**3 + t**2 + 1) / ((t + 1) * (4 * t**3 - 2 * t + 1))
    best = Fraction(str(h.subs(t, sympy.nsolve(h.diff(t), 0.427, prec=80))))
    L1 = prove(Question(read_direction("t^2 - t + sqrt(t)"), Fraction(1, 10), 50)).L1
    assert L1.lower < best < L1.upper
    assert abs(sum(c * best**k for k, c in enumerate(L1.polynomial))) < 1e-65
