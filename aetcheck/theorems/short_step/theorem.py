"""A claim about τ and θ, as `verify` and `export` see it."""

from aetcheck.core.exact import exact_text
from aetcheck.formula.printer import in_symbols
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.short_step.certificate import KIND, CellProof, StepCertificate, step_from, steps_needed
from aetcheck.theorems.short_step.claim import ITERATIONS, StepClaim
from aetcheck.theorems.theorem import Export, Theorem

ORIGIN = "The theorem behind this is aetcheck's own, for every symmetric cone: see proofs/short-step.md."
ONLY_THE_INVARIANT = "This refutes the invariant, and not convergence: the method may converge all the same."
_INVARIANT = (
    "x ≻ 0, s ≻ 0, δ ≤ τ, and the eigenvalues of v are in the window: the interval around 1 on which p is "
    "defined and |σ| ≤ τ"
)


def claim_fields(claim: StepClaim) -> Fields:
    return Fields(
        [
            ("τ", in_symbols(claim.tau)),
            ("θ", in_symbols(claim.theta)),
            ("for", f"{claim.region}, on every P*(κ) problem of rank n"),
            ("iteration", ITERATIONS[claim.method]),
            ("δ", f"‖σ(v)‖ with σ = {claim.proximity.text or 'p/2'}, measured after μ is lowered"),
            ("invariant", _INVARIANT),
        ]
    )


def consequences(claim: StepClaim, proof: CellProof) -> Fields:
    return Fields(
        [
            ("gap", f"⟨x, s⟩ ≤ {proof.gap_factor}nμ at every iterate"),
            ("iterations", f"at most ⌈{in_symbols(steps_needed(claim, proof))}⌉ to a gap of ε"),
        ]
    )


def _check(certificate: StepCertificate) -> None:
    from aetcheck.theorems.short_step.checker import check_step

    check_step(certificate)


def _blocks(c: StepCertificate) -> list[Block]:
    e, said = c.evidence, Paragraph(f"For {c.direction}, this claim is {c.verdict}:")
    blocks: list[Block] = [Heading("The certificate is valid"), said, claim_fields(c.claim)]
    if isinstance(e, CellProof):
        return [*blocks, consequences(c.claim, e), Paragraph(ORIGIN)]
    where = f"One iteration breaks it on a problem with n = {e.rank} and κ = {exact_text(e.kappa)}."
    return [*blocks, Paragraph(f"{where} {ONLY_THE_INVARIANT}")]


def _latex(certificate: StepCertificate) -> Export:
    from aetcheck.theorems.short_step.latex import as_latex

    return as_latex(certificate), {}


THEOREM = Theorem(
    KIND, "a claim about τ and θ", step_from, _check, lambda c: c.verdict, _blocks, {"latex": _latex}
)
