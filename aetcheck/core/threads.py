"""One thread at a time, because FLINT's precision belongs to the whole process."""

import threading
from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import Any, Generic, ParamSpec, TypeVar

LOCK = threading.RLock()

P = ParamSpec("P")
T = TypeVar("T")


def locked(function: Callable[P, T]) -> Callable[P, T]:
    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        with LOCK:
            return function(*args, **kwargs)

    return call


def all_locked(cls: type[T]) -> type[T]:
    """Lock each method and property of a class."""
    for name, member in list(vars(cls).items()):
        if isinstance(member, property) and member.fget:
            setattr(cls, name, property(locked(member.fget), doc=member.__doc__))
        elif isfunction(member):
            setattr(cls, name, locked(member))
    return cls


class once(Generic[T]):
    """A `functools.cached_property` under LOCK. That one has a lock of its own, and two can deadlock."""

    def __init__(self, method: Callable[[Any], T], doc: str | None = None) -> None:
        self.method, self.__doc__ = method, doc or method.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        with LOCK:
            value: T = vars(instance).setdefault(self.name, self.method(instance))
        return value
