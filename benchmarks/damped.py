"""Damped runs at 50 digits: against the same loop in plain mpmath, and the memory of csizmadia:500.

    python benchmarks/damped.py

Times are CPU times, with those of child processes. The plain loops take some minutes.
"""

import json
import os
import resource
import subprocess
import sys
from collections.abc import Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from mpmath import mp

import aetcheck
from aetcheck.problems.formats.source import read_problem

PHI, ROUNDS = "t", 5
PROBLEMS = "harker-pang:100", "sufficient:100", "csizmadia:100"


def plain(name: str) -> tuple[int, object]:
    """The iterations and the last gap for φ = t, as one would first write the loop."""
    M = mp.matrix([[mp.mpf(a.numerator) / a.denominator for a in row] for row in read_problem(name).M])
    n, count = M.rows, 0
    x, s = mp.ones(n, 1), mp.ones(n, 1)
    while (gap := mp.fdot(x, s)) > mp.mpf("1e-8"):
        mu, A, b = (1 - mp.mpf("0.9")) * gap / n, M.copy(), mp.matrix(n, 1)
        for i in range(n):
            A[i, i] += s[i] / x[i]
            b[i] = mu / x[i] - s[i]
        dx = mp.lu_solve(A, b)
        ds = M * dx
        limits = [-z / dz for z, dz in zip([*x, *s], [*dx, *ds], strict=True) if dz < 0]
        alpha = min(1, mp.mpf("0.95") * min(limits, default=mp.inf))
        x, s, count = x + alpha * dx, s + alpha * ds, count + 1
    return count, gap


def timed(work: Callable[..., object], *arguments: object, **options: object) -> tuple[float, object]:
    def used() -> float:
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    start = used()
    value = work(*arguments, **options)
    return used() - start, value


def command(name: str) -> dict:
    words = "-m", "aetcheck", "run", PHI, "--problem", name, "--steps", "damped", "--json"
    return json.loads(subprocess.run([sys.executable, *words], check=True, capture_output=True).stdout)


def main() -> None:
    mp.dps = 50
    print("| problem | iterations | plain loop, s | `aetcheck.run`, s | ratio | the command, s | ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in PROBLEMS:
        theirs, (count, gap) = timed(plain, name)
        calls = [timed(aetcheck.run, PHI, problem=name, steps="damped") for _ in range(ROUNDS)]
        ours, result = min(calls, key=lambda call: call[0])
        whole = min(timed(command, name)[0] for _ in range(ROUNDS))
        assert result.iterations == count and abs(result.gap / gap - 1) < 1e-20
        ratios = f"{ours:.3f} | {theirs / ours:.0f} | {whole:.2f} | {theirs / whole:.0f}"
        print(f"| `{name}` | {count} | {theirs:.1f} | {ratios} |", flush=True)

    seconds, result = timed(command, "csizmadia:500")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    outcome = f"{result['status']} in {result['iterations']} iterations and {seconds:.0f} s"
    print(f"\ncsizmadia:500: {outcome}, with a peak of {peak / 1e6:.0f} MB; the target is 1000 MB")


if __name__ == "__main__":
    main()
