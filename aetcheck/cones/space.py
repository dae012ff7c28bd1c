"""The Cartesian product 𝒱 of Section 2, its vectors, and their spectral decompositions.

Everything here computes inside `with space.arithmetic.working():`. Only the ways in and out,
`Space.vector` and `Vector.coordinates`, enter it themselves. `interactive.elements` wraps all this for users.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate, chain, pairwise, repeat
from operator import add, truediv
from types import NoneType
from typing import Any

from aetcheck.arithmetic.base import Arithmetic, BlockDiagonal, Scalar, ScalarFunction
from aetcheck.cones.base import Block, Factor, Frame
from aetcheck.cones.cone import CONE_TYPES, Cone
from aetcheck.cones.orthant import Orthant


def _slices(lengths: Iterable[int]) -> list[slice]:
    return [slice(start, stop) for start, stop in pairwise(accumulate(lengths, initial=0))]


class _Operations(dict[str, Callable[..., list[Any]]]):
    """Each method of the factors by name, as a function from lists of blocks to the list of its results."""

    def __init__(self, factors: list[Factor]) -> None:
        self.factors = factors

    def __missing__(self, name: str) -> Callable[..., list[Any]]:
        methods = [getattr(factor, name) for factor in self.factors]
        only = methods[0]

        def on_all(x: Sequence[Any], y: Sequence[Any] | None = None) -> list[Any]:
            if y is None:
                return [method(a) for method, a in zip(methods, x, strict=True)]
            return [method(a, b) for method, a, b in zip(methods, x, y, strict=True)]

        # With one factor, which is the usual case, that loop would cost as much as the arithmetic.
        def on_one(x: Sequence[Any], y: Sequence[Any] | None = None) -> list[Any]:
            return [only(x[0]) if y is None else only(x[0], y[0])]

        self[name] = on_one if len(methods) == 1 else on_all
        return self[name]


class Space:
    """The product of the algebras of `cones`, in one arithmetic."""

    def __init__(self, cones: Iterable[Cone], arithmetic: Arithmetic) -> None:
        self.cones, self.arithmetic = tuple(cones), arithmetic
        self.factors = [CONE_TYPES[cone.type].factor(arithmetic, cone.size) for cone in self.cones]
        self.each = _Operations(self.factors)
        self.rank = sum(factor.rank for factor in self.factors)
        self.dimension = sum(factor.dimension for factor in self.factors)
        self.coordinate_slices = _slices(factor.dimension for factor in self.factors)
        self.value_slices = _slices(factor.rank for factor in self.factors)
        self.identity = Vector(self, [factor.identity for factor in self.factors])
        # A generous estimate of the relative error that one operation on vectors leaves.
        self.noise = arithmetic.number(Fraction(256 * self.dimension, 2**arithmetic.bits))

    @property
    def text(self) -> str:
        """The cones as --cones takes them."""
        return ",".join(map(str, self.cones))

    def vector(self, coordinates: Iterable[Any]) -> Vector:
        """The vector with these coordinates, which may be any numbers that `Arithmetic.number` takes."""
        with self.arithmetic.working():
            return self.from_scalars(list(map(self.arithmetic.number, coordinates)))

    def from_scalars(self, coordinates: list[Scalar]) -> Vector:
        pairs = zip(self.factors, self.coordinate_slices, strict=True)
        return Vector(self, [factor.from_coordinates(coordinates[part]) for factor, part in pairs])


class _Blockwise:
    """One piece of data for each factor."""

    __slots__ = ("blocks", "space")

    def __init__(self, space: Space, blocks: Sequence[Block]) -> None:
        self.space, self.blocks = space, blocks


class Vector(_Blockwise):
    """An element of a `Space`. `blocks` has a list for each factor, or a matrix for a matrix factor.

    It has +, −, and * and / by a scalar on the right.
    """

    __slots__ = ()

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.space, self.space.each["add"](self.blocks, other.blocks))

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.space, self.space.each["subtract"](self.blocks, other.blocks))

    def times(self, number: Scalar) -> Vector:
        return Vector(self.space, self.space.each["scale"](self.blocks, [number] * len(self.blocks)))

    def over(self, number: Scalar) -> Vector:
        return self.times(self.space.arithmetic.one / number)

    __mul__, __truediv__ = times, over

    def __neg__(self) -> Vector:
        return self.times(-self.space.arithmetic.one)

    def tidy(self) -> Vector:
        """The vector without error bounds and exactly Hermitian. Apply it to whatever feeds back."""
        return Vector(self.space, self.space.each["tidy"](self.blocks))

    def coordinates(self) -> list[Scalar]:
        with self.space.arithmetic.working():
            return list(chain.from_iterable(self.space.each["coordinates"](self.blocks)))

    def product(self, other: Vector) -> Vector:
        """x∘y."""
        return Vector(self.space, self.space.each["product"](self.blocks, other.blocks))

    def quadratic(self, other: Vector) -> Vector:
        """P(x)y."""
        return Vector(self.space, self.space.each["quadratic"](self.blocks, other.blocks))

    def quadratic_matrix(self) -> BlockDiagonal:
        """P(x), acting on coordinates."""
        return self.space.each["quadratic_matrix"](self.blocks)

    def inner(self, other: Vector) -> Scalar:
        """⟨x, y⟩ = tr(x∘y)."""
        return reduce(add, self.space.each["inner"](self.blocks, other.blocks))

    def block_inners(self, other: Vector) -> list[Scalar]:
        """The ⟨x⁽ⁱ⁾, y⁽ⁱ⁾⟩ in the definition of P*(κ), where an orthant of size n is n blocks."""
        inners: list[Scalar] = []
        for factor, x, y in zip(self.space.factors, self.blocks, other.blocks, strict=True):
            inners += factor.product(x, y) if isinstance(factor, Orthant) else [factor.inner(x, y)]
        return inners

    def trace(self) -> Scalar:
        return reduce(add, self.space.each["trace"](self.blocks))

    def norm(self) -> Scalar:
        """The Frobenius norm (6.1)."""
        return self.space.arithmetic.sqrt(self.inner(self))

    def spectrum(self) -> Spectrum:
        values, frames = [], []
        for block_values, frame in self.space.each["decompose"](self.blocks):
            values += block_values
            frames.append(frame)
        return Spectrum(self.space, values, frames)

    def automorphism(self) -> Automorphism | None:
        """An automorphism of the cone that takes e to this vector, or None if it is not interior."""
        parts = self.space.each["automorphism"](self.blocks)
        return None if NoneType in map(type, parts) else Automorphism(self.space, parts)


class Automorphism(_Blockwise):
    """A linear map T of the cone onto itself."""

    def apply(self, y: Vector) -> Vector:
        return Vector(self.space, self.space.each["apply"](self.blocks, y.blocks))

    def apply_adjoint(self, y: Vector) -> Vector:
        return Vector(self.space, self.space.each["apply_adjoint"](self.blocks, y.blocks))


class QuadraticRoot(_Blockwise):
    """The linear map P(x)^½ = P(x^½)."""

    def __call__(self, y: Vector) -> Vector:
        return Vector(self.space, self.space.each["apply_root"](self.blocks, y.blocks))

    def matrix(self) -> BlockDiagonal:
        return self.space.each["root_matrix"](self.blocks)


class Spectrum:
    """Σ λᵢcᵢ of Theorem 6.1. `values` lists the λᵢ factor by factor."""

    __slots__ = ("frames", "space", "values")

    def __init__(self, space: Space, values: list[Scalar], frames: list[Frame]) -> None:
        self.space, self.values, self.frames = space, values, frames

    def _by_factor(self, values: list[Scalar]) -> list[list[Scalar]]:
        return [values] if len(self.frames) == 1 else [values[part] for part in self.space.value_slices]

    def compose(self, values: list[Scalar]) -> Vector:
        """The vector with the same Jordan frame and these eigenvalues."""
        return Vector(self.space, self.space.each["compose"](self._by_factor(values), self.frames))

    def inverse(self) -> Spectrum:
        """The decomposition of x⁻¹."""
        return Spectrum(
            self.space, list(map(truediv, repeat(self.space.arithmetic.one), self.values)), self.frames
        )

    def quadratic_root(self) -> QuadraticRoot:
        """P(x)^½, for x ⪰ 0."""
        roots = self.space.each["quadratic_root"](self._by_factor(self.values), self.frames)
        return QuadraticRoot(self.space, roots)

    def map(self, function: ScalarFunction) -> Vector:
        """The function of the vector, (3.1)."""
        return self.compose(list(map(function, self.values)))
