"""The text of a formula as tokens. This is where pasted Unicode and LaTeX lose their differences."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Literal, cast

from aetcheck.core.errors import InputError
from aetcheck.formula.elementary import ALIASES
from aetcheck.formula.tree import HALF, number

FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
BASED_LOG = "log_"
INTEGRAL_SIGN = "int_"
INDEXED_ROOT = "sqrt[]"  # LaTeX's \sqrt[n]{t}
INTEGRAL = "integral"
ROOTS = {"sqrt": HALF, "cbrt": Fraction(1, 3)}
LOGARITHMS = {"log2": number(2), "log10": number(10)}
CALLABLE = {*ALIASES, *ROOTS, *LOGARITHMS, BASED_LOG, INDEXED_ROOT, INTEGRAL}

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
    "≔": "=",
    "π": f"{_BREAK}pi{_BREAK}",
    "√": f"{_BREAK}sqrt{_BREAK}",
    "∛": f"{_BREAK}cbrt{_BREAK}",
}
_TOKEN = re.compile(
    r"""(?P<bar> \\(?:left|right)\s*(?:\||\\vert) | \\[lr]?vert(?![a-z]) | \| )
      | (?P<skip> [\s~\u2063] | \\[,;:!\ ] | \\\\(?![a-z]) \s* &? | [&:](?=:?=) | (?<==)\s*&
            | \\(?:left|right|[bB]igg?[lr]?|rm|(?:display|text)style|nonumber|notag)(?![a-z])
            | \\(?:label|tag)\{[^{}]*\}
            | (?:math|np|numpy|sp|sympy|mp|mpmath)\.(?=[a-zA-Z]) )
      | (?: \\(?:mathrm|operatorname|text)\{ | \{\\rm\s+(?=d\}) ) (?P<upright>[a-zA-Z]+) \}
      | (?P<number> (?:0,[0-9]+ | [0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][+-]?[0-9]+)? )
      | (?P<sign> \.?\*\* | \.?[*/^] | [-+()\[\]{}=,] | \\(?:cdot|times|div|[{}]) )
      | (?P<integral> \\int | ∫ ) (?:\\(?:no)?limits)? \s* _
      | \\?(?P<inverse> (?:tan|sin|cos)h? | tg )
            \s*(?:\^|\*\*)\s* (?: \{\s*-1\s*\} | \(\s*-1\s*\) | -1(?![0-9.]) )
      | \\?(?P<based> log ) _
      | (?P<indexed> \\sqrt (?=\s*\[) )
      | \\(?P<command> [a-zA-Z]+ (?: _ (?: [^\W_] | \{[\w\s,\\]+\} ) )? )
      | (?P<name> [^\W\d_]\w* (?: (?<=_) \{[\w\s,\\]+\} )? )""",
    re.VERBOSE,
)
# What a paper prints around a formula: the marks of a display, punctuation, and the domain t > 0.
_OPENING = re.compile(r"\s*(\\[\[(]|\\begin\{(equation|align)\*?\})")
_ENDING = re.compile(
    r"""(?<!\\) ( , ([\s~] | \\[,;:\ ] | \\q?quad)* \w \s*>\s* 0 )? [,.;]? ( \s* \\label\{[^{}]*\} )?
        ( \s* (\\[\])] | \\end\{(equation|align)\*?\}) )? \s* $""",
    re.VERBOSE,
)
_END_OF_INTEGRAL = r"(\w|\{[^{}]*\})"
_UPPER_END_FIRST = re.compile(rf"(?<=\\int)\^{_END_OF_INTEGRAL}_{_END_OF_INTEGRAL}")
_AROUND = {"": ("", ""), "<super>": ("^(", ")"), "<sub>": ("", " "), "<fraction>": ("(", ")")}
_SAME = {
    "**": "^",
    r"\cdot": "*",
    r"\times": "*",
    r"\div": "/",
    r"\{": "(",
    r"\}": ")",
    r"\sqrt": INDEXED_ROOT,
}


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


def tokens(text: str, parameters: Collection[str] = ()) -> list[Token]:
    """A name that stands for one of the `parameters` is spelt as it is there."""
    plain, columns = _plain(text)
    plain = _ENDING.sub("", _UPPER_END_FIRST.sub(r"_\2^\1", plain), count=1)
    found: list[Token] = []
    position, spaced, depth = opening.end() if (opening := _OPENING.match(plain)) else 0, False, 0
    awaited: list[int] = []  # the depth in braces of each argument that a \frac or \int has yet to get
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if not match:
            raise error_at(columns[position], f"{plain[position]!r} has no meaning in a formula")
        group, end = str(match.lastgroup), match.end()
        if group != "skip":
            token = _token(group, match[group], columns[position], spaced)
            if token.text.startswith("0,") and _is_lower_end(found):
                token, end = replace(token, text="0"), position + 1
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
    names = (token.text for token in found if token.kind == "name")
    letters = {name[-1] for name in names if name[:-1] in ("", "d")}  # the x of dx too
    known = {_spelt(name): name for name in ("t", "e", *letters, *parameters)}
    found = [part for token in found for part in _in_parameters(token, parameters, known)]
    return list(_without_bars([*found, Token("end", "", len(text) + 1)]))


def _is_lower_end(before: list[Token]) -> bool:
    """The comma in integral(F,x,0,1) is no decimal comma."""
    return any(token.text.lower() == INTEGRAL for token in before) and before[-1].text == ","


def _spelt(name: str) -> str:
    """The same for σ and LaTeX's sigma."""
    kind, _, letter = unicodedata.name(name[0], "").lower().rpartition(" ")
    return letter.replace("lamda", "lambda") + name[1:] if kind == "greek small letter" else name


