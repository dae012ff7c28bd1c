"""The LaTeX of φ, f, h and g. sympy can take long, so this runs in a process of its own."""

from collections.abc import Iterator

from aetcheck.core.limits import MAX_LATEX_LENGTH
from aetcheck.directions.direction import Function
from aetcheck.render.latex.notation import formula


def formulas(function: Function) -> Iterator[tuple[str, str]]:
    """Pairs of a name and its right side, starting with the formula as it was written."""
    if len(given := formula(function.tree)) > MAX_LATEX_LENGTH:
        return
    yield "psi" if function.kernel else "phi", given

    import sympy

    from aetcheck.formula.symbolic import derive

    derived = derive(function)
    for name in ("f", "h", "g"):
        e = getattr(derived, name)
        latex = sympy.latex(e, fold_frac_powers=True, inv_trig_style="full")
        # What is derived from a formula that is constant or not real would only confuse.
        if len(latex) > MAX_LATEX_LENGTH or e.has(sympy.nan, sympy.zoo, sympy.I):
            return
        yield name, latex
