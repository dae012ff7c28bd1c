import random

import numpy as np
import pytest
from flint import arb, ctx, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import RAY, Cone
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space
from aetcheck.methods import practical
from aetcheck.problems.elimination import Elimination, dependent_rows
from aetcheck.problems.rational import ONE, combine, value_of
from aetcheck.problems.starts import random_interior
from aetcheck.solver import cholesky
from aetcheck.solver.arrays import DOUBLE, at
from aetcheck.solver.budget import Budget, default_direction
from aetcheck.solver.cholesky import ArbFactor, DoubleFactor, levels, minimum_degree
from aetcheck.solver.embedding import SelfDual
from aetcheck.solver.inequalities import restate
from aetcheck.solver.path import Path
from aetcheck.solver.scaled import Scaled
from aetcheck.solver.scaling import SCALINGS
from aetcheck.solver.schur import Pattern, Schur
from aetcheck.solver.stacks import QuadraticMap
from tests.solver.cases import planted_conic

AR = arithmetic_for("flint", 50)
CONES = [RAY, Cone("lorentz", 2), Cone("lorentz", 5), Cone("psd", 2), Cone("psd", 6)]
seeds = st.integers(0, 10**6)


def doubles(vector):
    return np.array([float(c) for c in vector.coordinates()])


def sparse_rows(rng, m, n, per_row):
    return [{j: fmpq(rng.randint(1, 9), 7) for j in rng.sample(range(n), per_row)} for _ in range(m)]


@pytest.mark.parametrize("bits", [DOUBLE, AR.bits])
@pytest.mark.parametrize("cone", CONES, ids=str)
def test_fast_scaling_agrees_with_the_algebra(cone, bits):
    space, rng = Space([cone], AR), random.Random(1)
    with AR.working():
        x, s, a, b = (random_interior(space, rng) for _ in range(4))
        slow = Scaling(x, s)
        fast = SCALINGS[cone.type](*(at(bits, z.coordinates())[None] for z in (x, s)))
        v = fast.element(fast.eigenvalues)
        assert sorted(fast.eigenvalues[0]) == pytest.approx(sorted(map(float, slow.values)))
        assert fast.w.astype(float)[0] == pytest.approx(doubles(slow.w))
        assert fast.unscale(at(bits, v)).astype(float)[0] == pytest.approx(doubles(x))
        assert fast.scale(at(bits, s.coordinates())[None]).astype(float)[0] == pytest.approx(v[0])

        pair = doubles(a)[None], doubles(b)[None]
        quotient = space.vector(fast.quotient(*pair)[0].tolist())
        assert doubles(space.vector(v[0].tolist()).product(quotient)) == pytest.approx(doubles(a.product(b)))
        squares = sorted(float(value) ** 2 for value in Scaling(a, b).values)
        assert sorted(fast.products(*pair)[0]) == pytest.approx(squares)
        with pytest.raises(np.linalg.LinAlgError):
            fast.products(-pair[0], -pair[1])


def lyapunov_rows(rng, cone, count):
    """Each row has two lines of each of two blocks."""
    lines = [[fmpq(rng.randint(1, 9), 7) for _ in range(cone.size)] for _ in range(cone.size)]
    return [
        {
            block * cone.dimension + cone.coordinate(p, k): a
            for block in range(2)
            for p in rng.sample(range(cone.size), 2)
            for k, a in enumerate(rng.choice(lines))
        }
        for _ in range(count)
    ]


@pytest.mark.parametrize("stars", [False, True])
def test_schur_complement_of_sparse_and_full_rows(stars):
    cones, rng = [Cone("psd", 16)] * 2 if stars else [*CONES, *CONES, *[RAY] * 30], random.Random(2)
    space = Space(cones, AR)
    A = lyapunov_rows(rng, cones[0], 40) if stars else sparse_rows(rng, 40, space.dimension, 3)
    A += sparse_rows(rng, 3, space.dimension, space.dimension)
    pattern = Pattern(A, cones)
    assert 0 < len(pattern.full_rows) < len(A) and bool(pattern.parts[0].bases) == stars
    with AR.working():
        w = random_interior(space, rng)
        P = QuadraticMap(at(AR.bits, w.coordinates()), pattern.stacks)
        right = at(AR.bits, list(range(len(A))))
        y = Schur(pattern, AR.bits).factor(P).solve(right)

        rows = [A[i] for i in pattern.sequence]
        pulled = [
            sum(row.get(j, 0) * yi for row, yi in zip(rows, y, strict=True)) for j in range(space.dimension)
        ]
        image = w.quadratic(
            space.from_scalars([p / int(d) for p, d in zip(pulled, pattern.weights, strict=True)])
        )
        errors = [value_of(row, image.coordinates()) - r for row, r in zip(rows, right, strict=True)]
        assert max(abs(float(error)) for error in errors) < 1e-45


