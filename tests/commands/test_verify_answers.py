import json
import sys
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path

import pytest

import aetcheck
from aetcheck.answers.file import findings
from aetcheck.problems.formats.source import read_problem

EXAMPLES, STORED = Path(__file__).parents[2] / "examples", Path(__file__).parents[1] / "stored"
LP, SDP, LCP = (EXAMPLES / name for name in ("workshop.mps", "eigenvalue.dat-s", "tridiagonal.json"))


@pytest.fixture
def verify(cli, tmp_path):
    def call(data, problem, *options):
        (tmp_path / "a.json").write_text(json.dumps(data))
        return cli("verify", tmp_path / "a.json", "--problem", problem, *options)

    return call


def answer(problem, **options):
    return aetcheck.solve(problem, **options).to_json()


def objection(data, problem):
    """In this process, which is quicker."""
    return next(findings(data, "the answer", read_problem(problem)))[2]


@pytest.mark.parametrize("name", ["workshop.mps", "nearest.qps", "disc.cbf", "tridiagonal.json"])
def test_what_solve_stores_is_valid(cli, tmp_path, name):
    solved = cli("solve", EXAMPLES / name, "--out", tmp_path / "a", "--json").json
    done = cli("verify", tmp_path / "a", "--problem", EXAMPLES / name, "--json")
    assert (done.code, done.json["valid"], done.json["verdict"]) == (0, True, "proved")
    assert all(done.json[key] == solved[key] for key in ("status", "bounds", "exact"))
    assert ("x" in done.json["unchecked"]) == (name == "disc.cbf") and "residuals" in done.json["unchecked"]


@pytest.mark.parametrize(("side", "step"), [("lower", 1), ("upper", -1)])
def test_a_changed_bound_is_rejected(verify, side, step):
    data = answer(SDP)
    data["bounds"][side] = str(F(data["bounds"][side]) + step * F(1, 10**29))
    done = verify(data, SDP, "--json")
    assert (done.code, done.json["valid"], done.json["bounds"]) == (1, False, None)
    assert f"{side} bound" in done.json["reason"]


@pytest.mark.parametrize(
    ("problem", "change"),
    [
        (LP, {"exact": "491"}),
        (LP, {"x": ["24", "15"]}),
        (LP, {"names": ["TABLES", "CHAIRS"]}),
        (LP, {"proof": None}),
        (SDP, {"proof": None}),
        (SDP, {"objective": "3.5"}),
        (SDP, {"exact": "17/5"}),
        (SDP, {"status": "infeasible"}),
        (LCP, {"x": ["1", "1", "1"]}),
    ],
)
def test_other_changed_claims_are_rejected(problem, change):
    assert objection(answer(problem), problem) is None
    assert objection(answer(problem) | change, problem)


def test_the_answer_to_another_problem_is_rejected(verify, tmp_path):
    # The proof would hold for this one too, which has one more bound.
    text = LP.read_text().replace("BOUNDS", "BOUNDS\n LO BND       CHAIRS       1")
    (other := tmp_path / "other.mps").write_text(text)
    done = verify(answer(LP), other)
    assert done.code == 1 and "another problem" in done.out
    assert objection(answer(LP) | {"problem": None}, other) is None
    assert objection(answer(LP) | {"problem": None}, SDP)


@pytest.mark.parametrize(
    ("problem", "status"),
    [
        ({"c": [1], "A_ub": [[1]], "b_ub": [-1]}, "infeasible"),
        ({"c": [-1, 0], "A_eq": [[3, -7]], "b_eq": [1]}, "unbounded"),
        (([[1, -1], [-1, 1]], [1, -2]), "infeasible"),
    ],
)
def test_rays(tmp_path, problem, status):
    data = answer(problem, out=tmp_path / "a")
    result = aetcheck.verify(tmp_path / "a", problem=problem)
    assert (result.valid, result.status) == (True, status) and "ray" in result.checked
    assert objection(data | {"ray": [str(-F(a)) for a in data["ray"]]}, problem)


def test_an_answer_of_the_release_opens_and_holds_no_proof(cli):
    done = cli("verify", STORED / "answer-1.json", "--problem", LP)
    assert done.code == 3 and "holds no proof" in done.out
    assert cli("verify", STORED / "answer-1.json", "--problem", LCP).code == 1


