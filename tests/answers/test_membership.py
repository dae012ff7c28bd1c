"""Membership of each cone, against the eigenvalues that its Jordan algebra computes."""

import random

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.answers.membership import in_cone, in_dual_cone, is_semidefinite
from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import CONE_TYPES, Cone
from aetcheck.cones.space import Space

HAIR = fmpq(1, 10**300)


@pytest.mark.parametrize("kind", CONE_TYPES)
@pytest.mark.parametrize("seed", range(3))
def test_the_boundary_is_that_of_the_algebra(kind, seed):
    cone, rng = Cone(kind, CONE_TYPES[kind].only_size or 3 + seed), random.Random(seed)
    space = Space([cone], arithmetic_for("flint", 60))
    with space.arithmetic.working():
        z = space.vector(rng.randint(-5, 5) for _ in range(cone.dimension))
        values = z.spectrum().values
        for value, margin in ((value, margin) for value in values for margin in (1e-40, -1e-40)):
            x = [c.mid().fmpq() for c in (z + space.identity * (margin - value)).coordinates()]
            inside = min(values) + margin > value
            assert in_cone(cone, x) == inside
            assert in_dual_cone(cone, [a * w for a, w in zip(x, cone.weights, strict=True)]) == inside


def test_the_rotated_cone():
    cone = Cone("rotated", 3)
    assert in_cone(cone, [fmpq(1), fmpq(2), fmpq(2)])
    for x in (1, 2, 2 + HAIR), (-1, -2, 0), (0, -1, 0), (-1, 0, 0):
        assert not in_cone(cone, list(map(fmpq, x)))


@given(st.integers(0, 10**9), st.integers(1, 9))
def test_a_singular_matrix_is_semidefinite_and_one_beside_it_is_not(seed, order):
    rng = random.Random(seed)
    rank = rng.randrange(order)
    B = fmpq_mat(order, rank, [fmpq(rng.randint(-2, 2), rng.randint(1, 7)) for _ in range(order * rank)])
    S = (B * B.transpose()).tolist()
    for shift in 0, HAIR, -HAIR:
        moved = [[a + shift * int(i == j) for j, a in enumerate(row)] for i, row in enumerate(S)]
        assert is_semidefinite(moved) == (shift >= 0)


@pytest.mark.parametrize("order", [2, 6])
def test_a_zero_pivot_needs_a_zero_row(order):
    S = [[fmpq(int(i == j < order - 1)) for j in range(order)] for i in range(order)]
    assert is_semidefinite(S)
    S[0][-1] = S[-1][0] = HAIR
    assert not is_semidefinite(S)
