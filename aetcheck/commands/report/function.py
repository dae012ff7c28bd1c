import os
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.commands.certify.result import result_of
from aetcheck.commands.report.page import Content, page
from aetcheck.commands.report.result import ReportResult
from aetcheck.commands.result import keeping
from aetcheck.commands.run.execute import execute
from aetcheck.commands.run.plan import make_plan, short_run_digits
from aetcheck.commands.run.result import RunResult
from aetcheck.commands.run.settings import Options, read_options
from aetcheck.cones.cone import DEFAULT_CONES
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number, exact_text, read_count, read_number
from aetcheck.core.files import FilePath
from aetcheck.core.limits import (
    DEFAULT_DIGITS,
    DEFAULT_SECONDS,
    MAX_LATEX_LENGTH,
    MAX_REPORT_ITERATIONS,
)
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.status import RunStatus
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction
from aetcheck.methods.plots import Moment, moment
from aetcheck.render.latex import formula
from aetcheck.render.plots.style import require_matplotlib
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.membership.decide import decide, read_question
from aetcheck.theorems.membership.file import certificate_file

DPS = 50
ITERATIONS = 200


@locked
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
    form: str | None = None,
    set: Values = None,
) -> ReportResult:
    """Certify `phi`, and write one HTML file `out` that works offline, whatever the verdict.

    For a member, and with `run`, the report also follows the algorithm on a generated problem. The other
    arguments are those of `certify` and of `run`.
    """
    require_matplotlib()
    check_outputs([out])
    limit = read_count(max_iterations, "--max-iterations", 1, MAX_REPORT_ITERATIONS)
    options = read_options(None, cones, seed, kappa, "1e-8", DPS, steps, limit, "flint")
    found = decide(
        question := read_question(read_direction(phi, kernel, form, set), xi, L1, L2, digits, time_limit)
    )
    certificate, observed = certificate_file(found.certificate, out) if found.certificate else None, None
    moments: list[Moment] = []
    no_run = "No run was asked for." if found.constants else "The algorithm is run only with a proved member."
    if run and found.constants:
        try:
            observed, moments = _follow(found.constants, options)
        except UndecidedError as error:
            no_run = f"The run could not start: {error}"
    trees = {question.direction.form.letter: question.direction.written}
    trees |= {name: shown.tree for name, shown in found.answer.formulas.items()}
    latex = {name: text for name, e in trees.items() if len(text := formula(e)) <= MAX_LATEX_LENGTH}
    commands = _commands(question, options if run else None, Path(out).name)
    with keeping(result := result_of(found, observed, run)):
        write_text(out, page(Content(found, observed, latex, moments, no_run, certificate, commands)))
    return ReportResult(os.fspath(out), result)


def _follow(constants: Constants, options: Options) -> tuple[RunResult, list[Moment]]:
    arithmetic = arithmetic_for("flint", short_run_digits(constants, options.kappa or Fraction(0)))
    plan = make_plan(constants, replace(options, arithmetic=arithmetic))
    moments: list[Moment] = []
    result = execute(plan, lambda step, seen: moments.append(moment(step, seen, plan.algorithm.invariant)))
    if result.status == RunStatus.INTERRUPTED:
        raise KeyboardInterrupt
    return result, moments


def _commands(asked: Question, options: Options | None, out: str) -> list[tuple[str, str]]:
    """Options that have their default values are left out."""

    def flags(*settings: tuple[str, Any, Any]) -> list[str]:
        changed = ((flag, value) for flag, value, default in settings if value != default)
        return [word for flag, value in changed for word in (flag, _text(value))]

    formula = [asked.direction.text, "--xi", exact_text(asked.xi), *asked.direction.form.flags]
    proof = flags(
        *((f"--{name}", L, None) for name, L in asked.given.items()),
        ("--digits", asked.digits, DEFAULT_DIGITS),
        ("--time-limit", read_number(asked.seconds, "--time-limit"), DEFAULT_SECONDS),
    )
    run = ["--no-run"]
    if options and isinstance(options.source, tuple):
        run = flags(
            ("--cones", ",".join(map(str, options.source)), DEFAULT_CONES),
            ("--seed", options.seed, 0),
            ("--kappa", options.kappa, None),
            ("--steps", options.method.name, "paper"),
            ("--max-iterations", options.max_iterations, ITERATIONS),
        )
    return [
        ("This report:", shlex.join(["aetcheck", "report", *formula, *proof, *run, "--out", out])),
        (
            "The findings with all their digits:",
            shlex.join(["aetcheck", "certify", *formula, *proof, "--json"]),
        ),
    ]


def _text(value: Any) -> str:
    return exact_text(value) if isinstance(value, Fraction) else str(value)
