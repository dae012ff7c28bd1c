"""The checker of a certificate about a kernel."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from aetcheck.core.errors import InvalidCertificateError, require
from aetcheck.formula.tree import Expr
from aetcheck.prover.check import asymptotic
from aetcheck.prover.check.balls import Indefinite, working
from aetcheck.prover.check.inequality import Inequality, check_cover
from aetcheck.prover.check.pieces import Point
from aetcheck.prover.check.signs import sign
from aetcheck.theorems.kernel.certificate import Claim, KernelCertificate, status_of, verdict_of
from aetcheck.theorems.kernel.conditions import ZERO, Derivatives, domain, oriented
from aetcheck.theorems.membership.checker import has_zero
from aetcheck.theorems.membership.conditions import Conditions


def check_kernel(c: KernelCertificate) -> None:
    """Return if every claim of the certificate is proved. Otherwise raise InvalidCertificateError."""
    summary = verdict_of(c.claims), status_of("self_regular", c.claims)
    require((c.verdict, c.self_regular) == summary, "the verdict does not follow from the conditions")
    require(c.claims and c.claims[0].name == "domain", "the domain is not decided")
    require(c.claims[0].holds or len(c.claims) == 1, "without a kernel there are no further conditions")
    with working(c.precision):
        try:
            _domain(conditions := oriented(c.direction), c.claims[0])
            for claim in c.claims[1:]:
                _condition(Derivatives(*conditions.f), claim, c.claims)
        except Indefinite as error:
            raise InvalidCertificateError(f"a step of the proof cannot be confirmed: {error}") from None


def _covered(claim: Claim, needed: Sequence[tuple[Inequality, Fraction]]) -> None:
    require(
        claim == Claim(claim.name, claim.statement, claim.status), f"{claim.name} holds, so has no witness"
    )
    require(len(claim.covers) == len(needed), f"{claim.name} needs {len(needed)} lists of pieces")
    for (inequality, start), pieces in zip(needed, claim.covers, strict=True):
        check_cover(inequality, pieces, start, claim.name)


def _domain(conditions: Conditions, claim: Claim) -> None:
    direction, t = conditions.direction, claim.t
    if claim.holds:
        _covered(claim, [(inequality, ZERO) for inequality in domain(conditions)])
        require(direction.phi or conditions.vanishes_at_one(), "ψ(1) = ψ′(1) = 0 is not proved")
        return
    ways = ["domain", *["increasing"] * bool(direction.phi and sign(direction.denominator) == 1)]
    if t is not None and claim.between:
        low, high = claim.between
        fails = 0 < low < t < high <= low + low / 10**15 and any(
            has_zero(conditions, w, low, high) for w in ways
        )
    else:
        fails = t is not None and t > 0 and any(conditions.fails_at(way, t) for way in ways)
    require(
        fails and claim.limit is None and claim.note == (claim.between and "near"),
        "the domain is not shown to fail there",
    )


def _condition(psi: Derivatives, claim: Claim, claims: Sequence[Claim]) -> None:
    def limit(A: Expr, B: Expr, at: Point) -> Expr | float | None:
        for piece in (piece for piece in claim.limits if piece.at == at and 0 <= piece.low < piece.high):
            with suppress(Indefinite):
                return asymptotic.limit(A, B, piece)
        return None

    blank, signs = Claim(claim.name, claim.statement), psi.signs().get(claim.name)
    if not signs:
        convex = next((other for other in claims if other.name == "convex"), None)
        found = psi.barrier(blank, limit) if claim.name == "barrier" else psi.growth(blank, convex, limit)
        require(found == claim, f"the expansions do not show that {claim.name} {claim.finding()}")
    elif claim.holds:
        _covered(claim, [(s.inequality, s.region.start) for s in signs])
    else:
        alone = claim == Claim(claim.name, claim.statement, claim.status, claim.t)
        require(
            alone and claim.t is not None and signs[0].fails_at(claim.t),
            f"{claim.name} is not shown to fail there",
        )
