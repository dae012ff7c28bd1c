"""An integral as a function of its end, for runs that need it at very many points close together."""

from contextlib import suppress
from typing import Any

from flint import arb, arb_poly, ctx

from aetcheck.formula.elementary import Primitive
from aetcheck.formula.tree import T
from aetcheck.prover.check.balls import Indefinite, coefficients, evaluate, integral, variable, working

# A piece has 2 to the minus this power of the size of its points. Narrower ones would seldom be used twice.
_DEPTHS = range(4, 12)


class Tabulated:
    """It keeps a Taylor polynomial with its remainder for each piece that it meets, at one precision."""

    def __init__(self, F: Primitive) -> None:
        self._F = F
        self._pieces: dict[tuple[Any, ...], Any] = {}

    def __call__(self, end: Any) -> arb:
        end = arb(end)
        with suppress(Indefinite), working(ctx.prec):
            if end.is_finite() and end > 0 and end.is_exact():
                mantissa, exponent = end.man_exp()
                size = mantissa.bit_length()
                for depth in _DEPTHS:
                    leading, unit = (mantissa << depth) >> size, exponent + size - depth
                    centre, radius = arb((2 * leading + 1, unit - 1)), arb((1, unit - 1))
                    if (key := (ctx.prec, leading, unit)) not in self._pieces:
                        self._pieces[key] = self._piece(centre, radius)
                    if self._pieces[key] is not None:
                        return self._pieces[key](end - centre)
            return integral(self._F, end)
        return arb.nan()

    def _piece(self, centre: arb, radius: arb) -> Any:
        order, whole = min(max(ctx.prec // 4, 8), ctx.cap - 2), (centre - radius).union(centre + radius)
        with suppress(Indefinite):
            last = coefficients(evaluate(self._F.integrand, {T: variable(whole, order)}), order)[order]
            c = coefficients(evaluate(self._F.integrand, {T: variable(centre, order)}), order)[:order]
            if last.rad() * radius**order < (1 + abs(c[0])) * arb((1, 16 - ctx.prec)):
                return arb_poly([*c, last]).integral() + integral(self._F, centre)
        return None
