"""The method of --steps. The default does not wait for the others, which import their theorems."""

from aetcheck.methods import practical
from aetcheck.methods.choices import NO_CHOICES, Choices
from aetcheck.methods.method import Method


def method_of(steps: str | Method, chosen: Choices = NO_CHOICES) -> Method:
    if isinstance(steps, Method):
        return steps
    if steps == practical.METHOD.name and not chosen.flags:
        return practical.METHOD
    from aetcheck.methods.catalogue import read_method

    return read_method(steps, chosen)