_GREEK = {_spelt(chr(code)) for code in range(ord("α"), ord("ω") + 1)}


def _in_parameters(token: Token, parameters: Collection[str], known: Mapping[str, str]) -> list[Token]:
    """Papers write the product of p and q as pq, and that of p and t as pt. But sqrt and eta are words."""
    word = token.text.lower()
    if token.kind != "name" or not parameters or word in (*CALLABLE, *FRACTIONS) or token.text == "pi":
        return [token]
    for names in ([_spelt(token.text)], [] if word in _GREEK else list(map(_spelt, token.text))):
        if known.keys() >= set(names) and any(known[name] in parameters for name in names):
            return [replace(token, text=known[x], spaced=token.spaced and not k) for k, x in enumerate(names)]
    return [token]


def _without_bars(found: list[Token]) -> Iterator[Token]:
    """|u| as abs(u). A plain bar closes if one is open and it follows an operand."""
    bars = [k for k, token in enumerate(found) if token.text.endswith(("|", "vert")) and token.kind == "sign"]
    depth, after_operand = 0, False
    for k, token in enumerate(found):
        if k not in bars:
            after_operand = token.text in ")]}" if token.kind == "sign" else token.text not in CALLABLE
            yield token
            continue
        closes = token.text.startswith(r"\r")
        if not token.text.startswith((r"\l", r"\r")):
            closes = depth > 0 and after_operand
            if closes and k != bars[-1] and (found[k + 1].kind != "sign" or found[k + 1].text in "([{"):
                raise error_at(token.column, "this bar may open or close; write abs(…)")
        if not closes:
            yield replace(token, kind="name", text="abs")
        yield Token("sign", ")" if closes else "(", token.column)
        depth, after_operand = depth + (-1 if closes else 1), closes


def _token(group: str, word: str, column: int, spaced: bool) -> Token:
    if group == "inverse":
        return Token("name", f"arc{word}", column, spaced, inverse=True)
    if group == "integral":
        return Token("name", INTEGRAL_SIGN, column, spaced)
    if group == "bar":
        return Token("sign", word, column, spaced)
    kind = cast(Kind, group if group in ("number", "sign") else "name")
    word = re.sub(r"[{}\s\\]", "", word) if group in ("name", "command") else word  # q_{1} is q_1
    word = word.lstrip(".") if kind == "sign" else BASED_LOG if group == "based" else word
    return Token(kind, _SAME.get(word, word), column, spaced)
