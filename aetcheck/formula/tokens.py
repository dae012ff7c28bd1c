"""The text of a formula as tokens. This is where pasted Unicode and LaTeX lose their differences."""

import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, cast

from aetcheck.core.errors import InputError

FRACTIONS = ("frac", "dfrac", "tfrac")
BASED_LOG = "log_"
INTEGRAL_SIGN = "int_"
INDEXED_ROOT = "sqrt[]"  # LaTeX's \sqrt[n]{t}

Kind = Literal["number", "name", "sign", "end"]


@dataclass(frozen=True)
class Token:
    kind: Kind
    text: str
    column: int
    spaced: bool = False  # white space stands before it
    inverse: bool = False  # it was written as a power −1 of a function


_BREAK = "\u2063"  # ends a name, but is no white space
_SIGNS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("·⋅×∗∙•", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\u200b\u2061\u2062\ufeff$", " "),
    "ˆ": "^",
    "π": f"{_BREAK}pi{_BREAK}",
    "√": f"{_BREAK}sqrt{_BREAK}",
    "∛": f"{_BREAK}cbrt{_BREAK}",
}
_TOKEN = re.compile(
    r"""(?P<skip> \s | \u2063 | \\[,;:!\ ] | \\(?:left|right|big[lr]?|Big[lr]?)(?![a-z])
            | (?:math|np|numpy|sp|sympy|mp|mpmath)\.(?=[a-zA-Z]) )
      | \\(?:mathrm|operatorname|text)\{(?P<upright>[a-zA-Z]+)\}
      | (?P<number> (?:0,[0-9]+ | [0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][+-]?[0-9]+)? )
      | (?P<sign> \.?\*\* | \.?[*/^] | [-+()\[\]{}=,] | \\(?:cdot|times) )
      | (?P<integral> \\int | ∫ ) (?:\\limits)? \s* _
      | \\?(?P<inverse> (?:tan|sin|cos)h? | tg )
            \s*(?:\^|\*\*)\s* (?: \{\s*-1\s*\} | \(\s*-1\s*\) | -1(?![0-9.]) )
      | \\?(?P<based> log ) _
      | (?P<indexed> \\sqrt (?=\s*\[) )
      | \\(?P<command>[a-zA-Z]+)
      | (?P<name> [^\W\d_]\w* )""",
    re.VERBOSE,
)
_AROUND = {"": ("", ""), "<super>": ("^(", ")"), "<sub>": ("", " "), "<fraction>": ("(", ")")}
_SAME = {"**": "^", "\\cdot": "*", "\\times": "*", "\\sqrt": INDEXED_ROOT}


def error_at(column: int, message: str) -> InputError:
    return InputError(f"the formula, at character {column}: {message}")


def _form(character: str) -> str:
    """Unicode's tag for a character that means more than its plain look-alike, as ² and ½ do."""
    form = unicodedata.decomposition(character).partition(" ")[0]
    return form if form in ("<super>", "<sub>", "<fraction>") else ""


def _plain(text: str) -> tuple[str, list[int]]:
    """The text in plain signs, and for each of its characters the column that it came from."""
    plain, columns = "", []
    for form, run in groupby(enumerate(text, 1), lambda pair: _form(pair[1])):
        characters = list(run)
        first = characters[0][0]
        if form == "<fraction>" and (plain.rstrip()[-1:].isdigit() or len(characters) > 1):
            raise error_at(first, "write a mixed number as a sum or a fraction")
        before, after = _AROUND[form]
        for column, character in [*((first, c) for c in before), *characters, *((first, c) for c in after)]:
            piece = _SIGNS.get(character) or unicodedata.normalize("NFKC", character)
            piece = "".join(_SIGNS.get(c, c) for c in piece)
            plain += piece
            columns += [column] * len(piece)
    return plain, columns


def tokens(text: str) -> list[Token]:
    plain, columns = _plain(text)
    found: list[Token] = []
    position, spaced, depth = 0, False, 0
    awaited: list[int] = []  # the depth in braces of each argument that a \frac or \int has yet to get
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if not match:
            raise error_at(columns[position], f"{plain[position]!r} has no meaning in a formula")
        group, end = str(match.lastgroup), match.end()
        if group != "skip":
            token = _token(group, match[group], columns[position], spaced)
            is_argument = awaited[-1:] == [depth]
            del awaited[len(awaited) - is_argument :]
            if is_argument and group in ("number", "name", "command"):
                # With no braces, TeX takes one character or one command: \frac12.
                if group != "command":
                    token, end = replace(token, text=token.text[0]), position + 1
                found += Token("sign", "{", token.column), token, Token("sign", "}", token.column)
            else:
                found.append(token)
            depth += (token.text == "{") - (token.text == "}")
            awaited += [depth, depth] * (group == "command" and token.text in FRACTIONS)
            # The lower end of an integral, the ^ and the upper end.
            awaited += [depth] * 3 * (group == "integral")
        position, spaced = end, group == "skip" and (spaced or match[0].isspace())
    return [*found, Token("end", "", len(text) + 1)]


def _token(group: str, word: str, column: int, spaced: bool) -> Token:
    if group == "inverse":
        return Token("name", f"arc{word}", column, spaced, inverse=True)
    if group == "integral":
        return Token("name", INTEGRAL_SIGN, column, spaced)
    kind = cast(Kind, group if group in ("number", "sign") else "name")
    word = word.lstrip(".") if kind == "sign" else BASED_LOG if group == "based" else word
    return Token(kind, _SAME.get(word, word), column, spaced)
