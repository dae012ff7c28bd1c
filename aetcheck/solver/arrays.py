"""Arrays of doubles or of Arb numbers behind one set of operations.

Far from the solution doubles are enough. After that the same code runs on object arrays of `arb`, at the
precision of the surrounding `flint.ctx.workprec`. Only their midpoints count: nothing here is a proof.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat
from numpy.typing import NDArray

Array = NDArray[Any]

DOUBLE = 53
# From this order on, FLINT's matrix product repays the cost of copying the entries.
_FLINT_ORDER = 5
_DENSE_SHARE = 0.2

_to_arb = np.frompyfunc(arb, 1, 1)
_to_midpoint = np.frompyfunc(lambda a: (a if type(a) is arb else arb(a)).mid(), 1, 1)


def at(bits: int, values: Sequence[Any] | Array) -> Array:
    """Doubles, Arb numbers or `fmpq` as an array for that precision."""
    if bits == DOUBLE:
        return np.asarray(values).astype(float)
    converted: Array = _to_arb(np.asarray(values, dtype=object))
    return converted


def like(model: Array, doubles: Array) -> Array:
    """Doubles in the number type of `model`."""
    converted: Array = _to_arb(doubles) if model.dtype == object else doubles
    return converted


def midpoints(a: Array) -> Array:
    """Arb spends less effort on wide balls, so radii must not pile up."""
    exact: Array = _to_midpoint(a) if a.dtype == object else a
    return exact


def to_balls(a: Array) -> Array:
    """Doubles or Arb numbers as Arb numbers with no radius."""
    balls: Array = _to_midpoint(a) if a.dtype == object else _to_arb(a)
    return balls


def to_matrix(a: Array) -> Any:
    return arb_mat(*a.shape, a.ravel().tolist()).mid()


def from_matrix(a: Any) -> Array:
    entries = np.fromiter(a.mid().entries(), object, a.nrows() * a.ncols())
    return entries.reshape(a.nrows(), a.ncols())


class Congruence:
    """X ↦ G X Gᵀ and X ↦ Gᵀ X G, for stacks of square matrices."""

    def __init__(self, G: Array) -> None:
        self._G, self._Gt = G, G.swapaxes(1, 2)
        large = G.dtype == object and G.shape[1] >= _FLINT_ORDER
        self._pairs = [(g, g.transpose()) for g in map(to_matrix, G)] if large else None

    def __call__(self, X: Array, transposed: bool = False) -> Array:
        if self._pairs is None:
            result: Array = self._Gt @ X @ self._G if transposed else self._G @ X @ self._Gt
            return result
        pairs = [pair[::-1] for pair in self._pairs] if transposed else self._pairs
        return np.stack([from_matrix(g * to_matrix(x) * h) for (g, h), x in zip(pairs, X, strict=True)])


def multiply(A: Array, B: Array) -> Array:
    """The products of two stacks of matrices."""
    if A.dtype == object and A.shape[2] >= _FLINT_ORDER:
        return np.stack([from_matrix(to_matrix(a) * to_matrix(b)) for a, b in zip(A, B, strict=True)])
    product: Array = A @ B
    return product


class Sparse:
    """A matrix given by its nonzero entries, which must be sorted by row.

    With `keep_sparse` a place may occur more than once, and its values add up.
    """

    def __init__(
        self, shape: tuple[int, int], rows: Array, columns: Array, values: Array, keep_sparse: bool = False
    ) -> None:
        self._height, self._columns, self._values = shape[0], columns, values
        self._filled, self._starts = np.unique(rows, return_index=True)
        self._dense = None
        if (
            values.dtype == object
            and not keep_sparse
            and len(values) > max(_DENSE_SHARE * shape[0] * shape[1], 50)
        ):
            dense = np.zeros(shape, dtype=object)
            dense[rows, columns] = values
            self._dense = to_matrix(dense)

    def __matmul__(self, x: Array) -> Array:
        """For a vector or a matrix."""
        if self._dense is not None:
            return from_matrix(self._dense * to_matrix(x.reshape(len(x), -1))).reshape(-1, *x.shape[1:])
        if x.ndim > 1:
            return np.stack([self @ column for column in x.T], axis=1)
        result = np.zeros(self._height, dtype=x.dtype)
        if len(self._values):
            result[self._filled] = np.add.reduceat(self._values * x[self._columns], self._starts)
        return result
