import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from flint import ctx

from aetcheck.core.errors import InputError, InvalidCertificateError
from aetcheck.directions.read import read_direction
from aetcheck.theorems.kinds import read_certificate
from aetcheck.theorems.tuned.certificate import Tuning, tuned_json
from aetcheck.theorems.tuned.checker import check_tuning

STORED = Path(__file__).parent / "stored" / "tuned-format-1.json"


def changed(path, value):
    data = json.loads(STORED.read_text())
    *parents, key = path.split(".")
    place = data[parents[0]] if parents else data
    if value is None:
        del place[key]
    else:
        place[key] = value
    return data


def check_tuned(data, source="the certificate"):
    theorem, tuning = read_certificate(data, source)
    theorem.check(tuning)
    return tuning


def by_hand(formula, kernel=False):
    """For φ = t: 1 − g = 1, and h ≤ 5/8 on [4/5, 3/2]. The m are those of the theorem's simpler condition."""
    tau, theta, G = Fraction(1, 4), Fraction(1, 20), Fraction(11, 10)
    C = (Fraction(5, 8) / (1 - theta)) ** 2
    window = Fraction(4, 5), Fraction(3, 2)
    m = C * theta**2, C * (2 * theta + G * tau**2), Fraction(0)
    direction = read_direction(formula, kernel)
    return Tuning(direction, Fraction(1, 2), 10, Fraction(0), tau, theta, *window, G, Fraction(0), *m)


def test_the_stored_certificate_stays_valid():
    data, before = json.loads(STORED.read_text()), (ctx.prec, ctx.cap)
    assert tuned_json(check_tuned(data)) == data
    assert (ctx.prec, ctx.cap) == before


@pytest.mark.parametrize(("formula", "kernel"), [("t", False), ("(t**2 - 1)/2 - log(t)", True)])
def test_a_tuning_that_no_search_made_is_proved(formula, kernel):
    tuning = by_hand(formula, kernel)
    check_tuning(tuning)
    with pytest.raises(InvalidCertificateError, match="T3"):
        check_tuning(replace(tuning, m_plus=tuning.m_plus / 4))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("theta", "0.2", "T3"),
        ("theta", "0.6", "T2"),
        ("theta", "1", "0 < θ < 1"),
        ("theta", "-0.1", "0 < θ < 1"),
        ("tau", "0.5", "T4"),
        ("tau", "0.7", "T3"),
        ("tau", "0.9", "T2"),
        ("tau", "-0.573", "τ > 0"),
        ("rank", 11, "T4"),
        ("kappa", "0.1", "T3"),
        ("kappa", "1", "T2"),
        ("kappa", "-0.01", "≥ 0"),
        ("xi", "0.7", "ξ < w₁"),
        ("xi", "-1", "ξ < w₁"),
        ("phi", "t**3", "T1"),
        ("phi", "t", "T3"),
        ("phi", "sqrt(t**2 - t + sqrt(t))**2 + atan(10**12*(t - 5))/10**12", "T1"),
        ("kernel", True, "φ′ > 0"),
        ("window.lower", "0.95", "T2"),
        ("window.upper", "2", "T2"),
        ("window.upper", "2.6", "T1"),
        ("proof.G", "7.6", "T1"),
        ("proof.G", "8", "T4"),
        ("proof.E", "-0.1", "≥ 0"),
        ("proof.m0", "0.0096", "T3"),
        ("proof.m_plus", "0.091", "T3"),
        ("proof.m_minus", "-1", "≥ 0"),
    ],
)
def test_a_mutation_is_rejected(path, value, reason):
    with pytest.raises(InvalidCertificateError, match=reason):
        check_tuned(changed(path, value))


@pytest.mark.parametrize(
    "formula",
    [
        "-t",  # the f of t, but decreasing
        "(t**2 - 4)/(t - 2)",  # the f of t, but for a hole at √2
        "sqrt(t - 0.7)**2",  # the f of t, where it is real
        "log(t)",  # g > 1 above 1
    ],
)
def test_the_function_itself_is_checked_on_the_whole_window(formula, monkeypatch):
    monkeypatch.setattr("aetcheck.prover.check.halving.MAX_CELLS", 300)
    check_tuning(by_hand("t"))
    with pytest.raises(InvalidCertificateError):
        check_tuning(by_hand(formula))


def test_nothing_is_proved_after_the_deadline():
    with pytest.raises(InvalidCertificateError, match="cannot be confirmed"):
        check_tuning(replace(by_hand("t"), G=Fraction(1)), deadline=0)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 2, "format 1"),
        ("format", True, "format: .* is not a number"),
        ("theta", None, "'theta' is missing"),
        ("proof.G", None, "'proof.G' is missing"),
        ("verdict", "member", "'verdict' is not part"),
        ("window", [0, 2], "window must be a JSON object"),
        ("rank", "1.5", "rank must be a whole number"),
        ("kernel", "no", "true or false"),
        ("tau", "big", "tau"),
        ("phi", 3, "formula"),
        ("phi", "__import__('os')", "cert.json"),
    ],
)
def test_a_malformed_file_is_bad_input(path, value, message):
    with pytest.raises(InputError, match=message):
        check_tuned(changed(path, value), "cert.json")


def test_the_checker_loads_no_search_and_no_sympy():
    script = "import sys, aetcheck.theorems.tuned.checker; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not [name for name in loaded.split() if ".search" in name or name in ("sympy", "numpy")]
