from fractions import Fraction
from operator import mul

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.core.errors import InputError
from aetcheck.interactive.stepping import iterates
from aetcheck.problems.formats.values import read_cones
from aetcheck.problems.generators import coupled_matrix, csizmadia

CONES = ["nonnegative:2", "lorentz:3,psd:2", "nonnegative:1,hermitian:2,quaternion:2", "albert:3,lorentz:2"]
KAPPAS = [Fraction(0), Fraction(1, 100), Fraction(3)]


def block_products(cones, M, x):
    s = [sum(map(mul, row, x)) for row in M]
    terms = iter(map(mul, x, s))
    for cone in cones:
        weighted = [w * next(terms) for w in cone.weights]
        yield from weighted if cone.type == "nonnegative" else [sum(weighted)]


@given(st.sampled_from(CONES), st.sampled_from(KAPPAS), st.integers(0, 99), st.randoms(use_true_random=False))
def test_generated_matrices_are_p_star(text, kappa, seed, rng):
    cones = read_cones(text, "cones")
    M = coupled_matrix(cones, kappa, seed)
    products = list(block_products(cones, M, [rng.randint(-9, 9) for _ in M]))
    assert sum(products) + 4 * kappa * sum(p for p in products if p > 0) >= 0


@given(st.sampled_from(CONES), st.sampled_from(KAPPAS), st.integers(0, 99))
def test_they_couple_their_blocks_and_are_monotone_only_for_kappa_zero(text, kappa, seed):
    cones = read_cones(text, "cones")
    M = np.array(coupled_matrix(cones, kappa, seed), dtype=float)
    form = np.array([w for cone in cones for w in cone.weights])[:, None] * M
    assert (np.linalg.eigvalsh(form + form.T)[0] < -1e-11) == (kappa > 0)
    assert M[0, 1:].all()


@pytest.mark.parametrize("cones", ["lorentz:3", "psd:3", "hermitian:2", "quaternion:2", "albert:3"])
def test_a_generated_start_is_at_the_edge_and_does_not_commute(cones):
    step = next(iterates("t**2 - t + sqrt(t)", "0.1", cones=cones, seed=3))
    x, s, z = step.x, step.s, step.algebra.random(1)
    assert 0.98 < step.delta / step.tau < 1
    assert (x.product(s.product(z)) - s.product(x.product(z))).norm() > 1e-5


def test_the_seed_decides_the_problem():
    cones = read_cones("psd:2", "cones")
    assert coupled_matrix(cones, KAPPAS[0], 1) == coupled_matrix(cones, KAPPAS[0], 1)
    assert coupled_matrix(cones, KAPPAS[0], 1) != coupled_matrix(cones, KAPPAS[0], 2)


@pytest.mark.parametrize("n", range(3, 13))
def test_csizmadias_matrix_has_an_exponential_handicap(n):
    problem = csizmadia(n)
    assert problem.q == tuple(range(n)) and problem.x0 == problem.s0 == (1,) * n
    products = list(
        block_products(problem.cones, problem.M, [1, *(2**k for k in range(n - 2)), 2 ** (n - 3)])
    )
    assert -sum(products) / (4 * sum(p for p in products if p > 0)) == Fraction(2) ** (2 * n - 8) - Fraction(
        1, 4
    )


def test_an_order_past_the_limit_is_refused():
    with pytest.raises(InputError, match="from 1 to 1000"):
        csizmadia(10**9)
