"""The layout of an MPS file: headers, comments and fields."""

from collections.abc import Callable
from functools import partial

from aetcheck.problems.formats.lines import Line, Lines, quoted
from aetcheck.problems.formats.mps.model import MpsModel

Handler = Callable[[Line, list[str]], None]

_QUADRATIC = ("QUADOBJ", "QMATRIX", "QSECTION")
_REFUSED = {
    "QCMATRIX": "quadratic constraints",
    "SOS": "special ordered sets, which act as integer variables,",
    "SETS": "special ordered sets, which act as integer variables,",
    "INDICATORS": "indicator constraints, which need integer variables,",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise linear objectives",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_WITH_ARGUMENTS = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION"}
_HEADERS = {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA", *_QUADRATIC, *_REFUSED, *_WITH_ARGUMENTS}

_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
# Columns 73 to 80 may hold a card's sequence number.
_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49), (61, 72))


def free_fields(line: Line, model: MpsModel) -> list[str]:
    words = line.text.split()
    for i, word in enumerate(words[2:], 2):
        if word[0] in "$*" and word not in model.kinds and word not in model.columns:
            return words[:i]
    return words


def fixed_fields(line: Line, model: MpsModel) -> list[str]:
    text = line.text
    text = next((text[:i] for i in (14, 39) if text[i : i + 1] == "$"), text)
    if any(text[start:end].strip() for start, end in _GAPS):
        raise line.error("names in this file hold spaces, so each field must keep to its fixed columns")
    return [field for start, end in _FIELDS if (field := text[start:end].strip())]


def read_sections(lines: Lines, fields: Callable[[Line, MpsModel], list[str]], model: MpsModel) -> None:
    handler: Handler = _outside
    ended = False
    for line in lines:
        words = line.text.split()
        if line.text[0] in "*#" or not words[0].strip("*"):
            model.read_comment(line)
            continue
        if not _is_header(line, words, model):
            if ended:
                model.skipped["the text after ENDATA"] = None
            elif found := fields(line, model):
                handler(line, found)
            continue
        keyword = words[0].upper()
        # Some QPS files are a whole linear program, with the quadratic part after its ENDATA.
        if ended and keyword not in (*_QUADRATIC, "NAME", "ENDATA"):
            raise line.error(f"{keyword} comes after ENDATA")
        if keyword != "NAME":
            ended = keyword == "ENDATA"
        handler = _open(keyword, line, _arguments(words), model)
    if not ended:
        raise lines.last.error("the file ends without ENDATA, so it may be cut short")


def _arguments(words: list[str]) -> list[str]:
    return words[1 : next((i for i, word in enumerate(words) if word[0] in "$*"), None)]


def _is_header(line: Line, words: list[str], model: MpsModel) -> bool:
    # Free files need not indent their data, and "RHS" is the usual name of the right-hand side.
    keyword = words[0].upper()
    if keyword not in _HEADERS:
        return False
    is_flush = not line.text[0].isspace()
    is_entry = len(_arguments(words)) > 1 and words[1] in model.kinds and keyword != "CSECTION"
    if is_entry or (words[0] in model.columns and not is_flush):
        return False
    return not _arguments(words) or (keyword in _WITH_ARGUMENTS and (is_flush or not model.kinds))


def _open(keyword: str, line: Line, arguments: list[str], model: MpsModel) -> Handler:
    """What reads the lines of this section."""
    if keyword in _REFUSED:
        raise line.error(f"{_REFUSED[keyword]} are not supported ({keyword})")
    if keyword in _QUADRATIC:
        if arguments and " ".join(arguments) != model.objective:
            raise line.error(f"quadratic constraints are not supported (row {quoted(arguments[0])})")
        return partial(model.read_quadratic, keyword == "QMATRIX")
    if keyword == "CSECTION":
        model.open_cone(line, arguments)
        return model.read_cone_member
    handlers: dict[str, Handler] = {
        "OBJSENSE": model.read_sense,
        "OBJSENS": model.read_sense,
        "OBJNAME": model.read_objective_name,
        "ROWS": model.read_row,
        "COLUMNS": model.read_column,
        "RHS": partial(model.read_side, model.rhs),
        "RANGES": partial(model.read_side, model.ranges),
        "BOUNDS": model.read_bound,
    }
    if arguments and keyword in handlers:
        handlers[keyword](line, arguments)
    return handlers.get(keyword, _outside)


def _outside(line: Line, words: list[str]) -> None:
    raise line.error(f"expected an MPS section such as ROWS, found {quoted(line.text)}")
