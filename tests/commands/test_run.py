import json
import pickle
import sys
import tracemalloc
from fractions import Fraction

import flint
import mpmath
import pytest

from aetcheck.commands.run.function import run
from aetcheck.methods.lemmas.trace import read_trace
from aetcheck.methods.paper import FullStep

FLAGSHIP = ("t**2 - t + sqrt(t)", "0.1")
TRIDIAGONAL = {
    "cones": [{"type": "nonnegative", "size": 3}],
    "M": [[2, 1, 0], [1, 2, 1], [0, 1, 2]],
    "q": [-2, -3, -2],
    "x0": [1, 1, 1],
    "kappa": 0,
}


@pytest.fixture
def on(cli, tmp_path):
    """`aetcheck run` with the flagship, on the tridiagonal problem with some keys changed."""

    def call(*arguments, **changes):
        path = tmp_path / "problem.json"
        path.write_text(json.dumps({k: v for k, v in {**TRIDIAGONAL, **changes}.items() if v is not None}))
        return cli("run", FLAGSHIP[0], "--xi", FLAGSHIP[1], "--problem", path, *arguments)

    return call


def floats(texts):
    return [float(Fraction(text)) for text in texts]


def test_the_tridiagonal_example(on):
    outcome = on("--json")
    found = outcome.json
    assert outcome.code == 0 and "20256 iterations predicted" in outcome.err
    assert (found["status"], found["rank"]) == ("converged", 3)
    assert (found["iterations"], found["iteration_bound"]) == (20256, 20564)
    numbers = floats(found[key] for key in ("tau", "theta", "gap", "max_delta"))
    assert numbers == pytest.approx([0.0128843045566, 0.000963260472676, 9.990501e-9, 0.00083475261], 1e-7)
    assert floats(found["x"]) == pytest.approx([0.5, 1, 0.5])
    for name, tally in found["lemmas"].items():
        assert (tally["checked"], tally["violated"], tally["skipped"]) == (20256, 0, 0)
        assert tally["worst_ratio"] is None if name == "5.5" else Fraction(tally["worst_ratio"]) <= 1


def test_the_bound_allows_for_the_iteration_that_the_printed_one_lacks():
    problem = {"M": [[0] * 100] * 100, "q": [1] * 100, "x0": [1] * 100, "kappa": 0}
    result = run("t", "4/5", problem=problem, L1="5/8", L2="1/100", eps=50, dps=15)
    assert (result.iterations, result.iteration_bound, result.violations) == (218, 218, 0)


def test_false_constants_are_refused_unless_they_are_unchecked(on):
    refused = on("--L1", "0.01", "--L2", "8", "--json")
    assert refused.code == 1 and refused.json["failure"]["condition"] == "AETa"
    ran = on("--L1", "0.01", "--L2", "8", "--unchecked", "--json")
    assert ran.code == 1 and ran.json["lemmas"]["5.4"]["violated"] > 0
    for tally in ran.json["lemmas"].values():
        assert (Fraction(tally["worst_ratio"] or 0) > 1) == (tally["violated"] > 0)


@pytest.mark.parametrize(
    "cones", ["nonnegative:25", "nonnegative:2,lorentz:3,psd:3", "hermitian:2,quaternion:2", "albert:3"]
)
def test_the_backends_take_the_same_iterates(cones):
    fast, reference = (
        run(*FLAGSHIP, cones=cones, kappa="1/2", steps="tuned", max_iterations=3, backend=backend)
        for backend in ("flint", "mpmath")
    )
    for a, b in zip((*fast.x, *fast.s, fast.gap), (*reference.x, *reference.s, reference.gap), strict=True):
        assert type(a) is type(b) is mpmath.mpf and abs(a - b) < 1e-50
    assert fast.violations == reference.violations == 0


