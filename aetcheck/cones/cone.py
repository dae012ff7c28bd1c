"""The types of symmetric cones, one line each, and where a cone keeps its coordinates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from aetcheck.arithmetic.base import Arithmetic
from aetcheck.cones.albert import Albert
from aetcheck.cones.base import Factor
from aetcheck.cones.hermitian import Hermitian
from aetcheck.cones.lorentz import Lorentz
from aetcheck.cones.orthant import Orthant


@dataclass(frozen=True)
class ConeType:
    factor: Callable[[Arithmetic, int], Factor]
    width: int = 0  # of a matrix algebra: the real dimension of an entry off the diagonal
    weight: int = 1  # of any other: tr(x∘s) over xᵀs
    rank: int | None = None  # where it is not the size
    least_size: int = 1
    only_size: int | None = None


CONE_TYPES = {
    "nonnegative": ConeType(Orthant),
    "lorentz": ConeType(Lorentz, weight=2, rank=2, least_size=2),
    "psd": ConeType(partial(Hermitian, width=1), width=1),
    "hermitian": ConeType(partial(Hermitian, width=2), width=2),
    "quaternion": ConeType(partial(Hermitian, width=4), width=4),
    "albert": ConeType(Albert, width=8, only_size=3),
}


@dataclass(frozen=True)
class Cone:
    """A symmetric cone. `size` is the order of a matrix block, and otherwise the number of coordinates.

    `type` is one of CONE_TYPES. A `Program` may also have "rotated": 2·x₀·x₁ ≥ x₂² + …, with x₀, x₁ ≥ 0.
    """

    type: str
    size: int

    def __str__(self) -> str:
        return f"{self.type}:{self.size}"

    @property
    def _record(self) -> ConeType:
        return CONE_TYPES.get(self.type) or CONE_TYPES["lorentz" if self.type == "rotated" else "nonnegative"]

    @property
    def width(self) -> int:
        return self._record.width

    @property
    def dimension(self) -> int:
        """The number of real coordinates."""
        return self.size + self.width * self.size * (self.size - 1) // 2

    @property
    def rank(self) -> int:
        return self._record.rank or self.size

    @property
    def weights(self) -> tuple[int, ...]:
        """The w with tr(x∘s) = Σ wᵢ·xᵢ·sᵢ."""
        if not self.width:
            return (self._record.weight,) * self.size
        return tuple(w for right in reversed(range(self.size)) for w in (1, *[2] * (self.width * right)))

    def coordinate(self, i: int, j: int) -> int:
        """Where the real part of entry (i, j) or (j, i) stands in a matrix block."""
        i, j = min(i, j), max(i, j)
        diagonal = i + self.width * (i * (2 * self.size - i - 1) // 2)
        return diagonal if i == j else diagonal + 1 + self.width * (j - i - 1)


DEFAULT_CONES = "nonnegative:3,lorentz:4,psd:3"
RAY = Cone("nonnegative", 1)
