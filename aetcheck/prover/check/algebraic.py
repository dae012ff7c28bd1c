"""The minimal polynomial of a supremum that a rational function attains."""

from fractions import Fraction

from flint import fmpq_mpoly_ctx, fmpq_poly

from aetcheck.core.rational import fraction
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.rational import Rational, roots

_MAX_DEGREE = 24


def attained_value(r: Rational, lower: Fraction, upper: Fraction) -> tuple[int, ...]:
    """The minimal polynomial, from its constant term up, of the only critical value of r in [lower, upper].

    The critical values are among the roots y of the resultant of r′(u) and top(u) − y·bottom(u).
    """
    slope = r.top.derivative() * r.bottom - r.top * r.bottom.derivative()
    if slope.degree() < 1 or max(r.top.degree(), r.bottom.degree()) > _MAX_DEGREE:
        raise Indefinite("the degree is not suited to a resultant")
    u, y = fmpq_mpoly_ctx.get(("u", "y")).gens()

    def lifted(p: fmpq_poly) -> object:
        return sum((c * u**k for k, c in enumerate(p.coeffs())), 0 * u)

    found = []
    for factor, _ in slope.factor()[1]:
        resultant = (lifted(r.top) - y * lifted(r.bottom)).resultant(lifted(factor), "u")
        for irreducible, _ in resultant.factor()[1]:
            terms = irreducible.to_dict()
            p = fmpq_poly([terms.get((0, k), 0) for k in range(irreducible.total_degree() + 1)])
            p = fmpq_poly((p / p.leading_coefficient()).numer())
            ends = {end for end in (lower, upper) if sum(fraction(c) * end**k for k, c in enumerate(p)) == 0}
            inside = roots(p, 1, lower, upper) if lower < upper else []
            if p not in found:
                found += [p] * (len(ends) + len(inside))
    if len(found) != 1:
        raise Indefinite("the enclosure does not single out one critical value")
    return tuple(int(c.p) for c in found[0].coeffs())
