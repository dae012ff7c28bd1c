"""`solve`, with its proofs, beside SDPA-GMP on semidefinite programs and beside QSopt_ex on linear ones.

    pip install sdpa-multiprecision; apt-get install qsopt-ex
    AETCHECK_BENCHMARKS=FOLDER python benchmarks/solve.py [NAME ...]

The folder holds SDPLIB's and Netlib's files, as NAME.dat-s.gz and NAME.mps.gz. A time is the CPU time of a
whole process on one thread: it starts, reads the file, solves, and writes the answer. SDPA-GMP has 256 bits
and both tolerances at 1e-30. Quick runs are repeated in turns, and the least time counts.
"""

import compileall
import gzip
import json
import math
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

SDPS = ["control2", "control3", "gpp100", "mcp100", "qap5", "theta2", "truss2", "truss5", "truss7"]
HARDER = ["qap6", "arch0"]
LPS = ["scagr7", "share1b", "bandm", "agg", "degen2", "etamacro", "25fv47", "stocfor2", "pilot4", "perold"]
REPEATS, SECONDS_TO_REPEAT = 5, 20

SDPA_GMP = """import sys, sdpap
options = {"epsilonStar": 1e-30, "epsilonDash": 1e-30, "mpfPrecision": 256, "numThreads": 1, "print": "no"}
*_, info = sdpap.solve(*sdpap.importsdpa(sys.argv[1]), options)
open(sys.argv[2], "w").write(f"{info['phasevalue']} {-info['primalObj']}")"""


def run(*command):
    """The CPU seconds and the peak megabytes of a process and its children."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    child = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"exit code {child.returncode} from {command}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def race(name, suffix, peer, scratch):
    """Our answer, the peer's, the ratio of the times, and the cells that both tables have."""
    file, ours, theirs = scratch / f"{name}{suffix}", scratch / "answer.json", scratch / "peer.txt"
    file.write_bytes(gzip.decompress(Path(os.environ["AETCHECK_BENCHMARKS"], f"{file.name}.gz").read_bytes()))
    aetcheck, runs = (sys.executable, "-m", "aetcheck"), []
    while len(runs) < REPEATS and sum(a[0] + b[0] for a, b in runs) < SECONDS_TO_REPEAT:
        runs.append((run(*aetcheck, "solve", file, "--out", ours), run(*peer(file, theirs))))
    (seconds, megabytes), (peer_seconds, peer_megabytes) = map(min, zip(*runs, strict=True))
    verify = run(*aetcheck, "verify", ours, "--problem", file)[0]
    cells = f"| {name} | {seconds:.2f} | {peer_seconds:.2f} | {seconds / peer_seconds:.2f} | {verify:.2f} "
    cells += f"| {megabytes:.0f} | {peer_megabytes:.0f} |"
    return json.loads(ours.read_text()), theirs.read_text(), seconds / peer_seconds, cells


def semidefinite(name, scratch):
    answer, text, ratio, cells = race(
        name, ".dat-s", lambda *files: (sys.executable, "-c", SDPA_GMP, *files), scratch
    )
    phase, value = text.split()
    if "inf" in "".join(answer["bounds"].values()):
        digits = "one side"
    else:
        lower, upper = map(Fraction, answer["bounds"].values())
        digits = math.floor(-math.log10((upper - lower) / abs(upper)))
    if phase == "pdOPT" and abs(float(value) / float(answer["objective"]) - 1) > 1e-9:
        sys.exit(f"{name}: the solvers disagree")
    print(f"{cells} {digits} | {phase} |", flush=True)
    return ratio


def linear(name, scratch):
    answer, text, ratio, cells = race(name, ".mps", lambda file, out: ("esolver", "-O", out, file), scratch)
    if re.search(r"Value = (\S+)", text)[1] != answer["exact"]:
        sys.exit(f"{name}: the exact optima differ")
    print(f"{cells} {len(answer['exact'].partition('/')[2]) or 1} |", flush=True)
    return ratio


def heading(peer, *more):
    names = ["file", "aetcheck, s", f"{peer}, s", "ratio", "`verify`, s", "peak MB", f"{peer}, MB", *more]
    print(f"\n| {' | '.join(names)} |\n|---|{'--:|' * (len(names) - 1)}")


def table(measure, names, scratch):
    chosen = [name for name in names if name in sys.argv[1:] or not sys.argv[1:]]
    return [measure(name, scratch) for name in chosen]


def main():
    if not (os.environ.get("AETCHECK_BENCHMARKS") and find_spec("sdpap") and shutil.which("esolver")):
        sys.exit(__doc__)
    # pip does this at installation, but not for a checkout.
    compileall.compile_dir(Path(find_spec("aetcheck").origin).parent, quiet=1)
    with TemporaryDirectory() as folder:
        heading("SDPA-GMP", "digits proved", "SDPA-GMP's status")
        if ratios := table(semidefinite, SDPS, Path(folder)):
            print(f"| geometric mean | | | {geometric_mean(ratios):.2f} | | | | | |")
        table(semidefinite, HARDER, Path(folder))
        heading("QSopt_ex", "digits of the denominator")
        if ratios := table(linear, LPS, Path(folder)):
            print(f"| geometric mean | | | {geometric_mean(ratios):.1f} | | | | |")


if __name__ == "__main__":
    main()
