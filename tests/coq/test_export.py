"""Coq itself judges the exports."""

import re
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings

from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.coq.file import as_coq_file
from proofs.catalogue.generate import HERE, LISTS
from tests.certified import certified, stored
from tests.formulas import algebraic, xis

FLAGSHIP = "t**2 - t + sqrt(t)"
# The axioms behind the standard library's real numbers.
REAL_AXIOMS = {"sig_not_dec", "sig_forall_dec", "functional_extensionality_dep", "classic"}


@pytest.fixture
def whole(coqc, tmp_path):
    def check(text):
        path = tmp_path / "export.v"
        path.write_text(text)
        return coqc(path)

    return check


@pytest.fixture(scope="module")
def quickly(coqc, tmp_path_factory):
    """Check an export, with the part that all exports share compiled once."""
    folder = tmp_path_factory.mktemp("coq")
    start, end, imports = "Module Steps.", "(** ** This function", re.compile(r"^Import .*$", re.MULTILINE)
    # A refutation beside a polynomial of high degree needs every file of the library.
    everything = as_coq_file(certified("t**30 + t**(2/3)", "0.9", L1="0.5")).text
    assert "Definition machine" in everything and "Section Witnesses" in everything
    requires = "\n".join(re.findall(r"^From .*$", everything, re.MULTILINE))
    (folder / "Shared.v").write_text(f"{requires}\n{everything.split(start)[1].split(end)[0]}")
    assert coqc(folder / "Shared.v").returncode == 0

    def check(text):
        before, library, after = re.split(f"{re.escape(start)}|(?={re.escape(end)})", text)
        opening = "\n".join(["Require Shared.", start, *imports.findall(library), "Import Shared."])
        text = f"{before}{opening}\nOpen Scope R_scope.\n{after}".replace("Print Assumptions", "Check")
        (folder / "export.v").write_text(text)
        return coqc(folder / "export.v")

    return check


def assumptions(output):
    return {name.rpartition(".")[2] for name in re.findall(r"^([\w.']+)\s+:", output, re.MULTILINE)} - {
        "Axioms"
    }


def test_the_flagship_checks_and_assumes_only_the_real_numbers(whole):
    done = whole(as_coq_file(certified(FLAGSHIP, "0.1")).text)
    assert (done.returncode, done.stderr) == (0, "")
    assert "sig_forall_dec" in assumptions(done.stdout) <= REAL_AXIOMS


def test_a_transcendental_member_checks_as_it_is_written(whole):
    done = whole(as_coq_file(certified("t*log(t)", "0.7")).text)
    assert (done.returncode, done.stderr) == (0, "")
    names = set(re.findall(r"^([\w.']+)\s+:", done.stdout, re.MULTILINE))
    others = {name for name in names if name.rpartition(".")[2] not in REAL_AXIOMS}
    assert all(re.search(r"Uint63|PrimInt63", name) for name in others), others


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"Definition L1 : R := .*", "Definition L1 : R := 193 / 100."),
        (r"Definition L2 : R := .*", "Definition L2 : R := 799 / 100."),
        (r"t \^ 2 - t \+ sqrt t", "t ^ 2 - t + 2 * sqrt t"),
        (r"Definition xi : R := .*", "Definition xi : R := -1."),
        (r":= 0 <= t\.", ":= 1 <= t."),
    ],
)
def test_coq_rejects_a_changed_statement(quickly, old, new):
    text, changes = re.subn(old, new, as_coq_file(certified(FLAGSHIP, "0.1")).text)
    assert changes == 1
    assert "Error" in quickly(text).stderr


def test_coq_rejects_a_lower_constant_that_is_used_throughout_the_proof(quickly):
    text = as_coq_file(certified("t - sqrt(t)", "0.7")).text
    changed = text.replace("35 / 34", "103 / 101").replace("35 # 34", "103 # 101")
    assert quickly(text).returncode == 0
    assert re.search(r"same c\d+", quickly(changed).stderr)


