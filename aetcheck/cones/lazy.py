"""Attributes that are computed once, at the right precision whoever asks for them."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):
    """Like `functools.cached_property`, but it computes inside `self.arithmetic.working()`."""

    def __init__(self, method: Callable[[Any], T]) -> None:
        self.method, self.name, self.__doc__ = method, method.__name__, method.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        if instance.arithmetic.is_working():
            value = self.method(instance)
        else:
            with instance.arithmetic.working():
                value = self.method(instance)
        instance.__dict__[self.name] = value
        return value
