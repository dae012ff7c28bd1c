"""The methods, by the value of --steps."""

from aetcheck.core.errors import InputError
from aetcheck.methods import paper, practical, tuned
from aetcheck.methods.method import Method

METHODS = {module.METHOD.name: module.METHOD for module in (paper, tuned, practical)}


def read_method(steps: str) -> Method:
    if not (isinstance(steps, str) and steps in METHODS):
        raise InputError(f"--steps must be one of {', '.join(METHODS)}, not {steps!r}")
    method: Method = METHODS[steps]
    return method
