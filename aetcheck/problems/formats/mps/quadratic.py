"""The quadratic part of a QPS file's objective."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction

from aetcheck.core.exact import rounded, short
from aetcheck.core.rational import exact
from aetcheck.problems.data import SparseMatrix
from aetcheck.problems.definite import negative_direction, rows_of
from aetcheck.problems.floats import DOUBLE, relative_rounding, within_rounding
from aetcheck.problems.formats.lines import Line, listed, sparse_matrix
from aetcheck.problems.rational import Terms

# A fixed field of 12 characters holds ten digits. A P with fewer, or with more than a double has, is
# changed only by its author.
_FINE = Fraction(1, 10**9)
_MIRROR = Fraction(1, 10**5)  # entries this near are one number, rounded twice


class Quadratic:
    def __init__(self) -> None:
        self.P: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        self.lines: dict[tuple[int, int], Line] = {}
        # The entries off the diagonal, as a section for one triangle lists them.
        self.triangle: dict[tuple[int, int], Fraction] = {}

    def add(self, line: Line, i: int, j: int, value: Fraction, both_triangles: bool) -> None:
        if i != j and not both_triangles:
            self.triangle[i, j] = value
        for place in {(i, j)} if both_triangles else {(i, j), (j, i)}:
            self.P[place] += value
            self.lines[place] = line

    def hessian(self, maximise: bool, names: Sequence[str], notes: list[str]) -> tuple[SparseMatrix, bool]:
        """As `convex_within_rounding`, or a refusal that names the place."""
        mirrored = [(a, self.triangle.get((j, i), 0)) for (i, j), a in self.triangle.items() if a]
        if mirrored and all(abs(a - b) <= _MIRROR * abs(a) for a, b in mirrored):
            raise self.lines[next(iter(self.triangle))].error(
                "QUADOBJ and QSECTION list one triangle, but here both are given, which would double them; "
                "call the section QMATRIX, or delete one triangle"
            )
        P, sign = self._symmetric(notes), -1 if maximise else 1
        if (convex := convex_within_rounding(P, sign, self.P.values(), notes)) is not None:
            return convex
        x, widest = _negative(P, sign) or {}, _widest(P, self.P.values())
        shift = rounded(widest * max(abs(a) for _, _, a in P), 1, "up")
        shifted = {(i, j): a for i, j, a in P} | {(i, i): self.P[i, i] + sign * shift for i, _, _ in P}
        advice = f"; that is within rounding of the data: add {short(sign * shift)} to the diagonal of P"
        cause = "maximised but not concave, so the problem is" if maximise else "quadratic and"
        raise next(line for (i, j), line in self.lines.items() if i in x and j in x).error(
            f"the objective is {cause} not convex, in {listed(names[j] for j in sorted(x) if x[j])}"
            + (advice if shift and not _negative(sparse_matrix(shifted), sign) else "")
        )

    def _symmetric(self, notes: list[str]) -> SparseMatrix:
        P = self.P
        uneven = [(i, j) for (i, j), a in P.items() if a != P.get((j, i), 0)]
        if not uneven:
            return sparse_matrix(P)
        allowed = within_rounding(P.values(), Fraction(1), len({i for i, _ in P})) ** 2
        for i, j in uneven:
            if (P[i, j] - P[j, i]) ** 2 > allowed * abs(P[i, i] * P[j, j]):
                raise self.lines[i, j].error(
                    "QMATRIX lists both triangles, but this entry has no equal mirror image"
                )
        notes.append(
            "QMATRIX is symmetric only within rounding. (P + Pᵀ)/2 is used, with the same objective."
        )
        return sparse_matrix({(i, j): (a + P.get((j, i), 0)) / 2 for (i, j), a in P.items()})


def convex_within_rounding(
    P: SparseMatrix, sign: int, given: Collection[Fraction], notes: list[str]
) -> tuple[SparseMatrix, bool] | None:
    """A matrix with sign·P ⪰ 0 within the rounding of the `given` numbers, and whether it differs from P."""
    if not _negative(P, sign):
        return P, False
    unit, widest = relative_rounding(given), _widest(P, given)
    if not DOUBLE <= unit <= _FINE or _negative(_widened(P, widest), sign):
        return None
    share = rounded(unit, 1, "up")
    while share < widest and _negative(_widened(P, share), sign):
        share = min(rounded(2 * share, 1), widest)
    notes.append(
        "P is not semidefinite, but within rounding of a matrix that is. That one is used: "
        f"its diagonal is multiplied by 1 + {short(share)}."
    )
    return _widened(P, share), True


def _widest(P: SparseMatrix, given: Collection[Fraction]) -> Fraction:
    return within_rounding(given, Fraction(1), len({i for i, _, _ in P}))


def _negative(P: SparseMatrix, sign: int) -> Terms | None:
    return negative_direction(rows_of((i, j, exact(sign * a)) for i, j, a in P))


def _widened(P: SparseMatrix, share: Fraction) -> SparseMatrix:
    return tuple((i, j, a * (1 + share) if i == j else a) for i, j, a in P)
