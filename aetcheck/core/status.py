"""The statuses that results report."""

from enum import Enum


class Status(str, Enum):
    """A member is its string: it compares, hashes, prints and goes into JSON as that, on every Python."""

    __str__, __repr__, __format__ = str.__str__, str.__repr__, str.__format__  # type: ignore[assignment]


class Verdict(Status):
    """What is proved about a function."""

    MEMBER = "member"
    NOT_MEMBER = "not_member"
    TUNED = "tuned"
    ELIGIBLE = "eligible"
    NOT_ELIGIBLE = "not_eligible"
    PROVED = "proved"  # a claim about τ and θ
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    @property
    def decided(self) -> bool:
        return self != Verdict.UNDECIDED


class Finding(Status):
    """The three outcomes of a check."""

    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


class Truth(Status):
    """Of a condition of a neighbouring class."""

    HOLDS = "holds"
    FAILS = "fails"
    UNDECIDED = "undecided"


class AuditStatus(Status):
    HOLDS = "holds"  # no counterexample was found
    REFUTED = "refuted"


class RunStatus(Status):
    CONVERGED = "converged"
    INCONCLUSIVE = "inconclusive"  # converged on an embedding, at no solution of the given problem
    ITERATION_LIMIT = "iteration_limit"
    PRECISION_EXHAUSTED = "precision_exhausted"
    BREAKDOWN = "breakdown"
    STALLED = "stalled"  # or it cycles
    INTERRUPTED = "interrupted"


class SolveStatus(Status):
    """The last four are only for a case of `compare`."""

    OPTIMAL = "optimal"
    SOLVED = "solved"  # a complementarity problem
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    UNDECIDED = "undecided"
    CONVERGED = "converged"  # to the gap of --eps, with no check
    STALLED = "stalled"
    TIME_LIMIT = "time_limit"
    ERROR = "error"
    REFUTED = "refuted"
    UNCERTIFIED = "uncertified"
