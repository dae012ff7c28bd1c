"""The page of a report. What is proved and what is only observed have sections of their own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from importlib.resources import files

from aetcheck import __version__
from aetcheck.commands.report import images
from aetcheck.commands.run.result import RunResult
from aetcheck.core.exact import exact_text
from aetcheck.methods import plots as runs
from aetcheck.render.blocks import Fields, Formula, Heading, Paragraph
from aetcheck.render.html import as_html
from aetcheck.theorems.membership import claims
from aetcheck.theorems.membership import plots as functions
from aetcheck.theorems.membership.decision import Decision

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

_CONDITIONS = (
    r"\mathrm{(AETa)}\quad |f(t)| \leq 2 L_1\, |1 - t^2|",
    r"\mathrm{(AETb)}\quad {-L_2}\, \frac{f(t)^2}{4} \leq 1 - t^2 - t f(t) \leq \frac{f(t)^2}{4}",
)
_SYMBOLS = {"phi": r"\varphi", "psi": r"\psi"}
_CAPTIONS = {
    "h": "(AETa) holds if and only if h is bounded. The best L1 is its supremum.",
    "g": "(AETb) says that −L2 ≤ g ≤ 1.",
    "phi": "φ, which the algorithm evaluates at t², and so from ξ² on.",
    "f": "f of (3.8). The right side of (AETb) keeps it on or above the line.",
    "psi": "The kernel function ψ of (3.9), with ψ′ = −f.",
}


@dataclass(frozen=True)
class Content:
    """`formulas` has LaTeX by name. `commands` has what each command does, and the command."""

    result: Decision
    run: RunResult | None
    formulas: Mapping[str, str]
    moments: Sequence[runs.Moment]
    no_run: str
    certificate: str | None
    commands: Sequence[tuple[str, str]]


def page(content: Content) -> str:
    css = files(__package__).joinpath("report.css").read_text("utf-8")
    sections = (_header, _findings, _formulas, _pictures, _observed, _reproduce)
    body = "\n".join(section(content) for section in sections)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>aetcheck: {escape(content.result.title)}</title>
<style>
{css}</style>
</head>
<body>
{body}
<footer>Written by aetcheck {__version__}. Numbers of equations and lemmas are those of
Zs. Darvay and P. R. Rigó, <cite>Interior-point algorithms for symmetric cone horizontal linear
complementarity problems based on a new class of algebraically equivalent transformations</cite>,
working paper of 15 June 2022.</footer>
</body>
</html>
"""


def _section(name: str, heading: str, *parts: str) -> str:
    return "\n".join([f'<section id="{name}">', f"<h2>{heading}</h2>", *parts, "</section>"])


def _banner(kind: str, verdict: str, reason: str) -> str:
    return f'<p class="verdict {kind}"><strong>{escape(verdict)}</strong> {escape(reason)}</p>'


def _figures(figures: Iterable[tuple[str, str]]) -> str:
    cells = (f"<figure>{image}<figcaption>{escape(text)}</figcaption></figure>" for image, text in figures)
    return '<div class="figures">\n' + "\n".join(cells) + "\n</div>"


def _function_figures(result: Decision, names: Iterable[str]) -> str:
    return _figures(
        (images.plot(partial(getattr(functions, name), result), f"A plot of {name}"), _CAPTIONS[name])
        for name in names
    )


def _equation(content: Content, name: str) -> str:
    right = content.formulas[name]
    # The derived h has no absolute value, which only a φ that is known to increase can do without.
    if name == "h" and content.result.verdict != "member":
        right = rf"\left| {right} \right|"
    return f"{_SYMBOLS.get(name, name)}(t) = {right}"


def _header(content: Content) -> str:
    result, xi = content.result, exact_text(content.result.question.xi)
    direction = result.question.direction
    name, subject = direction.form.letter, "φ" if direction.phi else f"the φ of this {direction.form.name}"
    parts = [f"<h1>Is {subject} in the class of Darvay and Rigó (2022)?</h1>"]
    if name in content.formulas:
        parts.append(images.formula(_equation(content, name)))
    parts.append(f"<p>{direction.form.symbol} = <code>{escape(direction.text)}</code>, with ξ = {xi}</p>")
    failed = claims.CONDITION_NAMES[result.failure.condition] if result.failure else ""
    verdict, reason = {
        "member": ("Yes: it is a member. This is proved.", f"(AETa) and (AETb) hold for all t > {xi}."),
        "not_member": ("No: it is not a member. This is proved.", f"What fails is {failed}."),
        "undecided": ("Undecided.", "Membership is neither proved nor refuted."),
    }[result.verdict]
    parts.append(_banner(result.verdict, verdict, reason))
    if result.failure and result.verdict == "member":
        parts.append(
            _banner("objection", "A constant that you gave is refuted.", f"With it, {failed} fails.")
        )
    if content.run and content.run.violations:
        parts.append(
            _banner("objection", "A lemma was violated in the run.", "See what is only observed, below.")
        )
    return "<header>\n" + "\n".join(parts) + "\n</header>"


