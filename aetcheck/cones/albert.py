"""The Albert algebra: Hermitian 3 × 3 matrices of octonions, as 27 coordinates.

No real matrices represent it, so the product comes from structure constants, and the spectral decomposition
from the characteristic cubic and the Peirce decomposition (Faraut and Korányi, 1994, chapter IV).
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import product

from aetcheck.arithmetic.base import Arithmetic, Matrix, Scalar
from aetcheck.cones.base import Block, Factor, Frame
from aetcheck.cones.division import conjugate_sign, layout, unit_product

_LAYOUT = list(layout(3, 8))
_Root = tuple[Block, Callable[[Block], Block]]


@cache
def _structure() -> tuple[list[list[tuple[int, int]]], list[int]]:
    """The distinct entries of L(x), each as the (a, c) of Σ c/2·x_a, and which one is at each place."""
    index = {place: k for k, place in enumerate(_LAYOUT)}
    entries = [(k, i, j, unit, 1) for k, (i, j, unit) in enumerate(_LAYOUT)]
    entries += [(k, j, i, unit, conjugate_sign(unit)) for k, i, j, unit, _ in entries if i != j]
    terms: list[Counter[int]] = [Counter() for _ in range(27 * 27)]
    for (a, i, j, p, sign_a), (b, k, l, q, sign_b) in product(entries, repeat=2):
        if j == k and (i, l, p ^ q) in index:
            for factor, column in (a, b), (b, a):
                terms[27 * index[i, l, p ^ q] + column][factor] += sign_a * sign_b * unit_product(p, q, 8)
    sums = [sorted((a, c) for a, c in term.items() if c) for term in terms]
    distinct = [list(entry) for entry in sorted(set(map(tuple, sums)))]
    return distinct, list(map(distinct.index, sums))


class Albert(Factor):
    def __init__(self, arithmetic: Arithmetic, size: int = 3) -> None:
        super().__init__(arithmetic, size)
        self.rank, self.dimension = 3, 27
        self.identity = [arithmetic.one if i == j else arithmetic.zero for i, j, _ in _LAYOUT]
        self._weights = [1 if i == j else 2 for i, j, _ in _LAYOUT]
        self._halves = {c: arithmetic.number(c / 2) for c in (-2, -1, 1, 2)}

    def _lyapunov(self, x: Block) -> Matrix:
        """L(x), the matrix of y ↦ x∘y."""
        ar, (distinct, places), values = self.arithmetic, _structure(), []
        for terms in distinct:
            value = ar.zero
            for a, c in terms:
                value += x[a] * self._halves[c]
            values.append(value)
        return ar.matrix(27, 27, list(map(values.__getitem__, places)))

    def product(self, x: Block, y: Block) -> Block:
        return (self._lyapunov(x) * self.arithmetic.column(y)).mid().entries()

    def quadratic(self, x: Block, y: Block) -> Block:
        return self._quadratic_map(x)(y)

    def _quadratic_map(self, x: Block) -> Callable[[Block], Block]:
        """P(x) = 2L(x)² − L(x²), without multiplying the matrices."""
        column, L = self.arithmetic.column, self._lyapunov(x)
        L_square = self._lyapunov((L * column(x)).mid().entries())

        def apply(y: Block) -> Block:
            z = column(y)
            return (L * (L * z).mid() * 2 - L_square * z).mid().entries()

        return apply

    def inner(self, x: Block, y: Block) -> Scalar:
        return self.arithmetic.dot(
            x, [entry * weight for entry, weight in zip(y, self._weights, strict=True)]
        )

    # A root is applied several times, so it keeps its two matrices.

    def quadratic_root(self, values: list[Scalar], frame: Frame) -> _Root:
        root = super().quadratic_root(values, frame)
        return root, self._quadratic_map(root)

    def apply_root(self, root: _Root, y: Block) -> Block:
        return root[1](y)

    def root_matrix(self, root: _Root) -> Matrix:
        return self.quadratic_matrix(root[0])

    def quadratic_matrix(self, x: Block) -> Matrix:
        L = self._lyapunov(x)
        return (L * L * 2 - self._lyapunov(self.product(x, x))).mid()

    def decompose(self, x: Block) -> tuple[list[Scalar], Frame]:
        """Split off the eigenvalue farthest from the other two. What is left lies in a spin factor."""
        ar, x = self.arithmetic, self.tidy(x)
        single = self._isolated_idempotent(x)
        rest = self.subtract(self.identity, single)
        u = self._axis(x, rest)
        frame = [
            single,
            *(self.tidy(self.scale(op(rest, u), ar.one / 2)) for op in (self.subtract, self.add)),
        ]
        pairs = sorted(((ar.mid(self.inner(x, c)), c) for c in frame), key=lambda pair: pair[0])
        return [value for value, _ in pairs], [c for _, c in pairs]

    def _traceless(self, x: Block, unit: Block, rank: int) -> Block:
        return self.tidy(self.subtract(x, self.scale(unit, self.trace(x) / rank)))

    def _norm(self, x: Block) -> Scalar:
        return self.arithmetic.sqrt(self.inner(x, x))

    def _with_square_two(self, x: Block) -> Block:
        return self.tidy(self.scale(x, self.arithmetic.sqrt(2 / self.inner(x, x))))

    def _isolated_idempotent(self, x: Block) -> Block:
        ar, e = self.arithmetic, self.identity
        # Twice, because the first result may be little more than its own rounding error.
        y = self._traceless(self._traceless(x, e, 3), e, 3)
        if not self._norm(y) > ar.epsilon * self._norm(x):
            return [ar.one] + [ar.zero] * 26
        # With tr y = 0 and tr y² = 2 the cubic is t³ − t − det y. For det y ≥ 0 its largest root is ≥ 1 and
        # at least 1 from the others, and Newton's method descends to it from 1.2.
        y = self._with_square_two(y)
        square = self.product(y, y)
        det = ar.mid(self.inner(square, y) / 3)
        if det < 0:
            y, det = self.scale(y, -1), -det
        t = ar.number(1.2)
        for _ in range(ar.bits.bit_length()):
            t = ar.mid(t - (t * t * t - t - det) / (3 * t * t - 1))
        numerator = self.add(self.add(square, self.scale(y, t)), self.scale(e, t * t - 1))
        return self.tidy(self.scale(numerator, 1 / (3 * t * t - 1)))

    def _axis(self, x: Block, rest: Block) -> Block:
        """The u with u² = rest and trace 0, along which x splits the idempotent `rest` of rank 2."""
        ar, quadratic = self.arithmetic, self._quadratic_map(rest)

        def project(y: Block) -> Block:
            return self._traceless(quadratic(y), rest, 2)

        # Again twice: near a double eigenvalue, the first projection is mostly rounding error.
        u = project(project(x))
        if not self._norm(u) > ar.epsilon * self._norm(x):
            units = ([ar.one if i == k else ar.zero for i in range(27)] for k in range(27))
            u = next(image for image in map(project, units) if self._norm(image) > 0.25)
        return self._with_square_two(u)

    def compose(self, values: list[Scalar], frame: Frame) -> Block:
        return [self.arithmetic.dot(values, entries) for entries in zip(*frame, strict=True)]
