"""Sparse vectors of FLINT's rationals, which are much faster than `Fraction`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mat

from aetcheck.core.rational import Exact

Terms = dict[int, Exact]

ZERO = fmpq(0)
# The column of a row's constant term: the row stands for Σ value·x[column] with x[ONE] = 1.
ONE = -1


def log2(value: Exact) -> int:
    """Of its size, to within 1."""
    return int(value.p.bit_length() - value.q.bit_length())


def value_of(terms: Terms, x: Sequence[Exact]) -> Exact:
    """Column ONE reads the last item of x."""
    return sum((value * x[j] for j, value in terms.items()), ZERO)


def combine(parts: Iterable[tuple[Exact, Terms]]) -> Terms:
    """The sum of factor·terms, without zeros."""
    total: Terms = defaultdict(fmpq)
    for factor, terms in parts:
        for j, value in terms.items():
            total[j] += factor * value
    return {j: value for j, value in total.items() if value}


def echelon(rows: Sequence[Sequence[Exact]], width: int) -> dict[int, Terms]:
    """The reduced row echelon form, with each row under its leading column."""
    reduced, rank = fmpq_mat(len(rows), width, [a for row in rows for a in row]).rref()
    sparse = ({j: a for j, a in enumerate(row) if a} for row in reduced.tolist()[:rank])
    return {min(row): row for row in sparse}


def kernel(leading: dict[int, Terms], width: int) -> dict[int, Terms]:
    """A basis of the kernel of an `echelon` form. The vector under j is 1 at j, where all others are 0."""
    free = (j for j in range(width) if j not in leading)
    return {j: {j: fmpq(1), **{i: -row[j] for i, row in leading.items() if j in row}} for j in free}
