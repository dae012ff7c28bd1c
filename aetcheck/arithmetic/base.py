"""What the algebras, the loop and the lemmas may ask of an arithmetic.

A scalar has + − * / ** abs, comparisons and float(), and mixes with Python's integers. FLINT takes its
precision from a global, so all computation stands inside `with arithmetic.working():`, which restores it.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from operator import sub, truediv
from typing import Any, Protocol

from mpmath import mp
from mpmath.libmp import dps_to_prec, mpf_pos, to_str

from aetcheck.core.errors import UndecidedError
from aetcheck.formula.tree import Expr

Scalar = Any
ScalarFunction = Callable[[Scalar], Scalar]

# At 50 digits these still fit FLINT's three machine words, so they cost nothing.
GUARD_BITS = 20


class PrecisionError(UndecidedError):
    """Rounding errors have grown too large to go on."""


class SingularError(ArithmeticError):
    """Elimination met a column with no pivot."""


class Matrix(Protocol):
    """The part of FLINT's `arb_mat` that we use. `*` takes a matrix or a scalar, and `mid` copies."""

    def nrows(self) -> int: ...
    def ncols(self) -> int: ...
    def entries(self) -> list[Scalar]: ...
    def tolist(self) -> list[list[Scalar]]: ...
    def transpose(self) -> Matrix: ...
    def trace(self) -> Scalar: ...
    def mid(self) -> Matrix: ...
    def __getitem__(self, index: tuple[int, int]) -> Scalar: ...
    def __setitem__(self, index: tuple[int, int], value: Scalar) -> None: ...
    def __add__(self, other: Matrix) -> Matrix: ...
    def __sub__(self, other: Matrix) -> Matrix: ...
    def __mul__(self, other: Matrix | Scalar) -> Matrix: ...


# A block-diagonal matrix. Each block is a square matrix, or the list of a diagonal one's entries.
BlockDiagonal = Sequence[Matrix | list[Scalar]]
Solver = Callable[[Matrix], list[Scalar]]


class Arithmetic(ABC):
    """Floating-point numbers of `dps` decimal digits, and a few bits more."""

    name: str
    zero: Scalar
    one: Scalar

    def __init__(self, dps: int) -> None:
        self.dps = dps
        self.bits: int = dps_to_prec(dps) + GUARD_BITS
        self.epsilon = self.number(Fraction(1, 2**self.bits))

    def doubled(self) -> Arithmetic:
        """The same arithmetic with twice the digits."""
        return type(self)(2 * self.dps)

    def number(self, value: Any) -> Scalar:
        """The scalar that rounds an integer, a fraction, a float, or a scalar of any arithmetic."""
        if isinstance(value, (Fraction, float, int)):
            return self._from_ratio(*value.as_integer_ratio())
        return self._from_bits(mpf_pos(value._mpf_, self.bits, "n"))

    def export(self, value: Scalar) -> Any:
        """The scalar as an ordinary `mpmath.mpf`, with all its bits."""
        return mp.make_mpf(self.number(value)._mpf_)

    @abstractmethod
    def _from_ratio(self, numerator: int, denominator: int) -> Scalar: ...

    @abstractmethod
    def _from_bits(self, bits: tuple[int, int, int, int]) -> Scalar:
        """The scalar with mpmath's (sign, mantissa, exponent, length)."""

    @abstractmethod
    def working(self) -> AbstractContextManager[None]:
        """The context in which scalars and matrices compute at this precision. It nests."""

    @abstractmethod
    def is_working(self) -> bool:
        """Whether that context is in force. Asking is cheaper than entering it again."""

    @abstractmethod
    def mid(self, value: Scalar) -> Scalar:
        """The value without its error bound. Apply it to whatever feeds back, or the bounds swallow it."""

    @abstractmethod
    def sqrt(self, value: Scalar) -> Scalar:
        """The square root, with a negative rounding error read as 0."""

    def roots(self, values: list[Scalar]) -> list[Scalar]:
        """The square roots of numbers that are known to be positive."""
        return list(map(self.sqrt, values))

    @abstractmethod
    def dot(self, a: Iterable[Scalar], b: Iterable[Scalar]) -> Scalar:
        """Σ aᵢ·bᵢ, as far as the shorter one goes."""

    @abstractmethod
    def compile(self, e: Expr) -> ScalarFunction:
        """The tree as a function on scalars."""

    def apply(self, f: ScalarFunction, values: list[Scalar]) -> list[Scalar]:
        """f of each value."""
        return list(map(f, values))

    @abstractmethod
    def matrix(self, rows: int, columns: int, entries: list[Scalar] | None = None) -> Matrix:
        """The matrix with these entries, row by row, or with zeros."""

    @abstractmethod
    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        """A⁻¹B by elimination with row pivoting. Raises SingularError."""

    @abstractmethod
    def eigh(self, A: Matrix) -> tuple[list[Scalar], Matrix]:
        """The eigenvalues of a symmetric matrix, ascending, and orthonormal eigenvectors as columns."""

    def pencil(self, Q: Matrix, R: Matrix) -> Pencil:
        return Pencil(self, Q, R)

    def column(self, entries: list[Scalar]) -> Matrix:
        return self.matrix(len(entries), 1, entries)

    def block_diagonal(self, blocks: BlockDiagonal) -> Matrix:
        if len(blocks) == 1 and not isinstance(blocks[0], list):
            return blocks[0]
        n = sum(len(block) if isinstance(block, list) else block.nrows() for block in blocks)
        whole, start = self.matrix(n, n), 0
        for block in blocks:
            if isinstance(block, list):
                for i, entry in enumerate(block, start):
                    whole[i, i] = entry
                start += len(block)
            else:
                for i, row in enumerate(block.tolist(), start):
                    for j, entry in enumerate(row, start):
                        whole[i, j] = entry
                start += block.nrows()
        return whole

    def cholesky(self, A: Matrix) -> Matrix | None:
        """The lower triangular L with LLᵀ = A, or None if A is not positive definite."""
        n = A.nrows()
        L: list[list[Scalar]] = []
        for i, given in enumerate(A.tolist()):
            row: list[Scalar] = []
            for j, above in enumerate(L):
                row.append(self.mid((given[j] - self.dot(row, above)) / above[j]))
            pivot = self.mid(given[i] - self.dot(row, row))
            if not pivot > 0:
                return None
            L.append([*row, self.sqrt(pivot)])
        return self.matrix(n, n, [entry for row in L for entry in row + [self.zero] * (n - len(row))])


