import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from aetcheck.commands.explore.family import FamilyResult
from aetcheck.commands.explore.plot import figure_of
from aetcheck.commands.explore.result import ExploreResult
from aetcheck.commands.result import keeping
from aetcheck.core.arguments import read_time_limit, read_xi
from aetcheck.core.errors import InputError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath
from aetcheck.core.isolation import Yielded, isolated
from aetcheck.core.limits import MAX_INTEGRAL_SECONDS
from aetcheck.core.outputs import check_outputs, write_text
from aetcheck.core.status import Verdict
from aetcheck.core.threads import locked
from aetcheck.directions.direction import Direction
from aetcheck.directions.forms import FORMS, form_for
from aetcheck.directions.read import Values, read_direction
from aetcheck.exploration.findings import FamilyFindings, FunctionFindings, KernelFindings, Range
from aetcheck.exploration.jobs import of_family, of_function, of_kernel
from aetcheck.exploration.parameter import Family, read_family
from aetcheck.render.plots.style import check_figure, write_figure
from aetcheck.theorems.kernel.certificate import kernel_json
from aetcheck.theorems.schema import certificate_text


@locked
def explore(
    phi: Any,
    xi: Number | None = None,
    *,
    param: str | Mapping[str, tuple[Number, Number]] | None = None,
    plot: FilePath | None = None,
    out: FilePath | None = None,
    time_limit: Number = 60,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
) -> ExploreResult | FamilyResult:
    """Find the smallest ξ for which `phi` is a member, and the ξ with the best iteration bound, and compare
    `phi` with the concave functions and with the eligible and self-regular kernels.

    With `param`, such as "a=0.1:3" or {"a": (0.1, 3)}, split that range into members and non-members for the
    given `xi` instead. `plot` is a PNG, SVG or PDF file for the constants. `out` is a file for the
    certificate of the conditions on the kernel. `form`, `kernel` and `set` are as in `certify`.
    """
    subject = (
        read_direction(phi, kernel, form, set)
        if param is None
        else read_family(phi, param, form_for(kernel, form), set)
    )
    left, seconds = None if xi is None else read_xi(xi), read_time_limit(time_limit)
    if plot is not None:
        check_figure(plot)
    if out is not None and param is not None:
        raise InputError("--out writes the certificate of one kernel, and cannot be combined with --param")
    check_outputs([plot, out])
    result: ExploreResult | FamilyResult
    if isinstance(subject, Direction):
        result = _of_function(subject, left, plot is not None, seconds)
    elif left is None:
        raise InputError("--param needs --xi: a family is explored for one ξ")
    else:
        result = _of_family(subject, left, plot is not None, seconds)
    with keeping(result):
        if out is not None and isinstance(result, ExploreResult):
            if certificate := result._found.certificate:
                write_text(out, certificate_text(kernel_json(certificate)) + "\n")
            else:
                result = replace(
                    result, _unwritten=f"{out} is not written, because the conditions were not decided."
                )
        if plot is not None:
            write_figure(figure_of(result), plot, dpi=150)
    return result


def _of_function(direction: Direction, xi: Fraction | None, dense: bool, seconds: float) -> ExploreResult:
    share = min(seconds, MAX_INTEGRAL_SECONDS)
    of_sympy = _beside(partial(isolated, share, _other_forms, direction, share))
    of_psi = _beside(partial(isolated, seconds, of_kernel, direction, seconds))
    yielded = isolated(seconds, of_function, direction, xi, dense, seconds)
    found, kernel = [FunctionFindings(), *yielded.items][-1], [KernelFindings(), *of_psi.result().items][-1]
    claims = found.claims + tuple(c for c in kernel.claims if c.name not in {k.name for k in found.claims})
    others = dict(of_sympy.result().items)
    rescaling = found.rescaling and (others.get("rescaling") or found.rescaling)
    found = replace(found, claims=claims, certificate=kernel.certificate, rescaling=rescaling)
    forms = {name: direction.text if name == direction.form.name else others.get(name) for name in FORMS}
    stopped = yielded.stopped or of_psi.result().stopped
    return ExploreResult(direction, xi, found, forms["kernel"], stopped, forms)


def _beside(call: Callable[[], Yielded[Any]]) -> Future[Yielded[Any]]:
    """Start a call that only waits for another process. Ctrl-C need not wait for it."""
    future: Future[Yielded[Any]] = Future()

    def work() -> None:
        try:
            future.set_result(call())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def _other_forms(direction: Direction, seconds: float) -> Iterator[tuple[str, Any]]:
    """As text, so that only the other process has to import sympy."""
    from aetcheck.exploration.other_forms import other_forms

    return other_forms(direction, seconds)


def _of_family(family: Family, xi: Fraction, dense: bool, seconds: float) -> FamilyResult:
    yielded = isolated(seconds, of_family, family, xi, dense, seconds)
    nothing = FamilyFindings((Range(family.low, family.high, Verdict.UNDECIDED),))
    return FamilyResult(family, xi, yielded.items[-1] if yielded.items else nothing, yielded.stopped)
