"""The whole document. The part between its two marks can be pasted into a paper."""

import textwrap
from fractions import Fraction

from aetcheck import __version__
from aetcheck.core.exact import rounded
from aetcheck.directions.forms import KERNEL, PHI
from aetcheck.prover.check.balls import working
from aetcheck.render.latex import decimal, display, formula
from aetcheck.theorems.membership.certificate import Bound, Certificate
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.latex.algebraic import AlgebraicProof
from aetcheck.theorems.membership.latex.assisted import assisted_proof
from aetcheck.theorems.membership.latex.refutation import finding, refutation_proof

_DIGITS, _ENCLOSURE_DIGITS = 6, 55

_OPENING = r"""% Written by aetcheck VERSION. It compiles as it is, with pdflatex.
% To use it in a paper, copy the part between the two marks. That part needs the
% packages amsmath and amsthm, and an environment called proposition.
\documentclass[11pt]{article}
\usepackage{amsmath,amsthm}
\newtheorem{proposition}{Proposition}
\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}
\addtolength{\textheight}{3cm}\addtolength{\topmargin}{-1.5cm}
\emergencystretch=3em
\begin{document}

% ---------------------------------- copy from here ----------------------------------
"""
_CLOSING = r"""
% ----------------------------------- copy to here -----------------------------------

\end{document}
"""
_SETTING = {
    PHI: r"""Let $0 \le \xi < 1$. A function $\varphi$ belongs to the class of Darvay and Rig\'o (2022,
Definition~3.1 and Proposition~3.1) if it is continuously differentiable with $\varphi' > 0$ on
$(\xi^2, \infty)$, and there are $L_1, L_2 > 0$ such that
$f(t) = (\varphi(1) - \varphi(t^2))/(t\,\varphi'(t^2))$ satisfies""",
    KERNEL: r"""Let $0 \le \xi < 1$. A kernel function $\psi$ meets the conditions of Darvay and Rig\'o
(2022, Proposition~3.1 and equation~(3.9)) if it is continuously differentiable on $(\xi, \infty)$,
$f = -\psi'$ has the sign of $1 - t$ there, and there are $L_1, L_2 > 0$ such that""",
}
_CONDITIONS = r"""\begin{gather*}
  |f(t)| \le 2 L_1 |1 - t^2|, \tag{AETa}\\
  -L_2 \frac{f(t)^2}{4} \le 1 - t^2 - t f(t) \le \frac{f(t)^2}{4} \tag{AETb}
\end{gather*}
for all $t > \xi$."""


def as_latex(certificate: Certificate) -> str:
    """The claims of a certificate that the checker has accepted."""
    parts = [_SETTING[certificate.direction.form] + "\n" + _CONDITIONS]
    with working(certificate.proof.precision):
        if certificate.L1 and certificate.L2:
            parts += _member(certificate, certificate.L1, certificate.L2)
        if failure := certificate.failure:
            claim = finding(certificate, failure)
            if failure.constant is None:
                verdict = (
                    "is not in this class" if certificate.direction.phi else "does not meet these conditions"
                )
                claim = f"{_subject(certificate)}\n{verdict}: {claim}."
            else:
                claim = f"For the same function and $\\xi$, {claim}."
            parts.append(_proposition(claim, refutation_proof(certificate, failure)))
    lines = "\n\n".join(parts).split("\n")
    body = "\n".join(
        textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False) for line in lines
    )
    return _OPENING.replace("VERSION", __version__) + body + _CLOSING


def _safe(bound: Bound) -> Fraction:
    """A larger constant is still true. A short fraction such as 35/34 stays as it is."""
    return bound.upper if len(str(bound.upper)) <= _DIGITS + 1 else rounded(bound.upper, _DIGITS, "up")


def _constant(x: Fraction) -> str:
    return min(decimal(x), str(x), key=len) if len(decimal(x)) > _DIGITS + 1 else decimal(x)


def _subject(certificate: Certificate) -> str:
    direction = certificate.direction
    noun = "kernel function" if direction.psi else "function"
    return f"For $\\xi = {decimal(certificate.xi)}$, the {noun}\n" + display(
        f"{direction.form.latex}(t) = {formula(direction.tree)}"
    )


def _proposition(claim: str, proof: str) -> str:
    return (
        f"\\begin{{proposition}}\n{claim}\n\\end{{proposition}}\n\n\\begin{{proof}}\n{proof}\n\\end{{proof}}"
    )


def _member(certificate: Certificate, first: Bound, second: Bound) -> list[str]:
    L1, L2, conditions = _safe(first), _safe(second), Conditions(certificate.direction)
    verdict = "belongs to this class" if certificate.direction.phi else "meets these conditions"
    constants = f"$L_1 = {_constant(L1)}$ and " + (f"$L_2 = {_constant(L2)}$" if L2 else "any $L_2 > 0$")
    if f := conditions.rational:
        proof = AlgebraicProof(conditions, f, certificate.xi).text(L1, L2)
    else:
        proof = assisted_proof(certificate)
    best = [_enclosure(name, bound) for name, bound in (("L_1", first), ("L_2", second)) if bound.upper]
    also = ", and that ".join(best)
    remark = f"{{\\raggedright\\emph{{Remark.}} The certificate also proves that {also}.\\par}}"
    return [_proposition(f"{_subject(certificate)}\n{verdict}, with {constants}.", proof), remark]


def _enclosure(name: str, bound: Bound) -> str:
    if bound.lower == bound.upper and len(str(bound.upper)) <= 3 * _DIGITS:
        return f"the least ${name}$ is exactly ${_constant(bound.upper)}$"
    # Show the digits on which the two ends agree, and two more.
    gap = bound.upper - bound.lower
    digits = min(len(str(int(bound.upper / gap))) + 1, _ENCLOSURE_DIGITS) if gap else 2 * _DIGITS
    low, high = rounded(bound.lower, digits, "down"), rounded(bound.upper, digits, "up")
    return f"the infimum of the possible ${name}$ lies between ${decimal(low)}$ and ${decimal(high)}$"
