"""The Nesterov–Todd scaling of a pair (x, s). Each part is computed when it is first asked for."""

from operator import truediv

from aetcheck.arithmetic.base import PrecisionError, Scalar
from aetcheck.cones.lazy import lazy
from aetcheck.cones.orthant import Orthant
from aetcheck.cones.space import Automorphism, QuadraticRoot, Spectrum, Vector


class Scaling:
    """(3.4) is w = T(T*s)^(−½) with T = P(x^½). Any automorphism T with Te = x gives the same w.

    So one spectral decomposition, of T*s, yields w, the eigenvalues of v, and P(w)^½ of any function of v.
    Only v itself needs a second one, of w. Apart from `interior`, everything needs x, s ≻ 0.
    """

    def __init__(self, x: Vector, s: Vector) -> None:
        self.x, self.s, self.arithmetic = x, s, x.space.arithmetic

    @lazy
    def _parts(self) -> tuple[Automorphism, Spectrum] | None:
        T = self.x.automorphism()
        if T is None:
            return None
        spectrum = T.apply_adjoint(self.s).spectrum()
        return (T, spectrum) if min(spectrum.values) > self.arithmetic.zero else None

    @property
    def interior(self) -> bool:
        """Whether x ≻ 0 and s ≻ 0."""
        return self._parts is not None

    def _interior_parts(self) -> tuple[Automorphism, Spectrum]:
        if self._parts is None:
            raise ValueError("only an interior pair has a scaling point")
        return self._parts

    @lazy
    def values(self) -> list[Scalar]:
        """The eigenvalues of √μ·v, factor by factor."""
        return self.arithmetic.roots(self._interior_parts()[1].values)

    def lift(self, values: list[Scalar]) -> Vector:
        """P(w)^½ of the vector that has the Jordan frame of v and these eigenvalues."""
        T, spectrum = self._interior_parts()
        return T.apply(spectrum.compose(list(map(truediv, values, self.values))))

    @lazy
    def w(self) -> Vector:
        """The scaling point: P(w)s = x."""
        return self.lift([self.arithmetic.one] * len(self.values))

    @lazy
    def _w_spectrum(self) -> Spectrum:
        spectrum = self.w.spectrum()
        if not min(spectrum.values) > self.arithmetic.zero:
            raise PrecisionError("the scaling point is singular to working precision")
        return spectrum

    @lazy
    def half(self) -> QuadraticRoot:
        """P(w)^½."""
        return self._w_spectrum.quadratic_root()

    @lazy
    def inverse_half(self) -> QuadraticRoot:
        """P(w)^(−½)."""
        return self._w_spectrum.inverse().quadratic_root()

    @lazy
    def inverse_root(self) -> Vector:
        """w^(−½)."""
        return self._w_spectrum.inverse().map(self.arithmetic.sqrt)

    @lazy
    def scaled(self) -> Vector:
        """√μ·v = P(w)^(−½)x, by (3.5)."""
        return self.inverse_half(self.x)

    @lazy
    def scaled_spectrum(self) -> Spectrum:
        """The decomposition of `scaled`: a second route to `values`."""
        return self.scaled.spectrum()

    @lazy
    def amplification(self) -> Scalar:
        """How many times larger relative errors are in v than in x and s.

        A small eigenvalue is a difference of large coordinates, except in an orthant.
        """
        space, ar = self.x.space, self.arithmetic
        worst = ar.one
        for k, factor in enumerate(space.factors):
            if type(factor) is not Orthant:
                traces = factor.trace(self.x.blocks[k]) * factor.trace(self.s.blocks[k])
                worst = max(worst, ar.mid(traces / min(self.values[space.value_slices[k]]) ** 2))
        return worst
