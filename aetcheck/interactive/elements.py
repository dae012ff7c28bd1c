"""Elements of a Euclidean Jordan algebra, to compute with by hand."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

from mpmath import mp

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import Scalar
from aetcheck.cones.cone import Cone
from aetcheck.cones.division import conjugate_sign
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space, Spectrum, Vector
from aetcheck.core.arguments import read_dps, read_seed
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number, read_number, short
from aetcheck.core.threads import all_locked, once
from aetcheck.problems.formats.values import read_cones, read_vector
from aetcheck.problems.starts import random_interior


@all_locked
class Algebra:
    """The product of the algebras of `cones`, such as "nonnegative:3,lorentz:4,psd:3", at `dps` digits."""

    def __init__(self, cones: Any, dps: Number = 50) -> None:
        self._cones = read_cones(cones, "cones")
        self._space = Space(self._cones, arithmetic_for("flint", read_dps(dps)))

    @property
    def cones(self) -> str:
        return self._space.text

    @property
    def dps(self) -> int:
        return self._space.arithmetic.dps

    @property
    def rank(self) -> int:
        return self._space.rank

    @property
    def dimension(self) -> int:
        return self._space.dimension

    @property
    def identity(self) -> Element:
        return Element(self, self._space.identity)

    def element(self, values: Any) -> Element:
        """From a flat list of coordinates, or from one item for each cone. A matrix may be given in full."""
        if isinstance(values, Element):
            values = values.coordinates
        return Element(self, self._space.vector(read_vector(values, self._cones, "the element")))

    def random(self, seed: Number = 0) -> Element:
        """An element of the cone's interior, with eigenvalues between 1/4 and 7/4."""
        with self._space.arithmetic.working():
            return Element(self, random_interior(self._space, random.Random(read_seed(seed))))

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebra, (self.cones, self.dps)

    def __repr__(self) -> str:
        return f"Algebra({self.cones!r}, dps={self.dps})"


