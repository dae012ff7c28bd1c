"""The iteration of a witness, in ball arithmetic. See “A refutation” in proofs/short-step.md."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq_mat

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.core.exact import exact_text, rounded
from aetcheck.core.rational import exact, fraction
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.balls import Indefinite, ball, constant, evaluate, working
from aetcheck.theorems.short_step.certificate import LcpWitness
from aetcheck.theorems.short_step.claim import FULL_STEP, StepClaim
from aetcheck.theorems.short_step.parts import check_monotone

DIGITS = 40
Balls = Sequence[arb]
_FAILURES = {
    "corrector": "the step along p leaves the interior of the orthant",
    "predictor": "the predictor leaves the interior of the orthant",
    "window": "an eigenvalue of v⁺ leaves the window, which ends before {}",
    "proximity": "δ⁺ ≥ {}·τ",
}


class Violation(NamedTuple):
    kind: str
    value: Fraction | None = None

    def __str__(self) -> str:
        return _FAILURES[self.kind].format(exact_text(self.value or Fraction(0)))


def replay(claim: StepClaim, w: LcpWitness) -> Violation:
    """How the iteration breaks the claim. Raises InvalidCertificateError or Indefinite unless it does."""
    n, region = w.rank, claim.region
    require(region.first <= n <= region.last, "the rank of the witness is outside the claim")
    require(region.low <= w.kappa <= region.high, "the κ of the witness is outside the claim")
    require({len(row) for row in (w.M, *w.M, w.q, w.x0, w.weights)} == {n}, "the witness has another rank")
    M = fmpq_mat([list(map(exact, row)) for row in w.M])
    _check_handicap(M, w)
    s0 = M * fmpq_mat([[exact(x)] for x in w.x0]) + fmpq_mat([[exact(q)] for q in w.q])
    require(min(w.x0) > 0 and min(s0.entries()) > 0 and w.mu > 0, "the start is not strictly feasible")
    with working(2 * ctx.prec):
        tau, theta = map(constant, claim.at(n, w.kappa))
        for name, value, stated in (("τ", tau, w.tau), ("θ", theta, w.theta)):
            is_close = abs(value - ball(stated)) * 10 ** (DIGITS - 1) < value
            require(is_close, f"the {name} of the witness is not the claim's, to {DIGITS} digits")
        require(theta < 1, "θ is not below 1")
        return _iteration(claim, w, arb_mat(M), list(map(arb, s0.entries())), tau, theta)


def _check_handicap(M: fmpq_mat, w: LcpWitness) -> None:
    least, n = min(w.weights), w.rank
    require(least > 0 and max(w.weights) <= (1 + 4 * w.kappa) * least, "the weights do not fit κ")
    scaled = [[exact(weight) * x for x in row] for weight, row in zip(w.weights, M.tolist(), strict=True)]
    for i, row in enumerate(scaled):
        others = sum(abs(row[j] + scaled[j][i]) for j in range(n) if j != i)
        require(2 * row[i] >= others, "the symmetric part of diag(weights)·M is not diagonally dominant")


def _at(e: Expr, t: arb) -> arb:
    return evaluate(e, {T: t})


def _iteration(claim: StepClaim, w: LcpWitness, M: arb_mat, s: Balls, tau: arb, theta: arb) -> Violation:
    x, mu = list(map(ball, w.x0)), ball(w.mu)

    def eigenvalues(mu: arb) -> Balls:
        return [(a * b / mu).sqrt() for a, b in zip(x, s, strict=True)]

    def square(v: Balls) -> arb:
        return sum((_at(claim.sigma**2, t) for t in v), arb(0))

    v = eigenvalues(mu)
    with ctx.workprec(64):
        ends = [fraction(end.fmpq()) for t in v for end in (t.lower(), t.upper())]
    check_monotone(claim, min(Fraction(1), *ends), max(Fraction(1), *ends))
    require(square(v) <= tau * tau, "δ ≤ τ at the start cannot be confirmed")
    steps: dict[str, Callable[[arb], arb]] = {"corrector": lambda t: _at(claim.direction.p, t)}
    if claim.method != FULL_STEP:
        steps["predictor"] = lambda t: -theta * t
    for name, p in steps.items():
        # d_x + d_s = p(v) is s·Δx + x·Δs = μ·v·p(v), with Δs = MΔx.
        system = arb_mat(
            [[x[i] * m + s[i] * (i == j) for j, m in enumerate(row)] for i, row in enumerate(M.tolist())]
        )
        dx = system.solve(arb_mat([[mu * t * p(t)] for t in eigenvalues(mu)]), nonstop=True)
        x, s = ([a + d for a, d in zip(y, dy.entries(), strict=True)] for y, dy in ((x, dx), (s, M * dx)))
        if any(entry <= 0 for entry in (*x, *s)):
            return Violation(name)
        if not all(entry > 0 for entry in (*x, *s)):
            raise Indefinite("it cannot be told whether a step is strictly feasible")
    v = eigenvalues(mu * (1 - theta))
    if w.beyond is not None:
        edge, side = ball(w.beyond), 1 if w.beyond > 1 else -1
        passed = edge > 0 and any(side * (t - edge) > 0 for t in v)
        require(passed and square([edge]) > tau * tau, "no eigenvalue is shown to leave the window")
        return Violation("window", w.beyond)
    if (ratio := square(v).sqrt() / tau) > 1:
        return Violation("proximity", _above_one(fraction(ratio.lower().fmpq())))
    raise InvalidCertificateError("the iteration is not shown to break the claim")


def _above_one(x: Fraction) -> Fraction:
    return next((y for digits in range(3, 60) if (y := rounded(x, digits, "down")) > 1), x)
