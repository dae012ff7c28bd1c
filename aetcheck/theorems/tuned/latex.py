"""A tuned step as a proposition, with the numbers that meet (T1) to (T4) of proofs/tuned-step.md."""

from aetcheck.render.document import TRUST, document, statement
from aetcheck.render.latex import decimal, display, formula
from aetcheck.theorems.tuned.certificate import Tuning

_SETTING = r"""Consider Algorithm~4.1 of Darvay and Rig\'o (2022) for a $P_*(\kappa)$ problem over a symmetric
cone of rank $r$: a full Nesterov--Todd step with $d_x + d_s = f(v)$, and then $\mu^+ = (1 - \theta)\mu$. The
proximity is $\delta = \|f(v)\|/2$."""
_CONDITIONS = r"""Put $u(t) = (t + f(t)/2)^2 - 1$, $A = G\tau^2$, $B = (1 + 4\kappa + E)\tau^2$,
$a^2 = (1 - B)/(1 - \theta)$ and $b^2 = (1 + A)/(1 - \theta)$. The certificate proves, exactly or in ball
arithmetic, that $f$ is defined on $W = [w_1, w_2]$, and that
\begin{enumerate}
\item[(T1)] $-E f(t)^2/4 \le u(t) \le G f(t)^2/4$ on $W$;
\item[(T2)] $w_1^2 \le a^2$ and $b^2 \le w_2^2$;
\item[(T3)] $f(t)^2/4 \le m_0 + m_+ \max(y, 0) + m_- \max(-y, 0)$ on $[a, b]$, where
$y = (1 - \theta)t^2 - 1$;
\item[(T4)] $r m_0 + m_+ A + m_- B \le \tau^2$.
\end{enumerate}
The claim then is the theorem on the tuned step in the file \texttt{proofs/tuned-step.md} of aetcheck. That
theorem is not in the paper, and has not been peer reviewed."""


def as_latex(c: Tuning) -> str:
    form = c.direction.form
    numbers = {"G": c.G, "E": c.E, "m_0": c.m0, "m_+": c.m_plus, "m_-": c.m_minus}
    claim = [
        f"Let $f(t) = {form.definition}$ with",
        display(f"{form.latex}(t) = {formula(c.direction.written)}."),
        rf"Let $r = {c.rank}$, $\kappa = {decimal(c.kappa)}$, $\tau = {decimal(c.tau)}$,"
        rf" $\theta = {decimal(c.theta)}$ and $W = [{decimal(c.w1)}, {decimal(c.w2)}]$. From a"
        r" strictly feasible point with $\delta \le \tau$ and all eigenvalues of $v$ in $W$, one iteration"
        rf" ends at another such point, with $\langle x^+, s^+ \rangle \le \mu\,"
        rf"(r + {decimal(c.G)}\,\delta^2)$.",
    ]
    taken = ", ".join(f"${name} = {decimal(x)}$" for name, x in numbers.items())
    proof, gap = f"Take {taken}.\n{_CONDITIONS}\n{TRUST}", decimal(c.rank + c.A)
    steps = rf"\frac{{1}}{{{decimal(c.theta)}}} \log \frac{{{gap}\,\mu^0}}{{\varepsilon}}"
    bound = (
        r"From such a start with $\mu = \mu^0$, and for $\varepsilon \le \mu^0 r$, at most"
        + "\n"
        + display(rf"\left\lceil {steps} \right\rceil + 1")
        + "\n"
        + r"iterations give $\langle x, s \rangle \le \varepsilon$."
    )
    why = r"After iteration $k$ the gap is at most $\mu^0 (1 - \theta)^{k - 1} (r + G\tau^2)$."
    return document(
        [_SETTING, statement("proposition", "\n".join(claim), proof), statement("corollary", bound, why)]
    )
