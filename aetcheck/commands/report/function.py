import math
import os
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.commands.certify.function import certify
from aetcheck.commands.certify.result import CertifyResult
from aetcheck.commands.report.page import Content, page
from aetcheck.commands.report.result import ReportResult
from aetcheck.commands.run.execute import execute
from aetcheck.commands.run.plan import make_plan, short_run_digits
from aetcheck.commands.run.result import RunResult
from aetcheck.commands.run.settings import DEFAULT_CONES, Options, read_options
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number, exact_text, read_count, read_number
from aetcheck.core.files import FilePath, check_writable, write_text
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import DEFAULT_SECONDS, MAX_FORMULA_SECONDS, MAX_REPORT_ITERATIONS
from aetcheck.methods.lemmas.trace import TraceLine, read_trace
from aetcheck.render.plots.runs import Moment
from aetcheck.render.plots.samples import as_float
from aetcheck.render.plots.style import require_matplotlib
from aetcheck.theorems.membership.constants import Constants

DPS = 50
ITERATIONS = 200


def report(
    phi: Any,
    xi: Number,
    *,
    out: FilePath,
    L1: Number | None = None,
    L2: Number | None = None,
    digits: Number = 12,
    time_limit: Number = DEFAULT_SECONDS,
    run: bool = True,
    cones: Any = None,
    seed: Number = 0,
    kappa: Number | None = None,
    steps: str = "paper",
    max_iterations: Number = ITERATIONS,
    kernel: bool = False,
) -> ReportResult:
    """Certify `phi`, and write one HTML file `out` that works offline, whatever the verdict.

    For a member, and with `run`, the report also follows the algorithm on a generated problem. The other
    arguments are those of `certify` and of `run`.
    """
    require_matplotlib()
    check_writable(out)
    limit = read_count(max_iterations, "--max-iterations", 1, MAX_REPORT_ITERATIONS)
    options = read_options(None, cones, seed, kappa, "1e-8", DPS, steps, limit, "flint")
    with TemporaryDirectory() as folder:
        proof = Path(folder, "certificate.json")
        found = certify(
            phi, xi, L1=L1, L2=L2, digits=digits, out=proof, time_limit=time_limit, run=False, kernel=kernel
        )
        certificate = proof.read_text("utf-8") if proof.exists() else None
        observed: RunResult | None = None
        moments: list[Moment] = []
        no_run = (
            "No run was asked for." if found._constants else "The algorithm is run only with a proved member."
        )
        if run and found._constants:
            try:
                observed, moments = _follow(found._constants, options, Path(folder, "trace"))
            except UndecidedError as error:
                no_run = f"The run could not start: {error}"
    found = replace(found, run=observed, _wants_run=run)
    latex = dict(
        isolated("aetcheck.commands.report.formulas:formulas", (found._function,), MAX_FORMULA_SECONDS).items
    )
    commands = _commands(found, options, read_number(time_limit, "--time-limit"), Path(out).name)
    write_text(out, page(Content(found, latex, moments, no_run, certificate, commands)))
    return ReportResult(os.fspath(out), found)


def _follow(constants: Constants, options: Options, trace: Path) -> tuple[RunResult, list[Moment]]:
    arithmetic = arithmetic_for("flint", short_run_digits(constants, options.kappa or Fraction(0)))
    plan = make_plan(constants, replace(options, arithmetic=arithmetic))
    with trace.open("w", encoding="utf-8") as lines:
        result = execute(plan, lines)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    theorem = plan.regime.theorem
    tau, room = (float(theorem.tau), result.rank + float(theorem.excess)) if theorem else (math.nan, math.nan)

    def moment(line: TraceLine) -> Moment:
        ratios = {name: as_float(ratio) for name, ratio in line.ratios.items() if ratio is not None}
        delta, gap, mu = map(as_float, (line.delta, line.gap, line.mu))
        return Moment(line.iteration, delta, tau, gap, mu * room, ratios)

    return result, list(map(moment, read_trace(trace)))


def _commands(found: CertifyResult, options: Options, seconds: Fraction, out: str) -> list[tuple[str, str]]:
    """Options that have their default values are left out."""

    def flags(*settings: tuple[str, Any, Any]) -> list[str]:
        changed = ((flag, value) for flag, value, default in settings if value != default)
        return [word for flag, value in changed for word in (flag, _text(value))]

    function = [found.phi, "--xi", exact_text(found.xi), *["--kernel"] * found.kernel]
    proof = flags(
        *((f"--{name}", L, None) for name, L in found._given.items()),
        ("--digits", found.digits, 12),
        ("--time-limit", seconds, DEFAULT_SECONDS),
    )
    run = ["--no-run"]
    if found._wants_run and isinstance(options.source, tuple):
        run = flags(
            ("--cones", ",".join(f"{cone.type}:{cone.size}" for cone in options.source), DEFAULT_CONES),
            ("--seed", options.seed, 0),
            ("--kappa", options.kappa, None),
            ("--steps", options.steps, "paper"),
            ("--max-iterations", options.max_iterations, ITERATIONS),
        )
    return [
        ("This report:", shlex.join(["aetcheck", "report", *function, *proof, *run, "--out", out])),
        (
            "The findings with all their digits:",
            shlex.join(["aetcheck", "certify", *function, *proof, "--json"]),
        ),
    ]


def _text(value: Any) -> str:
    return exact_text(value) if isinstance(value, Fraction) else str(value)
