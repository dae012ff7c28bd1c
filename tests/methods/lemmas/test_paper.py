"""Every lemma holds on random problems, and every monitor objects to something false."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.arithmetic.backends import BACKENDS
from aetcheck.arithmetic.base import PrecisionError
from aetcheck.commands.run.function import run
from aetcheck.commands.run.plan import make_plan
from aetcheck.commands.run.settings import read_options
from aetcheck.methods.lemmas.monitor import Monitor, examine
from aetcheck.methods.lemmas.paper import LEMMAS
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.method import Invariant
from aetcheck.methods.paper import bound_record
from aetcheck.problems.newton import Iterate, NewtonDirection
from aetcheck.theorems.membership.decide import constants_for

FUNCTIONS = [("t**2 - t + sqrt(t)", "0.1"), ("sqrt(t)", "0"), ("t", "0.5"), ("t - sqrt(t)", "0.75")]
CONES = ["nonnegative:1", "nonnegative:3", "lorentz:3", "psd:3", "hermitian:2", "quaternion:2", "albert:3"]
RECORDS = {record.name: record for record in LEMMAS}


@given(
    st.sampled_from(FUNCTIONS),
    st.lists(st.sampled_from(CONES), min_size=1, max_size=3),
    st.sampled_from([0, "1/4", 5]),
    st.integers(0, 10**6),
)
def test_every_lemma_holds_from_the_edge_of_the_neighbourhood(direction, cones, kappa, seed):
    result = run(*direction, cones=",".join(cones), kappa=kappa, seed=seed, max_iterations=3)
    assert list(result.lemmas) == [*RECORDS, "5.11"]
    for tally in result.lemmas.values():
        assert (tally.checked, tally.violated, tally.skipped) == (3, 0, 0)
        assert tally.worst_ratio is None or 0 <= tally.worst_ratio <= 1


@pytest.fixture(params=BACKENDS)
def case(request):
    """A true step and its parameters."""
    options = read_options(None, "nonnegative:2,psd:2", 0, None, "1e-8", 50, "paper", None, request.param)
    plan = make_plan(constants_for(*FUNCTIONS[0]), options)
    with options.arithmetic.working():
        yield next(plan.steps()), plan.parameters


def with_direction(step, dx, ds):
    return replace(step, newton=NewtonDirection(dx, ds))


def stretched(step, factor):
    return with_direction(step, step.newton.dx * factor, step.newton.ds * factor)


def with_wrong_scaling_point(step):
    """d_x and d_s come from a w that does not belong to x and s."""
    before = Iterate.of(step.before.x, step.before.s, step.before.direction, step.before.mu)
    before.scaling.w = step.before.scaling.w + step.before.space.identity / 10**30
    before.scaling.half = step.before.scaling.half
    return replace(step, before=before)


CORRUPTIONS = {
    "5.1": lambda step: stretched(step, 3),
    "5.3": lambda step: with_direction(step, step.before.x * -2, step.newton.ds),
    "5.5": with_wrong_scaling_point,
    "5.6": lambda step: stretched(step, 0),
    "5.7": lambda step: stretched(step, 30),
    "5.8": lambda step: with_direction(step, step.before.x / 100, step.newton.ds),
    "5.9": lambda step: stretched(step, -1),
    "5.10": lambda step: stretched(step, -1),
}


@pytest.mark.parametrize("name", CORRUPTIONS)
def test_a_corrupted_step_is_a_violation(case, name):
    step, p = case
    assert not examine(RECORDS[name], step, p).violated
    outcome = examine(RECORDS[name], CORRUPTIONS[name](step), p)
    assert outcome.violated
    assert outcome.ratio is None if name == "5.5" else outcome.ratio > 1


@pytest.mark.parametrize("name", ["5.4", "5.6", "5.9"])
def test_a_false_L1_is_a_violation(case, name):
    step, p = case
    assert examine(RECORDS[name], step, replace(p, L1=p.L1 / 1000)).violated


def test_a_step_out_of_the_cone_violates_the_lemmas_about_the_new_point(case):
    step, p = case
    outside = with_direction(step, step.newton.dx, step.before.s * -2)
    assert all(examine(RECORDS[name], outside, p).ratio > 1 for name in ("5.3", "5.6", "5.9", "5.10"))
    assert not examine(RECORDS["5.5"], outside, p).sides


def test_the_iteration_bound_objects_to_a_late_step_and_to_a_large_gap(case):
    step, p = case
    record = bound_record(Invariant("5.11", p.tau, p.arithmetic.zero, p.arithmetic.one), step.before.mu, 10)
    assert not examine(record, replace(step, number=10), p).violated
    assert examine(record, replace(step, number=11), p).violated
    assert examine(record, with_direction(step, step.before.x, step.before.s), p).violated


def test_a_failed_hypothesis_is_a_skip(case):
    step, p = case

    def checked(changed):
        return {record.name for record in LEMMAS if examine(record, changed, p).sides}

    def aimed_at(factor):
        return replace(step, before=step.before.at(step.before.mu * p.arithmetic.number(Fraction(factor))))

    assert checked(replace(step, alpha=p.arithmetic.one / 2)) == {"5.1", "5.4", "5.7"}
    assert checked(replace(step, mu_next=step.before.mu / 2)) == RECORDS.keys() - {"5.10"}
    assert checked(aimed_at("1/1000")) == {"5.1", "5.4", "5.5", "5.7", "5.8"}
    assert checked(aimed_at(1000)) == set()


def test_the_monitor_counts(case):
    step, p = case
    monitor = Monitor([RECORDS["5.6"]], p)
    for seen in step, replace(step, alpha=p.arithmetic.one / 2), replace(stretched(step, 0), number=7):
        monitor.observe(seen)
    tally = monitor.tallies()["5.6"]
    assert (tally.checked, tally.violated, tally.skipped, tally.first_violation) == (2, 1, 1, 7)


def test_a_measured_rounding_error_is_no_violation(case):
    step, p = case
    number = p.arithmetic.number
    record = Record("r", "", lambda *_: True, lambda *_: [Sides("", number(1e-30), p.arithmetic.zero)])
    assert Monitor([record], p, lambda point: number(1e-50)).observe(step)[0].violated
    assert not Monitor([record], p, lambda point: number(1e-30)).observe(step)[0].violated
    with pytest.raises(PrecisionError):
        Monitor([record], p, lambda point: number(1)).observe(step)


def test_a_side_that_is_not_a_number_is_never_a_success(case):
    step, p = case
    nan = type(p.L1)("nan")
    with pytest.raises(PrecisionError):
        examine(Record("r", "", lambda *_: True, lambda *_: [Sides("", nan, p.L1)]), step, p)


@pytest.mark.parametrize(("name", "factor"), [("5.10", -1), ("5.6", 0)])
def test_a_huge_L1_hides_no_violation(name, factor):
    """The errors grow with the slope of f where the iterate is, and L1 is no measure of that."""
    options = read_options(None, "nonnegative:2,psd:2", 0, None, "1e-8", 50, "paper", None, "flint")
    plan = make_plan(constants_for(*FUNCTIONS[0]), options)
    with options.arithmetic.working():
        step, p = stretched(next(plan.steps()), factor), plan.parameters
        huge = replace(p, L1=p.L1 * 10**60, K=p.K / 10**60)
        assert examine(RECORDS[name], step, huge).violated


def test_a_check_that_cannot_fail_at_the_precision_is_a_skip():
    coarse, fine = (run("t**100", "0.5", max_iterations=3, dps=dps) for dps in (150, 300))
    assert coarse.violations == fine.violations == 0
    assert (coarse.lemmas["5.8"].skipped, coarse.lemmas["5.10"].skipped) == (2, 0)
    assert any("try --dps 300" in note for note in coarse.notes)
    assert all(tally.checked == 3 for tally in fine.lemmas.values())


@pytest.mark.parametrize("nines", [52, 54, 55, 56, 60])
def test_a_xi_within_rounding_of_1_is_blamed_on_the_precision(nines):
    try:
        result = run("t", "0." + "9" * nines, max_iterations=5)
    except PrecisionError as error:
        assert "--dps" in str(error)
    else:
        assert result.violations == 0 and any("--dps" in note for note in result.notes)
