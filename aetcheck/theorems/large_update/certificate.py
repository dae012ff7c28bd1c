"""What the certificate of an order says, and its file. docs/large-update.md describes the keys."""

import re
from dataclasses import dataclass, fields
from typing import Any, cast

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_LOG_DEPTH
from aetcheck.directions.direction import Direction
from aetcheck.formula.elementary import written_out
from aetcheck.formula.parser import as_written, parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import Expr, T
from aetcheck.prover.check.pieces import Cover
from aetcheck.theorems import schema
from aetcheck.theorems.kernel.certificate import KEYS, KernelCertificate, conditions_json, with_conditions
from aetcheck.theorems.large_update.scheme import LARGE_UPDATE, Growth, Powers
from aetcheck.theorems.schema import list_of, one_of, record
from aetcheck.theorems.short_step.claim import N

KIND = LARGE_UPDATE


@dataclass(frozen=True)
class OrderCertificate:
    """`order` is the one that the scheme gives, and `claimed` a user's, which is no lower."""

    kernel: KernelCertificate
    growth: Growth
    order: Expr
    claimed: Expr | None
    expansions: Cover

    @property
    def direction(self) -> Direction:
        return self.kernel.direction


def parse_order(text: str, where: str, notes: list[str] | None = None) -> Expr:
    """A formula in n, which may stand in O(…)."""
    advice = "give it in n alone, without the factors 1 + 2κ and log(n/ε) of the whole bound"
    if re.search(r"kappa|κ|eps|ε|ϵ", text):
        raise InputError(f"{where}: {advice}")
    try:
        tree = written_out(as_written(re.sub(r"^\s*O(?=\s*\()", " ", text), {"n": N, "r": N}, notes))
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if T.value in tree.symbols:
        raise InputError(f"{where}: {text[:40]!r} has an unknown name; {advice}")
    return tree


def order_json(c: OrderCertificate) -> dict[str, Any]:
    return {
        **schema.heading(KIND, c.direction),
        "verdict": "proved",
        "order": as_formula(c.order),
        **({"claimed_order": as_formula(c.claimed)} if c.claimed else {}),
        "growth": {name: list(map(as_formula, powers)) for name, powers in vars(c.growth).items()},
        "proof": {"expansions": schema.sparse_json(c.expansions), "kernel": conditions_json(c.kernel)},
    }


def _order(data: Any, where: str) -> Expr:
    return parse_order(schema.text(data, where), where)


def _powers(data: Any, where: str) -> Powers:
    powers = tuple(map(parse, list_of(schema.formula_text)(data, where)))
    if len(powers) > MAX_LOG_DEPTH + 1 or any(exponent.symbols for exponent in powers):
        raise InputError(f"{where} must list at most {MAX_LOG_DEPTH + 1} constants")
    return powers


_KEYS = {
    "verdict": one_of("proved"),
    "order": _order,
    "growth": record(Growth, {field.name: _powers for field in fields(Growth)}),
    "proof": record(dict, {"expansions": list_of(schema.piece), "kernel": record(dict, KEYS)}),
}


def order_from(data: Any) -> OrderCertificate:
    def build(direction: Direction, growth: Growth, order: Expr, proof: Any, **keys: Any) -> Any:
        kernel = with_conditions(direction, **proof["kernel"])
        return OrderCertificate(kernel, growth, order, keys.get("claimed_order"), proof["expansions"])

    return cast(OrderCertificate, schema.headed(build, _KEYS, claimed_order=_order)(data, ""))
