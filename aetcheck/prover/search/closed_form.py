"""A constant as a short formula."""

from contextlib import suppress

from aetcheck.core.errors import InputError
from aetcheck.core.rational import fraction
from aetcheck.formula.parser import parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import HALF, ZERO, Expr, call, mul, nodes
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import Exponent, Poly, normal, power

_MAX_SIZE = 200


def written_size(e: Expr) -> int:
    """The number of nodes once shared parts are written out, which can be exponential in that of the tree."""
    sizes: dict[Expr, int] = {}
    for node in nodes(e):
        sizes[node] = 1 + sum(sizes[a] for a in node.args)
    return sizes[e]


def _conjugate(p: Poly) -> Poly | None:
    """p with the sign of one square root changed."""
    found = sorted(
        (a for m in p.terms for a, k in m if k == HALF), key=lambda a: (-len(list(nodes(a))), a.key)
    )
    return Poly((m, -c if (found[0], HALF) in m else c) for m, c in p.terms.items()) if found else None


def _without_roots_below(p: Poly) -> Poly:
    result = Poly()
    for m, c in p.terms.items():
        term = Poly([(frozenset((a, k) for a, k in m if not (a.op == "add" and k == -1)), c)])
        for below in (normal(a) for a, k in m if a.op == "add" and k == -1):
            for _ in range(3):
                if len(below.terms) > 1 and (other := _conjugate(below)):
                    term, below = term * other, below * other
            term *= power(below, -1)
        result += term
    return result


def _length(pair: tuple[Expr, Exponent]) -> tuple[int, bytes]:
    return len(as_formula(pair[0])), pair[0].key


def _power(a: Expr, k: Exponent) -> Expr:
    """exp(x)^k as exp(k·x), or as a power if x has a logarithm as its factor."""
    if (a.op, a.value) != ("call", "exp"):
        return a**k
    factors = a.args[0].args if a.args[0].op == "mul" else a.args
    logs = [e for e in factors if (e.op, e.value) == ("call", "log")]
    if len(logs) == 1:
        return logs[0].args[0] ** mul(k, *(e for e in factors if e is not logs[0]))
    return call("exp", k * a.args[0])


def tidy_tree(p: Poly) -> Expr:
    """p with its positive terms first, and of those the shortest."""
    terms = [
        mul(fraction(c), *(_power(a, k) for a, k in sorted(m, key=_length))) for m, c in p.ordered()
    ] or [ZERO]
    ordered = sorted(terms, key=lambda e: (as_formula(e)[0] == "-", len(as_formula(e))))
    return Expr("add", None, tuple(ordered)) if len(ordered) > 1 else ordered[0]


def closed_form(value: Expr) -> str | None:
    """The formula, if it is a number, an algebraic number of modest length, or short in any case."""
    with suppress(Indefinite, InputError):
        if written_size(value) > _MAX_SIZE or written_size((p := normal(value)).tree()) > _MAX_SIZE:
            return None
        plain, raw = as_formula(tidy_tree(_without_roots_below(p))), as_formula(value)
        text = plain if len(plain) <= len(raw) + 20 else raw
        algebraic = all(e.op not in ("call", "pi") for e in nodes(p.tree()))
        parse(text)  # the checker has to be able to read it
        if len(text) <= (400 if p.tree().op == "number" else 70 if algebraic else 40):
            return text
    return None
