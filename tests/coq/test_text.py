"""What can be said about a Coq export without Coq."""

import math
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import ctx

from aetcheck.coq.translate import Translation
from aetcheck.core.errors import UndecidedError
from aetcheck.formula.parser import parse
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.coq.file import as_coq_file
from tests.certified import certified, refuted_in_the_limit_at_1

FLAGSHIP = "t**2 - t + sqrt(t)"


@pytest.mark.parametrize(
    ("formula", "text", "domain"),
    [
        (FLAGSHIP, "t ^ 2 - t + sqrt t", "0 <= t"),
        ("3x + 7", "3 * t + 7", "True"),
        ("t - (t - 1)/2", "t - (t - 1) / 2", "True"),
        ("-1/t", "-1 / t", "t <> 0"),
        ("-t^2", "- t ^ 2", "True"),
        ("(-t)^2 * -3", "(- t) ^ 2 * (-3)", "True"),
        ("t/(2*t) + t^-2", "t / (2 * t) + / t ^ 2", "2 * t <> 0 /\\ t ^ 2 <> 0"),
        ("t^(2/3) + log(t - 1/2)", "Rpower t (2 / 3) + ln (t - 1 / 2)", "0 < t /\\ 0 < t - 1 / 2"),
        ("0*log(t) + asinh(pi*t)", "0 * ln t + arcsinh (PI * t)", "0 < t"),
    ],
)
def test_the_formula_and_its_domain_are_as_written(formula, text, domain):
    translation = Translation(parse(formula))
    assert (translation.text, translation.domain) == (text, domain)


def test_the_statement_stands_first_with_the_certified_constants():
    certificate = certified(FLAGSHIP, "0.1")
    file = as_coq_file(certificate)
    head = file.text.partition("Module Steps.")[0]
    assert len(head.splitlines()) < 50
    found = dict(re.findall(r"Definition (xi|L1|L2) : R := (.*)\.", head))
    values = {name: Fraction(text.replace(" ", "")) for name, text in found.items()}
    assert values == {"xi": Fraction(1, 10), "L1": certificate.L1.upper, "L2": 8}
    assert [(theorem.name, theorem.statement) for theorem in file.theorems] == [("member", "in_class L1 L2")]


def test_a_best_L2_of_zero_means_every_positive_number():
    (theorem,) = as_coq_file(certified("t", "0.1")).theorems
    assert theorem.statement == "forall L2, 0 < L2 -> in_class L1 L2"


def test_nothing_is_assumed():
    text = as_coq_file(certified("t*log(t)", "0.7", L1="1.5", digits=3)).text
    assert text.isascii()
    assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Hypothes[ie]s|Conjecture|Unset)\b", text)


def test_the_users_text_cannot_leave_a_comment():
    certificate = certified("t", "0.5")
    typed = replace(certificate, direction=replace(certificate.direction, text='t *) Check 0. (* "'))
    assert as_coq_file(typed).text == as_coq_file(certificate).text


@pytest.mark.parametrize(("formula", "xi"), [(FLAGSHIP, "0.1"), ("t**(2/3)", "0.25"), ("t*log(t)", "0.7")])
def test_a_constant_below_the_best_one_has_no_proof(formula, xi):
    certificate = certified(formula, xi)
    false = replace(certificate, L1=replace(certificate.L1, upper=certificate.L1.lower - Fraction(1, 10**9)))
    with pytest.raises(UndecidedError, match=r"\(AETa\)"):
        as_coq_file(false)


@pytest.mark.parametrize(
    "failure",
    [
        Failure("domain", t=Fraction(2)),
        Failure("increasing", t=Fraction(2)),
        Failure("AETb-upper", t=Fraction(2)),
        Failure("AETb-lower", limit=math.inf),
        Failure("increasing", t=Fraction(2), between=(Fraction(1), Fraction(3))),
    ],
)
def test_a_false_witness_has_no_proof(failure):
    false = replace(certified(FLAGSHIP, "0.5"), verdict="not_member", L1=None, L2=None, failure=failure)
    with pytest.raises(UndecidedError, match="fails"):
        as_coq_file(false)


def test_the_precision_is_left_as_it_was():
    certificate, before = certified("t + exp(-t)", "0.5"), (ctx.prec, ctx.cap)
    as_coq_file(certificate)
    assert (ctx.prec, ctx.cap) == before


def test_a_limit_at_an_inner_point_gives_a_witness_beside_it():
    assert "Definition t0 : R := 11 / 10." in as_coq_file(refuted_in_the_limit_at_1()).text
