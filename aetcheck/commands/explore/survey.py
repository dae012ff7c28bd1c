"""What both kinds of exploration have: the formula, and a table of constants."""

from functools import partial
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, json_of, short
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import KERNEL
from aetcheck.exploration.findings import FamilyFindings, FunctionFindings, Sample, Survey
from aetcheck.exploration.parameter import Family
from aetcheck.render.blocks import Block, Heading, Paragraph, Table


class Explored(Result):
    _subject: Direction | Family
    _found: FunctionFindings | FamilyFindings

    @property
    def phi(self) -> str:
        return self._subject.text

    @property
    def kernel(self) -> bool:
        return self._subject.form == KERNEL

    @property
    def form(self) -> str:
        return self._subject.form.name

    @property
    def constants(self) -> tuple[Sample, ...]:
        """Proved constants at each value of ξ, or of the parameter, that was tried and gives a member."""
        return self._found.survey.curve

    @property
    def best(self) -> Sample | None:
        """The one of `constants` with the least iteration bound."""
        return self._found.survey.best

    @property
    def _title(self) -> str:
        return f"{self._subject.form.symbol} = {self.phi}"


def survey_json(survey: Survey, key: str) -> dict[str, Any]:
    def row(s: Sample) -> dict[str, str]:
        return {key: exact_text(s.value), **json_of(s, "L1 L2 bound")}

    return {"constants": [row(s) for s in survey.curve], "best": survey.best and row(survey.best)}


def survey_blocks(survey: Survey, name: str) -> list[Block]:
    if not survey.best:
        return []
    up, rows = partial(short, digits=5, rounding="up"), []
    for s in sorted({*survey.table, survey.best}, key=lambda s: s.value):
        mark = "best found" * (s == survey.best)
        rows.append([exact_text(s.value), up(s.L1), up(s.L2) if s.L2 else "any", up(s.bound), mark])
    return [
        Heading("Proved constants, rounded up"),
        Table([name, "L1", "L2", "B", ""], rows, "rrrrl"),
        Paragraph("For κ = 0 and rank r, Theorem 5.1 allows about B·√r·log(μ⁰r/ε) iterations."),
    ]
