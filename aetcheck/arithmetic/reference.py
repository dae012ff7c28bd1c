"""The reference arithmetic: mpmath, in a context of its own, so that `mp.dps` is neither read nor set."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from operator import add, sub
from typing import Any

from mpmath import MPContext
from mpmath.libmp import from_rational

from aetcheck.arithmetic.base import Arithmetic, Matrix, Scalar, ScalarFunction, SingularError
from aetcheck.formula.tree import Expr
from aetcheck.prover.numeric import tree_mpmath


class Rows:
    """A matrix as a list of rows. `mp.matrix` is a dictionary, and spends its time on look-ups."""

    def __init__(self, context: Any, rows: list[list[Scalar]]) -> None:
        self.context, self.rows = context, rows

    def nrows(self) -> int:
        return len(self.rows)

    def ncols(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def entries(self) -> list[Scalar]:
        return [entry for row in self.rows for entry in row]

    def tolist(self) -> list[list[Scalar]]:
        return [list(row) for row in self.rows]

    def transpose(self) -> Matrix:
        return Rows(self.context, [list(column) for column in zip(*self.rows, strict=True)])

    def trace(self) -> Scalar:
        return self.context.fsum(row[i] for i, row in enumerate(self.rows))

    def mid(self) -> Matrix:
        return Rows(self.context, self.tolist())

    def __getitem__(self, index: tuple[int, int]) -> Scalar:
        return self.rows[index[0]][index[1]]

    def __setitem__(self, index: tuple[int, int], value: Scalar) -> None:
        self.rows[index[0]][index[1]] = value

    def _entrywise(self, operation: Any, other: Matrix) -> Matrix:
        pairs = zip(self.rows, other.tolist(), strict=True)
        return Rows(self.context, [list(map(operation, a, b)) for a, b in pairs])

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(add, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(sub, other)

    def __mul__(self, other: Matrix | Scalar) -> Matrix:
        if not isinstance(other, Rows):
            return Rows(self.context, [[entry * other for entry in row] for row in self.rows])
        # Scalings are block diagonal, so most of a column is often zero.
        columns = [[(k, b) for k, b in enumerate(column) if b] for column in zip(*other.rows, strict=True)]
        dot = self.context.fdot
        return Rows(self.context, [[dot([(row[k], b) for k, b in c]) for c in columns] for row in self.rows])


class MpmathArithmetic(Arithmetic):
    name = "mpmath"

    def __init__(self, dps: int) -> None:
        self.context = MPContext()
        super().__init__(dps)
        self.context.prec = self.bits
        self.zero, self.one = self.context.zero, self.context.one

    def _from_ratio(self, numerator: int, denominator: int) -> Scalar:
        return self._from_bits(from_rational(numerator, denominator, self.bits, "n"))

    def _from_bits(self, bits: tuple[int, int, int, int]) -> Scalar:
        return self.context.make_mpf(bits)

    def working(self) -> AbstractContextManager[None]:
        return nullcontext()

    def is_working(self) -> bool:
        return True

    def mid(self, value: Scalar) -> Scalar:
        return value

    def sqrt(self, value: Scalar) -> Scalar:
        return self.context.sqrt(value) if value > 0 else self.zero

    def dot(self, a: Iterable[Scalar], b: Iterable[Scalar]) -> Scalar:
        return self.context.fdot(a, b)

    def compile(self, e: Expr) -> ScalarFunction:
        return tree_mpmath(e, self.context)

    def matrix(self, rows: int, columns: int, entries: list[Scalar] | None = None) -> Matrix:
        entries = entries or [self.zero] * (rows * columns)
        return Rows(self.context, [entries[i * columns : (i + 1) * columns] for i in range(rows)])

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        """Crout's elimination. `mp.lu_solve` calls a badly scaled matrix, like diag(1e-30, 1), singular."""
        n = A.nrows()
        rows = [a + b for a, b in zip(A.tolist(), B.tolist(), strict=True)]
        upper: list[list[Scalar]] = [[] for _ in range(n + B.ncols())]  # by columns, above the diagonal
        for k in range(n):
            for row in rows[k:]:
                row[k] -= self.dot(row, upper[k])
            best = max(range(k, n), key=lambda i: abs(rows[i][k]))
            rows[k], rows[best] = rows[best], rows[k]
            pivot = rows[k]
            if not pivot[k]:
                raise SingularError
            for j in range(k + 1, len(upper)):
                pivot[j] = (pivot[j] - self.dot(pivot, upper[j])) / pivot[k]
                upper[j].append(pivot[j])
        for z in upper[n:]:
            for k in reversed(range(n)):
                z[k] -= self.dot(rows[k][k + 1 : n], z[k + 1 :])
        return Rows(self.context, upper[n:]).transpose()

    def eigh(self, A: Matrix) -> tuple[list[Scalar], Matrix]:
        symmetric = (A + A.transpose()) * (self.one / 2)
        values, vectors = self.context.eigsy(self.context.matrix(symmetric.tolist()))
        return list(values), Rows(self.context, vectors.tolist())