@all_locked
class Element:
    """An immutable element of an `Algebra`. It has +, −, * and / by a number, and ** by a number.

    Numbers come out as `mpmath.mpf` with all their digits. Arithmetic on those follows `mp.dps`, as usual.
    """

    # numpy would otherwise take `2.0 * element` for an array operation.
    __array_ufunc__ = None

    def __init__(self, algebra: Algebra, vector: Vector) -> None:
        self.algebra, self._arithmetic = algebra, algebra._space.arithmetic
        with self._arithmetic.working():
            self._vector = vector.tidy()

    def _operand(self, other: Element) -> Vector:
        if not isinstance(other, Element) or other.algebra.cones != self.algebra.cones:
            raise InputError(f"the other operand must be an element of {self.algebra.cones} too")
        return (other if other.algebra.dps == self.algebra.dps else self.algebra.element(other))._vector

    def _scalar(self, number: Any) -> Scalar:
        if isinstance(number, Element):
            raise InputError("* and / take a number; the Jordan product is x.product(y)")
        return self._arithmetic.number(read_number(number, "the number"))

    def _element(self, operation: Callable[..., Vector], operand: Any) -> Element:
        with self._arithmetic.working():
            return Element(self.algebra, operation(self._vector, operand))

    def _number(self, operation: Callable[..., Scalar], *operands: Vector) -> Any:
        with self._arithmetic.working():
            return self._arithmetic.export(operation(self._vector, *operands))

    def __add__(self, other: Element) -> Element:
        return self._element(Vector.__add__, self._operand(other))

    def __sub__(self, other: Element) -> Element:
        return self._element(Vector.__sub__, self._operand(other))

    def __mul__(self, number: Any) -> Element:
        return self._element(Vector.__mul__, self._scalar(number))

    __rmul__ = __mul__

    def __truediv__(self, number: Any) -> Element:
        if (divisor := self._scalar(number)) == 0:
            raise ZeroDivisionError("an element divided by 0")
        return self._element(Vector.__truediv__, divisor)

    def __neg__(self) -> Element:
        return self * -1

    def __pow__(self, exponent: Any) -> Element:
        power = self._arithmetic.export(self._scalar(exponent))
        return self.map(lambda value: value**power)

    def product(self, other: Element) -> Element:
        """The Jordan product x∘y."""
        return self._element(Vector.product, self._operand(other))

    def quadratic(self, other: Element) -> Element:
        """P(x)y. For P(x)^½ take `(x**0.5).quadratic(y)`."""
        return self._element(Vector.quadratic, self._operand(other))

    def inner(self, other: Element) -> Any:
        """⟨x, y⟩ = tr(x∘y)."""
        return self._number(Vector.inner, self._operand(other))

    def norm(self) -> Any:
        """The Frobenius norm (6.1)."""
        return self._number(Vector.norm)

    def trace(self) -> Any:
        return self._number(Vector.trace)

    def scaling_point(self, s: Element) -> Element:
        """The Nesterov–Todd scaling point of x = self and s: the w with P(w)s = x, (3.4)."""
        scaling = Scaling(self._vector, self._operand(s))
        if not scaling.interior:
            raise InputError("a scaling point needs x and s in the interior of the cone")
        return Element(self.algebra, scaling.w)

    @once
    def _spectrum(self) -> Spectrum:
        with self._arithmetic.working():
            return self._vector.spectrum()

    def _compose(self, values: list[Any]) -> Element:
        with self._arithmetic.working():
            return Element(self.algebra, self._spectrum.compose(list(map(self._scalar, values))))

    @property
    def _order(self) -> list[int]:
        values = self._spectrum.values
        return sorted(range(len(values)), key=values.__getitem__)

    @property
    def eigenvalues(self) -> tuple[Any, ...]:
        """In ascending order."""
        return tuple(self._arithmetic.export(self._spectrum.values[k]) for k in self._order)

    @property
    def frame(self) -> tuple[Element, ...]:
        """The Jordan frame of Theorem 6.1, in the order of `eigenvalues`."""
        return tuple(self._compose([int(i == k) for i in range(self.algebra.rank)]) for k in self._order)

    def map(self, function: Callable[[Any], Any]) -> Element:
        """The function of the element, (3.1). It is called on mpmath numbers, at the algebra's precision."""
        images = []
        with mp.workprec(self._arithmetic.bits):
            for value in map(self._arithmetic.export, self._spectrum.values):
                try:
                    images.append(read_number(function(value), "the value"))
                except (ZeroDivisionError, ValueError):
                    raise InputError(
                        f"the function has no real value at the eigenvalue {short(value)}"
                    ) from None
        return self._compose(images)

    @property
    def coordinates(self) -> tuple[Any, ...]:
        """The flat list of the problem file."""
        return tuple(map(self._arithmetic.export, self._vector.coordinates()))

    @property
    def blocks(self) -> tuple[Any, ...]:
        """One item for each cone: a tuple of coordinates, or a full matrix.

        A real or complex matrix is an `mpmath.matrix`. A quaternion or octonion one is a tuple of rows, in
        which an entry is the tuple of its 4 or 8 real coordinates.
        """
        flat, algebra = self.coordinates, self.algebra
        pairs = zip(algebra._cones, algebra._space.coordinate_slices, strict=True)
        with mp.workprec(self._arithmetic.bits):
            return tuple(_block(cone, flat[part]) for cone, part in pairs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebra.element, (self.algebra, self.coordinates)

    def __repr__(self) -> str:
        return f"Element({self.algebra.cones!r}, [{', '.join(map(short, self.coordinates))}])"


def _block(cone: Cone, flat: tuple[Any, ...]) -> Any:
    if not cone.width:
        return flat
    width = cone.width

    def entry(i: int, j: int) -> tuple[Any, ...]:
        start = cone.coordinate(i, j)
        if i == j:
            return (flat[start], *[mp.zero] * (width - 1))
        return tuple(flat[start + unit] * (1 if i < j else conjugate_sign(unit)) for unit in range(width))

    rows = tuple(tuple(entry(i, j) for j in range(cone.size)) for i in range(cone.size))
    if width > 2:
        return rows
    return mp.matrix([[mp.mpc(*parts) if width == 2 else parts[0] for parts in row] for row in rows])
