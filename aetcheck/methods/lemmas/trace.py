"""The trace of a run: JSON Lines, with one self-contained line for each iteration."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from aetcheck.arithmetic.base import Scalar, number_text
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_count, read_number
from aetcheck.core.files import FilePath
from aetcheck.core.limits import MAX_TRACE_BYTES
from aetcheck.methods.lemmas.monitor import Observation
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.problems.formats.lines import Lines

FORMAT = 1
RATIO_DIGITS = 17


@dataclass(frozen=True)
class TraceLine:
    """`mu`, `delta` and `lambda_min` describe the point before the step, and `gap` the point after it.

    `ratios` has each statement that was checked, with None if it has no ratio. `violated` names those that
    failed.
    """

    iteration: int
    mu: Fraction
    delta: Fraction
    lambda_min: Fraction
    alpha: Fraction
    gap: Fraction
    ratios: Mapping[str, Fraction | None]
    violated: tuple[str, ...]


def trace_line(step: Step, outcomes: Sequence[Observation], parameters: Parameters) -> str:
    ar, before = parameters.arithmetic, step.before

    def text(value: Scalar, digits: int = ar.dps) -> str | None:
        return number_text(ar.export(value), digits)

    return json.dumps(
        {
            "format": FORMAT,
            "iteration": step.number,
            "mu": text(before.mu),
            "delta": text(before.delta),
            "lambda_min": text(before.lambda_min),
            "alpha": text(step.alpha),
            "gap": text(step.after.gap),
            "ratios": {
                o.record.name: None if o.ratio is None else text(o.ratio, RATIO_DIGITS)
                for o in outcomes
                if o.sides
            },
            "violated": [o.record.name for o in outcomes if o.violated],
        }
    )


def read_trace(path: FilePath) -> tuple[TraceLine, ...]:
    """The lines that `run --trace` wrote, with their numbers as exact fractions."""
    lines = Lines(
        path, limit=MAX_TRACE_BYTES, if_empty="either the run took no step, or this is not its trace"
    )
    return tuple(_read_line(line.text, f"{path}, line {line.index}") for line in lines)


def _read_line(line: str, where: str) -> TraceLine:
    try:
        fields: Any = json.loads(line, parse_float=str)
    except (ValueError, RecursionError):
        raise InputError(f"{where}: not valid JSON; a trace has one JSON object on each line") from None
    if not isinstance(fields, dict) or "format" not in fields:
        raise InputError(f'{where}: not a line of a trace, which is an object with a "format"')
    if read_number(fields["format"], f"{where}: format") != FORMAT:
        raise InputError(f"{where}: this aetcheck reads traces of format {FORMAT} only")
    for key in TraceLine.__dataclass_fields__:
        if key not in fields:
            raise InputError(f'{where}: "{key}" is missing')
    ratios, violated = fields["ratios"], fields["violated"]
    if not isinstance(ratios, dict) or not isinstance(violated, list):
        raise InputError(f'{where}: "ratios" must be an object and "violated" a list')
    numbers = {
        k: read_number(fields[k], f"{where}: {k}") for k in ("mu", "delta", "lambda_min", "alpha", "gap")
    }
    return TraceLine(
        iteration=read_count(fields["iteration"], f"{where}: iteration", 1, 2**63),
        ratios={k: None if r is None else read_number(r, f"{where}: ratio {k}") for k, r in ratios.items()},
        violated=tuple(map(str, violated)),
        **numbers,
    )
