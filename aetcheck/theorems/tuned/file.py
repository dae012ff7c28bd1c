"""The file of a tuned certificate. docs/tuning.md describes its keys."""

from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, read_count, read_number
from aetcheck.core.limits import MAX_TUNED_RANK
from aetcheck.directions.direction import read_function
from aetcheck.theorems.tuned.conditions import Tuning, check_tuning

FORMAT = 1

_CLAIM = ("kappa", "tau", "theta")
_PROOF = ("G", "E", "m0", "m_plus", "m_minus")


def tuned_json(tuning: Tuning) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "kind": "tuned",
        "phi": tuning.function.text,
        "kernel": tuning.function.kernel,
        "xi": exact_text(tuning.xi),
        "rank": tuning.rank,
        **{key: exact_text(getattr(tuning, key)) for key in _CLAIM},
        "window": {"lower": exact_text(tuning.w1), "upper": exact_text(tuning.w2)},
        "proof": {key: exact_text(getattr(tuning, key)) for key in _PROOF},
    }


def check_tuned(data: Any, source: str = "the certificate") -> Tuning:
    """What the parsed JSON proves. `source` names it in messages.

    Raises InputError if it is not in the format, and InvalidCertificateError if its claim is not proved.
    """
    try:
        tuning = _read(data)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    check_tuning(tuning)
    return tuning


def _read(data: Any) -> Tuning:
    if isinstance(data, dict) and not (
        data.get("kind") == "tuned" and read_number(data.get("format"), "format") == FORMAT
    ):
        raise InputError(f"this is not a tuned certificate of format {FORMAT}; a later aetcheck may read it")
    _require_keys(data, "", ("format", "kind", "phi", "kernel", "xi", "rank", *_CLAIM, "window", "proof"))
    window, proof = data["window"], data["proof"]
    _require_keys(window, "window.", ("lower", "upper"))
    _require_keys(proof, "proof.", _PROOF)
    if not isinstance(data["kernel"], bool):
        raise InputError("kernel must be true or false")
    return Tuning(
        read_function(data["phi"], data["kernel"]),
        read_number(data["xi"], "xi"),
        read_count(data["rank"], "rank", 1, MAX_TUNED_RANK),
        *(read_number(data[key], key) for key in _CLAIM),
        *(read_number(window[key], f"window.{key}") for key in ("lower", "upper")),
        *(read_number(proof[key], f"proof.{key}") for key in _PROOF),
    )


def _require_keys(data: Any, prefix: str, keys: tuple[str, ...]) -> None:
    """A key that nobody checks could carry a false claim, so unknown ones are refused."""
    if not isinstance(data, dict):
        raise InputError(f"{prefix.rstrip('.') or 'a certificate'} must be a JSON object")
    for key in sorted(data.keys() ^ set(keys)):
        problem = "is missing" if key in keys else "is not part of the format"
        raise InputError(f"the key {prefix + key[:40]!r} {problem}")
