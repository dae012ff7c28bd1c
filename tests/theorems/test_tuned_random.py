"""Tuned certificates of random functions, ranks and κ, against steps that are taken in plain mpmath."""

import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
from hypothesis import strategies as st

from aetcheck.core.errors import InvalidCertificateError, UndecidedError
from aetcheck.directions.read import read_direction
from aetcheck.prover.check.balls import Indefinite
from aetcheck.theorems.kinds import objections
from aetcheck.theorems.tuned.certificate import tuned_json
from aetcheck.theorems.tuned.checker import check_tuning
from aetcheck.theorems.tuned.search.tuning import find_tuning
from tests.formulas import Oracle, as_mpf, t
from tests.shares import decides

halves = st.integers(1, 6).map(lambda k: Fraction(k, 2))
functions = st.builds(lambda a, b, c: t**a + (c - Fraction(1, 2)) * t**b, halves, halves, halves)


def proximity(f, v):
    return mpmath.norm([f(entry) for entry in v]) / 2


def steps(c, f, rng):
    """v⁺ on the orthant from δ = τ, with all of q_v, as long as a monotone problem allows, in one place."""
    tau, w1, w2 = map(as_mpf, (c.tau, c.w1, c.w2))
    for count in (1, 1, 2, c.rank, c.rank):
        ends = [rng.choice((w1, w2)) if i < count else 1 for i in range(c.rank)]
        low, high = 0, mpmath.mpf(1)
        for _ in range(30):
            share = (low + high) / 2
            inside = proximity(f, [1 + share * (end - 1) for end in ends]) <= tau
            low, high = (share, high) if inside else (low, share)
        v = [1 + low * (end - 1) for end in ends]
        for place in (0, c.rank - 1, None):
            squares = [(x + f(x) / 2) ** 2 - (i == place) * proximity(f, v) ** 2 for i, x in enumerate(v)]
            yield [mpmath.sqrt(square / (1 - as_mpf(c.theta))) for square in squares]


@decides(0.9, 25, functions, st.integers(2, 12), st.sampled_from([0, Fraction(1, 4), 3]), st.integers(0, 99))
def test_a_tuned_step_verifies_and_keeps_its_invariant(phi, rank, kappa, seed):
    try:
        c = find_tuning(read_direction(phi), Fraction(1, 10), rank, Fraction(kappa))
    except UndecidedError as error:
        raise Indefinite from error
    assert list(objections(tuned_json(c), "test")) == [None]
    with mpmath.workdps(30):
        f = Oracle(phi).f
        for v in steps(c, f, random.Random(seed)):
            assert as_mpf(c.w1) <= min(v) <= max(v) <= as_mpf(c.w2) and proximity(f, v) <= as_mpf(c.tau)
    for false in (replace(c, theta=c.theta * Fraction(3, 2)), replace(c, rank=4 * rank)):
        with pytest.raises(InvalidCertificateError):
            check_tuning(false)