def test_the_horizontal_form_takes_the_same_iterates_as_the_standard_one():
    """Its rows are sums of neighbouring rows of s − Mx = q."""
    Q, R = [[-3, -3, -1], [-1, -3, -3], [0, -1, -2]], [[1, 1, 0], [0, 1, 1], [0, 0, 1]]
    mixed = {"Q": Q, "R": R, "q": [-5, -5, -2], "x0": [1, 1, 1], "s0": [1, 1, 1]}
    first, second = (run(*FLAGSHIP, problem=problem, max_iterations=20) for problem in (TRIDIAGONAL, mixed))
    assert all(abs(a - b) < 1e-50 for a, b in zip(first.x, second.x, strict=True))


def test_tuned_steps(on):
    found = on("--steps", "tuned", "--json")
    assert found.code == 0 and found.json["iterations"] <= found.json["iteration_bound"] < 300
    assert found.json["lemmas"]["5.10"]["checked"] == found.json["lemmas"]["5.11"]["checked"] == 0
    assert found.json["lemmas"]["tuned.4"]["checked"] == found.json["iterations"]


def test_practical_steps_start_anywhere_inside_and_claim_no_bound(on):
    found = on("--steps", "practical", "--json", x0=[5, 1, 9])
    assert found.code == 0 and found.json["iteration_bound"] is None
    assert floats(found.json["x"]) == pytest.approx([0.5, 1, 0.5])


def test_a_problem_with_no_start_is_embedded(on):
    found = on("--steps", "tuned", "--json", x0=None, kappa=None)
    assert found.code == 0 and found.json["kappa"] == "0"
    assert floats(found.json["x"]) == pytest.approx([0.5, 1, 0.5])


def test_an_embedding_that_finds_no_solution_is_not_called_converged():
    result = run("sqrt(t)", 0, problem={"M": [[0]], "q": [-1]}, steps="tuned")
    assert (result.status, result.exit_code, result.violations) == ("inconclusive", 3, 0)


def test_the_lemmas_on_a_netlib_problem(data):
    result = run("sqrt(t)", 0, problem=data / "lp" / "afiro.mps.gz", steps="tuned", eps="1e-10")
    assert result.exit_code == 0 and float(result.objective) == pytest.approx(-464.75314286)


def test_kappa_is_proved_if_none_is_given_and_refuted_if_it_is_too_small():
    assert 0.75 <= run("t", "0.5", problem="csizmadia:4", max_iterations=1).kappa < 0.751
    result = run("t", "0.5", problem="csizmadia:8", kappa=1, max_iterations=3)
    assert result.exit_code == 1 and result.lemmas["5.1"].first_violation == 2
    assert "κ = 1 is too small" in result.notes[0]


def test_a_kappa_that_is_too_small_is_refuted_even_where_every_lemma_holds():
    result = run("t", "0.5", problem="csizmadia:8", kappa=40, max_iterations=3)
    assert (result.exit_code, result.violations, result.kappa_refuted) == (1, 0, True)
    assert not run("t", "0.5", problem="csizmadia:8", kappa=256, max_iterations=3).kappa_refuted


@pytest.mark.parametrize("cones", ["lorentz:4", "psd:3", "hermitian:2", "quaternion:2", "albert:3"])
def test_running_out_of_precision_is_no_violation(cones):
    result = run("sqrt(t)", 0, cones=cones, steps="tuned", dps=15, eps="1e-60")
    assert (result.status, result.exit_code, result.violations) == ("precision_exhausted", 3, 0)
    assert result.gap < 1e-12 and "--dps" in result.notes[-1]


def test_more_digits_reach_a_smaller_gap():
    assert run("sqrt(t)", 0, cones="psd:3", steps="tuned", dps=80, eps="1e-60").exit_code == 0


def test_limits_and_a_start_that_has_converged(on):
    assert [on("--max-iterations", k, "--json").json["iterations"] for k in (0, 4)] == [0, 4]
    assert on("--max-iterations", 4).code == 3
    assert on("--eps", 3, "--json").json["iterations"] == on("--eps", 3).code == 0


