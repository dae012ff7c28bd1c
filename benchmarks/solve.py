"""`solve` at 30 digits beside SDPA-GMP, on the SDPLIB files that have an optimum.

    pip install sdpa-multiprecision
    AETCHECK_DATA=FOLDER python benchmarks/solve.py

Each solver runs in a process of its own, on one thread. Its time is the least CPU time of a few solves, from
the parsed file to the answer; ours includes the exact check. SDPA-GMP has 256 bits and both tolerances at
1e-30. "command" is the CPU time of `aetcheck solve FILE`: starting Python, reading, certifying, solving.
"""

import csv
import json
import os
import resource
import subprocess
import sys
import time
import warnings
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

REPEATS = 3


def ours(path):
    from aetcheck.commands.solve.function import DEFAULT_PHI, DEFAULT_XI, solve_with
    from aetcheck.problems.formats.source import read_problem
    from aetcheck.theorems.membership.decide import constants_for

    constants, problem = constants_for(DEFAULT_PHI, DEFAULT_XI), read_problem(path)

    def call():
        result = solve_with(constants, problem, digits=30)
        return result.status == "optimal", result.iterations, float(result.objective)

    return call


def peer(path):
    import sdpap

    warnings.simplefilter("ignore")
    problem = sdpap.importsdpa(path)
    options = {
        "epsilonStar": 1e-30,
        "epsilonDash": 1e-30,
        "mpfPrecision": 256,
        "numThreads": 1,
        "print": "no",
    }

    def call():
        *_, info = sdpap.solve(*problem, dict(options))
        return info["phasevalue"] == "pdOPT", info["iteration"], -info["primalObj"]

    return call


def measure(solver, path):
    call, times = {"ours": ours, "peer": peer}[solver](path), []
    for _ in range(REPEATS):
        began = time.process_time()
        solved, iterations, objective = call()
        times.append(time.process_time() - began)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps([solved, iterations, objective, min(times), megabytes]))


def child(*arguments):
    """The last line that a new Python prints, and its CPU time."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    output = subprocess.check_output([sys.executable, *arguments], env=environment, text=True)
    return output.splitlines()[-1], sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main():
    if not os.environ.get("AETCHECK_DATA") or not find_spec("sdpap"):
        sys.exit(__doc__)
    folder = Path(os.environ["AETCHECK_DATA"])
    with (folder / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].startswith("sdp/")]
    print("| file | aetcheck, s | iterations | SDPA-GMP, s | iterations | ratio | command, s | peak MB |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for row in (row for row in rows if row["status"] == "optimal"):
        path = str(folder / row["file"])
        results = [json.loads(child(__file__, solver, path)[0]) for solver in ("ours", "peer")]
        if not all(
            solved and abs(value / float(row["objective"]) - 1) < 1e-9 for solved, _, value, *_ in results
        ):
            sys.exit(f"{path}: a solver missed the optimum: {results}")
        (_, steps, _, seconds, megabytes), (_, peer_steps, _, peer_seconds, _) = results
        ratios.append(seconds / peer_seconds)
        whole = child("-m", "aetcheck", "solve", path)[1]
        print(
            f"| {Path(path).stem} | {seconds:.3f} | {steps} | {peer_seconds:.3f} | {peer_steps} "
            f"| {ratios[-1]:.2f} | {whole:.2f} | {megabytes:.0f} |"
        )
    print(f"| geometric mean | | | | | {geometric_mean(ratios):.2f} | | |")


if __name__ == "__main__":
    measure(*sys.argv[1:]) if len(sys.argv) > 1 else main()
