"""Certificates for the tests of what is made from them."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

from aetcheck.core.files import read_json
from aetcheck.directions.read import read_direction
from aetcheck.theorems.kinds import read_certificate
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.certificate import Failure
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.search.prove import prove


@cache
def certified(formula, xi, kernel=False, digits=12, **given):
    constants = {name: Fraction(value) for name, value in given.items()}
    return prove(Question(read_direction(formula, kernel), Fraction(xi), digits, constants))


def refuted_in_the_limit_at_1():
    """−g of t − √t tends to its supremum 1 at t = 1, and stays below 0.99 near ξ and towards ∞."""
    member = certified("t - sqrt(t)", "0.6")
    proof = replace(member.proof, limits={**member.proof.limits, "failure": member.proof.limits["L2"]})
    failure = Failure("AETb-lower", limit=Fraction(1), constant=Fraction("0.99"))
    check(certificate := replace(member, proof=proof, failure=failure))
    return certificate


def stored(path):
    """The certificate in a file, of any kind."""
    return read_certificate(read_json(path), str(path))[1]
