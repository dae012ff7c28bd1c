"""A comparison in LaTeX. The file compiles alone, and also by `\\input` inside a document."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from aetcheck import __version__
from aetcheck.commands.compare import wide
from aetcheck.commands.compare.result import CompareResult
from aetcheck.commands.compare.rows import Contender, labels
from aetcheck.commands.compare.wide import TableCell
from aetcheck.core.exact import rounded
from aetcheck.formula.tree import Expr
from aetcheck.methods.catalogue import METHODS
from aetcheck.render.blocks import Strong
from aetcheck.render.latex import decimal, formula, point, width
from aetcheck.render.terminal import in_ascii

# \begin{document} turns \@nodocument into \relax.
_OPENING = r"""% Written by aetcheck compare. It compiles alone, or inside a document{needs}.
\def\aetcheckend{{}}
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{{article}}
  \usepackage{{amsmath,booktabs,longtable}}
  \def\aetcheckend{{\end{{document}}}}
  \begin{{document}}
\fi
\providecommand\toprule{{\hline}}\providecommand\midrule{{\hline}}\providecommand\bottomrule{{\hline}}
\providecommand\operatorname[1]{{\mathop{{\mathrm{{#1}}}}}}"""
# In digits of the small font: the text of an article, the space beside a column, and a formula as a heading.
_PAGE, _BESIDE, _HEADING = 74, 1.5, 12
_ROWS = 30  # of a table that fits on a page with its caption
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
# Each accent, as Unicode's combining mark, with the command that sets it.
_ACCENTS = {
    unicodedata.normalize("NFD", example)[1]: command
    for example, command in zip("àáâãāăżäåőčç", "`'^~=u.\"rHvc", strict=True)
}
_LETTERS = dict(zip("łŁøØßæÆı", ("l", "L", "o", "O", "ss", "ae", "AE", "i"), strict=True))
_SPECIAL = {c: rf"\{name}{{}}" for c, name in _LETTERS.items()}
_SPECIAL |= {"–": "--", "—": "---", wide.DAGGER: r"$^\dagger$"}


def as_latex(result: CompareResult) -> str:
    opening = _OPENING.format(needs="" if result.wide else " that uses longtable")
    tables = _wide_tables(result) if result.wide else _long_tables(result)
    return "\n".join([opening, *tables, r"\aetcheckend", ""])


def _caption(result: CompareResult, keys: Sequence[str]) -> str:
    """The rule, its parameters, the directions, the precision and the version."""
    method, first = METHODS[result.steps], result.settings[0]
    thetas = [s.chosen.theta for s in result.settings if s.chosen.theta]
    values = {
        r"\tau": first.chosen.tau and _number(first.chosen.tau),
        r"\theta": "$ or $".join(map(_number, thetas)),
        r"\rho": first.chosen.rho and decimal(first.chosen.rho),
        r"\sigma(t)": first.proximity.sigma and formula(first.proximity.sigma),
    }
    parameters = [f"${symbol} = {value}$" for symbol, value in values.items() if value]
    parameters += ["a line search"] * first.chosen.line_search
    parameters += [f"at most {first.max_iterations} iterations"] * (first.max_iterations is not None)
    parameters += [f"at most ${decimal(first.time_limit)}$ seconds"] if first.time_limit else []
    goal = rf"$\langle x, s \rangle \le {decimal(first.eps)}$" if first.eps else f"{first.digits} digits"
    legend = (
        f"{key} {_definition(d)}{result.proposal(d, _pair)}".strip()
        for key, d in zip(keys, result.directions, strict=True)
    )
    sentences = [
        f"Iterations and seconds to reach {goal} with {_escaped(method.name)} steps: "
        f"{method.latex or _escaped(method.summary)}.",
        f"Parameters: {', '.join(parameters)}." * bool(parameters),
        f"Directions: {'; '.join(legend)}.",
        f"Computed by aetcheck {__version__}" + f" with {result.precision}" * bool(result.precision) + ".",
    ]
    return "\n  ".join(filter(None, sentences))


def _pair(tau: Expr, theta: Expr) -> str:
    return rf"$\tau = {formula(tau)}$ and $\theta = {formula(theta)}$"


def _number(e: Expr) -> str:
    return decimal(e.value) if e.op == "number" else formula(e)


def _definition(direction: Contender) -> str:
    function, xi = direction.function, rounded(direction.xi, 6)
    new_type = " of the new type" * bool(function.form.remark)
    end = rf"= {point(direction.xi)}" if xi == direction.xi else rf"\approx {point(xi)}"
    return rf"${function.form.latex}(t) = {formula(function.written)}${new_type} with $\xi {end}$"


def _typesettable(direction: Contender) -> Contender:
    """A name in a script that plain LaTeX lacks gives way to the direction's number or formula."""
    name = direction.name or ""
    return (
        replace(direction, name=None) if _escaped(name).count(_escaped("?")) > name.count("?") else direction
    )


def _headings(directions: Sequence[Contender]) -> list[tuple[str, int, str]]:
    """Each direction's heading, its width, and its key in the caption. Short formulas need no number."""
    directions = list(map(_typesettable, directions))
    formulas = [formula(d.function.written) for d in directions]
    bare = [text for d, text in zip(directions, formulas, strict=True) if not d.name]
    forms = {d.function.form for d in directions if not d.name}
    plain = len(forms) == 1 and len(set(bare)) == len(bare) and max(map(width, bare)) <= _HEADING
    return [
        (f"${text}$", width(text), "")
        if plain and not d.name
        else (_escaped(label), len(in_ascii(label)), _escaped(label) + ":" * bool(d.name))
        for d, text, label in zip(directions, formulas, labels(directions), strict=True)
    ]


def _wide_tables(result: CompareResult) -> Iterator[str]:
    """A table that is too wide or too long for a page is continued in others."""
    lines = result.cells
    headings, sizes, keys = zip(*_headings(result.directions), strict=True)
    first, *rest = wide.column_widths(lines)
    widths = [
        max(size * 1.1 + _BESIDE, max(a, 4) + b + 2 * _BESIDE)
        for size, a, b in zip(sizes, rest[::2], rest[1::2], strict=True)
    ]
    caption = f"{_caption(result, keys)}\n  {_escaped(wide.explanation(lines, 'in bold'))}"
    count = _ROWS // max(len(wide.as_rows(line)) for line in lines)
    for part in wide.side_by_side(widths, _PAGE - max(first, 7) - _BESIDE):
        for start in range(0, len(lines), count):
            own = [line[part] for line in lines[start : start + count]]
            yield "\n".join(_table(caption, headings[part], list(_body(result, own))))
            caption = "The table before, continued."


def _table(caption: str, headings: Sequence[str], body: list[str]) -> list[str]:
    return [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption[Iterations and seconds]{{{caption}}}",
        r"\medskip\small\setlength{\tabcolsep}{3.3pt}",
        rf"\begin{{tabular}}{{l{'rr' * len(headings)}}}",
        r"\toprule",
        _row(["", *(rf"\multicolumn{{2}}{{c}}{{{heading}}}" for heading in headings)]),
        _row(["problem", *["iter.", "sec."] * len(headings)]),
        *body,
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
    ]


def _body(result: CompareResult, lines: list[list[TableCell]]) -> Iterator[str]:
    thetas = {s.theta: s.chosen.theta for s in result.settings}
    for text, block in groupby(lines, lambda line: line[0].theta):
        yield r"\midrule"
        if len(thetas) > 1 and (theta := thetas[text]):
            yield _row([rf"\multicolumn{{{2 * len(lines[0]) + 1}}}{{l}}{{$\theta = {_number(theta)}$}}"])
        for (name, *means), *below in map(wide.as_rows, block):
            yield _row([_escaped(name), *(rf"\textbf{{{m}}}" if isinstance(m, Strong) else m for m in means)])
            for label, *texts in below:
                yield _row([r"\quad " + label.replace("±", r"$\pm$"), *texts])


def _long_tables(result: CompareResult) -> list[str]:
    cases, profile = result.case_table(), result.profile_table()
    names = (_typesettable(d).name for d in result.directions)
    keys = [f"({k})" + (f" {_escaped(name)}:" if name else "") for k, name in enumerate(names, 1)]
    rows = [
        (_escaped(name), i, _escaped(status), *rest, _power(residual))
        for name, i, status, *rest, residual in cases.rows
    ]
    shares = "Performance profile: the number of problems solved within a factor of the fewest iterations."
    return [
        _longtable(
            f"{_caption(result, keys)} {result.unchecked or ''}".strip(), cases.align, [cases.header, *rows]
        ),
        _longtable(shares, profile.align, [profile.header, *profile.rows]),
    ]


def _longtable(caption: str, align: str, rows: Sequence[Sequence[str]]) -> str:
    header, *body = map(_row, rows)
    head = [r"\toprule", header, r"\midrule"]
    lines = [rf"\begin{{longtable}}{{{align}}}", rf"\caption{{{caption}}} \\", *head, r"\endfirsthead"]
    return "\n".join([*lines, *head, r"\endhead", *body, r"\bottomrule", r"\end{longtable}"])


def _row(cells: Sequence[str]) -> str:
    # The empty group keeps a leading [ or * from being read as an argument of the line before.
    return "{}" * cells[0].startswith(("[", "*")) + " & ".join(cells) + r" \\"


def _escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(c: str) -> str:
    if c in _SPECIAL:
        return _SPECIAL[c]
    parts = unicodedata.normalize("NFD", c)
    if parts[0].isascii() and (accent := _ACCENTS.get(parts[1:])):
        return f"\\{accent}{{{parts[0]}}}"
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA")
        return r"$\varphi$" if c == "φ" else f"$\\{name.lower() if c.islower() else name.title()}$"
    return re.sub(r"[^\w .,:;'()/+=*\[\]-]|_", lambda m: rf"\texttt{{\symbol{{{ord(m[0])}}}}}", _plain(c))


def _plain(c: str) -> str:
    return in_ascii(c) if c.isprintable() else " "


def _power(number: str) -> str:
    return re.sub(r"(.+)e(.+)", r"$\1 \\cdot 10^{\2}$", number)