class Pencil:
    """The systems (QA − RB)z = b, for fixed Q and R and ever new block-diagonal A and B."""

    def __init__(self, arithmetic: Arithmetic, Q: Matrix, R: Matrix) -> None:
        self.arithmetic, self.Q, self.R = arithmetic, Q, R
        # The usual case, s = Mx + q.
        identity = arithmetic.block_diagonal([[arithmetic.one] * R.nrows()])
        self._R_is_identity = R.entries() == identity.entries()
        self._Q_diagonal = [Q[i, i] for i in range(Q.nrows())]

    def times_R(self, B: Matrix) -> Matrix:
        return B if self._R_is_identity else self.R * B

    def factor(self, A: BlockDiagonal, B: BlockDiagonal) -> Solver:
        """The map from a column b to z, which raises SingularError.

        FLINT hands out no LU factors, so here only the forming of the matrix is shared between right sides.
        """
        ar, a, b = self.arithmetic, A[0], B[0]
        if self._R_is_identity and len(A) == len(B) == 1 and isinstance(a, list) and isinstance(b, list):
            # (Q − BA⁻¹)Az = b needs no matrix product, and scaling columns does not affect elimination.
            K = self.Q.mid()
            for i, entry in enumerate(map(sub, self._Q_diagonal, map(truediv, b, a))):
                K[i, i] = entry
            return lambda column: list(map(truediv, ar.solve(K, column).entries(), a))
        K = self.Q * ar.block_diagonal(A) - self.times_R(ar.block_diagonal(B))
        return lambda column: ar.solve(K, column).entries()


def number_text(value: Any | None, digits: int) -> str | None:
    """An mpmath number, as text that `Fraction` reads it."""
    return None if value is None else str(to_str(value._mpf_, digits))


def digits_below_one(value: Scalar) -> int:
    """About −log₁₀ of a positive value, and at least 0."""
    _, _, exponent, length = value._mpf_
    return max(0, math.ceil((1 - int(exponent + length)) * math.log10(2)))
