"""The protocol of one factor of the algebra.

An element is whatever suits the factor: a list of coordinates, unless a subclass says otherwise. Nothing
changes an element in place. Coordinates are those of the problem file.
"""

from abc import ABC, abstractmethod
from itertools import repeat
from operator import add, mul, sub
from typing import Any

from aetcheck.arithmetic.base import Arithmetic, Matrix, Scalar

Block = Any
Frame = Any


class Factor(ABC):
    rank: int
    dimension: int
    identity: Block

    def __init__(self, arithmetic: Arithmetic, size: int) -> None:
        self.arithmetic, self.size = arithmetic, size

    def from_coordinates(self, coordinates: list[Scalar]) -> Block:
        return coordinates

    def coordinates(self, x: Block) -> list[Scalar]:
        return list(x)

    def tidy(self, x: Block) -> Block:
        """x without error bounds, and without the rounding errors that lead out of the algebra."""
        return self.from_coordinates(list(map(self.arithmetic.mid, self.coordinates(x))))

    def add(self, x: Block, y: Block) -> Block:
        return list(map(add, x, y))

    def subtract(self, x: Block, y: Block) -> Block:
        return list(map(sub, x, y))

    def scale(self, x: Block, number: Scalar) -> Block:
        return list(map(mul, x, repeat(number)))

    @abstractmethod
    def product(self, x: Block, y: Block) -> Block:
        """x∘y."""

    @abstractmethod
    def inner(self, x: Block, y: Block) -> Scalar:
        """⟨x, y⟩ = tr(x∘y)."""

    def trace(self, x: Block) -> Scalar:
        return self.inner(x, self.identity)

    def quadratic(self, x: Block, y: Block) -> Block:
        """P(x)y = 2x∘(x∘y) − x²∘y."""
        twice = self.scale(self.product(x, self.product(x, y)), 2)
        return self.subtract(twice, self.product(self.product(x, x), y))

    def quadratic_matrix(self, x: Block) -> Matrix | list[Scalar]:
        """P(x) as a matrix that acts on coordinates, or as the list of its diagonal if that is all."""
        ar, n = self.arithmetic, self.dimension
        units = ([ar.one if i == j else ar.zero for i in range(n)] for j in range(n))
        images = (self.coordinates(self.quadratic(x, self.from_coordinates(unit))) for unit in units)
        return ar.matrix(n, n, [entry for image in images for entry in image]).transpose().mid()

    @abstractmethod
    def decompose(self, x: Block) -> tuple[list[Scalar], Frame]:
        """The eigenvalues of x and a Jordan frame for them, as in Theorem 6.1."""

    @abstractmethod
    def compose(self, values: list[Scalar], frame: Frame) -> Block:
        """Σ valuesᵢ·cᵢ over the frame."""

    def quadratic_root(self, values: list[Scalar], frame: Frame) -> Any:
        """P(x)^½ for x = Σ valuesᵢ·cᵢ ⪰ 0, in the form that the next two methods take. Here that is x^½."""
        return self.compose(list(map(self.arithmetic.sqrt, values)), frame)

    def apply_root(self, root: Any, y: Block) -> Block:
        return self.quadratic(root, y)

    def root_matrix(self, root: Any) -> Matrix | list[Scalar]:
        return self.quadratic_matrix(root)

    def automorphism(self, x: Block) -> Any | None:
        """An automorphism T of the cone with Te = x, or None if x is not in its interior.

        T = P(x^½) will always do. A subclass with a cheaper one also overrides `apply` and `apply_adjoint`.
        """
        values, frame = self.decompose(x)
        return self.quadratic_root(values, frame) if min(values) > 0 else None

    def apply(self, T: Any, y: Block) -> Block:
        return self.apply_root(T, y)

    def apply_adjoint(self, T: Any, y: Block) -> Block:
        return self.apply_root(T, y)
