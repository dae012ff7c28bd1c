import time
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from aetcheck.commands.explore.family import FamilyResult
from aetcheck.commands.explore.plot import figure_of
from aetcheck.commands.explore.result import ExploreResult
from aetcheck.commands.result import keeping
from aetcheck.core.arguments import read_time_limit, read_xi
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_INTEGRAL_SECONDS
from aetcheck.core.outputs import check_outputs
from aetcheck.core.status import Verdict
from aetcheck.core.threads import locked
from aetcheck.directions.direction import Direction
from aetcheck.directions.read import read_direction
from aetcheck.exploration.findings import FamilyFindings, FunctionFindings, Range
from aetcheck.exploration.jobs import of_family, of_function
from aetcheck.exploration.parameter import Family, read_family
from aetcheck.render.plots.style import check_figure, write_figure


@locked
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
    subject = read_direction(phi, kernel) if param is None else read_family(phi, param, kernel)
    left, seconds = None if xi is None else read_xi(xi), read_time_limit(time_limit)
    if plot is not None:
        check_figure(plot)
        check_outputs([plot])
    result: ExploreResult | FamilyResult
    if isinstance(subject, Direction):
        result = _of_function(subject, left, plot is not None, seconds)
    elif left is None:
        raise InputError("--param needs --xi: a family is explored for one ξ")
    else:
        result = _of_family(subject, left, plot is not None, seconds)
    if plot is not None:
        with keeping(result):
            write_figure(figure_of(result), plot, dpi=150)
    return result


def _of_function(direction: Direction, xi: Fraction | None, dense: bool, seconds: float) -> ExploreResult:
    end = time.monotonic() + seconds
    yielded = isolated(seconds, of_function, direction, xi, dense, seconds)
    found = yielded.items[-1] if yielded.items else FunctionFindings()
    psi, spare = direction.text if direction.psi else None, min(end - time.monotonic(), MAX_INTEGRAL_SECONDS)
    if not psi and spare > 0:
        psi = next(iter(isolated(spare, _kernel_texts, direction).items), None)
    return ExploreResult(direction, xi, found, psi, yielded.stopped)


def _kernel_texts(direction: Direction) -> Iterator[str]:
    """As text, so that only the other process has to import sympy."""
    from aetcheck.theorems.membership.derived import closed_kernels

    return map(str, closed_kernels(direction))


def _of_family(family: Family, xi: Fraction, dense: bool, seconds: float) -> FamilyResult:
    yielded = isolated(seconds, of_family, family, xi, dense, seconds)
    nothing = FamilyFindings((Range(family.low, family.high, Verdict.UNDECIDED),))
    return FamilyResult(family, xi, yielded.items[-1] if yielded.items else nothing, yielded.stopped)
