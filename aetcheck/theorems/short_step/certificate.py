"""What the certificate of a claim about τ and θ says, and its file. docs/prove.md describes the keys."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import ceil, inf
from typing import Any, cast

from aetcheck.core.errors import InputError
from aetcheck.core.exact import as_json, read_count, read_number
from aetcheck.core.limits import MAX_CLAIM_RANK, MAX_DEPTH, MAX_PRECISION, MAX_WITNESS_RANK
from aetcheck.core.status import Verdict
from aetcheck.directions.direction import HALF_OF_P, Direction, Proximity
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr, call, symbol
from aetcheck.theorems import schema
from aetcheck.theorems.schema import list_of, one_of, point, record
from aetcheck.theorems.short_step.claim import ITERATIONS, N, Region, StepClaim, parse_parameter

KIND = "short-step"
Numbers = tuple[Fraction, ...]


@dataclass(frozen=True)
class Cell:
    """`multipliers` has λ of (S5) for each step, and `eta` is the η of a predictor-corrector."""

    region: Region
    multipliers: Numbers
    eta: Fraction | None = None


@dataclass(frozen=True)
class CellProof:
    """I = [a, b] has 2^depth equal parts on each side of 1."""

    a: Fraction
    b: Fraction
    depth: int
    cells: tuple[Cell, ...]

    @property
    def gap_factor(self) -> int:
        """b², rounded up."""
        return ceil(self.b**2)


@dataclass(frozen=True)
class LcpWitness:
    """The problem s = Mx + q, and a start (x0; μ). `tau` and `theta` are the claim's, to 40 digits.

    `beyond` is a point with |σ| > τ that an eigenvalue passes, where the iteration fails in no other way.
    """

    rank: int
    kappa: Fraction
    tau: Fraction
    theta: Fraction
    mu: Fraction
    weights: Numbers
    M: tuple[Numbers, ...]
    q: Numbers
    x0: Numbers
    beyond: Fraction | None = None


@dataclass(frozen=True)
class StepCertificate:
    claim: StepClaim
    evidence: CellProof | LcpWitness
    precision: int

    @property
    def direction(self) -> Direction:
        return self.claim.direction

    @property
    def verdict(self) -> Verdict:
        return Verdict.PROVED if isinstance(self.evidence, CellProof) else Verdict.REFUTED


def steps_needed(claim: StepClaim, proof: CellProof) -> Expr:
    """Claim 4 of the theorem, before it is rounded up."""
    return _reciprocal(claim.theta) * call("log", proof.gap_factor * N * symbol("mu0") / symbol("epsilon"))


def _reciprocal(e: Expr) -> Expr:
    if e.op == "mul":
        first, *others = map(_reciprocal, e.args)
        return first * Expr("mul", None, tuple(others))
    return e.args[0] ** -e.args[1] if e.op == "pow" else e**-1


def claim_json(claim: StepClaim) -> dict[str, Any]:
    return {
        "method": claim.method,
        "proximity": claim.proximity.text,
        "tau": as_formula(claim.tau),
        "theta": as_formula(claim.theta),
        "min_rank": claim.region.first,
        "kappa": "any" if claim.region.high == inf else as_json(claim.region.high),
    }


def witness_json(w: LcpWitness) -> dict[str, Any]:
    found = as_json(w)
    problem = {key: found.pop(key) for key in ("M", "q", "x0")}
    del found["beyond"]
    return cast(dict[str, Any], found | {"problem": {"format": schema.FORMAT, **problem}})


def _cell_json(cell: Cell) -> dict[str, Any]:
    r = cell.region
    found = {"n": [r.first, r.last], "kappa": [r.low, r.high], "lambda": cell.multipliers}
    return cast(dict[str, Any], as_json(found | ({} if cell.eta is None else {"eta": cell.eta})))


def step_json(c: StepCertificate) -> dict[str, Any]:
    found, e = {**schema.heading(KIND, c.direction), **claim_json(c.claim)}, c.evidence
    found["verdict"] = str(c.verdict)
    if isinstance(e, LcpWitness):
        found["witness"], proof = witness_json(e), {"beyond": as_json(e.beyond)}
    else:
        proof = {"interval": as_json([e.a, e.b]), "depth": e.depth, "cells": list(map(_cell_json, e.cells))}
    return found | {"proof": {"precision": c.precision, **proof}}


def _count(high: int, low: int = 1) -> schema.Reader:
    return partial(read_count, low=low, high=high)


def _or(word: str, read: schema.Reader) -> schema.Reader:
    return lambda data, where: inf if data == word else read(data, where)


def _parameter(data: Any, where: str) -> Expr:
    return parse_parameter(schema.text(data, where), where)


def _cell(n: tuple[Any, Any], kappa: tuple[Any, Any], eta: Fraction | None = None, **rest: Numbers) -> Cell:
    if inf in (n[0], kappa[0]):
        raise InputError("a cell cannot begin at inf")
    return Cell(Region(*n, *kappa), rest["lambda"], eta)


def _witness(problem: dict[str, Any], **rest: Any) -> dict[str, Any]:
    return rest | {key: problem[key] for key in ("M", "q", "x0")}


_numbers = list_of(read_number)
_RANKS = list_of(_or("inf", _count(MAX_CLAIM_RANK**2)), 2)
_CELL = record(_cell, {"n": _RANKS, "kappa": list_of(point, 2), "lambda": _numbers}, eta=read_number)
_PRECISION = {"precision": _count(MAX_PRECISION, 64)}
_PROOF = {"interval": list_of(read_number, 2), "depth": _count(MAX_DEPTH, 0), "cells": list_of(_CELL)}
_PROBLEM = record(dict, {"M": list_of(_numbers), "q": _numbers, "x0": _numbers}, format=one_of(schema.FORMAT))
_WITNESS = record(
    _witness,
    {"rank": _count(MAX_WITNESS_RANK), "weights": _numbers, "problem": _PROBLEM}
    | dict.fromkeys(("kappa", "tau", "theta", "mu"), read_number),
)
_KEYS: dict[str, Callable[[Any, str], Any]] = {
    "method": one_of(*ITERATIONS),
    "tau": _parameter,
    "theta": _parameter,
    "min_rank": _count(MAX_CLAIM_RANK),
    "kappa": _or("any", read_number),
    "verdict": one_of("proved", "refuted"),
    "proof": lambda data, _: data,
}


def step_from(data: Any) -> StepCertificate:
    def build(direction: Direction, verdict: str, proof: Any, witness: Any = None, **keys: Any) -> Any:
        if (verdict == "refuted") != (witness is not None):
            raise InputError("the key 'witness' belongs to a refuted claim, and to no other")
        region = Region(keys["min_rank"], high=keys["kappa"])
        proximity = Proximity.of(keys["proximity"]) if "proximity" in keys else HALF_OF_P
        claim = StepClaim(direction, proximity, keys["method"], keys["tau"], keys["theta"], region)
        if witness is None:
            p = record(dict, _PRECISION | _PROOF)(proof, "proof")
            (a, b), depth, cells = (p[key] for key in _PROOF)
            return StepCertificate(claim, CellProof(a, b, depth, cells), p["precision"])
        p = record(dict, _PRECISION, beyond=read_number)(proof, "proof")
        return StepCertificate(claim, LcpWitness(**witness, beyond=p.get("beyond")), p["precision"])

    read = schema.headed(build, _KEYS, proximity=schema.formula_text, witness=_WITNESS)
    return cast(StepCertificate, read(data, ""))
