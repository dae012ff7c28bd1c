"""What the certificate of a tuned step says, and its file. docs/certificates.md describes the keys."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, cast

from aetcheck.core.exact import exact_text, read_count, read_number
from aetcheck.core.limits import MAX_TUNED_RANK
from aetcheck.directions.direction import Direction
from aetcheck.theorems.schema import Reader, headed, heading, record

KIND = "tuned"
WINDOW_NOTE = "The window is a further condition on the start: δ ≤ τ need not imply it."
_CLAIM = ("kappa", "tau", "theta")
_PROOF = ("G", "E", "m0", "m_plus", "m_minus")


@dataclass(frozen=True)
class Tuning:
    """The claim that these numbers meet the conditions of the tuned theorem. The window is [w1, w2]."""

    direction: Direction
    xi: Fraction
    rank: int
    kappa: Fraction
    tau: Fraction
    theta: Fraction
    w1: Fraction
    w2: Fraction
    G: Fraction
    E: Fraction
    m0: Fraction
    m_plus: Fraction
    m_minus: Fraction

    @property
    def A(self) -> Fraction:
        return self.G * self.tau**2

    @property
    def B(self) -> Fraction:
        return (1 + 4 * self.kappa + self.E) * self.tau**2


def tuned_json(tuning: Tuning) -> dict[str, Any]:
    return {
        **heading(KIND, tuning.direction),
        "xi": exact_text(tuning.xi),
        "rank": tuning.rank,
        **{key: exact_text(getattr(tuning, key)) for key in _CLAIM},
        "window": {"lower": exact_text(tuning.w1), "upper": exact_text(tuning.w2)},
        "proof": {key: exact_text(getattr(tuning, key)) for key in _PROOF},
    }


def tuning_from(data: Any) -> Tuning:
    def build(direction: Direction, window: dict[str, Any], proof: dict[str, Any], **rest: Any) -> Tuning:
        return Tuning(direction, w1=window["lower"], w2=window["upper"], **rest, **proof)

    required: dict[str, Reader]
    required = {
        "xi": read_number,
        "rank": partial(read_count, low=1, high=MAX_TUNED_RANK),
        **dict.fromkeys(_CLAIM, read_number),
    }
    for key, inner in (("window", ("lower", "upper")), ("proof", _PROOF)):
        required[key] = record(dict, dict.fromkeys(inner, read_number))
    return cast(Tuning, headed(build, required)(data, ""))
