"""Hermitian matrices over ℝ, ℂ and ℍ, with x∘y = (xy + yx)/2.

An element is a real symmetric matrix, in which each entry has become the `width` × `width` matrix of the
multiplication by it from the left. Products and functions carry over; each eigenvalue appears `width` times.
"""

from operator import mul

from aetcheck.arithmetic.base import Arithmetic, Matrix, Scalar
from aetcheck.cones.base import Block, Factor, Frame
from aetcheck.cones.division import layout, unit_product


class Hermitian(Factor):
    def __init__(self, arithmetic: Arithmetic, size: int, width: int) -> None:
        super().__init__(arithmetic, size)
        self.width, self.order = width, size * width
        self._layout = list(layout(size, width))
        self.rank, self.dimension = size, len(self._layout)
        self._half = arithmetic.number(0.5)
        # Each entry of the real matrix, as an index into [coordinates, their negatives, 0].
        self._sources = [2 * self.dimension] * self.order**2
        # The other way round: the places and signs of each coordinate.
        self._copies: list[list[tuple[int, int]]] = [[] for _ in self._layout]
        for k, (i, j, unit) in enumerate(self._layout):
            for b in range(width):
                row, column = i * width + (unit ^ b), j * width + b
                sign = unit_product(unit, b, width)
                self._copies[k].append((row * self.order + column, sign))
                source = k if sign > 0 else k + self.dimension
                self._sources[row * self.order + column] = self._sources[column * self.order + row] = source
        self.identity = arithmetic.block_diagonal([[arithmetic.one] * self.order])

    def from_coordinates(self, coordinates: list[Scalar]) -> Block:
        if self.width > 1:
            coordinates = [*coordinates, *(-entry for entry in coordinates), self.arithmetic.zero]
        return self.arithmetic.matrix(self.order, self.order, [coordinates[k] for k in self._sources])

    def coordinates(self, x: Block) -> list[Scalar]:
        """Each is the mean of its copies. Reading one copy would not commute with P(w), and so would carry
        rounding errors from the large eigenspaces of an iterate into its small ones."""
        entries = self._symmetric(x).entries()
        if self.width == 1:
            return [entries[place] for [(place, _)] in self._copies]
        return [sum(entries[place] * sign for place, sign in copies) / self.width for copies in self._copies]

    def _symmetric(self, x: Block) -> Block:
        return ((x + x.transpose()) * self._half).mid()

    def tidy(self, x: Block) -> Block:
        return self._symmetric(x) if self.width == 1 else super().tidy(x)

    def add(self, x: Block, y: Block) -> Block:
        return x + y

    def subtract(self, x: Block, y: Block) -> Block:
        return x - y

    def scale(self, x: Block, number: Scalar) -> Block:
        return x * number

    def product(self, x: Block, y: Block) -> Block:
        return self._symmetric(x * y)

    def inner(self, x: Block, y: Block) -> Scalar:
        return self.arithmetic.dot(x.entries(), y.entries()) / self.width

    def trace(self, x: Block) -> Scalar:
        return x.trace() / self.width

    def quadratic(self, x: Block, y: Block) -> Block:
        return ((x * y).mid() * x).mid()

    def quadratic_matrix(self, x: Block) -> Matrix | list[Scalar]:
        if self.width > 1:
            return super().quadratic_matrix(x)
        rows = x.tolist()
        pairs = [(k, l) for k, l, _ in self._layout]
        entries = [
            a[k] * b[k] if k == l else a[k] * b[l] + a[l] * b[k]
            for a, b in ((rows[i], rows[j]) for i, j in pairs)
            for k, l in pairs
        ]
        return self.arithmetic.matrix(self.dimension, self.dimension, entries).mid()

    def decompose(self, x: Block) -> tuple[list[Scalar], Frame]:
        """The frame is an orthogonal matrix, with `width` columns in a row for each idempotent."""
        values, vectors = self.arithmetic.eigh(x)
        return (values, vectors) if self.width == 1 else self._regroup(values, vectors)

    def _regroup(self, values: list[Scalar], vectors: Matrix) -> tuple[list[Scalar], Frame]:
        """Gram–Schmidt over ℂ or ℍ. Real eigenvectors of a repeated eigenvalue come in no useful order."""
        ar, order = self.arithmetic, self.order
        found = []
        for _ in range(self.size):
            columns = vectors.transpose().tolist()
            squares = [ar.dot(column, column) for column in columns]
            best = max(range(order), key=lambda k: float(squares[k]))
            line = self._line(super().scale(columns[best], 1 / ar.sqrt(squares[best])))
            Ut = ar.matrix(self.width, order, line).mid()
            vectors = (vectors - Ut.transpose() * (Ut * vectors)).mid()
            found.append((best, line))
        found.sort(key=lambda pair: pair[0])
        frame = ar.matrix(order, order, [entry for _, line in found for entry in line]).transpose().mid()
        return [values[k] for k, _ in found], frame

    def _line(self, u: list[Scalar]) -> list[Scalar]:
        """The vector u times each unit from the right, one after another."""
        width = self.width
        return [
            u[start + (a ^ b)] * unit_product(a ^ b, b, width)
            for b in range(width)
            for start in range(0, self.order, width)
            for a in range(width)
        ]

    def compose(self, values: list[Scalar], frame: Frame) -> Block:
        repeated = [value for value in values for _ in range(self.width)] * self.order
        scaled = self.arithmetic.matrix(self.order, self.order, list(map(mul, frame.entries(), repeated)))
        return (scaled.mid() * frame.transpose()).mid()

    def automorphism(self, x: Block) -> Matrix | None:
        """T: y ↦ LyLᵀ, kept as the Cholesky factor L of x."""
        return self.arithmetic.cholesky(x)

    def apply(self, T: Matrix, y: Block) -> Block:
        return ((T * y).mid() * T.transpose()).mid()

    def apply_adjoint(self, T: Matrix, y: Block) -> Block:
        return ((T.transpose() * y).mid() * T).mid()