def test_coq_rejects_a_polynomial_that_dips_below_zero(quickly):
    text = as_coq_file(certified("t", "0.5")).text
    claim = (
        "Goal pieces binary [{}; -200; 100]%Z 0 [1]%Q onwards = true. Proof. exact computed. Qed.\nEnd Steps."
    )
    assert quickly(text.replace("End Steps.", claim.format(101))).returncode == 0
    assert "Error" in quickly(text.replace("End Steps.", claim.format(100))).stderr


@pytest.mark.parametrize(
    ("formula", "xi", "options"),
    [
        ("t**(2/3)", "0.25", {"digits": 50}),  # the bound is all but attained at an irrational end
        (FLAGSHIP, "0.1", {"digits": 50}),
        ("t**(1/7) + t**5", "0.7", {}),  # needs machine integers
        ("(t**3 + t)/(t + 1) - t**-2/100", "0.6", {}),
        ("pi*t**2 + log(2*t**2 + 2*t) - log(t) - log(1 + t) + atan(t) + atan(-t)", "0.5", {}),
        ("sqrt(2*t) + sqrt(8)*t", "0.1", {}),
        ("t + sqrt(2)*sqrt(t)", "0", {}),
        ("t + sqrt(1 + t)", "0.5", {}),
        ("t + atan(t)", "0.5", {}),
        ("t**2 + cos(t)/3", "0.5", {}),
        ("sqrt(t) + t**sqrt(2)", "0", {"digits": 3}),  # singular at ξ
        (FLAGSHIP, "0.1", {"L2": "7.99"}),
        (FLAGSHIP, "0.1", {"L1": "1.9"}),
    ],
)
def test_members(quickly, formula, xi, options):
    certificate = certified(formula, xi, **options)
    assert certificate.verdict == "member"
    done = quickly(as_coq_file(certificate).text)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("formula", "xi", "kernel", "condition"),
    [
        ("sqrt(t - 1/2)", "0.5", False, "domain"),
        ("t + (t**2 - 4)/(t - 2)", "0.5", False, "domain"),
        ("t - t**2/10**40", "0.5", False, "increasing"),
        ("(t - 2)**3", "0.5", False, "increasing"),
        ("t + sin(t)/2", "0.5", False, "AETb-upper"),
        ("t**(2/3)", "0", False, "AETa"),
        ("(t**2 - 1)/2 - log(t)", "0", True, "AETa"),
    ],
)
def test_refutations(quickly, formula, xi, kernel, condition):
    certificate = certified(formula, xi, kernel)
    assert (certificate.verdict, certificate.failure.condition) == ("not_member", condition)
    done = quickly(as_coq_file(certificate).text)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "path", sorted(p for kind in LISTS for p in (HERE / kind).iterdir()), ids=lambda path: path.stem
)
def test_the_catalogue(quickly, path):
    done = quickly(as_coq_file(stored(path)).text)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("text", ["t - coth(1 + t)", "t + tan(t/(1 + t))"])
def test_a_function_that_is_written_out(quickly, text):
    done = quickly(as_coq_file(certified(text, "0.5", digits=3)).text)
    assert done.returncode == 0, done.stderr


def test_a_bound_that_is_attained_inside_the_half_line(quickly):
    """For t − √t, −g has its largest value, 1, at t = 1."""
    certificate = certified("t - sqrt(t)", "0.75")
    assert (certificate.L1.upper, certificate.L2.upper) == (Fraction(6, 7), 1)
    assert quickly(as_coq_file(certificate).text).returncode == 0


@settings(max_examples=10)
@given(algebraic, xis)
def test_random_algebraic_members(quickly, phi, xi):
    certificate = certified(phi, xi)
    assume(isinstance(certificate, Certificate) and certificate.verdict == "member")
    done = quickly(as_coq_file(certificate).text)
    assert done.returncode == 0, done.stderr
