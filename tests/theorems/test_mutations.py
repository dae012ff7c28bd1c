"""A change that makes a certificate false or incomplete is rejected."""

import copy
from fractions import Fraction
from functools import cache

import pytest

from aetcheck.core.errors import InputError, InvalidCertificateError
from aetcheck.directions.read import read_direction
from aetcheck.theorems.kinds import read_certificate
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.file import certificate_json
from aetcheck.theorems.membership.search.prove import prove

MEMBERS = [("t^2 - t + sqrt(t)", "0.1"), ("t*log(t)", "0.7"), ("t^sqrt(2)", "0.5"), ("t - sin(t)/5", "0.5")]
OTHERS = [
    ("t", "0"),
    ("exp(t)", "0.5"),
    ("log(1 + t)", "0.5"),
    ("t - 1/(t - 2)", "0.5"),
    ("t - sqrt(t)", "0.4"),
]


@cache
def _original(phi, xi, L1):
    return certificate_json(
        prove(Question(read_direction(phi), Fraction(xi), given={"L1": L1} if L1 else {}))
    )


def original(phi, xi, L1=None):
    return copy.deepcopy(_original(phi, xi, L1))


def accepted(data):
    try:
        check(read_certificate(data, "test")[1])
    except (InputError, InvalidCertificateError):
        return False
    return True


def changed(data, *path, to):
    data = holder = copy.deepcopy(data)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = str(to) if isinstance(to, Fraction) else to
    return data


@pytest.mark.parametrize("case", MEMBERS + OTHERS)
def test_each_field_is_needed(case):
    data = original(*case)
    assert accepted(data)
    for key in (key for key, value in data.items() if value is not None):
        assert not accepted({k: v for k, v in data.items() if k != key}), key
    other = "member" if data["verdict"] == "not_member" else "not_member"
    for key, value in [
        ("verdict", other),
        ("verdict", "undecided"),
        ("format", 2),
        ("xi", "1"),
        ("tau", "1"),
    ]:
        assert not accepted(changed(data, key, to=value)), key


@pytest.mark.parametrize("case", MEMBERS)
def test_false_claims_about_a_member(case):
    data, nudge = original(*case), Fraction(1, 10**11)
    for key, value in [
        ("phi", f"{case[0]} + t^2/10^9"),
        ("phi", f"{case[0]} + 0*log(10^9 - t)"),
        ("kernel", True),
    ]:
        assert not accepted(changed(data, key, to=value)), value
    for xi in (Fraction(case[1]) - nudge, Fraction(case[1]) + Fraction(1, 4)):
        assert not accepted(changed(data, "xi", to=xi))
    assert not accepted(changed(data, "failure", to={"condition": "AETb-upper", "t": "2"}))
    for name in ("L1", "L2"):
        lower, upper = Fraction(data[name]["lower"]), Fraction(data[name]["upper"])
        place = {key: value for key, value in data[name].items() if key in ("t", "limit")}
        for shift in (nudge, -nudge):
            ends = {"lower": str(lower + shift), "upper": str(upper + shift)}
            assert not accepted(changed(data, name, to=data[name] | ends))
            assert not accepted(changed(data, name, to=ends | place))
        wide = data[name] | {"lower": "0", "upper": "100"}
        for value in (lower - nudge, upper + nudge):
            assert not accepted(changed(data, name, to=wide | {"exact": str(value)}))
        assert not accepted(changed(data, name, "polynomial", to=["-2", "0", "1"]))
        assert not accepted(changed(data, name, to={"lower": str(lower), "upper": str(upper), "t": "0.95"}))
        assert not accepted(changed(data, name, to={"lower": str(lower), "upper": str(upper)}))


@pytest.mark.parametrize("case", MEMBERS)
def test_pieces_dropped_shrunk_or_reordered(case):
    data = original(*case)
    for condition, covers in data["proof"]["covers"].items():
        assert not covers or not accepted(changed(data, "proof", "covers", condition, to=covers[1:]))
        for i, pieces in enumerate(covers):
            where = ("proof", "covers", condition, i)
            for k, piece in enumerate(pieces):
                low = Fraction(piece["low"])
                high = Fraction(10**300 if piece["high"] == "inf" else piece["high"])
                assert not accepted(changed(data, *where, to=pieces[:k] + pieces[k + 1 :]))
                assert not accepted(changed(data, *where, k, "low", to=low + Fraction(1, 10**40)))
                assert not accepted(changed(data, *where, k, "high", to=high - Fraction(1, 10**40)))
                if k:
                    assert not accepted(changed(data, *where, to=[piece, *pieces[:k], *pieces[k + 1 :]]))
                for j in range(len(piece.get("turns", []))) if k == len(pieces) - 1 else []:
                    assert not accepted(changed(data, *where, k, "turns", to=piece["turns"][:j]))


def test_the_stored_polynomial_is_checked_coefficient_by_coefficient():
    data = original(*MEMBERS[0])
    for k, c in enumerate(data["L1"]["polynomial"]):
        assert not accepted(changed(data, "L1", "polynomial", k, to=str(int(c) + 1)))


@pytest.mark.parametrize("case", OTHERS)
def test_false_claims_about_a_non_member(case):
    data = original(*case)
    assert not accepted(changed(data, "phi", to="sqrt(t)"))
    assert not accepted(changed(data, "L1", to={"lower": "1", "upper": "2"}))
    assert not accepted(changed(data, "failure", "constant", to="1"))
    for condition in {"domain", "increasing", "AETa", "AETb-lower", "AETb-upper"} - {
        data["failure"]["condition"]
    }:
        assert not accepted(changed(data, "failure", "condition", to=condition)), condition
    assert not accepted(changed(data, "failure", "t", to="1"))


@pytest.mark.parametrize("case", [OTHERS[0], OTHERS[-1]])
def test_a_failure_left_of_xi_refutes_nothing(case):
    assert not accepted(changed(original(*case), "xi", to="0.6"))


def test_a_pole_must_lie_in_its_interval():
    for t, between in [("1.42", ["1.41999999999999999999", "1.42000000000000000001"]), ("1.1", ["1", "2"])]:
        failure = {"condition": "domain", "t": t, "between": between}
        assert not accepted(changed(original(*OTHERS[3]), "failure", to=failure))


def test_a_true_constant_cannot_be_refuted():
    data = original(*MEMBERS[0], Fraction(3, 2))
    assert accepted(data) and data["failure"]["constant"] == "1.5"
    assert not accepted(changed(data, "failure", "constant", to="2"))
