"""A claim about τ and θ as a theorem, or its witness as a proposition."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from aetcheck.prover.check.balls import working
from aetcheck.render.document import TRUST, document, statement
from aetcheck.render.latex import decimal, display, formula, point
from aetcheck.theorems.short_step.certificate import CellProof, LcpWitness, StepCertificate, steps_needed
from aetcheck.theorems.short_step.claim import FULL_STEP, PREDICTOR_CORRECTOR, StepClaim
from aetcheck.theorems.short_step.replay import Violation, replay

_SHOWN_CELLS, _SHOWN_RANK = 12, 6
_ITERATIONS = {
    FULL_STEP: r"a full Nesterov--Todd step with $d_x + d_s = p(v)$",
    PREDICTOR_CORRECTOR: r"a full Nesterov--Todd step with $d_x + d_s = p(v)$, a second one at the same $\mu$"
    r" with $d_x + d_s = -\theta v$",
}
_NEIGHBOURHOOD = r"""The \emph{window} is the interval around $1$ on which $p$ is defined and
$|\sigma| \le \tau$. The neighbourhood $\mathcal{N}$ consists of the strictly feasible $(x, s; \mu)$ with
$\delta \le \tau$ and all eigenvalues of $v$ in the window."""
_LEMMA = r"""The functions $p$ and $\sigma$ are analytic on $I$, $\sigma$ is strictly monotone there, and
$|\sigma| > \tau$ at both ends. Consider a full step with $d_x + d_s = \pi(v)$ from $\delta \le \Delta$, after
which $\mu$ is lowered by the share $\vartheta$. Put $X(t) = (t + \pi(t)/2)^2/(1 - \vartheta)$, and let $J$ be
the part of $I$ where $|\sigma| \le \Delta$. Suppose that
\begin{enumerate}
\item[(S1)] $m \le X \le M$ on $J$;
\item[(S2)] $(1 + 4\kappa) \sum \pi(t_i)^2/4 \le (1 - \vartheta) Z$ for $t_1, \dots, t_n \in J$ with
$\sum \sigma(t_i)^2 \le \Delta^2$;
\item[(S3)] $a^2 \le m - Z$ and $M \le b^2$;
\item[(S4)] $F$ is convex on $[m - Z, M]$, and $F(x) \ge \sigma(\sqrt{x})^2$ there;
\item[(S5)] $F(X(t)) - \lambda \sigma(t)^2 \le C/n$ on $J$, with $\lambda \ge 0$;
\item[(S6)] $C + \lambda \Delta^2 + \max(F(m - Z) - F(m), 0) \le (\Delta^+)^2$.
\end{enumerate}
Then the step is strictly feasible, and the eigenvalues of $(v^+)^2$ are $\sum_i D_{ji} X(t_i) - z_j$, where
the $t_i$ are those of $v$, $D$ is doubly stochastic, $z_j \ge 0$ and $\sum z_j \le Z$. So they lie in
$[a^2, b^2]$, and Jensen's inequality gives $\delta^+ \le \Delta^+$. This is Lemma~E in the file
\texttt{proofs/short-step.md} of aetcheck, which has not been peer reviewed."""
_USES = {
    FULL_STEP: r"We use it with $\pi = p$, $\vartheta = \theta$ and $\Delta = \Delta^+ = \tau$.",
    PREDICTOR_CORRECTOR: r"We use it with $\pi = p$ and $\vartheta = 0$ from $\Delta = \tau$ to $\eta\tau$,"
    r" and then with $\pi(t) = -\theta t$ and $\vartheta = \theta$ from $\eta\tau$ to $\tau$.",
}
_GAP = r"""In $\mathcal{N}$, $\langle x, s \rangle = \mu \operatorname{tr} v^2 \le b^2 n \mu$, and after $k$
iterations $\mu \le \mathrm{e}^{-k\theta} \mu^0$."""
_FAILURES = {
    "corrector": r"the step with $d_x + d_s = p(v)$ leaves the interior of the orthant",
    "predictor": r"the step with $d_x + d_s = -\theta v$ leaves the interior of the orthant",
    "window": r"an eigenvalue of $v^+$ passes ${}$, where $|\sigma| > \tau$",
    "proximity": r"$\delta^+ \ge {}\,\tau$",
}


def as_latex(c: StepCertificate) -> str:
    claim, e = c.claim, c.evidence
    if isinstance(e, CellProof):
        return document([_setting(claim), statement("theorem", _theorem(claim, e), _proof(claim, e))])
    with working(c.precision):
        failure = replay(claim, e)
    refuted = (
        f"{_parameters(claim)}\nFor $n = {e.rank}$ and $\\kappa = {decimal(e.kappa)}$, one iteration can"
        r" leave $\mathcal{N}$."
    )
    remark = "This refutes the invariant, and not convergence."
    return document([_setting(claim), statement("proposition", refuted, _witness(e, failure)), remark])


def _setting(claim: StepClaim) -> str:
    form, sigma = claim.direction.form, claim.proximity.sigma
    given = display(f"{form.latex}(t) = {formula(claim.direction.written)}.")
    opening = "Let" if form.latex == "p" else f"Let $p(t) = {form.definition}$ with"
    return (
        f"{opening}\n{given}\nOne iteration is {_ITERATIONS[claim.method]}, and then"
        r" $\mu^+ = (1 - \theta)\mu$. The proximity $\delta = \|\sigma(v)\|$, with"
        rf" $\sigma(t) = {formula(sigma) if sigma else 'p(t)/2'}$, is measured after $\mu$ is lowered."
        f"\n{_NEIGHBOURHOOD}"
    )


def _parameters(claim: StepClaim) -> str:
    return "Let\n" + display(rf"\tau = {formula(claim.tau)}, \qquad \theta = {formula(claim.theta)}.")


def _theorem(claim: StepClaim, proof: CellProof) -> str:
    high = claim.region.high
    kappa = r"\kappa \ge 0" if high == inf else rf"0 \le \kappa \le {point(high)}" if high else r"\kappa = 0"
    return "\n".join(
        [
            _parameters(claim),
            rf"Let ${kappa}$, and consider a $P_*(\kappa)$ problem over a symmetric cone of rank"
            rf" $n \ge {claim.region.first}$. From a start $(x^0, s^0; \mu^0) \in \mathcal{{N}}$, every"
            r" step is strictly feasible, and every iterate lies in $\mathcal{N}$ and has"
            rf" $\langle x, s \rangle \le {proof.gap_factor} n \mu$. At most",
            display(rf"\left\lceil {formula(steps_needed(claim, proof))} \right\rceil"),
            r"iterations give $\langle x, s \rangle \le \varepsilon$, for $0 < \varepsilon \le n \mu^0$.",
        ]
    )


def _proof(claim: StepClaim, proof: CellProof) -> str:
    count = len(proof.cells)
    cells = (
        rf"With $F(x) = \sigma(\sqrt{{x}})^2 + c(x - 1)^4$ for some $c \ge 0$, and with $I$ in"
        rf" {2 ** (proof.depth + 1)} parts, the conditions are proved in interval arithmetic on"
        f" {'one cell that covers' if count == 1 else f'{count} cells that cover'} all $n$ and $\\kappa$"
    )
    return "\n".join(
        [
            f"This proof is computer-assisted. Let $I = [a, b] = [{decimal(proof.a)}, {decimal(proof.b)}]$.",
            _LEMMA + "\n",
            _USES[claim.method],
            f"{cells}:\n{_cells(proof)}"
            if count <= _SHOWN_CELLS
            else f"{cells}. The certificate lists them.",
            _GAP,
            TRUST,
        ]
    )


def _cells(proof: CellProof) -> str:
    def span(low: Fraction | int, high: Fraction | float) -> str:
        first = point(Fraction(low))
        return first if low == high else f"[{first}, {point(high)}{')' if high == inf else ']'}"

    has_eta = proof.cells[0].eta is not None
    rows = [r"n & \kappa & \lambda" + r" & \eta" * has_eta + r" \\ \hline"]
    for cell in proof.cells:
        r, eta = cell.region, [] if cell.eta is None else [decimal(cell.eta)]
        entries = [span(r.first, r.last), span(r.low, r.high), r",\ ".join(map(decimal, cell.multipliers))]
        rows.append(" & ".join([*entries, *eta]) + r" \\")
    return "\n".join([rf"\[ \begin{{array}}{{{'l' * (3 + has_eta)}}}", *rows, r"\end{array} \]"])


def _witness(w: LcpWitness, failure: Violation) -> str:
    def vector(entries: Sequence[Fraction]) -> str:
        return f"({', '.join(map(decimal, entries))})"

    data = ["and the matrix $M$, the start $x$ and the weights $w$ of the certificate."]
    if w.rank <= _SHOWN_RANK:
        rows = " \\\\\n".join(" & ".join(map(decimal, row)) for row in w.M)
        data = [f"and\n\\[ M = \\begin{{pmatrix}}\n{rows}\n\\end{{pmatrix}}, \\]"]
        data += [display(f"q = {vector(w.q)},"), display(f"x = {vector(w.x0)},")]
        data += [display(f"w = {vector(w.weights)}.")]
    how = _FAILURES[failure.kind].replace("{}", decimal(failure.value or Fraction(0)))
    return "\n".join(
        [
            rf"Take $s = Mx + q$ on the orthant, with $\mu = {decimal(w.mu)}$",
            *data,
            r"The symmetric part of $\operatorname{diag}(w)\,M$ is diagonally dominant with no negative entry"
            r" on its diagonal, and $\max w \le (1 + 4\kappa) \min w$. So $M$ is $P_*(\kappa)$. Ball"
            rf" arithmetic shows that the start lies in $\mathcal{{N}}$, and that {how}.",
            TRUST,
        ]
    )