SINGULAR = [["-2/3", "1/3", "1/7"], ["1/3", "-2/3", "1/7"], ["1/3", "1/3", "-6/7"]]


@pytest.mark.parametrize(
    ("arguments", "changes", "message"),
    [
        ((), {"q": [1, 2]}, "q has 2 entries"),
        ((), {"s0": [1, 1, "1.001"]}, "infeasible: row 3"),
        ((), {"x0": [1, 1, 0]}, "block 1 of x0"),
        ((), {"x0": ["0.1", 1, 1]}, "block 1 of s0"),
        ((), {"cones": "psd:2", "M": [[0] * 3] * 3, "q": [1, 0, 1], "x0": [1, "1/3", "1/9"]}, "eigenvalue 0"),
        ((), {"cones": "psd:2", "x0": [[1, 0], [1, 1]]}, "not symmetric"),
        ((), {"x0": [2, 1, 1]}, "outside the neighbourhood: δ"),
        ((), {"x0": [1000, 1, 1]}, "outside the neighbourhood: λmin"),
        ((), {"M": [[-1, 0, 0], [0, 1, 0], [0, 0, 1]], "q": [2, 0, 0], "kappa": None}, "singular"),
        ((), {"M": SINGULAR, "q": ["25/21", "25/21", "25/21"]}, "singular"),
        (("--backend", "mpmath"), {"M": SINGULAR, "q": ["25/21", "25/21", "25/21"]}, "singular"),
        (("--cones", "psd:2"), {}, "not both"),
        (("--eps", "0"), {}, "--eps"),
        (("--kappa", "-1"), {}, "--kappa"),
        (("--dps", "1e9"), {}, "--dps"),
        (("--max-iterations", "-1"), {}, "--max-iterations"),
        (("--trace", "no/such/folder/trace"), {}, "does not exist"),
    ],
)
def test_bad_input_is_named(on, arguments, changes, message):
    outcome = on(*arguments, **changes)
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


def test_bad_scaling_is_not_singular():
    problem = {"M": [[0, 0], [0, 1]], "q": ["1e-30", 0], "x0": ["1e30", 1]}
    assert run("sqrt(t)", 0, problem=problem, steps="tuned").exit_code == 0


@pytest.mark.parametrize(
    ("cones", "dps"),
    [("psd:50", 50), ("nonnegative:1001", 50), ("psd:1000000000", 50), ("lorentz:300", 2000)],
)
def test_a_problem_past_the_limit_is_refused_before_anything_is_allocated(cli, cones, dps):
    cli("run", "t", "--xi", "0.5", "--cones", "nothing:1")
    tracemalloc.start()
    outcome = cli("run", "t", "--xi", "0.5", "--cones", cones, "--dps", dps)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert outcome.code == 2 and peak < 10**6


def test_ctrl_c_leaves_the_result_and_the_trace(on, tmp_path, monkeypatch):
    step = FullStep.step

    def interrupted(rule, problem, point, number):
        if number == 4:
            raise KeyboardInterrupt
        return step(rule, problem, point, number)

    monkeypatch.setattr(FullStep, "step", interrupted)
    outcome = on("--json", "--trace", tmp_path / "trace")
    assert (outcome.code, outcome.json["status"], outcome.json["iterations"]) == (130, "interrupted", 3)
    assert len(read_trace(tmp_path / "trace")) == 3


def test_a_terminal_gets_a_progress_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    run(*FLAGSHIP, problem=TRIDIAGONAL, max_iterations=5, progress=True)
    assert "5/5" in capsys.readouterr().err


def test_a_result_fits_80_columns_pickles_and_changes_no_precision():
    before = mpmath.mp.prec, flint.ctx.prec
    result = run(*FLAGSHIP, steps="tuned", max_iterations=2)
    assert max(map(len, str(result).splitlines())) <= 80
    assert pickle.loads(pickle.dumps(result)) == result
    assert (mpmath.mp.prec, flint.ctx.prec) == before
