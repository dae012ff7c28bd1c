"""Enclosures on boxes that reach ∞, against mpmath at points of the box."""

from fractions import Fraction
from math import inf

import mpmath
import sympy
from hypothesis import strategies as st

from aetcheck.prover.check.balls import working
from aetcheck.prover.check.boxes import Box
from aetcheck.theorems.short_step.claim import KAPPA, N, parse_parameter
from tests.shares import decides

leaves = st.sampled_from(["1", "2", "1/3", "1/n", "1/sqrt(n)", "1/kappa", "n/(n + kappa)", "log(n)/n"])
shapes = [
    "({}) + ({})",
    "({}) - ({})",
    "({})*({})",
    "({})/(1 + {})",
    "sqrt(1 + {})",
    "exp(-({}))",
    "log(1 + {})",
]
formulas = st.recursive(leaves, lambda e: st.builds(str.format, st.sampled_from(shapes), e, e), max_leaves=5)
sides = st.tuples(st.sampled_from([1, 2, 50]), st.sampled_from([1, 3, inf]))


@decides(0.6, 150, formulas, sides, sides, st.booleans())
def test_an_enclosure_contains_the_values(text, ranks, kappas, mean_value):
    ends = [(Fraction(low), Fraction(low) * factor) for low, factor in (ranks, kappas)]
    with working(128):
        found = Box(dict(zip((N, KAPPA), ends, strict=True)), mean_value).enclose(parse_parameter(text, "e"))
    f = sympy.lambdify(["n", "kappa"], sympy.sympify(text), "mpmath")
    with mpmath.workdps(60):
        low, high = (mpmath.mpf(int(end.p)) / int(end.q) for end in (found.low, found.high))
        for a, b in ((1, 1), (1, 1e9), (1.7, 2), (1e9, 1), (1e30, 1e20)):
            point = (mpmath.mpf(start) * min(x, most) for x, (start, most) in ((a, ranks), (b, kappas)))
            assert low - mpmath.mpf("1e-55") <= f(*point) <= high + mpmath.mpf("1e-55")
