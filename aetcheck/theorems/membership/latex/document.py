"""The claims of a certificate of membership as propositions, and the corollary that follows."""

from aetcheck.core.exact import rounded
from aetcheck.core.limits import MAX_LATEX_LENGTH, MAX_SYMPY_SECONDS
from aetcheck.directions.forms import DIRECTION, KERNEL, NEW_TYPE, PHI
from aetcheck.prover.check.balls import working
from aetcheck.render.document import document, statement
from aetcheck.render.latex import decimal, display, formula
from aetcheck.theorems.membership.answer import Answer, Closed
from aetcheck.theorems.membership.certificate import Bound, Certificate
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.corollary import Corollary, corollary
from aetcheck.theorems.membership.latex.algebraic import AlgebraicProof
from aetcheck.theorems.membership.latex.assisted import assisted_proof
from aetcheck.theorems.membership.latex.refutation import finding, refutation_proof
from aetcheck.theorems.membership.search.explain import plain_formulas, symbolic

_DIGITS, _ENCLOSURE_DIGITS = 12, 55

_SETTING = {
    PHI: r"""Let $0 \le \xi < 1$. A function $\varphi$ belongs to the class of Darvay and Rig\'o (2022,
Definition~3.1 and Proposition~3.1) if it is continuously differentiable with $\varphi' > 0$ on
$(\xi^2, \infty)$, and there are $L_1, L_2 > 0$ such that
$f(t) = (\varphi(1) - \varphi(t^2))/(t\,\varphi'(t^2))$ satisfies""",
    KERNEL: r"""Let $0 \le \xi < 1$. A kernel function $\psi$ meets the conditions of Darvay and Rig\'o
(2022, Proposition~3.1 and equation~(3.9)) if it is continuously differentiable on $(\xi, \infty)$,
$f = -\psi'$ has the sign of $1 - t$ there, and there are $L_1, L_2 > 0$ such that""",
    DIRECTION: r"""Let $0 \le \xi < 1$. A direction $f = p$ meets the conditions of Darvay and Rig\'o
(2022, Proposition~3.1) if it is continuous and has the sign of $1 - t$ on $(\xi, \infty)$, and there are
$L_1, L_2 > 0$ such that""",
}
_SETTING[NEW_TYPE] = _SETTING[PHI]
_CONDITIONS = r"""\begin{gather*}
  |f(t)| \le 2 L_1 |1 - t^2|, \tag{AETa}\\
  -L_2 \frac{f(t)^2}{4} \le 1 - t^2 - t f(t) \le \frac{f(t)^2}{4} \tag{AETb}
\end{gather*}
for all $t > \xi$."""


def as_latex(certificate: Certificate) -> str:
    """The claims of a certificate that the checker has accepted."""
    parts = [_SETTING[certificate.direction.form] + "\n" + _CONDITIONS]
    with working(certificate.proof.precision):
        if cited := corollary(certificate):
            parts += _member(certificate, cited)
        if failure := certificate.failure:
            claim = finding(certificate, failure)
            if failure.constant is None:
                verdict = (
                    "is not in this class" if certificate.direction.phi else "does not meet these conditions"
                )
                claim = f"{_subject(certificate)}\n{verdict}: {claim}."
            else:
                claim = f"For the same function and $\\xi$, {claim}."
            parts.append(statement("proposition", claim, refutation_proof(certificate, failure)))
    return document([*parts, *_corollary(certificate)])


def _subject(certificate: Certificate) -> str:
    direction = certificate.direction
    noun = "kernel function" if direction.psi else "function"
    opening = f"For $\\xi = {decimal(certificate.xi)}$, the {noun}"
    if direction.form == NEW_TYPE:
        opening += r" $\varphi(t) = \chi(t) - \chi(\sqrt{t})$, which gives the direction of the new type for"
        return f"{opening}\n" + display(rf"\chi(t) = {formula(direction.written)},")
    return f"{opening}\n" + display(f"{direction.form.latex}(t) = {formula(direction.written)}")


