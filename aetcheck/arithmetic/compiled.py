"""f on FLINT's numbers. A rational f of low degree becomes two polynomials, which FLINT evaluates in C."""

from operator import truediv
from typing import Any

from flint import arb, arb_poly, ctx, fmpq_poly

from aetcheck.core.rational import exact
from aetcheck.formula.tree import Expr, T, is_integer, nodes
from aetcheck.prover.numeric import tree_arb

# Beyond this degree the formula as written is the shorter way.
MAX_DEGREE = 16
# Expanded polynomials may cancel more than the formula does.
EXTRA_BITS = 32


class CompiledFunction:
    def __init__(self, e: Expr, bits: int) -> None:
        self._formula, self._bits, self._accuracy = tree_arb(e), bits + EXTRA_BITS, arb((1, -bits))
        with ctx.workprec(self._bits):
            self._polynomials = [arb_poly(part) for part in _as_quotient(e) or ()]

    def __call__(self, t: Any) -> Any:
        return self._formula(t).mid()

    def on_each(self, values: list[Any]) -> list[Any]:
        if self._polynomials and values:
            top, bottom = self._polynomials
            before, ctx.prec = ctx.prec, self._bits
            try:
                images = list(map(truediv, top.evaluate(values, "iter"), bottom.evaluate(values, "iter")))
            finally:
                ctx.prec = before
            if max(map(arb.rad, images)) < self._accuracy:
                return list(map(arb.mid, images))
        return list(map(self, values))


def _as_quotient(e: Expr) -> tuple[Any, Any] | None:
    """Polynomials p and q with e = p/q, or None. Common factors stay, so that e keeps its domain."""
    one = fmpq_poly(1)
    found = {T: (fmpq_poly([0, 1]), one)}
    for node in nodes(e):
        if node.op == "number":
            p, q = one * exact(node.value), one
        elif node.op in ("add", "mul"):
            (p, q), *rest = (found[argument] for argument in node.args)
            for a, b in rest:
                p, q = p * b + a * q if node.op == "add" else p * a, q * b
        elif node.op == "pow" and is_integer(node.args[1]) and abs(node.args[1].value) <= MAX_DEGREE:
            k, (p, q) = int(node.args[1].value), found[node.args[0]]
            p, q = (p**k, q**k) if k >= 0 else (q**-k, p**-k)
        elif node is T:
            continue
        else:
            return None
        if max(p.degree(), q.degree()) > MAX_DEGREE:
            return None
        found[node] = p, q
    return found[e]
