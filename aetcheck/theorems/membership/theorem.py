"""Membership, as `verify` and `export` see it."""

from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership.certificate import Certificate
from aetcheck.theorems.membership.file import KIND, certificate_from
from aetcheck.theorems.theorem import Export, Theorem


def _check(certificate: Certificate) -> None:
    from aetcheck.theorems.membership.checker import check

    check(certificate)


def _blocks(c: Certificate) -> list[Block]:
    return [
        Heading(f"The certificate is valid: {'a member' if c.bounds else 'not a member'}"),
        Paragraph(claims.title(c.direction, c.xi)),
        Fields(claims.constant_rows(c)),
        *([Paragraph(claims.failure_text(c.failure, c.direction))] if c.failure else []),
    ]


def _latex(certificate: Certificate) -> Export:
    from aetcheck.theorems.membership.latex.document import as_latex

    return as_latex(certificate), {}


def _coq(certificate: Certificate) -> Export:
    from aetcheck.theorems.membership.coq.file import as_coq_file

    file = as_coq_file(certificate)
    return file.text, {theorem.name: theorem.statement for theorem in file.theorems}


_EXPORTS = {"coq": _coq, "latex": _latex}
THEOREM = Theorem(KIND, "membership", certificate_from, _check, lambda c: c.verdict, _blocks, _EXPORTS)