def _member(certificate: Certificate, cited: Corollary) -> list[str]:
    direction, L1, L2 = certificate.direction, cited.L1, cited.L2
    verdict = "belongs to this class" if direction.phi else "meets these conditions"
    constants = f"$L_1 = {decimal(L1)}$ and " + (f"$L_2 = {decimal(L2)}$" if L2 else "any $L_2 > 0$")
    conditions = Conditions(direction)
    if f := conditions.rational:
        proof = AlgebraicProof(conditions, f, certificate.xi).text(L1, L2)
    else:
        proof = assisted_proof(certificate)
    plain = Answer(certificate, plain_formulas(direction))
    *_, answer = plain, *symbolic(plain, direction, certificate.xi, MAX_SYMPY_SECONDS)
    return [
        statement("proposition", f"{_subject(certificate)}\n{verdict}, with {constants}.", proof),
        _remark(certificate, answer),
    ]


def _remark(certificate: Certificate, answer: Answer) -> str:
    lines = [r"{\raggedright\emph{Remark.}"]
    shown = [f"{name}(t) = {formula(s.tree)}" for name, s in answer.formulas.items()]
    if shown := [math for math in shown if len(math) <= MAX_LATEX_LENGTH]:
        lines += ["With $h = f/(2(1 - t^2))$ and $g = 4(1 - t^2 - t f)/f^2$,"]
        lines += [display(math + ("." if math is shown[-1] else ",")) for math in shown]
    best = [
        _enclosure(f"L_{name[1]}", bound, answer.closed.get(name, Closed()))
        for name, bound in certificate.bounds.items()
        if bound.upper
    ]
    return "\n".join([*lines, f"The checker also proves that {', and that '.join(best)}.\\par}}"])


def _enclosure(name: str, bound: Bound, closed: Closed) -> str:
    if closed.value and closed.proved and len(math := formula(closed.value)) <= MAX_LATEX_LENGTH:
        return f"the least ${name}$ is exactly ${math}$"
    # Show the digits on which the two ends agree, and two more.
    gap = bound.upper - bound.lower
    digits = min(len(str(int(bound.upper / gap))) + 1, _ENCLOSURE_DIGITS) if gap else _DIGITS
    low, high = rounded(bound.lower, digits, "down"), rounded(bound.upper, digits, "up")
    return f"the infimum of the possible ${name}$ lies between ${decimal(low)}$ and ${decimal(high)}$"


def _corollary(certificate: Certificate) -> list[str]:
    if not (c := corollary(certificate)):
        return []
    claim = [
        r"Take a $P_*(\kappa)$ problem over a symmetric cone of rank $r$, and put",
        display(rf"\tau = {formula(c.tau)},"),
        display(rf"\theta = {formula(c.theta)}."),
        r"Let $(x^0, s^0)$ be strictly feasible, with $\mu^0 = \langle x^0, s^0 \rangle / r$,"
        r" $\lambda_{\min}(v^0) > \xi$ and $\delta(x^0, s^0; \mu^0) \le \tau$. Then Algorithm~4.1 of"
        r" Darvay and Rig\'o (2022) with this direction"
        r" is well defined, and reaches $\langle x, s \rangle \le \varepsilon$, for any"
        r" $\varepsilon \le \mu^0 r$, in at most",
        display(rf"\left\lceil {formula(c.steps)} \right\rceil + 1"),
        "iterations.",
    ]
    proof = (
        r"Put these constants into their Lemma~5.10 and Theorem~5.1, with $L_3 = \max\{L_2, 1\}$ and"
        r" $L_4 = \max\{L_1, 1/4\}$. The theorem prints one iteration less, but iteration $k$ aims at"
        r" $\mu^0 (1 - \theta)^{k - 1}$."
    )
    return [
        statement(
            "corollary",
            "\n".join(claim),
            proof + (r" The inequalities also hold with $L_2 = 0$." * (not c.L2)),
        )
    ]
