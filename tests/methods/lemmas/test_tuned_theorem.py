"""Each step of proofs/tuned-step.md, on each kind of algebra, and the records that monitor its claims."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from aetcheck.directions.read import read_direction
from aetcheck.methods.audit.case import DPS, space_for
from aetcheck.methods.audit.shapes import Ground, Shape, products
from aetcheck.methods.audit.witness import evaluate
from aetcheck.problems.starts import random_interior, random_vector
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.tuned.search.tuning import proved_tuning

CONSTANTS = Constants(read_direction("t**2 - t + sqrt(t)"), Fraction(1, 10), Fraction(2), Fraction(8))
KAPPA, RANK = Fraction(1), 4
CLAIMS = [f"tuned.{k}" for k in range(1, 6)]
every_algebra = pytest.mark.parametrize("cones", products(RANK), ids=lambda cones: cones[0].type)
CONCENTRATED = Shape((1, 0, 0, 0), (0, 0, 0, 1), proximity=1, length=1, turn=0, update=0, seed=0)


def case_on(cones, shape):
    return Ground(
        CONSTANTS, KAPPA, cones, "tuned", proved_tuning(CONSTANTS.direction, CONSTANTS.xi, RANK, KAPPA)
    ).case(shape)


def random_shape(seed):
    rng = random.Random(seed)
    v, q = (tuple(rng.gauss(0, 1) for _ in range(RANK)) for _ in range(2))
    return Shape(v, q, proximity=1, length=1, turn=1, update=0, seed=seed)


@every_algebra
def test_lemma_d(cones):
    """Φ is doubly stochastic, so the eigenvalues of x∘s majorise those of P(x^½)s."""
    space, rng = space_for(cones, DPS), random.Random(1)
    ar, n = space.arithmetic, space.dimension
    with ar.working():
        x, s, y = random_interior(space, rng), random_vector(space, rng), random_vector(space, rng)
        half = x.spectrum().map(ar.sqrt)
        columns = [x.product(space.vector([int(i == j) for i in range(n)])).coordinates() for j in range(n)]
        L = ar.matrix(n, n, [entry for column in columns for entry in column]).transpose().mid()

        def Phi(z):
            return half.quadratic(space.from_scalars(ar.solve(L, ar.column(z.coordinates())).entries()))

        assert (Phi(space.identity) - space.identity).norm() < 1e-40
        assert abs(Phi(y).trace() - y.trace()) < 1e-40
        for k in range(RANK):
            idempotent = y.spectrum().compose([ar.number(int(i == k)) for i in range(RANK)])
            assert min(Phi(idempotent).spectrum().values) > -1e-40
        wide, narrow = (sorted(z.spectrum().values) for z in (x.product(s), half.quadratic(s)))
        assert all(sum(wide[k:]) - sum(narrow[k:]) > -1e-40 for k in range(RANK))


@every_algebra
def test_identity_2(cones):
    step = case_on(cones, random_shape(2)).step()
    with step.arithmetic.working():
        point, q, alpha = step.before, step.q_v, step.arithmetic.number(0.3)
        v, p = point.v, point.p_v
        U = point.v_spectrum.map(lambda t: (t + point.direction.p(t) / 2) ** 2 - 1)
        Z = (p.product(p) * (1 - alpha) + q.product(q) * alpha) / 4
        right = v.product(v) * (1 - alpha) + (v.space.identity + U - Z) * alpha
        assert ((v + step.d_x * alpha).product(v + step.d_s * alpha) - right).norm() < 1e-40


@every_algebra
def test_the_claims_hold_from_the_edge(cones):
    for shape in (CONCENTRATED, *map(random_shape, range(3))):
        case = case_on(cones, shape)
        found = evaluate(case, CLAIMS)
        assert float(case.step().before.delta) > 0.999 * case.tuning.tau
        assert {key: witness.violated for key, witness in found.items()} == dict.fromkeys(CLAIMS, False)


@pytest.mark.parametrize(
    ("claim", "false"),
    [
        ("tuned.2", {"G": Fraction(4)}),
        ("tuned.3", {"theta": Fraction(1, 2)}),
        ("tuned.4", {"theta": Fraction(1, 4)}),
        ("tuned.5", {"G": Fraction(4)}),
    ],
)
def test_each_record_objects_to_false_constants(claim, false):
    case = case_on(products(RANK)[0], replace(CONCENTRATED, length=0))
    tuning = replace(case.tuning, **false)
    assert evaluate(replace(case, tuning=tuning, theta=tuning.theta), [claim])[claim].violated


def test_a_huge_l1_hides_no_violation():
    case = case_on(products(RANK)[0], CONCENTRATED)
    tuning, huge = replace(case.tuning, theta=Fraction(1, 4)), replace(CONSTANTS, L1=Fraction(10**60))
    assert evaluate(replace(case, constants=huge, tuning=tuning, theta=tuning.theta), CLAIMS)[
        "tuned.4"
    ].violated


def test_feasibility_fails_for_too_large_a_tau():
    tuning = replace(
        proved_tuning(CONSTANTS.direction, CONSTANTS.xi, RANK, KAPPA), tau=Fraction(1, 2), w2=Fraction(3)
    )
    case = Ground(CONSTANTS, KAPPA, products(RANK)[0], "given", tuning).case(CONCENTRATED)
    assert evaluate(case, CLAIMS)["tuned.1"].violated


@pytest.mark.parametrize(
    "other", [{"tau": Fraction(1, 10)}, {"w2": Fraction(11, 10)}, {"theta": Fraction(1, 9)}]
)
def test_the_claims_are_skipped_outside_their_hypothesis(other):
    case = case_on(products(RANK)[0], CONCENTRATED)
    assert evaluate(replace(case, tuning=replace(case.tuning, **other)), CLAIMS) == {}
