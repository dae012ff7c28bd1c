"""The conditions on a kernel, as `verify` and `export` see them."""

from aetcheck.render.blocks import Block, Fields, Heading, Paragraph, Table
from aetcheck.theorems.kernel.certificate import KIND, KernelCertificate, answer_text, kernel_from
from aetcheck.theorems.theorem import Export, Theorem


def _check(certificate: KernelCertificate) -> None:
    from aetcheck.theorems.kernel.checker import check_kernel

    check_kernel(certificate)


def _blocks(c: KernelCertificate) -> list[Block]:
    return [
        Heading("The certificate is valid"),
        Paragraph(str(c.direction)),
        Fields(
            [
                ("eligible ψ", answer_text("eligible", c.claims)),
                ("self-regular ψ", answer_text("self_regular", c.claims)),
            ]
        ),
        Table(["name", "condition", "proved"], [[k.name, k.statement, k.finding()] for k in c.claims], "lll"),
    ]


def _latex(certificate: KernelCertificate) -> Export:
    from aetcheck.theorems.kernel.latex import as_latex

    return as_latex(certificate), {}


THEOREM = Theorem(
    KIND, "conditions on a kernel", kernel_from, _check, lambda c: c.verdict, _blocks, {"latex": _latex}
)
