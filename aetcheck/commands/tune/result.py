"""A proved tuned step, beside the paper's."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, short
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table
from aetcheck.theorems.tuned.certificate import WINDOW_NOTE, Tuning, tuned_json

ORIGIN = (
    "This result is aetcheck's own and not the paper's. Its theorem is proved in proofs/tuned-step.md, "
    "and its conditions for this function in ball arithmetic."
)
DIGITS = 50


@dataclass(frozen=True)
class TuneResult(Result):
    """`tau` and `theta` are exact. `paper_tau` and `paper_theta`, of Lemma 5.10, are mpmath numbers.

    A start needs δ ≤ τ, and the eigenvalues of v in `window`.
    """

    tau: Fraction
    theta: Fraction
    window: tuple[Fraction, Fraction]
    paper_tau: Any
    paper_theta: Any
    _tuning: Tuning = field(repr=False)

    @classmethod
    def of(cls, tuning: Tuning, paper_tau: Any, paper_theta: Any) -> "TuneResult":
        return cls(tuning.tau, tuning.theta, (tuning.w1, tuning.w2), paper_tau, paper_theta, tuning)

    @property
    def gain(self) -> float:
        """θ over the paper's θ."""
        return float(self.theta.numerator / (self.theta.denominator * self.paper_theta))

    @property
    def _notes(self) -> list[str]:
        return [*self._tuning.direction.notes, WINDOW_NOTE]

    def to_json(self) -> dict[str, Any]:
        certificate = tuned_json(self._tuning)
        return {
            **{key: value for key, value in certificate.items() if key not in ("format", "kind")},
            "paper_tau": short(self.paper_tau, DIGITS),
            "paper_theta": short(self.paper_theta, DIGITS),
            "origin": ORIGIN,
            "notes": self._notes,
        }

    def _blocks(self) -> list[Block]:
        c = self._tuning
        start = f"δ ≤ τ, and all eigenvalues of v in [{exact_text(c.w1)}, {exact_text(c.w2)}]"
        bound = f"at most 1 + ⌈log(μ⁰(r + {short(c.A, 4, 'up')})/ε)/θ⌉"
        return [
            Heading(
                f"A tuned step for {c.direction.text} with ξ = {exact_text(c.xi)}, r = {c.rank}, "
                f"κ = {short(c.kappa)}: proved"
            ),
            Table(
                ("", "tuned", "the paper's"),
                [
                    ("τ", exact_text(self.tau), short(self.paper_tau)),
                    ("θ", exact_text(self.theta), short(self.paper_theta)),
                ],
                "lrr",
            ),
            Fields(
                [
                    ("gain", f"{short(self.gain, 3, 'down')} times the paper's θ"),
                    ("start", start),
                    ("iterations", bound),
                ]
            ),
            *map(Paragraph, [*self._notes, ORIGIN]),
        ]
