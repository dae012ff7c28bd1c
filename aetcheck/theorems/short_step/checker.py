"""The checker of a claim about τ and θ: the cells cover its region, and each meets (S0) to (S6)."""

from collections.abc import Sequence
from fractions import Fraction

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.core.exact import short
from aetcheck.core.limits import MAX_CLAIM_CELLS
from aetcheck.core.rational import exact
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.theorems.short_step.bound import OnCell
from aetcheck.theorems.short_step.certificate import Cell, CellProof, StepCertificate
from aetcheck.theorems.short_step.claim import Region, StepClaim
from aetcheck.theorems.short_step.parts import Partition, check_monotone
from aetcheck.theorems.short_step.replay import replay


def check_step(c: StepCertificate) -> None:
    """Return if the certificate is valid. Otherwise raise InvalidCertificateError."""
    with working(c.precision):
        try:
            if isinstance(c.evidence, CellProof):
                _check_proof(c.claim, c.evidence)
            else:
                replay(c.claim, c.evidence)
        except Indefinite as error:
            raise InvalidCertificateError(str(error)) from None


def _check_proof(claim: StepClaim, proof: CellProof) -> None:
    require(len(proof.cells) <= MAX_CLAIM_CELLS, f"a proof may have at most {MAX_CLAIM_CELLS} cells")
    _check_coverage(claim.region, [cell.region for cell in proof.cells])
    check_monotone(claim, proof.a, proof.b)
    parts = Partition(claim, proof.a, proof.b, proof.depth)
    for cell in proof.cells:
        try:
            _check_cell(OnCell(claim, parts, cell.region), cell)
        except Indefinite as error:
            raise Indefinite(f"for {cell.region}, {error}") from None


def _check_cell(on_cell: OnCell, cell: Cell) -> None:
    radii = [Fraction(1), *([] if cell.eta is None else [cell.eta]), Fraction(1)]
    require(len(on_cell.stages) == len(cell.multipliers) == len(radii) - 1, "a cell is for another method")
    require(min(*cell.multipliers, *radii) >= 0, "λ and η may not be negative")
    for stage, multiplier, R, reached in zip(
        on_cell.stages, cell.multipliers, radii, radii[1:], strict=False
    ):
        if not on_cell.bound(stage, exact(R)).total(exact(multiplier)) <= exact(reached) ** 2:
            raise Indefinite("(S6) cannot be confirmed")


def _check_coverage(region: Region, cells: Sequence[Region]) -> None:
    """The set of cells that hold a rank loses a member only just after one ends."""
    for r in (region, *cells):
        require(1 <= r.first <= r.last and 0 <= r.low <= r.high, f"there is no n and κ with {r}")
    ordered = sorted(cells, key=lambda cell: cell.low)
    for n in {region.first, *(cell.last + 1 for cell in cells if isinstance(cell.last, int))}:
        if region.first <= n <= region.last:
            reached, met = region.low, False
            for cell in ordered:
                if cell.first <= n <= cell.last and cell.low <= reached <= cell.high:
                    reached, met = cell.high, True  # type: ignore[assignment]
            require(met and reached >= region.high, f"at n = {n}, the cells end at κ = {short(reached)}")
