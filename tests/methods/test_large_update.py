"""Runs and audits of the large-update method."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx

import aetcheck
from aetcheck.arithmetic.backends import BACKENDS, arithmetic_for
from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.methods.barrier import Barrier
from aetcheck.methods.large_update import Analysis
from aetcheck.prover.numeric import tree_arb
from tests.methods.test_short_step import CONES
from tests.theorems.test_kernels import FINITE, LOGARITHMIC, ROWS

KEYS = [f"large.{k}" for k in range(1, 6)]


def run(psi=LOGARITHMIC, **options):
    return aetcheck.run(psi, kernel=True, steps="large-update", **{"problem": "csizmadia:3", **options})


@pytest.mark.parametrize("psi", [row["psi"] for row in ROWS if row["order"]])
def test_each_eligible_kernel_solves_csizmadia(psi):
    result = run(psi)
    assert result.exit_code == 0 and all(result.lemmas[key].checked for key in KEYS)
    assert 25 < result.outer_iterations < result.inner_iterations <= result.iteration_bound


def test_the_counts_against_a_plain_loop():
    """For the logarithmic barrier, ρ(s) = √(s² + 1) − s."""
    with mpmath.workdps(30):
        M, x, mu, inner, outer = mpmath.matrix([[1, 0], [-1, 1]]), mpmath.matrix([1, 1]), mpmath.mpf(1), 0, 0
        s = x.copy()
        while (x.T * s)[0] > 0.01:
            v = [mpmath.sqrt(a * b / mu) for a, b in zip(x, s, strict=True)]
            if sum((t * t - 1) / 2 - mpmath.log(t) for t in v) <= 2:
                mu, outer = mu / 2, outer + 1
                continue
            size = mpmath.norm([t - 1 / t for t in v])
            alpha = 1 / (3 * (1 + (mpmath.sqrt(size**2 + 1) - size) ** -2))
            dx = mpmath.lu_solve(mpmath.diag(s) + mpmath.diag(x) * M, [mu * (1 - t * t) for t in v])
            x, s, inner = x + alpha * dx, s + alpha * M * dx, inner + 1
    result = run(problem="csizmadia:2", kappa=1, eps="0.01")
    assert (result.inner_iterations, result.outer_iterations) == (inner, outer)


@pytest.mark.parametrize("line_search", [False, True])
def test_all_cones(line_search):
    result = run(problem=None, cones=CONES, kappa="1/2", max_iterations=5, line_search=line_search)
    assert not result.violations and [result.lemmas[key].checked for key in KEYS[1:]] == [5] * 4


def test_a_line_search_needs_few_steps_and_no_barrier():
    assert run(line_search=True).iterations < 30 < run(line_search=True, theta="0.1", tau="1/10").iterations
    result = run(FINITE, line_search=True)
    assert (result.exit_code, result.iteration_bound, result.lemmas["large.3"].checked) == (0, None, 0)
    with pytest.raises(aetcheck.RefutedError, match=r"barrier.*--line-search"):
        run(FINITE)


@pytest.mark.parametrize(
    ("method", "factor", "key"),
    [("alpha", 10**6, "large.2"), ("alpha", 10**4, "large.3"), ("least_delta", 100, "large.4")],
)
def test_a_monitor_objects_to_a_false_quantity(monkeypatch, method, factor, key):
    true = getattr(Barrier, method)
    monkeypatch.setattr(Barrier, method, lambda self, x: factor * true(self, x))
    result = run(problem={"M": [[1, 0], [0, 1]], "q": [0, 0], "x0": [1, 0.01]}, max_iterations=50)
    assert result.lemmas[key].violated and result.exit_code == 1


@pytest.mark.parametrize(("name", "factor", "key"), [("Psi0", 0.5, "large.1"), ("decrease", 100, "large.5")])
def test_a_monitor_objects_to_a_false_constant(monkeypatch, name, factor, key):
    true = Analysis.__init__

    def false(self, *arguments):
        true(self, *arguments)
        setattr(self, name, getattr(self, name) * factor)

    monkeypatch.setattr(Analysis, "__init__", false)
    assert run(max_iterations=50).lemmas[key].violated


def test_an_audit_comes_close_to_the_inequalities_that_are_tight():
    result = aetcheck.audit(ROWS[3]["psi"], kernel=True, method="large-update", rank=3, kappa=1)
    ratios = [float(s.worst_ratio) for s in result.statements]
    assert result.exit_code == 0 and len(ratios) == 5 and min(ratios[0], ratios[3]) > 0.999
    assert aetcheck.audit(replay=result.to_json()).exit_code == 0


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_inverses(backend):
    ar = arithmetic_for(backend, 40)
    with ar.working():
        barrier = Barrier(read_direction("t + 1/t - 2", kernel=True), Fraction(0), ar)
        for s in map(ar.number, (Fraction(10**30), Fraction(1, 10**9), Fraction(3))):
            assert abs(barrier.rho(s) * ar.sqrt(2 * s + 1) - 1) < 1e-35
            assert abs(barrier.varrho(s) / (1 + s / 2 + ar.sqrt(s + s * s / 4)) - 1) < 1e-30


@pytest.mark.parametrize("t", [0.003, 0.5, 0.999, 1, 1.03125, 7.7, 1000])
def test_a_tabulated_integral_contains_its_value(t):
    integral = tree_arb(parse("integral(1/x + cos(x/100), x, 1, t)"))
    with ctx.workprec(170):
        value, end = integral(arb(t)), arb(t)
        assert value.overlaps(end.log() + 100 * ((end / 100).sin() - (arb(1) / 100).sin()))
        assert value.rad() < 1e-48


def test_a_start_at_which_the_barrier_is_too_large():
    with pytest.raises(aetcheck.UndecidedError, match="more central start"):
        run(ROWS[3]["psi"], problem={"M": [[1, 0], [0, 1]], "q": [0, 0], "x0": [1, 1e-12]})


def test_compare_offers_both_steps():
    for search, count in ((False, 1019), (True, 16)):
        options = {"steps": "large-update", "line_search": search, "eps": "1e-8", "kernel": True}
        rows = aetcheck.compare(["csizmadia:3"], [ROWS[1]["psi"], FINITE], **options).rows
        assert [row.outcome.status for row in rows] == ["solved", "solved" if search else "refuted"]
        assert rows[0].outcome.iterations == count
