"""The tuned step, as `verify` and `export` see it."""

from aetcheck.core.exact import exact_text
from aetcheck.core.status import Verdict
from aetcheck.render.blocks import Block, Fields, Heading, Paragraph
from aetcheck.theorems.theorem import Export, Theorem
from aetcheck.theorems.tuned.certificate import KIND, WINDOW_NOTE, Tuning, tuning_from


def _check(tuning: Tuning) -> None:
    from aetcheck.theorems.tuned.checker import check_tuning

    check_tuning(tuning)


def _blocks(c: Tuning) -> list[Block]:
    rows = [(c.direction.form.symbol, c.direction.text), ("ξ", exact_text(c.xi)), ("r", str(c.rank))]
    rows += [("κ", exact_text(c.kappa)), ("τ", exact_text(c.tau)), ("θ", exact_text(c.theta))]
    rows.append(("window", f"[{exact_text(c.w1)}, {exact_text(c.w2)}]"))
    proved = (
        "From a point with δ ≤ τ and the eigenvalues of v in the window, full steps keep both. "
        "That is aetcheck's own theorem on the tuned step, and not the paper's."
    )
    return [Heading("The certificate is valid"), Fields(rows), Paragraph(proved), Paragraph(WINDOW_NOTE)]


def _latex(tuning: Tuning) -> Export:
    from aetcheck.theorems.tuned.latex import as_latex

    return as_latex(tuning), {}


THEOREM = Theorem(
    KIND, "a tuned step", tuning_from, _check, lambda _: Verdict.TUNED, _blocks, {"latex": _latex}
)
