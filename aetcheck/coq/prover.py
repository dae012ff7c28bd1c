"""Proves the sign of a term on a span: factor its closed form, and find the sign of each factor."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from aetcheck.coq.context import Context
from aetcheck.coq.ratios import Poly
from aetcheck.coq.script import EVERYWHERE, Fact, Script, Subinterval, Unproved
from aetcheck.coq.terms import Term, X, app, contains, number, power, product
from aetcheck.prover.search.positivity import starts


class Prover:
    """Works on the u > 0 with u^k > ξ, so that t = u^k. Every method raises `Unproved` where it fails.

    `rule` finds the sign of an irreducible polynomial, and may ask for other signs on the way.
    """

    def __init__(
        self, xi: Fraction, k: int, rule: Callable[["Prover", Poly, Subinterval], tuple[int, Fact]]
    ) -> None:
        self.xi, self.k, self._rule = xi, k, rule
        self.starts = list(starts(xi, k))
        self.script = Script()
        self.context = Context(self.script, self._sign_everywhere, lambda e: self.prove(e, EVERYWHERE, True))
        self.ring = self.context.ring
        self.trials = self.depth = 0
        self._signs: dict[Term, list[tuple[int, Fact]]] = {}
        self._failed: set[tuple[Term, Subinterval, int]] = set()
        self._proved: dict[tuple[Term, Subinterval], Fact] = {}

    def prove(self, e: Term, span: Subinterval, strict: bool = False) -> Fact:
        """e > 0 if `strict`, and otherwise e ≥ 0."""
        known = self._proved.get((e, span))
        if known and known.strict == strict:
            return known
        value = self.context.value(e)
        scale, factors = (Fraction(0), []) if value.number == 0 else self.ring.factors(value.top)
        parts, facts = [], []
        for p, n in factors:
            if n % 2 == 0 and not strict:
                parts.append(self.ring.term(p) ** n)
                continue
            sign, fact = self.sign(p, span)
            scale *= sign**n
            parts.append(power(fact.term, n))
            facts.append(fact)
        if scale < 0 or (strict and not (scale and all(fact.strict for fact in facts))):
            raise Unproved
        for divisor, n in value.bottom.items():
            parts.append(power(app("Inv", divisor), n))
            facts.append(self.prove(divisor, span if divisor in self.context.local else EVERYWHERE, True))
        self._proved[e, span] = self.by_form(e, span, strict, product([number(scale), *parts]), facts)
        return self._proved[e, span]

    def by_form(self, e: Term, span: Subinterval, strict: bool, form: Term, facts: Sequence[Fact]) -> Fact:
        """e equals `form`, a sum or product of terms with known signs."""
        for fact in facts:
            if (fact.term, fact.span, fact.strict) == (e, span, strict):
                return fact
        if self.context.value(e - form).number != 0:
            raise Unproved
        uses = self.uses(facts, span, e - form)
        proof = f"by_form {self.script.context} {self.script.text(form)} {uses} computed"
        return self.script.exact(e, span, strict, proof)

    def uses(self, facts: Sequence[Fact], span: Subinterval, e: Term) -> str:
        """A Coq list of these facts, and of those that let e divide on this span."""
        local = [self.prove(a, span, True) for a in self.context.local if contains(e, app("Inv", a))]
        return "[" + "; ".join(f"use {fact.name}" for fact in dict.fromkeys([*facts, *local])) + "]"

    def restate(self, fact: Fact, e: Term, span: Subinterval) -> Fact:
        """The same fact about an equal term, or on a smaller span."""
        return self.by_form(e, span, fact.strict, fact.term, [fact])

    def join(self, *facts: Fact) -> Fact:
        """Facts about one term on adjacent spans, from left to right."""
        if len(facts) == 1:
            return facts[0]
        proof = facts[-1].name
        for fact in reversed(facts[:-1]):
            proof = f"by_cases {fact.name} ({proof})" if " " in proof else f"by_cases {fact.name} {proof}"
        span = Subinterval(facts[0].span.low, facts[-1].span.high)
        return self.script.exact(facts[0].term, span, all(fact.strict for fact in facts), proof)

    def sign(self, p: Poly, span: Subinterval) -> tuple[int, Fact]:
        """The sign of an irreducible polynomial, and a fact about sign·p on this span or a larger one."""
        term = self.ring.term(p)
        known = self._signs.setdefault(term, [])
        for sign, fact in known:
            if fact.span.covers(span):
                return sign, fact
        if (term, span, self.depth) in self._failed:
            raise Unproved
        self.context.value(term)
        try:
            if term == X or term.op in ("Exp", "Sqrt"):
                facts = [self.prove(term.args[0], EVERYWHERE, True)] if term.op == "Sqrt" else []
                found = 1, self.by_form(term, EVERYWHERE, True, term, facts)
            else:
                found = self._rule(self, p, span)
        except Unproved:
            self._failed.add((term, span, self.depth))
            raise
        known.append(found)
        return found

    def _sign_everywhere(self, p: Poly) -> tuple[int, Fact]:
        sign, fact = self.sign(p, EVERYWHERE)
        if not fact.strict:
            raise Unproved
        self.context.value(fact.term)
        self._proved[fact.term, EVERYWHERE] = fact
        return sign, fact
