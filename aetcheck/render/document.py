"""A LaTeX document that compiles as it is. The part between its two marks can be pasted into a paper."""

import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby
from math import inf

from aetcheck import __version__
from aetcheck.core.exact import rounded
from aetcheck.prover.check.pieces import Cover, Point
from aetcheck.render.latex import decimal, point

_OPENING = r"""% Written by aetcheck VERSION. It compiles as it is, with pdflatex.
% To use it in a paper, copy the part between the two marks. That part needs the
% packages amsmath and amsthm, and an environment called proposition.
\documentclass[11pt]{article}
\usepackage{amsmath,amsthm}
\newtheorem{proposition}{Proposition}
\newtheorem{lemma}[proposition]{Lemma}
\newtheorem{corollary}[proposition]{Corollary}
\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}
\addtolength{\textheight}{3cm}\addtolength{\topmargin}{-1.5cm}
\emergencystretch=3em
\begin{document}

% ---------------------------------- copy from here ----------------------------------
"""


_CLOSING = r"""
% ----------------------------------- copy to here -----------------------------------

\end{document}
"""
TRUST = (
    "The proof relies on the checker of aetcheck and on the ball arithmetic of FLINT/Arb, and not on"
    " the search that found it. The command \\texttt{aetcheck verify} repeats it from the certificate."
)


def document(parts: Iterable[str]) -> str:
    lines = "\n\n".join(parts).split("\n")
    body = "\n".join(
        textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False) for line in lines
    )
    return _OPENING.replace("VERSION", __version__) + body + _CLOSING


def statement(kind: str, claim: str, proof: str) -> str:
    # The paper that this is pasted into may have no such environment.
    declared = rf"\ifcsname {kind}\endcsname\else\newtheorem{{{kind}}}{{{kind.title()}}}\fi" + "\n"
    return (
        declared * (kind != "proposition")
        + f"\\begin{{{kind}}}\n{claim}\n\\end{{{kind}}}\n\n\\begin{{proof}}\n{proof}\n\\end{{proof}}"
    )


METHODS = {
    "exact": "\\emph{Root isolation} applies where the left side has the sign of a rational function"
    " of a root of $t$, and is exact.",
    "taylor": "A \\emph{Taylor model} bounds the left side from below on a closed interval, by its Taylor"
    " polynomial and a rigorous remainder. A known double zero at $1$ is divided"
    " out first.",
    "expansion": "An \\emph{expansion} writes the left side near a point or $\\infty$ as a sum of powers,"
    " logarithms and exponentials with enclosed coefficients and a proved remainder, in which the"
    " leading term outweighs the rest.",
}


def _end(x: Point) -> str:
    """An inner end may be a long binary fraction, whose digits would tell a reader nothing."""
    if x == inf or len(point(x)) <= 12:
        return point(x)
    return r"{\approx}\," + decimal(rounded(Fraction(x), 8))


def _runs(cover: Cover) -> Iterator[str]:
    for (method, _), group in groupby(cover, lambda piece: (piece.method, piece.at)):
        pieces = list(group)
        if method == "exact":
            yield "root isolation"
            continue
        count = "a Taylor model" if len(pieces) == 1 else f"{len(pieces)} Taylor models"
        how = count if method == "taylor" else "an expansion"
        yield f"{how} from ${_end(pieces[0].low)}$ to ${_end(pieces[-1].high)}$"


def pieces_text(cover: Cover) -> str:
    return ", ".join(_runs(cover))
