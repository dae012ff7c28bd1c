"""What both kinds of exploration have: the formula, and a table of constants."""

from fractions import Fraction
from typing import Any

from aetcheck.commands.result import Result
from aetcheck.core.exact import exact_text, short
from aetcheck.directions.direction import Function
from aetcheck.exploration.findings import FamilyFindings, FunctionFindings, Sample, Survey
from aetcheck.exploration.parameter import Family
from aetcheck.render.blocks import Block, Heading, Paragraph, Table


class Explored(Result):
    _subject: Function | Family
    _found: FunctionFindings | FamilyFindings

    @property
    def phi(self) -> str:
        return self._subject.text

    @property
    def kernel(self) -> bool:
        return self._subject.kernel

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
        return f"{'ψ' if self.kernel else 'φ'} = {self.phi}"


def survey_json(survey: Survey, key: str) -> dict[str, Any]:
    def row(s: Sample) -> dict[str, str]:
        numbers = {key: s.value, "L1": s.L1, "L2": s.L2, "bound": s.bound}
        return {name: exact_text(x) for name, x in numbers.items()}

    return {"constants": [row(s) for s in survey.curve], "best": survey.best and row(survey.best)}


def survey_blocks(survey: Survey, name: str) -> list[Block]:
    if not survey.best:
        return []

    def up(x: Fraction) -> str:
        return short(x, 5, "up")

    samples = sorted({*survey.table, survey.best}, key=lambda s: s.value)
    rows = [
        [
            exact_text(s.value),
            up(s.L1),
            up(s.L2) if s.L2 else "any",
            up(s.bound),
            "best found" * (s == survey.best),
        ]
        for s in samples
    ]
    return [
        Heading("Proved constants, rounded up"),
        Table([name, "L1", "L2", "B", ""], rows, "rrrrl"),
        Paragraph("For κ = 0 and rank r, Theorem 5.1 allows about B·√r·log(μ⁰r/ε) iterations."),
    ]
