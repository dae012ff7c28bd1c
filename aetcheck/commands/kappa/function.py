from dataclasses import replace
from fractions import Fraction

from aetcheck.commands.kappa.result import KappaResult
from aetcheck.core.threads import locked
from aetcheck.problems.data import Complementarity, Program
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.problems.handicap.bounds import handicap, nearby_notes
from aetcheck.problems.handicap.space import parts


@locked
def kappa(problem: Source) -> KappaResult:
    """Enclose the least κ for which the problem is P*(κ), or prove that there is none.

    `problem` is a file, a name such as "sufficient:50:7", a matrix M, or a dict with the keys of a problem
    file. It needs no q.
    """
    data = read_problem(problem, needs_q=False)
    read, notes = data.reading.line, data.reading.notes
    if isinstance(data, Program):
        return KappaResult(Fraction(0), Fraction(0), proof="convex", read=read, notes=notes)
    found = handicap(data)
    weighted = _weighted_bound(data)
    if weighted is not None and (found.upper is None or weighted < found.upper):
        found = replace(found, upper=weighted, proof="scaling")
    return KappaResult(
        **vars(found), claimed=data.kappa, read=read, notes=(*notes, *nearby_notes(data, found))
    )


def _weighted_bound(problem: Complementarity) -> Fraction | None:
    """The κ that a generator's weights prove, once they are checked. No search for them is needed."""
    if not (weights := problem.weights) or min(weights) <= 0:
        return None
    for space, _ in parts(problem):
        if space.negative_point([weights[block[0][0]] for block in space.blocks]):
            return None
    return (max(weights) / min(weights) - 1) / 4
