"""An account of a computer-assisted proof: what was proved, on which intervals, how, and what is trusted."""

from contextlib import suppress

from aetcheck.directions.direction import Direction
from aetcheck.formula.calculus import derivative
from aetcheck.prover.check.balls import Indefinite
from aetcheck.prover.check.normal import normal
from aetcheck.prover.search.closed_form import tidy_tree
from aetcheck.render.document import METHODS, TRUST, pieces_text
from aetcheck.render.latex import display, formula, width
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
    "phi": r"$N = \varphi(1) - \varphi(t^2)$ and $D = t\,\varphi'(t^2)$",
    "psi": r"$N = -\psi'(t)$ and $D = 1$",
    "p": "$N = p(t)$ and $D = 1$",
}
_SMOOTH = r"noting that $|u|^k$ with $k \ge 3$ is smooth enough also at $u = 0$, where it is not analytic"


def derivative_of(direction: Direction) -> str:
    if not (direction.phi or direction.psi):
        return ""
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
            ways = dict.fromkeys(pieces_text(cover) or _SMOOTH for cover in covers[condition])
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
            f"Write $f = N/D$ with {_PARTS[direction.form.letter]}.",
            "The certificate proves the following for all $t > \\xi$, with constants that are at"
            " most $L_1$ and"
            " $L_2$. For each statement it lists intervals that cover $(\\xi, \\infty)$ with no gap.",
            "\\begin{enumerate}\\raggedright",
            *items,
            "\\end{enumerate}",
            *([] if direction.phi else [sign]),
            *(text for method, text in METHODS.items() if method in used),
            f"Balls have at least {certificate.proof.precision} bits, and no sampled value decides anything.",
            TRUST,
        ]
    )