@pytest.mark.parametrize("keeps_gap", [False, True])
def test_the_shortcut_in_doubles_agrees_with_the_newton_system(keeps_gap):
    problem = planted_conic(1, [(kind, 3) for kind in ("nonnegative", "lorentz", "psd", "psd")])[0]
    path = Path(SelfDual(restate(problem), AR))
    points = path.points(Budget(default_direction(), 30, 50, practical.METHOD))
    point = next(point for point in points if path.lost > 10)
    with ctx.workprec(point.data.bits):
        scaled = Scaled(point)
        p, weighted = np.random.default_rng(0).normal(size=len(point.x)), scaled.v * scaled.weights
        p -= keeps_gap * scaled.v * (weighted @ p) / (weighted @ scaled.v)
        slow = scaled.solve(p, keeps_gap)
        scaled.try_shortcut(0.1)
        assert scaled.takes_shortcut
        assert np.array(scaled.solve(p, keeps_gap)) == pytest.approx(np.array(slow), abs=1e-6)


@pytest.mark.parametrize(("order", "clique"), [(0, 0), (1, 1), (70, 2), (70, 5), (60, 60), (70, 30)])
def test_factors_solve_as_exact_arithmetic_does(order, clique, monkeypatch):
    monkeypatch.setattr(cholesky, "_LARGE_ORDER", 62)
    rng = random.Random(order + clique)
    columns = sparse_rows(rng, order, order, clique)
    sequence, sparse = minimum_degree(order, map(set, columns))
    B = fmpq_mat(order, order, [column.get(i, 0) for i in sequence for column in columns])
    H = B * B.transpose() + fmpq_mat(order, order, [i == j for i in range(order) for j in range(order)])
    wanted = H.solve(fmpq_mat(order, 1, list(range(order)))).entries()
    lower = np.tril(np.array(H.entries(), dtype=object).reshape(order, order))
    with ctx.workprec(200):
        found = ArbFactor(at(200, lower), levels(sparse)).solve(at(200, list(range(order))))
        assert all(abs(a - b) < 1e-50 for a, b in zip(found, wanted, strict=True))
    rough = DoubleFactor(at(DOUBLE, lower)).solve(np.arange(order, dtype=float))
    assert rough == pytest.approx(list(map(float, wanted)))


@pytest.mark.parametrize("sparse", [[], [np.array([1]), np.array([], dtype=int)]])
def test_an_indefinite_matrix_has_no_factor(sparse):
    with pytest.raises(np.linalg.LinAlgError):
        ArbFactor(np.array([[arb(1), arb(2)], [arb(2), arb(1)]]), levels(sparse))


@given(seeds)
def test_elimination_lifts_points_and_multipliers_exactly(seed):
    rng = random.Random(seed)
    *rows, cost = (row | {ONE: fmpq(1)} for row in sparse_rows(rng, 7, 10, 4))
    elimination = Elimination(dict(enumerate(rows)), cost)
    elimination.eliminate(range(4))
    assert not any(j in range(4) for row in elimination.rows.values() for j in row)

    x = elimination.variables({**{j: fmpq(j) for j in range(4, 10)}, ONE: fmpq(1)})
    point = [*(x.get(j, 0) for j in range(10)), 1]
    assert all(
        value_of(row, point) == value_of(elimination.rows.get(i, {}), point) for i, row in enumerate(rows)
    )

    y = {i: fmpq(i + 1) for i in elimination.rows}
    lifted = elimination.multipliers(y, ray=False)
    before = combine([(1, cost), *((-value, rows[i]) for i, value in lifted.items())])
    assert before == combine([(1, elimination.cost), *((-y[i], row) for i, row in elimination.rows.items())])


@given(seeds, st.integers(-1, 1))
def test_dependent_rows_are_dropped_or_contradict(seed, offset):
    rows = [
        row | {10 + i: fmpq(1), ONE: fmpq(2)}
        for i, row in enumerate(sparse_rows(random.Random(seed), 4, 9, 3))
    ]
    assert dependent_rows(dict(enumerate(rows))) == (set(), None)
    rows.append(combine([(2, rows[0]), (-3, rows[2]), (offset, {ONE: fmpq(1, 10**50)})]))
    dropped, ray = dependent_rows(dict(enumerate(rows)))
    assert len(dropped) == 1 and (ray is None) == (offset == 0)
    if ray:
        total = combine((value, rows[i]) for i, value in ray.items())
        assert list(total) == [ONE] and total[ONE] < 0


def test_scipys_ordering_would_cost_more_than_minimum_degree():
    """On a grid, against the one ordering that scipy offers without a numerical factorisation."""
    side = 24
    edges = [{i, i + 1} for i in range(side**2) if (i + 1) % side]
    edges += [{i, i + side} for i in range(side**2 - side)]
    H = 5 * np.eye(side**2)
    for i, j in edges:
        H[i, j] = H[j, i] = -1

    def work(order):
        return ((np.linalg.cholesky(H[np.ix_(order, order)]) != 0).sum(axis=0) ** 2).sum()

    assert 1.3 * work(minimum_degree(side**2, edges)[0]) < work(reverse_cuthill_mckee(csr_array(H), True))
