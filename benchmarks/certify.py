"""`certify`, `verify` and `explore` as whole processes against `python -c "import sympy"`, and two peers.

    python benchmarks/certify.py [--peers]

Each time is the least wall-clock time of several runs that take turns. `--peers` instead asks sympy's
`maximum` and Sollya's `infnorm` for sup h on each row, and needs `sollya` on the PATH.
"""

import csv
import math
import subprocess
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path
from statistics import median

from aetcheck.directions.read import read_direction
from aetcheck.formula.printer import as_formula
from aetcheck.formula.tree import T

TABLE = Path(__file__).parent.parent / "tests" / "theorems" / "search" / "functions.tsv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines(), delimiter="\t"))
KERNELS = list(
    csv.DictReader((TABLE.parents[1] / "kernels.tsv").read_text("utf-8").splitlines(), delimiter="\t")
)
AETCHECK = [sys.executable, "-m", "aetcheck"]
BASELINE = [sys.executable, "-c", "import sympy"]
ROUNDS, PEER_SECONDS = 5, 10

MAXIMUM = """
import sys, sympy
from aetcheck.directions.read import read_direction
from aetcheck.formula.symbolic import t
from aetcheck.directions.symbolic import p_in_sympy
h = sympy.factor(p_in_sympy(read_direction(sys.argv[1])) / (2 * (1 - t**2)))
print(float(sympy.maximum(h, t, sympy.Interval.open(sympy.Rational(sys.argv[2]), sympy.oo))))
"""


def ratios(*commands: list[str]) -> list[float]:
    best = [math.inf] * (len(commands) + 1)
    for _ in range(ROUNDS):
        for k, command in enumerate([BASELINE, *commands]):
            start = time.perf_counter()
            done = subprocess.run(command, capture_output=True)
            best[k] = min(best[k], time.perf_counter() - start)
            assert done.returncode in (0, 1) and not done.stderr, done
    return [seconds / best[0] for seconds in best[1:]]


def outcome(command: list[str], row: dict[str, str], script: str = "") -> str:
    """Whether the last number that the peer prints is the row's best L1."""
    try:
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=PEER_SECONDS)
        value = float(done.stdout.split()[-1].replace("infty", "inf"))
    except subprocess.TimeoutExpired:
        return f"no answer in {PEER_SECONDS} s"
    except (IndexError, ValueError):
        return "an error"
    if not math.isfinite(value):
        return "NaN or ∞"
    if math.isclose(value, float(row["L1"]), rel_tol=1e-6):
        return "the best L1"
    return "a looser bound" if value > float(row["L1"]) else "a number that is too small"


def peers() -> None:
    members = [row for row in ROWS if row["verdict"] == "member"]
    found: dict[str, Counter[str]] = {}
    for row in members:
        h = as_formula(read_direction(row["phi"]).p / (2 * (1 - T**2))).replace("**", "^")
        asked = {"sympy `maximum` on (ξ, ∞)": ([sys.executable, "-c", MAXIMUM, row["phi"], row["xi"]], "")}
        for name, end in (("[ξ, ∞)", "infty"), ("[ξ, 100]", "100")):
            call = f"print(sup(infnorm({h}, [{Fraction(row['xi'])}; {end}])));"
            asked[f"Sollya `infnorm` on {name}"] = (["sollya"], f"verbosity = 0!; f = t; {call} quit;\n")
        for name, (command, script) in asked.items():
            found.setdefault(name, Counter())[outcome(command, row, script)] += 1
    print(f"\n| asked for sup h of the {len(members)} members | answers |\n|---|---|")
    for name, counts in found.items():
        print(f"| {name} | {'; '.join(f'{what}: {n}' for what, n in counts.most_common())} |")


def main() -> None:
    measured = []
    with tempfile.TemporaryDirectory() as folder:
        out = str(Path(folder) / "proof.json")
        for row in ROWS:
            certify = [*AETCHECK, "certify", row["phi"], "--xi", row["xi"], "--no-run", "--out", out]
            measured.append((*ratios(certify, [*AETCHECK, "verify", out]), row["phi"]))
    explored = max((*ratios([*AETCHECK, "explore", row["psi"], "--kernel"]), row["psi"]) for row in KERNELS)
    (whole,) = ratios([*AETCHECK, "certify", ROWS[0]["phi"], "--xi", ROWS[0]["xi"]])
    slowest, share = max(measured), max((verify / certify, phi) for certify, verify, phi in measured)
    print("| work | against | ratio |\n|---|---|---|")
    print(f"| `certify --no-run` of `{ROWS[0]['phi']}` | `import sympy` | {measured[0][0]:.2f} |")
    print(f"| the slowest of {len(ROWS)} rows, `{slowest[2]}` | `import sympy` | {slowest[0]:.2f} |")
    print(f"| the whole default `certify` of the first | `import sympy` | {whole:.2f} |")
    print(f"| `explore --kernel`, at worst `{explored[1]}` | `import sympy` | {explored[0]:.2f} |")
    print(f"| `verify`, at its worst row, `{share[1]}` | `certify --no-run` | {share[0]:.2f} |")
    typical = median(verify / certify for certify, verify, _ in measured)
    print(f"| `verify`, the median over the rows | `certify --no-run` | {typical:.2f} |")


if __name__ == "__main__":
    peers() if "--peers" in sys.argv else main()
