"""`prove` as a whole process against `python -c "import sympy"`: python benchmarks/prove.py"""

import csv
from pathlib import Path
from statistics import median

from certify import AETCHECK, KERNELS, ratios

TABLE = Path(__file__).parent.parent / "tests" / "theorems" / "claims.tsv"
OPTIONS = ("form", "method", "proximity", "tau", "theta", "min_rank", "kappa")


def main() -> None:
    claims = []
    for row in csv.DictReader(TABLE.read_text("utf-8").splitlines(), delimiter="\t"):
        options = [f"--{key.replace('_', '-')}={row[key]}" for key in OPTIONS if row[key]]
        claims += ratios([*AETCHECK, "prove", row["formula"], *options])
    large = [*AETCHECK, "prove", "--kernel", "--method", "large-update"]
    orders = [ratio for row in KERNELS if row["order"] for ratio in ratios([*large, row["psi"]])]
    print("| work | median | slowest |\n|---|--:|--:|")
    for name, found in (("claims about τ and θ", claims), ("orders of eligible kernels", orders)):
        print(f"| {len(found)} {name} | {median(found):.1f} | {max(found):.1f} |")


if __name__ == "__main__":
    main()
