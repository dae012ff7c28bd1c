"""The methods, by the value of --steps."""

from dataclasses import replace

from aetcheck.core.errors import InputError
from aetcheck.methods import damped, large_update, paper, practical, short_step, tuned
from aetcheck.methods.choices import NO_CHOICES, Choices
from aetcheck.methods.method import Method

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        paper.METHOD,
        tuned.METHOD,
        practical.METHOD,
        short_step.FULL,
        short_step.PREDICTED,
        large_update.METHOD,
        damped.METHOD,
    )
}


def read_method(steps: str | Method, chosen: Choices = NO_CHOICES) -> Method:
    if isinstance(steps, Method):
        return steps
    if not (isinstance(steps, str) and steps in METHODS):
        raise InputError(f"--steps must be one of {', '.join(METHODS)}, not {steps!r}")
    for flag in chosen.flags:
        if flag not in METHODS[steps].takes:
            others = " or ".join(name for name, method in METHODS.items() if flag in method.takes)
            raise InputError(f"{steps} steps take no {flag}; it goes with --steps {others}")
    method = METHODS[steps]
    return replace(method, chosen=chosen.over(method.chosen), short=method.short and not chosen.line_search)
