"""What is audited: each statement's name, its records, and the hypothesis whose edge is searched."""

from dataclasses import dataclass
from typing import Literal

# The bound on δ: none, that of Lemma 5.3, that of Lemma 5.6, the paper's τ, a tuned τ, or the user's.
# In a method's own theorem: δ or Ψ at its τ, or Ψ far above it.
Edge = Literal["free", "feasible", "quadratic", "paper", "tuned", "given", "tau", "inner"]


@dataclass(frozen=True)
class Statement:
    """`key` names the record of the corrected form, and `printed` that of the printed one if it differs."""

    name: str
    key: str
    edge: Edge
    erratum: str | None = None
    printed: str | None = None


def _misprinted(name: str, key: str, edge: Edge, erratum: str) -> Statement:
    return Statement(name, key, edge, erratum, f"{key} printed")


_INEQUALITY = "It holds with ≤ for =, which is all that the proof needs."
_READ_L3 = "The undefined L is read as L3."
_RANK = "θ√n should be θ√r. As n ≥ r, the printed form is only weaker."
_ONE_MORE = "The bound needs one more iteration, because step k aims at μ⁰(1 − θ)^(k−1)."

PAPER_STATEMENTS = (
    Statement("Corollary 3.1", "corollary 3.1", "free"),
    Statement("Proposition 3.1", "proposition 3.1", "free"),
    _misprinted("Corollary 3.2", "corollary 3.2", "free", "The right side must be L3·f²/4."),
    Statement("Theorem 3.1", "theorem 3.1", "paper"),
    Statement("Lemma 5.1", "5.1", "free"),
    _misprinted("(5.4)", "(5.4)", "feasible", "Where elements do not commute, only the traces agree."),
    Statement("Lemma 5.2", "5.2", "free"),
    Statement("Lemma 5.3", "5.3", "feasible"),
    _misprinted(
        "Lemma 5.4", "5.4", "free", "It needs λmin(v) > ξ. As printed, f is read by its formula below ξ."
    ),
    Statement("Lemma 5.5", "5.5", "feasible"),
    Statement("Lemma 5.6", "5.6", "quadratic"),
    _misprinted("(5.11)", "(5.11)", "quadratic", _INEQUALITY),
    Statement("Lemma 5.7", "5.7", "free"),
    Statement("Lemma 5.8", "5.8", "free"),
    _misprinted("Lemma 5.9", "5.9", "quadratic", _RANK),
    _misprinted("(5.18)", "(5.18)", "quadratic", _INEQUALITY),
    Statement("(5.19)", "(5.19)", "quadratic", _READ_L3),
    Statement("Lemma 5.10", "5.10", "paper"),
    Statement("(5.22)", "(5.22)", "paper", _READ_L3),
    _misprinted("Lemma 5.11", "5.11", "paper", _ONE_MORE),
    _misprinted("Theorem 5.1", "theorem 5.1", "paper", _ONE_MORE),
)

_SHORT_STEP = (
    Statement("Short step, feasibility", "short.1", "tau"),
    Statement("Short step, window", "short.2", "tau"),
    Statement("Short step, δ⁺ ≤ τ", "short.3", "tau"),
)
_LARGE_UPDATE = (
    Statement("Large update, (L1)", "large.1", "tau"),
    *(Statement(f"Large update, (L{k})", f"large.{k}", "inner") for k in (2, 3, 4, 5)),
)
OF_METHOD = {"full-step": _SHORT_STEP, "predictor-corrector": _SHORT_STEP, "large-update": _LARGE_UPDATE}

STATEMENTS = (
    *_SHORT_STEP,
    *_LARGE_UPDATE,
    *PAPER_STATEMENTS,
    *(Statement(f"Tuned theorem, claim {k}", f"tuned.{k}", "tuned") for k in (1, 2, 3, 4, 5)),
    # Claims 2 and 5 do not depend on θ.
    *(Statement(f"Given step, claim {k}", f"tuned.{k}", "given") for k in (1, 3, 4)),
)
