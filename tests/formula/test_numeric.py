import math

import mpmath
import pytest
from flint import arb, ctx
from hypothesis import assume, given

from aetcheck.directions.read import read_direction
from aetcheck.formula.elementary import FUNCTIONS
from aetcheck.formula.tree import ONE, ZERO, T
from aetcheck.prover.numeric import tree_arb, tree_float, tree_mpmath
from tests.formulas import Oracle, candidates


@given(candidates)
def test_f_is_that_of_the_paper_in_each_arithmetic(phi):
    direction, oracle = read_direction(phi), Oracle(phi)
    with mpmath.workdps(60), ctx.workdps(60):
        s = mpmath.mpf(5) / 4
        assume(oracle.is_defined(s) and oracle.is_defined(mpmath.mpf(1)) and abs(oracle.slope(s * s)) > 1e-6)
        expected, found = oracle.f(s), tree_mpmath(direction.p, mpmath.mp)(s)
        assume(mpmath.isfinite(found))
        assert mpmath.almosteq(found, expected, 1e-45)
        assert mpmath.almosteq(mpmath.mpf(tree_arb(direction.p)(arb(1.25)).mid()), expected, 1e-45)
    assert tree_float(direction.p)(1.25) == pytest.approx(float(expected), rel=1e-6, abs=1e-9)


def test_a_large_offset_costs_no_digits():
    assert tree_mpmath(read_direction("t + 10^60").p, mpmath.mp)(2) == -1.5


def test_f_is_nan_outside_its_domain():
    direction = read_direction("sqrt(t - 1/2)")
    assert mpmath.isnan(tree_mpmath(direction.p, mpmath.mp)(0.5)) and math.isnan(tree_float(direction.p)(0.5))


@pytest.mark.parametrize("record", FUNCTIONS.values(), ids=FUNCTIONS)
def test_each_record_tells_the_truth(record):
    F = getattr(mpmath, record.name)
    with mpmath.workdps(60):
        assert F(record.known[0]) == record.known[1]
        for u in map(mpmath.mpf, (0.3, 1, 2.5, 6)):
            assert mpmath.almosteq(tree_mpmath(record.derivative(T), mpmath.mp)(u), mpmath.diff(F, u), 1e-40)
            assert not record.parity or F(-u) == record.parity * F(u)
            assert not record.periodic or mpmath.almosteq(F(u + 2 * mpmath.pi), F(u), 1e-50)
            if record.for_large:
                ends = [tree_mpmath(record.for_large(T, part), mpmath.mp)(u) for part in (ZERO, ONE)]
                assert min(ends) - 1e-50 <= F(u) <= max(ends) + 1e-50
