"""Prove each row of claims.tsv and the pair that aetcheck proposes for it, and write the table in README.md.

Run it with `make catalogue`. The table is made from the stored certificates alone.
"""

import csv
from fractions import Fraction
from pathlib import Path

import aetcheck
from aetcheck.core.files import read_json
from aetcheck.core.outputs import write_text
from aetcheck.formula.printer import in_symbols
from aetcheck.prover.check.balls import constant
from aetcheck.theorems.short_step.certificate import step_from

HERE = Path(__file__).parent
ROWS = list(csv.DictReader((HERE / "claims.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
KINDS = ("published", "proposed")
INTRODUCTION = """# Published claims about τ and θ

Each claim stands beside the pair that `aetcheck prove` proposes for the same direction, method, ranks and κ.
Both are proved by the [short-step theorem](../short-step.md), and each links to its certificate. The gain is
the ratio of the two θ at κ = 0. A proposal prefers plain numbers, so it can fall short of a sharp claim.
`make catalogue` writes this page.

Apart from Darvay and Rigó (2022), the claims are recalled, and have not been checked against the sources. A
paper that lowers μ before its step measures δ at another point, and so claims something slightly different.

| source | direction | method | for | published τ, θ | proposed τ, θ | gain |
|---|---|---|---|---|---|--:|"""


def name(k: int, kind: str) -> str:
    return f"{k}-{kind}.json"


def page() -> str:
    lines = [INTRODUCTION]
    for k, row in enumerate(ROWS, 1):
        claims = [step_from(read_json(HERE / name(k, kind))).claim for kind in KINDS]
        first = claims[0]
        old, new = (float(constant(c.at(c.region.first, Fraction(0))[1])) for c in claims)
        direction = f"`{first.direction}`" + ", new type" * (row["form"] == "new-type")
        direction += f", `σ = {row['proximity']}`" * bool(row["proximity"])
        pairs = (
            f"[{in_symbols(c.tau)}, {in_symbols(c.theta)}]({name(k, kind)})"
            for c, kind in zip(claims, KINDS, strict=True)
        )
        cells = row["source"], direction, first.method, str(first.region), *pairs, f"{new / old:.1f}"
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def main() -> None:
    for k, row in enumerate(ROWS, 1):
        options = {key: row[key] or None for key in ("form", "method", "proximity", "min_rank", "kappa")}
        for kind, pair in zip(KINDS, ({"tau": row["tau"], "theta": row["theta"]}, {}), strict=True):
            result = aetcheck.prove(row["formula"], out=HERE / name(k, kind), **options, **pair)
            if result.verdict != "proved":
                raise SystemExit(str(result))
    write_text(HERE / "README.md", page())


if __name__ == "__main__":
    main()