def _failing_plot(result: Decision) -> str | None:
    if not result.failure:
        return None
    plots = {"AETa": "h", "AETb-lower": "g", "AETb-upper": "g"}
    return plots.get(result.failure.condition, result.question.direction.form.letter)


def _findings(content: Content) -> str:
    result = content.result
    parts = [
        "<p>By Proposition 3.1, φ is a member if it is defined with φ′ &gt; 0 on (ξ², ∞), and there are "
        "L1, L2 &gt; 0 such that for all t &gt; ξ</p>",
        *map(images.formula, _CONDITIONS),
        *(
            images.formula(b.text) if isinstance(b, Formula) else as_html([b])
            for b in result.blocks(typeset=True)
        ),
    ]
    if result.undecided:
        return _section("undecided", "Nothing is proved", *parts)
    parts.append(
        '<p class="note">Only exact and ball arithmetic decide this section. It relies on no sampling.</p>'
    )
    if failing := _failing_plot(result):
        note = "The place of the mark is proved. The curve is drawn from samples."
        parts += [
            "<h4>Where it fails</h4>",
            f'<p class="note">{note}</p>',
            _function_figures(result, [failing]),
        ]
    return _section("proved", "What is proved", *parts)


def _formulas(content: Content) -> str:
    form = content.result.question.direction.form
    definitions = (
        f"f(t) = {form.definition}",
        r"h(t) = \frac{|f(t)|}{2\, |1 - t^2|}, \quad g(t) = \frac{4\, (1 - t^2 - t f(t))}{f(t)^2}",
    )
    derived = [_equation(content, name) for name in "fhg" if name in content.formulas]
    parts = ["<p>By definition,</p>", *map(images.formula, definitions)]
    if derived:
        source = escape("\n".join(_equation(content, name) for name in content.formulas))
        parts += ["<p>These simpler forms are checked against them, and no proof relies on them.</p>"]
        parts += [
            *map(images.formula, derived),
            f"<details><summary>LaTeX</summary><pre>{source}</pre></details>",
        ]
    return _section("formulas", "Formulas", *parts)


def _pictures(content: Content) -> str:
    result = content.result
    left_out = (_failing_plot(result), None if result.question.direction.phi else "phi")
    note = (
        "The curves are drawn from samples, and can miss a narrow feature. "
        "A bound that is labelled as proved holds for all t &gt; ξ."
    )
    figures = _function_figures(result, (name for name in _CAPTIONS if name not in left_out))
    return _section("plots", "Plots", f'<p class="note">{note}</p>', figures)


def _observed(content: Content) -> str:
    heading, run = "What is only observed", content.run
    if run is None:
        return _section("observed", heading, f"<p>{escape(content.no_run)}</p>")
    intro = (
        "<p>Algorithm 4.1 ran on one generated problem, in floating point, with the lemmas of "
        "Section 5 checked at every step. That tests the lemmas, and is no part of the proof.</p>"
    )
    legend = (
        "K is L3 + 2 + 4κ. “worst” is the largest ratio of left side to right side; above 1 is a violation."
    )
    return _section(
        "observed",
        heading,
        intro,
        as_html([_run_fields(run), *map(Paragraph, run.notes), Heading(f"The lemmas: {run._verdict}")]),
        f'<div class="wide">{as_html([run._table()])}</div>',
        f'<p class="note">{legend}</p>',
        _run_figures(run, content.moments),
    )


def _run_fields(run: RunResult) -> Fields:
    """The rows of the run's own summary that bear on the lemmas."""
    rows = (row for block in run._blocks() if isinstance(block, Fields) for row in block.rows)
    return Fields(
        [*(row for row in rows if row[0] not in ("x", "s")), ("status", run.status.replace("_", " "))]
    )


def _run_figures(run: RunResult, moments: Sequence[runs.Moment]) -> str:
    if not moments:
        return ""
    drawings = (
        (
            partial(runs.gap, moments),
            "The gap after each step, with its bound if a theorem covers these steps.",
        ),
        (partial(runs.delta, moments), "The proximity δ. The run starts at the edge of the neighbourhood."),
        (
            partial(runs.ratios, moments, list(run.lemmas)),
            "Each lemma's ratio, where it is positive. Above 1 is a violation.",
        ),
    )
    return _figures((images.plot(draw, "A plot along the run"), text) for draw, text in drawings)


def _reproduce(content: Content) -> str:
    parts = [f"<p>{escape(what)}</p>\n<pre>{escape(command)}</pre>" for what, command in content.commands]
    if content.certificate:
        url = images.data_url("application/json", content.certificate.encode())
        link = f'<a download="certificate.json" href="{url}">certificate.json</a>'
        parts.append(f"<p>This file holds the proof. Save {link}, and check it without the search:</p>")
        parts.append("<pre>aetcheck verify certificate.json</pre>")
    return _section("reproduce", "To reproduce it", *parts)
