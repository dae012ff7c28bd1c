"""The arithmetics by name."""

from functools import lru_cache

from aetcheck.arithmetic.base import Arithmetic
from aetcheck.core.errors import InputError

BACKENDS = ("flint", "mpmath")


@lru_cache(maxsize=16)
def arithmetic_for(backend: str, dps: int) -> Arithmetic:
    if backend == "mpmath":
        from aetcheck.arithmetic.reference import MpmathArithmetic

        return MpmathArithmetic(dps)
    if backend == "flint":
        from aetcheck.arithmetic.fast import FlintArithmetic

        return FlintArithmetic(dps)
    raise InputError(f"--backend must be {' or '.join(BACKENDS)}, not {backend!r}")
