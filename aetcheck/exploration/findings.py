"""What an exploration finds. These records cross between processes, and import nothing slow."""

from dataclasses import dataclass
from fractions import Fraction

from aetcheck.core.limits import MAX_XI_WIDTH
from aetcheck.core.status import Verdict
from aetcheck.theorems.kernel.certificate import Claim, KernelCertificate
from aetcheck.theorems.membership.answer import Undecided
from aetcheck.theorems.membership.certificate import Failure


@dataclass(frozen=True)
class Enclosure:
    """A number in [lower, upper]. It equals the formula `exact`, if there is one."""

    lower: Fraction
    upper: Fraction
    exact: str | None = None


@dataclass(frozen=True)
class SmallestXi:
    """No ξ below `lower` works, and `upper` or anything above it does, unless that ξ is the infimum itself.

    `upper` is None if no ξ is known to work. The infimum equals the formula `exact`, and `attained` says
    whether it works too; each is None if that is not proved. `failure` is what rules out a smaller ξ.
    """

    lower: Fraction = Fraction(0)
    upper: Fraction | None = None
    exact: str | None = None
    attained: bool | None = None
    failure: Failure | None = None
    undecided: Undecided | None = None

    @property
    def is_tight(self) -> bool:
        return self.upper is not None and self.upper - self.lower <= MAX_XI_WIDTH


@dataclass(frozen=True)
class NoXi:
    """A failure that no ξ < 1 avoids. A `limit` of 1 means that it fails at each t just below 1."""

    failure: Failure


@dataclass(frozen=True)
class Sample:
    """Proved constants at one value of ξ or of the parameter.

    For κ = 0, Theorem 5.1 allows about `bound`·√r·log(μ⁰r/ε) iterations.
    """

    value: Fraction
    L1: Fraction
    L2: Fraction
    bound: Fraction


@dataclass(frozen=True)
class Range:
    """A verdict on every value from `lower` to `upper`. A proved verdict includes both ends."""

    lower: Fraction
    upper: Fraction
    verdict: Verdict


@dataclass(frozen=True)
class Inflections:
    """Points above `start` where φ″ changes sign, as arguments of φ. If `complete`, there is no other."""

    start: Fraction
    points: tuple[Enclosure, ...]
    complete: bool


@dataclass(frozen=True)
class Survey:
    """`table` has round values, and `curve` all that were tried. `best` has the least bound among them."""

    table: tuple[Sample, ...] = ()
    curve: tuple[Sample, ...] = ()
    best: Sample | None = None


@dataclass(frozen=True)
class Namesake:
    """p is `factor` times the direction of this entry of the catalogue. `checked` says how that is known."""

    name: str
    formula: str
    form: str
    source: str
    factor: str
    checked: str


@dataclass(frozen=True)
class KernelFindings:
    claims: tuple[Claim, ...] = ()
    certificate: KernelCertificate | None = None


@dataclass(frozen=True)
class FunctionFindings:
    """`given` is the verdict for the user's own ξ. `rescaling` is as in `Answer`."""

    xi: SmallestXi | NoXi = SmallestXi()
    given: Verdict = Verdict.UNDECIDED
    rescaling: tuple[str, str] | None = None
    survey: Survey = Survey()
    claims: tuple[Claim, ...] = ()
    inflections: Inflections | None = None
    namesakes: tuple[Namesake, ...] = ()
    certificate: KernelCertificate | None = None


@dataclass(frozen=True)
class FamilyFindings:
    """`points` are single values within undecided ranges that are decided on their own."""

    ranges: tuple[Range, ...]
    points: tuple[tuple[Fraction, Verdict], ...] = ()
    survey: Survey = Survey()
