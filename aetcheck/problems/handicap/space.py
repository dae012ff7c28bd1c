"""The subspace Qx + Rs = 0, and what one of its points says about κ."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq_mat

from aetcheck.core.rational import exact, fraction
from aetcheck.problems.data import Complementarity
from aetcheck.problems.definite import Rows, components, negative_direction
from aetcheck.problems.rational import combine, echelon, kernel

# A sparse point (x, s) in FLINT's rationals: xᵢ has the key 2i, and sᵢ the key 2i + 1.
Point = dict[int, Any]
# A float is only ever +∞.
Kappa = Fraction | float


@dataclass(frozen=True)
class Subspace:
    """The span of `basis`. Each of `blocks` lists (i, wᵢ), so that its product is Σ wᵢ·xᵢ·sᵢ."""

    basis: Sequence[Point]
    blocks: Sequence[Sequence[tuple[int, int]]]

    @property
    def is_orthant(self) -> bool:
        return all(len(block) == 1 for block in self.blocks)

    @property
    def coordinates(self) -> list[int]:
        return [i for block in self.blocks for i, _ in block]

    def point(self, coefficients: Mapping[int, Any]) -> Point:
        return combine((exact(a), self.basis[k]) for k, a in coefficients.items())

    @cached_property
    def _trimmed(self) -> "Subspace":
        keys = {2 * i + side for i in self.coordinates for side in (0, 1)}
        return Subspace([{key: z[key] for key in keys.intersection(z)} for z in self.basis], self.blocks)

    def kappa_at(self, coefficients: Mapping[int, Any]) -> Kappa:
        """`least_kappa` of that point, without the work for coordinates whose blocks have ended."""
        return self.least_kappa(self._trimmed.point(coefficients))

    def least_kappa(self, z: Point) -> Kappa:
        """The least κ ≥ 0 with which z satisfies the inequality of P*(κ)."""
        products = [sum(w * z.get(2 * i, 0) * z.get(2 * i + 1, 0) for i, w in b) for b in self.blocks]
        total, positive = sum(products), sum(product for product in products if product > 0)
        if total >= 0:
            return Fraction(0)
        return fraction(-total / (4 * positive)) if positive else math.inf

    def form(self, scales: Sequence[Fraction | int]) -> Any:
        """Twice the matrix of Σ scaleᵦ·⟨xᵦ, sᵦ⟩ over the blocks, in this basis."""
        terms = [
            (i, w * exact(d)) for block, d in zip(self.blocks, scales, strict=True) if d for i, w in block
        ]
        shape = len(self.basis), len(terms)
        X = fmpq_mat(*shape, [w * z.get(2 * i, 0) for z in self.basis for i, w in terms])
        S = fmpq_mat(*shape, [z.get(2 * i + 1, 0) for z in self.basis for i, _ in terms])
        product = X * S.transpose()
        return product + product.transpose()

    def negative_point(self, scales: Sequence[Fraction] | None = None) -> Point | None:
        """A point at which the form is negative, or None if there is none."""
        x = negative_direction(sparse_rows(self.form(scales or [1] * len(self.blocks)).tolist()))
        return x and self.point(x)

    def with_zeros(self, keys: Sequence[int]) -> "Subspace":
        """The subspace of an orthant's points that vanish at these keys, less the blocks that this ends."""
        width, used = len(self.basis), sorted({key for z in self.basis for key in z})
        null = kernel(echelon([[z.get(key, 0) for z in self.basis] for key in keys], width), width).values()
        # One product in FLINT spares the many greatest common divisors of sums of fractions.
        product = _dense(list(null), range(width)) * _dense(self.basis, used)
        basis = [{key: a for key, a in zip(used, row, strict=True) if a} for row in product.tolist()]
        ended = {key // 2 for key in keys}
        return Subspace(basis, [block for block in self.blocks if block[0][0] not in ended])


def _dense(rows: Sequence[Point], keys: Sequence[int]) -> Any:
    return fmpq_mat(len(rows), len(keys), [row.get(key, 0) for row in rows for key in keys])


def sparse_rows(rows: Sequence[Sequence[Any]]) -> Rows:
    return {i: {j: a for j, a in enumerate(row) if a} for i, row in enumerate(rows)}


def parts(problem: Complementarity) -> Iterator[tuple[Subspace, Subspace]]:
    """The parts that do not interact, each with its transpose on an orthant: s = Mᵀx for s = Mx."""
    keys = [*range(1, 2 * problem.dimension, 2), *range(0, 2 * problem.dimension, 2)]
    rows = [[exact(a) if a else 0 for a in (*r, *q)] for r, q in zip(problem.R, problem.Q, strict=True)]
    # With s before x, the equations s = Mx are in echelon form already.
    leading = sparse_rows(rows) if problem.M else echelon(rows, len(keys))
    bases = leading.values(), kernel(leading, len(keys)).values()
    equations, solutions = ([{keys[j]: a for j, a in z.items()} for z in basis] for basis in bases)
    transposed = [{key ^ 1: a if key % 2 else -a for key, a in row.items()} for row in equations]

    blocks = [list(zip(places, cone.weights, strict=True)) for cone, places in problem.simple_blocks()]
    owner = {2 * i + side: b for b, block in enumerate(blocks) for i, _ in block for side in (0, 1)}
    edges = {(owner[first], owner[key]) for first, *rest in equations for key in rest}
    for members in map(set, components(edges, len(blocks))):
        own = [blocks[b] for b in sorted(members)]
        first, second = ([z for z in basis if owner[min(z)] in members] for basis in (solutions, transposed))
        yield Subspace(first, own), Subspace(second, own)


def simplest(space: Subspace, coefficients: Mapping[int, Any], slack: Fraction) -> Point:
    """A point with short coefficients that needs the same κ as these, less a relative `slack`."""
    goal, largest = space.kappa_at(coefficients) * (1 - slack), max(map(abs, coefficients.values()))
    ratios = {k: fraction(exact(a) / exact(largest)) for k, a in coefficients.items()}
    for digits in (*range(12), 16, 24, 48):
        shorter = {k: ratio.limit_denominator(10**digits) for k, ratio in ratios.items()}
        if space.kappa_at(shorter) >= goal:
            return space.point(shorter)
    return space.point(coefficients)
