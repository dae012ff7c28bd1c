"""Linear systems in FLINT: a float64 inverse, and residuals at full precision."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from operator import mul
from typing import Any

import numpy as np
from flint import arb, arb_mat

from aetcheck.arithmetic.base import Arithmetic, BlockDiagonal, Matrix, Pencil, Scalar, Solver

# A round that gains less than this shows that float64 does not resolve the matrix well enough to pay.
SLOWEST_RATE = 2.0**-16
# The range in which a float64 entry may stand for a FLINT one.
FLOAT_RANGE = 2.0**400


def _floats(matrix: Any) -> Any:
    return np.array(list(map(float, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


class RefinedPencil(Pencil):
    """Never forms QA − RB at full precision, unless its conditioning forbids float64."""

    def __init__(self, arithmetic: Arithmetic, Q: Matrix, R: Matrix) -> None:
        super().__init__(arithmetic, Q, R)
        self.rough_Q, self.rough_R = _floats(Q), _floats(R)

    def factor(self, A: BlockDiagonal, B: BlockDiagonal) -> Solver:
        rough, direct = self.invert(A, B), cache(partial(super().factor, A, B))
        return lambda b: (rough and self.refine(A, B, *rough, b)) or direct()(b)

    @np.errstate(all="ignore")
    def invert(self, A: BlockDiagonal, B: BlockDiagonal) -> tuple[Any, Any] | None:
        """The sizes of the rows, and the inverse once they are divided out."""
        QA, RB = _rough_product(self.rough_Q, A), _rough_product(self.rough_R, B)
        rows = (np.abs(QA) + np.abs(RB)).sum(axis=1)
        with suppress(np.linalg.LinAlgError):
            if rows.min() > 1 / FLOAT_RANGE and rows.max() < FLOAT_RANGE:
                return rows, np.linalg.inv((QA - RB) / rows[:, None])
        return None

    @np.errstate(all="ignore")
    def refine(self, A: BlockDiagonal, B: BlockDiagonal, rows: Any, inverse: Any, b: Matrix) -> Any:
        """z with the backward error of an elimination at full precision, or None."""
        n = len(rows)
        times_A, times_B = _operator(A), _operator(B)
        z, residual = arb_mat(n, 1), b.mid()
        # The residual is `unit` times a vector of floats, so it cannot underflow however small it gets.
        unit = max(map(abs, residual.entries()))
        if unit == 0:
            return list(z.entries())
        goal = previous = None
        while True:
            rough = _floats(residual * (1 / unit))[:, 0] / rows
            size = float(np.abs(rough).max())
            error = unit * size
            if goal is not None and error <= goal:
                return list(z.entries())
            if not 0 < size < np.inf or (previous is not None and not error < previous * SLOWEST_RATE):
                return None
            correction = inverse @ rough
            if goal is None:
                goal = unit * float(np.abs(correction).max()) * self.arithmetic.epsilon * 8
            z = (z + arb_mat(n, 1, correction.tolist()) * unit).mid()
            entries = z.entries()
            residual = (b - self.Q * times_A(entries) + self.times_R(times_B(entries))).mid()
            previous, unit = error, (unit * arb((1, -40))).mid()


def _rough_product(Q: Any, blocks: BlockDiagonal) -> Any:
    product, start = np.empty_like(Q), 0
    for block in blocks:
        if isinstance(block, list):
            part = slice(start, start + len(block))
            product[:, part] = Q[:, part] * np.array(list(map(float, block)))
        else:
            part = slice(start, start + block.nrows())
            product[:, part] = Q[:, part] @ _floats(block)
        start = part.stop
    return product


def _operator(blocks: BlockDiagonal) -> Callable[[list[Scalar]], Any]:
    def apply(z: list[Scalar]) -> Any:
        image: list[Scalar] = []
        for block in blocks:
            start = len(image)
            if isinstance(block, list):
                image += map(mul, block, z[start : start + len(block)])
            else:
                image += (block * arb_mat(block.nrows(), 1, z[start : start + block.nrows()])).entries()
        return arb_mat(len(z), 1, image).mid()

    return apply
