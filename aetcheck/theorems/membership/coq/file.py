"""A whole .v file: the definitions, the library, the generated steps, and the theorems."""

import re
from dataclasses import dataclass
from importlib.resources import files

import aetcheck.coq
from aetcheck.coq import analytic
from aetcheck.coq.context import FinerRoot
from aetcheck.coq.prover import Prover
from aetcheck.coq.script import literal, wrapped
from aetcheck.coq.translate import Translation
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_COQ_SECONDS
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.conditions import Conditions
from aetcheck.theorems.membership.coq.development import CoqTheorem, Development
from aetcheck.theorems.membership.coq.member import member
from aetcheck.theorems.membership.coq.refutation import refutation
from aetcheck.theorems.membership.coq.statement import definitions, real

_CORE = ("formulas", "identities", "signs", "polynomials", "conclusion")
# The finest root of t that becomes the variable, for a rational f and for any other.
_FINEST_EXACT, _FINEST = 200, 6


@dataclass(frozen=True)
class CoqFile:
    text: str
    theorems: tuple[CoqTheorem, ...]
    seconds: float  # an estimate of Coq's time for the generated steps


def as_coq_file(certificate: Certificate) -> CoqFile:
    """The certificate's claims, proved afresh. Raises UndecidedError where no proof is found."""
    if not (certificate.direction.phi or certificate.direction.psi):
        raise UndecidedError("its statement for Coq needs a φ or a kernel; `aetcheck explore` may find one")
    if certificate.failure and certificate.failure.kink:
        raise UndecidedError("it has no rule for the kink of an absolute value")
    formula = Translation(certificate.direction.tree)
    # Where an exact proof has too high a degree, one with roots as atoms can be quicker.
    ways = [(_FINEST_EXACT, True)] * bool(Conditions(certificate.direction).rational) + [(_FINEST, False)]
    found, obstacle = [], UndecidedError(f"Coq would need more than {MAX_COQ_SECONDS} s for the proof")
    for finest, splits_logs in ways:
        try:
            found.append(_attempt(certificate, formula, finest, splits_logs))
        except UndecidedError as error:
            obstacle = obstacle if found else error
        if found and found[-1].seconds < MAX_COQ_SECONDS / 5:
            break
    if not found or (best := min(found, key=lambda file: file.seconds)).seconds > MAX_COQ_SECONDS:
        raise obstacle
    return best


def _attempt(certificate: Certificate, formula: Translation, finest: int, splits_logs: bool) -> CoqFile:
    k = 1
    while True:
        prover = Prover(certificate.xi, k, analytic.sign)
        prover.context.finest, prover.context.splits_logs = finest // k, splits_logs
        development = Development(certificate.direction, formula, prover)
        try:
            if certificate.L1 and certificate.L2:
                with development.proving("that the formula is defined and increasing"):
                    member(development, certificate.L1.upper, certificate.L2.upper)
            if certificate.failure:
                with development.proving(f"that the condition {certificate.failure.condition} fails"):
                    refutation(development, certificate.failure)
        except FinerRoot as finer:
            k *= finer.order
        else:
            steps, seconds = prover.script.finish("\n".join(development.lemmas))
            return CoqFile(_text(development, certificate, steps), tuple(development.theorems), seconds)


def _text(development: Development, certificate: Certificate, steps: str) -> str:
    prover, theorems = development.prover, development.theorems
    parts = [*_CORE, *["refutation"] * bool(certificate.failure), *["machine"] * ("machine" in steps)]
    library = [(files(aetcheck.coq) / "library" / f"{part}.v").read_text(encoding="utf-8") for part in parts]
    required = "From Coq Require Bool Lia Lra QArith Qreals Ring_polynom BinList List.\n"
    if "machine" in parts:
        required += "From Bignums Require BigZ.\n"
    if re.search(r"\binterval\s+with\b", steps):
        required += "From Interval Require Tactic.\n"
        library.append("Import Interval.Tactic.\n")
    constants = "".join(f"Definition {name} : R := {real(q)}.\n" for name, q in development.constants.items())
    announced = "".join(f"\n      {theorem.name} : {theorem.statement}" for theorem in theorems)
    closing = "".join(
        f"\n(** {theorem.claim} *)\nTheorem {theorem.name} : {theorem.statement}.\n"
        f"Proof. exact Steps.{theorem.name}_proof. Qed.\n"
        for theorem in theorems
    )
    variable = "t" if prover.k == 1 else f"t^(1/{prover.k})"
    return "\n".join(
        [
            definitions(certificate.direction, certificate.xi, development.formula),
            wrapped(f"{constants}\n(** The end of this file proves{announced} *)\n"),
            "(** * The proof. Its first part is the same for every function. *)\n",
            required,
            "Module Steps.\n",
            *library,
            f"(** ** This function. X stands for u = {variable}. *)\n",
            f"Notation U := (past {prover.k} {literal(certificate.xi)}).",
            steps,
            f"End Steps.\n\n(** * The theorems *)\n{wrapped(closing)}",
            *(f"Print Assumptions {theorem.name}." for theorem in theorems if theorem.name != "witness"),
            "",
        ]
    )
