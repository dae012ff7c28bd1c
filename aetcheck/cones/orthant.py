"""The orthant: a product of copies of ℝ, treated as one factor because that is quicker."""

from operator import mul

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.cones.base import Block, Factor, Frame


class Orthant(Factor):
    def __init__(self, arithmetic: Arithmetic, size: int) -> None:
        super().__init__(arithmetic, size)
        self.rank = self.dimension = size
        self.identity = [arithmetic.one] * size

    def product(self, x: Block, y: Block) -> Block:
        return list(map(mul, x, y))

    def inner(self, x: Block, y: Block) -> Scalar:
        return self.arithmetic.dot(x, y)

    def quadratic(self, x: Block, y: Block) -> Block:
        return list(map(mul, map(mul, x, x), y))

    def quadratic_matrix(self, x: Block) -> list[Scalar]:
        return list(map(mul, x, x))

    def decompose(self, x: Block) -> tuple[list[Scalar], Frame]:
        return x, None

    def compose(self, values: list[Scalar], frame: Frame) -> Block:
        return values

    def tidy(self, x: Block) -> Block:
        return list(map(self.arithmetic.mid, x))

    # P(x)^½ is the product with x, so it takes no square root, and it is the automorphism too.

    def quadratic_root(self, values: list[Scalar], frame: Frame) -> Block:
        return values

    def root_matrix(self, root: Block) -> list[Scalar]:
        return list(root)

    def apply_root(self, root: Block, y: Block) -> Block:
        return list(map(mul, root, y))

    def automorphism(self, x: Block) -> Block | None:
        return x if min(x) > self.arithmetic.zero else None
