"""An account of a computer-assisted proof: what was proved, on which intervals, how, and what is trusted."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import groupby
from math import inf

from aetcheck.core.exact import rounded
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import KERNEL, PHI
from aetcheck.formula.calculus import derivative
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import normal
from aetcheck.prover.check.pieces import Cover, Point
from aetcheck.prover.search.closed_form import tidy_tree
from aetcheck.render.latex import decimal, display, formula, point, width
from aetcheck.theorems.membership.certificate import Certificate

_INEQUALITIES = {
    "domain": "No denominator of the formula is $0$, and the bases of its roots and the arguments of its"
    " logarithms are positive. So the formula is analytic.",
    "increasing": r"$D > 0$, that is, $\varphi'(t^2) > 0$.",
    "AETa": r"$2 L_1 (1 - t)^2 (1 + t) D - (1 - t) N \ge 0$. As $N$ has the sign of $1 - t$, this is (AETa).",
    "AETb-lower": r"$L_2 N^2 - 4 D\,(t N - (1 - t^2) D) \ge 0$, which is the left side of (AETb).",
    "AETb-upper": r"$N - 2(1 - t) D \ge 0$. Hence $(f(t) + 2t)^2 \ge 4$, which is the right side of (AETb).",
}
_PARTS = {
    PHI: r"$N = \varphi(1) - \varphi(t^2)$ and $D = t\,\varphi'(t^2)$",
    KERNEL: r"$N = -\psi'(t)$ and $D = 1$",
}
_METHODS = {
    "exact": "\\emph{Root isolation} applies where the left side has the sign of a rational function"
    " of a root of $t$, and is exact.",
    "taylor": "A \\emph{Taylor model} bounds the left side from below on a closed interval, by its Taylor"
    " polynomial and a rigorous remainder. On an interval that contains $1$, the double zero there is divided"
    " out first.",
    "expansion": "An \\emph{expansion} writes the left side near a point or $\\infty$ as a sum of powers,"
    " logarithms and exponentials with enclosed coefficients and a proved remainder, in which the"
    " leading term outweighs the rest.",
}
TRUST = (
    "The proof relies on the checker of aetcheck and on the ball arithmetic of FLINT/Arb, and not on"
    " the search that found it. The command \\texttt{aetcheck verify} repeats it from the certificate."
)


def derivative_of(direction: Direction) -> str:
    slope = derivative(direction.tree)
    forms = [formula(slope)]
    with suppress(Indefinite):
        forms.append(formula(tidy_tree(normal(slope))))
    return "The derivative is\n" + display(f"{direction.form.latex}'(t) = {min(forms, key=width)}.")


def assisted_proof(certificate: Certificate) -> str:
    covers, direction = certificate.proof.covers, certificate.direction
    items = []
    for condition, inequality in _INEQUALITIES.items():
        if covers.get(condition) and (direction.phi or condition != "increasing"):
            ways = dict.fromkeys(", ".join(_runs(cover)) for cover in covers[condition])
            items.append(f"\\item {inequality}\\\\\nProved by " + "; for another part, by ".join(ways) + ".")
    used = {piece.method for lists in covers.values() for cover in lists for piece in cover}
    sign = (
        "Here $N$ has the sign of $1 - t$: it is continuous, with $N(1) = 0$ and $N'(1) = -2$, and"
        " another zero would contradict (AETb)."
    )
    return "\n".join(
        [
            "This proof is computer-assisted.",
            derivative_of(certificate.direction),
            f"Write $f = N/D$ with {_PARTS[direction.form]}.",
            "The certificate proves the following for all $t > \\xi$, with constants that are at"
            " most $L_1$ and"
            " $L_2$. For each statement it lists intervals that cover $(\\xi, \\infty)$ with no gap.",
            "\\begin{enumerate}\\raggedright",
            *items,
            "\\end{enumerate}",
            *([] if direction.phi else [sign]),
            *(text for method, text in _METHODS.items() if method in used),
            f"Balls have at least {certificate.proof.precision} bits, and no sampled value decides anything.",
            TRUST,
        ]
    )


def _end(x: Point) -> str:
    """An inner end may be a long binary fraction, whose digits would tell a reader nothing."""
    if x == inf or len(point(x)) <= 12:
        return point(x)
    return r"{\approx}\," + decimal(rounded(Fraction(x), 8))


def _runs(cover: Cover) -> Iterator[str]:
    for (method, _), group in groupby(cover, lambda piece: (piece.method, piece.at)):
        pieces = list(group)
        if method == "exact":
            yield "root isolation"
            continue
        count = "a Taylor model" if len(pieces) == 1 else f"{len(pieces)} Taylor models"
        how = count if method == "taylor" else "an expansion"
        yield f"{how} from ${_end(pieces[0].low)}$ to ${_end(pieces[-1].high)}$"
