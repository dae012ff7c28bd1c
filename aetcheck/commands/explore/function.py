import time
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from aetcheck.commands.explore.family import FamilyResult
from aetcheck.commands.explore.plot import check_plot, write_plot
from aetcheck.commands.explore.result import ExploreResult
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import isolated, read_time_limit
from aetcheck.core.limits import MAX_INTEGRAL_SECONDS
from aetcheck.directions.direction import Function, read_function, read_xi
from aetcheck.exploration.findings import FamilyFindings, FunctionFindings, Range
from aetcheck.exploration.parameter import Family, read_family


def explore(
    phi: Any,
    xi: Number | None = None,
    *,
    param: str | Mapping[str, tuple[Number, Number]] | None = None,
    plot: FilePath | None = None,
    time_limit: Number = 60,
    kernel: bool = False,
) -> ExploreResult | FamilyResult:
    """Find the smallest ξ for which `phi` is a member, and the ξ with the best iteration bound, and compare
    `phi` with the concave functions and with the eligible and self-regular kernels.

    With `param`, such as "a=0.1:3" or {"a": (0.1, 3)}, split that range into members and non-members for the
    given `xi` instead. `plot` is a PNG, SVG or PDF file for the constants. With `kernel`, the formula is ψ.
    """
    subject = read_function(phi, kernel) if param is None else read_family(phi, param, kernel)
    left, seconds = None if xi is None else read_xi(xi), read_time_limit(time_limit)
    if plot is not None:
        check_plot(plot)
    result: ExploreResult | FamilyResult
    if isinstance(subject, Function):
        result = _of_function(subject, left, plot is not None, seconds)
    elif left is None:
        raise InputError("--param needs --xi: a family is explored for one ξ")
    else:
        result = _of_family(subject, left, plot is not None, seconds)
    if plot is not None:
        write_plot(result, plot)
    return result


def _of_function(function: Function, xi: Fraction | None, dense: bool, seconds: float) -> ExploreResult:
    end = time.monotonic() + seconds
    yielded = isolated("aetcheck.exploration.jobs:of_function", (function, xi, dense, seconds), seconds)
    found = yielded.items[-1] if yielded.items else FunctionFindings()
    psi, spare = function.text if function.kernel else None, min(end - time.monotonic(), MAX_INTEGRAL_SECONDS)
    if not function.kernel and spare > 0:
        psi = next(
            iter(isolated("aetcheck.directions.integral:kernel_texts", (function,), spare).items), None
        )
    return ExploreResult(function, xi, found, psi, yielded.stopped)


def _of_family(family: Family, xi: Fraction, dense: bool, seconds: float) -> FamilyResult:
    yielded = isolated("aetcheck.exploration.jobs:of_family", (family, xi, dense, seconds), seconds)
    nothing = FamilyFindings((Range(family.low, family.high, "undecided"),))
    return FamilyResult(family, xi, yielded.items[-1] if yielded.items else nothing, yielded.stopped)
