"""The order of a large-update method, as `verify` and `export` see it."""

from aetcheck.core.status import Verdict
from aetcheck.formula.printer import in_symbols
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.large_update.certificate import KIND, OrderCertificate, order_from
from aetcheck.theorems.large_update.scheme import SMALL_UPDATE_ORDER, whole_bound
from aetcheck.theorems.theorem import Export, Theorem

ORIGIN = (
    "The scheme is that of Bai, El Ghami and Roos (2004). proofs/large-update.md proves it for P*(κ) "
    "problems over every symmetric cone, of rank n."
)


def bounds(c: OrderCertificate) -> Fields:
    return Fields(
        [
            ("order", in_symbols(c.order)),
            *([("claimed", f"{in_symbols(c.claimed)}, which is no lower")] if c.claimed else []),
            ("large updates", f"O({in_symbols(whole_bound(c.order))}) steps, for fixed θ and τ/n"),
            ("small updates", f"O({in_symbols(whole_bound(SMALL_UPDATE_ORDER))}), for θ = 1/(2√n) and τ = 1"),
        ]
    )


def _check(certificate: OrderCertificate) -> None:
    from aetcheck.theorems.large_update.checker import check_order

    check_order(certificate)


def _blocks(c: OrderCertificate) -> list[Block]:
    said = Paragraph(f"For {c.direction}, the kernel is eligible, and these bounds are proved:")
    return [Heading("The certificate is valid"), said, bounds(c), Paragraph(ORIGIN)]


def _latex(certificate: OrderCertificate) -> Export:
    from aetcheck.theorems.large_update.latex import as_latex

    return as_latex(certificate), {}


THEOREM = Theorem(
    KIND, "the order of a method", order_from, _check, lambda _: Verdict.PROVED, _blocks, {"latex": _latex}
)
