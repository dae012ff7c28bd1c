"""The spin factor, whose cone is the Lorentz cone x₀ ≥ ‖x̄‖. Its rank is 2, and tr(x∘y) = 2xᵀy.

Size 1 has no x̄. It counts as the diagonal of ℝ², with the double eigenvalue x₀, and its frame is (e/2, e/2).
"""

from aetcheck.arithmetic.base import Arithmetic, Matrix, Scalar
from aetcheck.cones.base import Block, Factor, Frame


class Lorentz(Factor):
    def __init__(self, arithmetic: Arithmetic, size: int) -> None:
        super().__init__(arithmetic, size)
        self.rank, self.dimension = 2, size
        self.identity = [arithmetic.one] + [arithmetic.zero] * (size - 1)

    def product(self, x: Block, y: Block) -> Block:
        return [self.arithmetic.dot(x, y), *(x[0] * b + y[0] * a for a, b in zip(x[1:], y[1:], strict=True))]

    def inner(self, x: Block, y: Block) -> Scalar:
        return 2 * self.arithmetic.dot(x, y)

    def _determinant(self, x: Block) -> Scalar:
        return x[0] * x[0] - self.arithmetic.dot(x[1:], x[1:])

    def quadratic(self, x: Block, y: Block) -> Block:
        """P(x) = 2xxᵀ − det(x)·diag(1, −1, …, −1)."""
        inner, det = self.inner(x, y), self._determinant(x)
        return [inner * x[0] - det * y[0], *(inner * a + det * b for a, b in zip(x[1:], y[1:], strict=True))]

    def quadratic_matrix(self, x: Block) -> Matrix:
        column, det = self.arithmetic.column(x), self._determinant(x)
        P = (column * 2) * column.transpose()
        for i in range(self.size):
            P[i, i] += det if i else -det
        return P.mid()

    def decompose(self, x: Block) -> tuple[list[Scalar], Frame]:
        """The frame ½(1, ∓u) is kept as the unit vector u. On the axis any u will do."""
        ar = self.arithmetic
        axis, *rest = map(ar.mid, x)
        radius = ar.sqrt(ar.dot(rest, rest))
        u = [entry / radius for entry in rest] if radius > 0 else self.identity[:-1]
        return [ar.mid(axis - radius), ar.mid(axis + radius)], u

    def compose(self, values: list[Scalar], frame: Frame) -> Block:
        low, high = values
        return [(high + low) / 2, *self.scale(frame, (high - low) / 2)]
