"""The fast arithmetic: FLINT's balls, used as floating-point numbers. Their radii prove nothing here."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from operator import mul

from flint import arb, arb_mat, ctx

from aetcheck.arithmetic.base import Arithmetic, Matrix, Pencil, Scalar, ScalarFunction, SingularError
from aetcheck.arithmetic.compiled import CompiledFunction
from aetcheck.formula.tree import Expr

# Below this order, elimination at full precision is quicker than refining a float64 solution.
REFINE_FROM_ORDER = 24

_ALREADY = nullcontext()


class FlintArithmetic(Arithmetic):
    name = "flint"
    zero, one = arb(0), arb(1)
    mid = staticmethod(arb.mid)

    def _from_ratio(self, numerator: int, denominator: int) -> Scalar:
        if ctx.prec == self.bits:
            return (arb(numerator) / denominator).mid()
        with self.working():
            return self._from_ratio(numerator, denominator)

    def _from_bits(self, bits: tuple[int, int, int, int]) -> Scalar:
        sign, mantissa, exponent, _ = bits
        with self.working():
            return arb((int(-mantissa if sign else mantissa), int(exponent)))

    def working(self) -> AbstractContextManager[None]:
        return _ALREADY if ctx.prec == self.bits else ctx.workprec(self.bits)

    def is_working(self) -> bool:
        return ctx.prec == self.bits  # type: ignore[no-any-return]

    def sqrt(self, value: Scalar) -> Scalar:
        value = value.mid()
        return value.sqrt().mid() if value > self.zero else self.zero

    def roots(self, values: list[Scalar]) -> list[Scalar]:
        return list(map(arb.sqrt, values))

    def dot(self, a: Iterable[Scalar], b: Iterable[Scalar]) -> Scalar:
        products = map(mul, a, b)
        return sum(products, next(products, self.zero))

    def compile(self, e: Expr) -> ScalarFunction:
        return CompiledFunction(e, self.bits)

    def apply(self, f: ScalarFunction, values: list[Scalar]) -> list[Scalar]:
        return f.on_each(values) if isinstance(f, CompiledFunction) else list(map(f, values))

    def matrix(self, rows: int, columns: int, entries: list[Scalar] | None = None) -> Matrix:
        matrix: Matrix = arb_mat(rows, columns, entries) if entries else arb_mat(rows, columns)
        return matrix

    def solve(self, A: Matrix, B: Matrix) -> Matrix:
        try:
            solution: Matrix = arb_mat.solve(A, B, algorithm="approx")
        except ZeroDivisionError:
            raise SingularError from None
        return solution

    def eigh(self, A: Matrix) -> tuple[list[Scalar], Matrix]:
        from aetcheck.arithmetic.eigen import refined_eigh

        return refined_eigh(A, self.bits)

    def pencil(self, Q: Matrix, R: Matrix) -> Pencil:
        if Q.nrows() < REFINE_FROM_ORDER:
            return Pencil(self, Q, R)
        from aetcheck.arithmetic.refine import RefinedPencil

        return RefinedPencil(self, Q, R)
