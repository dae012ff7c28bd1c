from fractions import Fraction

from aetcheck.commands.kappa.result import KappaResult
from aetcheck.core.threads import locked
from aetcheck.problems.data import Program
from aetcheck.problems.formats.source import Source, read_problem
from aetcheck.problems.handicap.bounds import handicap, nearby_notes


@locked
def kappa(problem: Source) -> KappaResult:
    """Enclose the least κ for which the problem is P*(κ), or prove that there is none.

    `problem` is a file, a matrix M, or a dict with the keys of a problem file. It needs no q.
    """
    data = read_problem(problem, needs_q=False)
    read, notes = data.reading.line, data.reading.notes
    if isinstance(data, Program):
        return KappaResult(Fraction(0), Fraction(0), proof="convex", read=read, notes=notes)
    found = handicap(data)
    return KappaResult(
        **vars(found), claimed=data.kappa, read=read, notes=(*notes, *nearby_notes(data, found))
    )
