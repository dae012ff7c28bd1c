"""Certify each row of functions.tsv and kernels.tsv, and write the table in README.md.

Run it with `make catalogue`. The table is made from the stored certificates alone.
"""

import csv
from pathlib import Path

import aetcheck
from aetcheck.core.exact import exact_text, short
from aetcheck.core.files import read_json
from aetcheck.core.outputs import write_text
from aetcheck.directions.catalogue import UNCHECKED, catalogue
from aetcheck.formula.printer import in_symbols
from aetcheck.theorems.kernel.certificate import answer_text, kernel_from
from aetcheck.theorems.large_update.certificate import order_from
from aetcheck.theorems.membership.certificate import Bound, Failure
from aetcheck.theorems.membership.claims import CONDITION_NAMES, exact_value, point_text
from aetcheck.theorems.membership.file import certificate_from

HERE = Path(__file__).parent
LISTS = {"functions": "Functions φ", "kernels": "Kernel functions ψ"}
INTRODUCTION = """# The catalogue

`make catalogue` writes this page and the certificates that it links to. Check one with
`aetcheck verify proofs/catalogue/functions/inflection.json`. A decimal constant is rounded up, so it is
proved as it stands. L2 = 0 means that any positive number works. The other papers named for a function φ
are in the references of Darvay and Rigó (2022). Which formula belongs to which of those papers, and the
sources of the kernels, have not been compared with the papers themselves: check before you cite one."""


def rows(kind: str) -> list[dict[str, str]]:
    return list(
        csv.DictReader((HERE / f"{kind}.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    )


def constant(bound: Bound | None) -> str:
    exact = bound and exact_value(bound)
    return "" if not bound else f"`{exact}`" if exact and len(exact) < 20 else short(bound.upper, 12, "up")


def verdict(failure: Failure | None) -> str:
    if not failure:
        return "member"
    place = f"at t = {exact_text(failure.t)}" if failure.t else f"as t → {point_text(failure.limit or 0)}"
    return f"no: {CONDITION_NAMES[failure.condition]} fails {place}"


def page() -> str:
    lines = [INTRODUCTION]
    for kind, title in LISTS.items():
        lines += [
            "",
            f"## {title}",
            "",
            "| formula | ξ | verdict | best L1 | best L2 | source |",
            "|---" * 6 + "|",
        ]
        for row in rows(kind):
            path = f"{kind}/{row['name']}.json"
            c = certificate_from(read_json(HERE / path))
            cells = f"[`{c.direction.text}`]({path})", exact_text(c.xi), verdict(c.failure)
            lines.append(f"| {' | '.join([*cells, constant(c.L1), constant(c.L2), row['source']])} |")
    return "\n".join([*lines, *literature()]) + "\n"


def stored_at(k: int) -> str:
    return f"literature/{k}.json"


def order_at(k: int) -> str:
    return f"literature/{k}-order.json"


def order(k: int) -> str:
    if not (HERE / order_at(k)).exists():
        return ""
    return f"[{in_symbols(order_from(read_json(HERE / order_at(k))).order)}]({order_at(k)})"


def literature() -> list[str]:
    lines = [
        "",
        "## Directions and kernels of the literature",
        "",
        "`explore` knows these by name. The order is that of [large updates](../large-update.md).",
        UNCHECKED,
        "",
    ]
    lines += ["| name | form | formula | eligible | self-regular | order | source |", "|---" * 7 + "|"]
    for k, entry in enumerate(catalogue(), 1):
        claims, direction = kernel_from(read_json(HERE / stored_at(k))).claims, entry.direction
        answers = (answer_text(kind, claims) for kind in ("eligible", "self_regular"))
        cells = (
            entry.name,
            direction.form.name,
            f"[`{direction.text}`]({stored_at(k)})",
            *answers,
            order(k),
            entry.source,
        )
        lines.append(f"| {' | '.join(cells)} |")
    return lines


def main() -> None:
    for kind in LISTS:
        (HERE / kind).mkdir(exist_ok=True)
        for row in rows(kind):
            out = HERE / kind / f"{row['name']}.json"
            result = aetcheck.certify(row["formula"], row["xi"], out=out, run=False, kernel=kind == "kernels")
            if result.undecided:
                raise SystemExit(str(result))
    (HERE / "literature").mkdir(exist_ok=True)
    for k, entry in enumerate(catalogue(), 1):
        text, form = entry.direction.text, entry.direction.form.name
        aetcheck.explore(text, form=form, out=HERE / stored_at(k))
        aetcheck.prove(text, form=form, method="large-update", out=HERE / order_at(k))
    write_text(HERE / "README.md", page())


if __name__ == "__main__":
    main()
