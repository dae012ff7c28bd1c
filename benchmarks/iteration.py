"""The cost of an iteration at 50 digits with all monitors on, as ratios within one run.

    python benchmarks/iteration.py

Times are CPU times: the two sides take short turns, so that a change in the machine's speed meets both.
"""

import math
import os
import resource
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice, pairwise

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from mpmath import mp

from aetcheck.commands.run.plan import Plan, make_plan
from aetcheck.commands.run.settings import read_options
from aetcheck.theorems.membership.decide import constants_for

PHI, XI, DPS, ROUNDS = "t**2 - t + sqrt(t)", "0.1", 50, 5
CONSTANTS = constants_for(PHI, XI)


def plan_for(cones: str, backend: str = "flint") -> Plan:
    return make_plan(CONSTANTS, read_options(None, cones, 0, None, "1e-8", DPS, "paper", None, backend))


def monitored(plan: Plan) -> Iterator[object]:
    monitor = plan.monitor()
    for step in plan.steps():
        assert not any(outcome.violated for outcome in monitor.observe(step))
        yield step.after.gap


def plain(plan: Plan) -> Iterator[object]:
    """The same iterates on s = Mx + q, as one would first write them, with no monitors."""

    def mpf(q: Fraction) -> object:
        return mp.mpf(q.numerator) / q.denominator

    def f(t):
        return (1 - (t**4 - t**2 + t)) / (t * (2 * t**2 - 1 + 1 / (2 * t)))

    exact, theta = plan.problem.exact, plan.start.arithmetic.export(plan.parameters.theta)
    M = mp.matrix([[mpf(entry) for entry in row] for row in exact.M])
    x, s = mp.matrix([mpf(a) for a in exact.x0]), mp.matrix([mpf(a) for a in exact.s0])
    n = len(x)
    mu = mp.fdot(x, s) / n
    while True:
        A, b = M.copy(), mp.matrix(n, 1)
        for i in range(n):
            v = mp.sqrt(x[i] * s[i] / mu)
            A[i, i] += s[i] / x[i]
            b[i] = mu * v * f(v) / x[i]
        dx = mp.lu_solve(A, b)
        x, s, mu = x + dx, s + M * dx, mu * (1 - theta)
        yield mp.fdot(x, s)


def seconds(*sides: tuple[Iterator[object], int], rounds: int = ROUNDS) -> list[float]:
    """The median time of one iteration of each side, which runs so many iterations a round."""
    times: list[list[float]] = [[] for _ in sides]
    for _ in range(rounds):
        for found, (iterations, count) in zip(times, sides, strict=True):
            for _ in range(count):
                start = time.process_time()
                next(iterations)
                found.append(time.process_time() - start)
    return list(map(statistics.median, times))


def process_seconds(*arguments: str) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return used() - start


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(work: str, against: str, ours: float, theirs: float, ratio: str, target: str) -> None:
    print(f"| {work} | {against} | {ours * 1e3:.4g} ms | {theirs * 1e3:.4g} ms | {ratio} | {target} |")


def main() -> None:
    mp.dps = DPS
    print("| work | against | aetcheck | other | ratio | target |\n|---|---|---|---|---|---|")
    for n, count, rounds, target in (10, 160, 40, "8"), (50, 100, 10, "50, aim 100"):
        plan = plan_for(f"nonnegative:{n}")
        fast, slow = monitored(plan), plain(plan)
        assert abs(plan.start.arithmetic.export(next(fast)) - next(slow)) < 1e-45
        ours, theirs = seconds((fast, count), (slow, 20 if n == 10 else 1), rounds=rounds)
        row(f"dense LCP, n = {n}", "plain mpmath", ours, theirs, f"{theirs / ours:.1f}× faster", target)

    fast, slow = monitored(plan_for("psd:10")), monitored(plan_for("psd:10", "mpmath"))
    ours, theirs = seconds((fast, 15), (slow, 1))
    row("psd:10", "--backend mpmath", ours, theirs, f"{theirs / ours:.1f}× faster", "10")

    certify, sympy = ("-m", "aetcheck", "certify", PHI, "--xi", XI), ("-c", "import sympy")
    rounds = [(process_seconds(*certify), process_seconds(*sympy)) for _ in range(ROUNDS)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    row("certify the flagship", "import sympy", ours, theirs, f"{ours / theirs:.1f}× as long", "at most 6")

    orders = 20, 50, 100, 200
    times = seconds(*((monitored(plan_for(f"nonnegative:{n}")), 600 // n) for n in orders))
    for (m, before), (n, after) in pairwise(zip(orders, times, strict=True)):
        row(
            f"dense LCP, n = {n}",
            f"n = {m}",
            after,
            before,
            f"n^{math.log(after / before, n / m):.1f}",
            "n^3",
        )

    iterations = monitored(plan_for("nonnegative:3,lorentz:3"))
    short, long = (peak_bytes(lambda k=k: sum(1 for _ in islice(iterations, k))) for k in (300, 3000))
    print(f"| peak memory, 3000 iterations | 300 | {long} B | {short} B | {long / short:.2f} | 1 |")


if __name__ == "__main__":
    main()
