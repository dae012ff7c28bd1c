"""The section on complexity of a paper on a kernel function."""

from aetcheck.formula.tree import symbol
from aetcheck.render.document import TRUST, document, statement
from aetcheck.render.latex import display, formula
from aetcheck.theorems.kernel.latex import lemma
from aetcheck.theorems.large_update.certificate import OrderCertificate
from aetcheck.theorems.large_update.scheme import SMALL_UPDATE_ORDER, product, whole_bound

_METHOD = r"""Consider a $P_*(\kappa)$ problem over a symmetric cone of rank $n$. Put
$\Psi(v) = \sum_i \psi(\lambda_i(v))$ and $\delta = \|\psi'(v)\|/2$. Let $\rho$ be the inverse of $-\psi'/2$
on $(0, 1]$, and $\varrho$ that of $\psi$ on $[1, \infty)$. The method starts at a strictly feasible point
with $\Psi \le \tau$ and $\mu = 1$. An outer iteration replaces $\mu$ by $(1 - \theta)\mu$. While
$\Psi > \tau$, an inner iteration then takes the Nesterov--Todd direction with $d_x + d_s = -\psi'(v)$, and
the step length
\[ \alpha = \frac{1}{(1 + 2\kappa)\,\psi''(\rho(2\delta))}. \]
For an eligible kernel, the scheme of Bai, El Ghami and Roos (2004) gives the following. The file
\texttt{proofs/large-update.md} of aetcheck proves it in this setting, and has not been peer reviewed.
\begin{enumerate}
\item[(L1)] After $\mu$ is lowered,
$\Psi \le \Psi_0 = n\,\psi\bigl(\varrho(\tau/n)/\sqrt{1 - \theta}\bigr)$.
\item[(L2)] The step is strictly feasible.
\item[(L3)] It lowers $\Psi$ by at least $\alpha\delta^2$.
\item[(L4)] $\delta \ge \psi'(\varrho(\Psi))/2$.
\item[(L5)] An outer iteration has at most $\lceil (\Psi_0 - \tau)/D(\tau) \rceil$ inner ones, where $D(\Psi)$
is $\alpha\delta^2$ at $\delta = \psi'(\varrho(\Psi))/2$.
\end{enumerate}"""
_EXPANSIONS = r"""The leading terms of expansions with proved remainders give these relations between $t$,
$\psi''(t)$ and $-\psi'(t)$ as $t \to 0$, and between $\psi'(t)$ and $t\psi'(t)$ as $t \to \infty$. As $\psi'$
is increasing and concave, $\psi(t) \asymp t\psi'(t)$ there."""
_OUTER = r"""Where $\Psi \le \tau$, the gap is at most $n \varrho(\tau)^2 \mu$, so
$O(\theta^{-1} \log(n/\varepsilon))$ outer iterations are enough."""
_SMALL = r"""For small updates, $\varrho(1/n) = 1 + O(1/\sqrt{n})$ and $\psi(t) \le \psi''(1)(t - 1)^2/2$ for
$t \ge 1$. So $\Psi_0$ is bounded, and (L5) gives $O(1 + 2\kappa)$ inner iterations."""


def as_latex(c: OrderCertificate) -> str:
    def of(name: str) -> str:
        return formula(product(getattr(c.growth, name), symbol("s")))

    growth = "As $s \\to \\infty$,\n" + display(
        rf"\rho(s) \asymp {of('rho')}, \quad \psi''(\rho(s)) \asymp {of('curvature')}, \quad"
        rf" \psi'(\varrho(s)) \asymp {of('slope')}."
    )
    theorem = [
        r"For a fixed $\theta \in (0, 1)$, and $\tau$ a fixed multiple of $n$, the method reaches"
        r" $\langle x, s \rangle \le \varepsilon$ within",
        display(rf"O\!\left({formula(whole_bound(c.order))}\right)"),
        r"inner iterations. For $\theta = 1/(2\sqrt{n})$ and $\tau = 1$, it does so within",
        display(rf"O\!\left({formula(whole_bound(SMALL_UPDATE_ORDER))}\right)."),
    ]
    large = (
        r"For large updates $\Psi_0$ is a multiple of $n$, and the last lemma gives"
        rf" $n/D(\tau) \asymp (1 + 2\kappa)\,B$ with $B = {formula(c.order)}$. Now use (L5)."
    )
    return document(
        [
            lemma(c.kernel),
            _METHOD,
            statement("lemma", growth, f"{_EXPANSIONS}\n{TRUST}"),
            statement("theorem", "\n".join(theorem), f"{_OUTER}\n{large}\n{_SMALL}"),
        ]
    )