@pytest.mark.parametrize("problem", [SDP, LCP])
def test_a_stored_proof_stays_valid(problem):
    assert aetcheck.verify(STORED / f"answer-1-{problem.stem}.json", problem=problem).status


def test_an_answer_to_a_gap_holds_no_proof(verify):
    done = verify(answer(LCP, eps="1e-5"), LCP, "--json")
    assert (done.code, done.json["valid"], done.json["status"]) == (3, False, None)


def test_wide_bounds_do_not_prove_the_status(verify):
    data = answer(SDP) | {"claim": "and more"}
    data["bounds"]["lower"] = "-inf"
    done = verify(data, SDP, "--json")
    assert (done.code, done.json["status"], done.json["checked"]) == (0, None, ["bounds"])
    assert {"status", "objective", "claim"} <= set(done.json["unchecked"])


def test_it_says_to_how_few_digits_an_answer_is_checked(verify):
    data = answer(LP) | {"objective": "500", "digits": 1, "bounds": {"lower": "0", "upper": "1000"}}
    assert verify(data, LP, "--json").json["digits"] == 1 and "1, to which" in verify(data, LP).out


@pytest.mark.parametrize("sign", [1, -1])
def test_a_hessian_that_was_made_semidefinite_proves_one_bound(verify, tmp_path, sign):
    """det P < 0, so the problem as it is given is unbounded."""
    entries = {"x x": "1", "x y": "0.33333333334", "y y": "0.11111111111"}
    P = "".join(f" {place} {'-' * (sign < 0)}{a}\n" for place, a in entries.items())
    head = f"NAME\nOBJSENSE\n {'MIN' if sign > 0 else 'MAX'}\nROWS\n N c\nCOLUMNS\n x c 1\n y c 0\n"
    (file := tmp_path / "a.qps").write_text(f"{head}BOUNDS\n FR B x\n FR B y\nQUADOBJ\n{P}ENDATA\n")
    data, (free, bound) = answer(file), ("lower", "upper")[::sign]
    assert data["exact"] is None and "inf" in data["bounds"][free] and "nearby convex" in data["note"]
    assert sign * F(data["bounds"][bound]) < -1e9 and verify(data, file, "--json").json["checked"] == [
        "bounds"
    ]
    nearby = replace(read_problem(file), convexified=False)
    assert objection(data := answer(nearby), nearby) is None and data["exact"]
    assert "not semidefinite" in objection(data, file)


def test_an_optimum_with_more_digits_than_python_prints(tmp_path):
    ratio, n = 1 + F(1, 7**1500), 5
    A = [[ratio * (j == i - 1) - (j == i) for j in range(n)] for i in range(n)]
    # x₁ ≥ ratio, and xᵢ ≥ ratio·xᵢ₋₁.
    problem = {"c": [0] * (n - 1) + [1], "A_ub": A, "b_ub": [-ratio] + [0] * (n - 1)}
    limit = getattr(sys, "get_int_max_str_digits", lambda: 0)
    before, result = limit(), aetcheck.solve(problem, out=tmp_path / "a")
    assert result.exact == ratio**n and "6339 digits" in str(result) and "exact=" not in repr(result)
    verified = aetcheck.verify(tmp_path / "a", problem=problem)
    assert verified.exact == result.exact and len(verified.to_json()["exact"]) > 12000 and limit() == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 2}, "a later aetcheck"),
        ({"status": "fine"}, "status must be"),
        ({"exact": "1/0"}, "divides by zero"),
        ({"exact": "1e99999999"}, "limit"),
        ({"x": ["1e999999"] * 600, "s": 5}, "limit"),
        ({"x": "24"}, "x must be a list"),
        ({"bounds": {"lower": "nan", "upper": "inf"}}, "bounds.lower"),
        ({"bounds": {"lower": "0", "upper": "1e900000"}}, "bounds.upper.*limit"),
        ({"bounds": {"lower": "1"}}, "bounds.upper"),
        ({"proof": {"z": []}}, "proof.z"),
    ],
)
def test_a_malformed_answer_is_bad_input(change, words):
    with pytest.raises(aetcheck.InputError, match=f"the answer: .*{words}"):
        objection(answer(LP) | change, LP)


def test_an_answer_needs_its_problem_and_a_certificate_has_none(cli):
    done = cli("verify", STORED / "answer-1.json")
    assert done.code == 2 and "--problem" in done.err
    done = cli("verify", LCP, "--problem", LP)
    assert done.code == 2 and "not an answer" in done.err
