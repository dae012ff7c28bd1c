"""Closed forms. Each quotient and function that is worked out here is also taught to the proof's context."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from math import floor

from flint import fmpz

from aetcheck.coq.ratios import Poly, Ratio, Ring
from aetcheck.coq.script import Fact, Script, Unproved
from aetcheck.coq.terms import ONE, ZERO, Term, X, app, num, number, power, product
from aetcheck.core.limits import MAX_COQ_ROOT

_LARGEST_MULTIPLE = 64


class FinerRoot(Exception):
    """The formula would be simpler in a root of u of this order."""

    def __init__(self, order: int) -> None:
        self.order = order


class Context:
    """`sign_of` proves the sign of a polynomial, and `positive` that of a term, on the whole half-line."""

    def __init__(
        self, script: Script, sign_of: Callable[[Poly], tuple[int, Fact]], positive: Callable[[Term], Fact]
    ) -> None:
        self.script, self.ring = script, Ring(script)
        self.finest = 1  # a root of u up to this order raises FinerRoot; any other becomes an atom
        # log(p/q) = log p − log q shows when logarithms cancel, but otherwise only makes large terms.
        self.splits_logs = False
        self.local: list[Term] = []
        self._sign_of, self._positive = sign_of, positive
        self._values = {atom: Ratio(self.ring.variable(atom)) for atom in self.ring.atoms}

    def value(self, e: Term) -> Ratio:
        """e in closed form. From now on, the library's `same` knows every part of e."""
        if e not in self._values:
            self._values[e] = self._work_out(e, *map(self.value, e.args))
        return self._values[e]

    def closed(self, e: Term) -> Term:
        term = self.ring.term(self.value(e))
        self.value(term)
        return term

    def allow_inverse(self, atom: Term) -> None:
        """An atom that is positive only on some spans may still divide there."""
        try:
            self.value(app("Inv", atom))
        except Unproved:
            self.ring.divisors[atom] = self.value(atom).top
            self._values[app("Inv", atom)] = Ratio(self.ring.constant(1), Counter([atom]))
            self.local.append(atom)

    def _work_out(self, e: Term, *parts: Ratio) -> Ratio:
        ring = self.ring
        match e.op:
            case "Num":
                return Ratio(ring.constant(e.value))
            case "Add":
                return ring.add(*parts)
            case "Mul":
                return ring.multiply(*parts)
            case "Neg":
                return Ratio(-parts[0].top, parts[0].bottom)
            case "Pow":
                return ring.power(parts[0], e.value)
            case "poly":
                result = Ratio(ring.constant(0))
                for c in reversed(e.value):
                    result = ring.add(ring.multiply(result, parts[0]), Ratio(ring.constant(c)))
                return result
            case "Inv":
                return self._inverse(e, parts[0])
            case "Sqrt":
                root = self._root(parts[0], 2)
                return self._replace(e, root, "law_sqrt", e.args[0], self._positive(root))
            case "Ln":
                return self._logarithm(e, parts[0])
        if parts[0].number == 0:
            return self._replace(e, ONE if e.op in ("Exp", "Cos") else ZERO, "law_zero", e.op, e.args[0])
        if e.op == "Exp":
            return self._exponential(e, parts[0])
        if parts[0].top.leading_coefficient() > 0:
            return self._plain(e)
        opposite = self.closed(-e.args[0])
        mirrored = num(1 if e.op == "Cos" else -1) * app(e.op, opposite)
        return self._replace(e, mirrored, "law_parity", e.op, e.args[0], opposite)

    def _law(self, law: str, *arguments: Term | Fact | str | int) -> str:
        words = [
            self.script.text(a) if isinstance(a, Term) else a.name if isinstance(a, Fact) else str(a)
            for a in arguments
        ]
        return f"({law} {self.script.context} {' '.join(words)} computed)"

    def _replace(self, e: Term, by: Term, law: str, *arguments: Term | Fact | str | int) -> Ratio:
        value = self.value(by)
        for argument in arguments:
            if isinstance(argument, Term):
                self.value(argument)
        if e not in self._values:  # working out `by` may have settled e, as its own closed form
            self.script.extend("learn", self._law(law, *arguments))
        return value

    def _atom(self, name: str, argument: Term) -> Term:
        atom = app(name, argument)
        if atom not in self._values:
            self.value(argument)
            if name in ("Sqrt", "Ln"):
                law = ("law_partial", self._positive(argument))
            else:
                law = ("law_total", argument)  # type: ignore[assignment]
            self.script.extend("atom", self._law(law[0], name, law[1]))
            self._values[self.script.define(atom)] = Ratio(self.ring.variable(atom))
        return atom

    def _plain(self, e: Term) -> Ratio:
        argument = self.closed(e.args[0])
        return self._replace(e, self._atom(e.op, argument), "law_argument", e.op, e.args[0], argument)

    def _factored(self, value: Ratio) -> tuple[Fraction, Counter[Term]]:
        """A number, and the powers, of either sign, of positive divisors."""
        if value.number == 0:
            raise Unproved
        scale, factors = self.ring.factors(value.top)
        powers = Counter({divisor: -n for divisor, n in value.bottom.items()})
        for p, n in factors:
            sign, fact = self._sign_of(p)
            if fact.term not in self.ring.divisors:
                self.script.extend("divisor", f"{fact.name} computed")
                self.ring.divisors[fact.term] = sign * p
                self._values[app("Inv", fact.term)] = Ratio(self.ring.constant(1), Counter([fact.term]))
            scale *= sign**n
            powers[fact.term] += n
        return scale, powers

    def _inverse(self, e: Term, value: Ratio) -> Ratio:
        if e.args[0].op == "Num" and e.args[0].value > 0:
            return Ratio(self.ring.constant(Fraction(1, e.args[0].value)))
        scale, powers = self._factored(value)
        inverse = product([number(1 / scale), *(_raised(d, -n) for d, n in powers.items() if n)])
        return self._replace(e, inverse, "law_inverse", e.args[0], inverse)

    def _with_primes(self, value: Ratio) -> Counter[Term]:
        """A positive value as powers of divisors and of primes."""
        scale, powers = self._factored(value)
        if scale < 0:
            raise Unproved
        for whole, sign in ((scale.numerator, 1), (scale.denominator, -1)):
            powers.update({num(prime): sign * n for prime, n in fmpz(whole).factor_smooth(20)})
        return powers

    def _root(self, value: Ratio, order: int) -> Term:
        """The positive root, taken factor by factor so that equal roots look equal."""
        parts = []
        for base, n in self._with_primes(value).items():
            whole, rest = divmod(Fraction(n, order), 1)
            if whole:
                parts.append(_raised(base, whole))
            if rest:
                parts.append(power(self._root_atom(base, rest.denominator), rest.numerator))
        return product(parts)

    def _root_atom(self, base: Term, order: int) -> Term:
        if base == X and order <= self.finest:
            raise FinerRoot(order)
        if order == 2:
            root = self._atom("Sqrt", base)
        else:
            root = self._atom("Exp", self._atom("Ln", base) / num(order))
        if root not in self.ring.roots:
            law = self._law("law_square", base) if order == 2 else self._law("law_root", order, base)
            self.script.extend("learn", law)
            self.ring.roots[root] = order, self.value(base).top
        return root

    def _logarithm(self, e: Term, value: Ratio) -> Ratio:
        powers = self._with_primes(value)
        if not self.splits_logs and sum(base.op != "Exp" and not base.constant for base in powers) > 1:
            return self._plain(e)
        logarithm = ZERO
        for base, n in powers.items():
            logarithm += num(n) * (base.args[0] if base.op == "Exp" else self._atom("Ln", base))
        if e in self._values:
            return self._values[e]
        if self.value(app("Exp", logarithm) - e.args[0]).number != 0:
            return self._plain(e)
        return self._replace(e, logarithm, "law_ln", e.args[0], logarithm)

    def _exponential(self, e: Term, value: Ratio) -> Ratio:
        a, monomials = e.args[0], self.ring.monomials(value.top)
        for c, powers in [] if value.bottom else monomials:
            log = next(iter(powers), ONE)
            if log.op != "Ln" or powers != {log: 1}:
                continue
            share = c if c.denominator <= MAX_COQ_ROOT else Fraction(floor(c))
            if share and (share != c or len(monomials) > 1):
                first = self.closed(number(share) * log)
                rest = self.closed(a - first)
                return self._replace(e, app("Exp", first) * app("Exp", rest), "law_exp_sum", a, first, rest)
            if share > 0:
                p, q, base = c.numerator, c.denominator, log.args[0]
                root = self._root(self.value(base), q) if q > 1 else base
                return self._replace(e, root**p, "law_power", a, p, q, base, self._positive(root))
        if monomials[0][0] < 0:
            opposite = self.closed(-a)
            return self._replace(e, app("Inv", app("Exp", opposite)), "law_exp_minus", a, opposite)
        for atom in self.ring.atoms:
            if atom.op == "Exp" and (other := self.value(atom.args[0])).bottom == value.bottom:
                n = monomials[0][0] / self.ring.monomials(other.top)[0][0]
                if n.denominator == 1 and 0 < n <= _LARGEST_MULTIPLE and value.top == int(n) * other.top:
                    return self._replace(e, atom ** int(n), "law_exp_times", a, int(n), atom.args[0])
        return self._plain(e)


def _raised(base: Term, n: int) -> Term:
    return power(base if n > 0 else app("Inv", base), abs(n))
