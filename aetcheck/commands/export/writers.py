"""The work of `export`, which runs in a process of its own."""

from collections.abc import Iterator

from aetcheck.theorems.membership.certificate import Certificate


def exports(certificate: Certificate, to: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yields once: the text, and the statement of each Coq theorem by its name."""
    if to == "latex":
        from aetcheck.render.latex.document import as_latex

        yield as_latex(certificate), {}
    else:
        from aetcheck.coq.file import as_coq_file

        file = as_coq_file(certificate)
        yield file.text, {theorem.name: theorem.statement for theorem in file.theorems}
