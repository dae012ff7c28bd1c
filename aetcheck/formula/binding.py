"""The variable of an integral. Each notation becomes `integral(F, a, b)`, with `BOUND` for it in F."""

from dataclasses import replace

from aetcheck.formula.tokens import FRACTIONS, INTEGRAL, INTEGRAL_SIGN, Token, error_at

BOUND = "∫"
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_USAGE = "write an integral as integral(F, x, a, b), or as \\int_a^b F dx"

_Tokens = list[Token]
# The integrand, the variable, the two ends, and what follows the integral.
_Parts = tuple[_Tokens, str, _Tokens, _Tokens, _Tokens]


def _is_integral(token: Token) -> bool:
    return token.text == INTEGRAL_SIGN or token.text.lower() == INTEGRAL


def bound(found: _Tokens) -> _Tokens:
    done: _Tokens = []
    while (k := next((k for k, token in enumerate(found) if _is_integral(token)), None)) is not None:
        head = found[k]
        done += found[:k]
        parts = (_in_latex if head.text == INTEGRAL_SIGN else _as_call)(found[k + 1 :])
        if not parts:
            raise error_at(head.column, _USAGE)
        F, name, a, b, found = parts
        if any(map(_is_integral, [*F, *a, *b])):
            raise error_at(head.column, "an integral may not contain another")
        F = [replace(token, text=BOUND) if token.text == name else token for token in F]
        opening, comma, closing = (Token("sign", text, head.column) for text in "(,)")
        done += [replace(head, text=INTEGRAL), opening, *F, comma, *a, comma, *b, closing]
    return done + found


def _group(found: _Tokens) -> tuple[list[_Tokens], _Tokens]:
    """The parts between the commas of the bracket with which these begin, and the rest."""
    depth = 0
    parts: list[_Tokens] = [[]]
    for k, token in enumerate(found):
        depth += _DEPTH.get(token.text, 0)
        if depth <= 0:
            return (parts, found[k + 1 :]) if k else ([], found)
        if (depth, token.text) == (1, ","):
            parts.append([])
        elif k:
            parts[-1].append(token)
    return [], found


def _as_call(found: _Tokens) -> _Parts | None:
    parts, rest = _group(found)
    if len(parts) == 2 and not (limits := _group(parts[1]))[1]:  # sympy's Integral(F, (x, a, b))
        parts = [parts[0], *limits[0]]
    if len(parts) != 4 or [token.kind for token in parts[1]] != ["name"]:
        return None
    return parts[0], parts[1][0].text, parts[2], parts[3], rest


def _in_latex(found: _Tokens) -> _Parts | None:
    a, rest = _group(found)
    b, body = _group(rest[1:])
    if len(a) != 1 or len(b) != 1 or rest[0].text != "^":
        return None
    for k, token in enumerate(body):
        if token.kind == "name" and token.text[0] == "d" and len(token.text) <= 2:
            name, end = (token.text[1], k + 1) if token.text[1:] else (body[k + 1].text, k + 2)
            one = [Token("number", "1", token.column)]
            if k == 2 and body[0].text in FRACTIONS:  # \frac{dx}{x}
                rest = _group(body[end + 1 :])[1]
                _require_end(rest, name)
                return body[:k] + one + body[end : len(body) - len(rest)], name, a[0], b[0], rest
            F = body[: k - 1] if k and body[k - 1].text == "*" else body[:k]
            if not F:
                _require_end(body[end:], name)
            return (F or one, name, a[0], b[0], body[end:]) if body[end:] else None
    return None


def _require_end(rest: _Tokens, name: str) -> None:
    """Where the differential comes first, a factor after it may belong to the integrand."""
    if any(token.text == name for token in rest) and rest[0].text not in ("+", "-", ")", "]", "}"):
        raise error_at(rest[0].column, f"the end of the integrand is ambiguous; put d{name} last")
