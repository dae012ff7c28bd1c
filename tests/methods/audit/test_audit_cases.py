import random
from dataclasses import replace
from fractions import Fraction

import pytest

from aetcheck.cones.cone import CONE_TYPES, Cone
from aetcheck.directions.read import read_direction
from aetcheck.methods.audit import records
from aetcheck.methods.audit.case import DPS, StepCase
from aetcheck.methods.audit.points import extreme_cases
from aetcheck.methods.audit.runs import RunCase
from aetcheck.methods.audit.shapes import Ground, Shape, first_shapes, products
from aetcheck.methods.audit.witness import evaluate
from aetcheck.methods.lemmas.monitor import examine
from aetcheck.methods.lemmas.paper import least_kappa
from aetcheck.theorems.membership.certificate import Constants

ZERO, FLAGSHIP = Fraction(0), "t**2 - t + sqrt(t)"


def constants(formula, *numbers):
    return Constants(read_direction(formula), *map(Fraction, numbers), proved=False)


def violated(c, key):
    return any(w.violated for case in extreme_cases(c, ZERO, []) for w in evaluate(case, [key]).values())


@pytest.mark.parametrize(
    ("formula", "xi", "L1"),
    [
        ("t", "0.1", "5"),  # at ξ
        ("sqrt(t)", "0", "1"),  # at 0
        (FLAGSHIP, "0.1", "1.930619213357074753838"),  # inside
        ("t + exp(-t)", "0.5", "2.043881003487727799"),
        ("t - sqrt(t)", "0.5000001", "1666667"),
    ],
)
def test_an_l1_is_refuted_exactly_if_it_is_too_small(formula, xi, L1):
    assert not violated(constants(formula, xi, L1, 10), "5.4")
    assert violated(constants(formula, xi, Fraction(L1) * Fraction(9999, 10000), 10), "5.4")


@pytest.mark.parametrize(
    ("formula", "xi", "L2"),
    [(FLAGSHIP, "0.1", "8"), ("t*log(t)", "0.7", "2.167297877331353562"), ("t + t**2/10**40", "0.5", "8")],
)
def test_an_l2_is_refuted_exactly_if_it_is_too_small(formula, xi, L2):
    assert not violated(constants(formula, xi, 10, L2), "5.8")
    for key in ("5.8", "corollary 3.1", "proposition 3.1", "corollary 3.2"):
        assert violated(constants(formula, xi, 10, Fraction(L2) * Fraction(9999, 10000)), key)


@pytest.mark.parametrize("formula", ["t + sin(t)/2", "-exp(-t)", "log(t)"])
def test_an_ill_conditioned_f_refutes_no_identity(formula):
    for key in ("5.1", "5.7", "theorem 3.1", "(5.4)", "(5.11)"):
        assert not violated(constants(formula, 0, 2, 1), key)


def test_the_known_counterexample_to_the_printed_lemma_5_11():
    case = RunCase(constants("t", "4/5", "5/8", "1/100"), ZERO, DPS, 100, ZERO, Fraction(50))
    found = evaluate(case, ["5.11", "5.11 printed", "theorem 5.1", "theorem 5.1 printed"])
    assert [key for key, witness in found.items() if witness.violated] == [
        "5.11 printed",
        "theorem 5.1 printed",
    ]
    assert "k = 217" in found["5.11 printed"].conclusion
    assert float(found["5.11 printed"].left) == pytest.approx(50.04196, abs=1e-5)


def test_the_products_cover_every_algebra_at_the_rank_asked_for():
    assert {cone.type for cones in products(3) for cone in cones} == set(CONE_TYPES)
    for rank in (1, 2, 3, 10):
        assert {sum(cone.rank for cone in cones) for cones in products(rank)} == {rank}


@pytest.mark.parametrize("kappa", [0, 3])
def test_cases_lie_on_the_edge_of_delta_and_of_kappa(kappa):
    ground = Ground(constants(FLAGSHIP, "0.1", 2, 8), Fraction(kappa), products(5)[2], "feasible")
    for shape in first_shapes(5, random.Random(0)):
        step = ground.case(replace(shape, proximity=1, length=1)).step()
        assert 1 - 1e-6 < float(step.before.delta) * (1 + 4 * kappa) ** 0.5 < 1
        assert float(least_kappa(step)) <= kappa
        longer = ground.case(replace(shape, proximity=1, length=1.001))
        assert longer.step() is None


def test_a_violation_that_more_digits_remove_does_not_count(monkeypatch):
    case = StepCase(
        constants("t", "0.1", 5, 1), ZERO, DPS, (Cone("nonnegative", 1),), (Fraction(2),), (ZERO,)
    )
    sides = records.PAPER["5.7"].sides

    def noisy(step, p):
        return [replace(side, left=side.left + (p.arithmetic.dps == DPS)) for side in sides(step, p)]

    monkeypatch.setattr(
        "aetcheck.methods.audit.case.records_for",
        lambda *_: {"5.7": replace(records.PAPER["5.7"], sides=noisy)},
    )
    assert evaluate(case, ["5.7"]) == {}


@pytest.mark.parametrize("key", ["(5.19)", "5.9 printed", "(5.22)", "5.11"])
def test_the_steps_of_proofs_object_to_false_constants(key):
    """The step is taken with true constants, and judged with an L1, L2 and K that are far too small."""
    c = constants(FLAGSHIP, "0.1", 2, 8)
    case = Ground(c, ZERO, products(1)[0], "quadratic").case(Shape((1,), (1,), 0.9, 0, 0, 1, 0))
    p, record = case.parameters, records.records_for(c.direction, None, case.parameters.arithmetic)[key]
    with p.arithmetic.working():
        false = replace(p, L1=p.L1 / 1000, L2=p.L2 / 1000, K=p.K / 10)
        assert any(side.left > side.right for side in record.sides(case.step(), false))


@pytest.mark.parametrize("key", ["(5.4)", "(5.11)", "(5.18)", "5.2", "theorem 3.1"])
def test_the_identities_object_to_a_wrong_step(key):
    c = constants(FLAGSHIP, "0.1", 2, 8)
    case = Ground(c, ZERO, products(3)[2], "quadratic").case(Shape((1, 0.5, 0), (0, 0, 1), 0.9, 1, 1, 1, 0))
    p, step = case.parameters, case.step()
    record = records.records_for(c.direction, None, p.arithmetic)[key]
    assert examine(record, step, p).sides and not examine(record, step, p).violated
    with p.arithmetic.working():
        # These are lazy attributes, so they can be overwritten one by one.
        step.__dict__["moved"] = replace(step, alpha=-1000).moved if key == "5.2" else step.before
        step.__dict__["after"] = step.before
        step.before.__dict__["v_spectrum"] = step.before.space.identity.spectrum()
    assert examine(record, step, p).violated
