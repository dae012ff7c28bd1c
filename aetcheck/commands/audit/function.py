from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any

from aetcheck.commands.audit.result import AuditResult
from aetcheck.commands.result import Interrupted
from aetcheck.core.arguments import read_kappa, read_seed
from aetcheck.core.errors import InputError, UndecidedError
from aetcheck.core.exact import Number, read_count, read_number, short
from aetcheck.core.files import FilePath, read_json
from aetcheck.core.limits import MAX_AUDIT_CONSTANT, MAX_AUDIT_RANK, MAX_CERTIFICATE_BYTES
from aetcheck.core.threads import locked
from aetcheck.directions.read import Values, read_direction, read_proximity
from aetcheck.methods.admit import interval
from aetcheck.methods.audit.adversary import algorithm_for, with_numbers
from aetcheck.methods.audit.case import DPS
from aetcheck.methods.audit.climb import Ledger, search, search_method
from aetcheck.methods.audit.statements import OF_METHOD, Edge
from aetcheck.methods.audit.stored import read_witnesses
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import Choices
from aetcheck.methods.method import Method
from aetcheck.render.progress import tell
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.answer import Question
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.membership.decide import constants_for, decide
from aetcheck.theorems.tuned.certificate import Tuning
from aetcheck.theorems.tuned.search.tuning import assume_tuning, proved_tuning

PAPER_FUNCTIONS = (("t**2 - t + sqrt(t)", "0.1"), ("sqrt(t)", "0"), ("t", "0.1"), ("t - sqrt(t)", "0.7"))
RANK = 10
KAPPAS = (Fraction(0), Fraction(1))
_LEAD_SECONDS = 30


@locked
def audit(
    phi: Any = None,
    xi: Number | None = None,
    *,
    L1: Number | None = None,
    L2: Number | None = None,
    unchecked: bool = False,
    seed: Number = 0,
    rank: Number | None = None,
    kappa: Number | None = None,
    tau: Any = None,
    theta: Any = None,
    method: str | None = None,
    proximity: Any = None,
    replay: FilePath | Mapping[str, Any] | None = None,
    kernel: bool = False,
    form: str | None = None,
    set: Values = None,
    progress: bool = False,
) -> AuditResult:
    """Search for counterexamples to the statements of the paper and of the tuned theorem.

    Without `phi` it takes the paper's four functions. `rank` is 10 unless given, and κ is both 0 and 1. With
    `tau` or `theta` it also audits that step, where the other one is the tuned one. `replay` is the JSON of
    an audit, or its file: its witnesses are evaluated again, with no search. After Ctrl-C, the
    KeyboardInterrupt has the partial `result`.

    With a `method` of `prove`, it audits that method's theorem instead, for any direction. `tau` and `theta`
    may then be formulas in n and kappa.
    """
    about_phi: dict[str, object] = {"--xi": xi, "--L1": L1, "--L2": L2, "--tau": tau, "--theta": theta}
    about_phi |= {
        "--unchecked": unchecked or None,
        "--kernel": kernel or None,
        "--form": form,
        "--method": method,
        "--proximity": proximity,
        "--set": set or None,
    }
    if replay is not None:
        _refuse(
            {"PHI": phi, "--rank": rank, "--kappa": kappa, **about_phi}, "cannot be combined with --replay"
        )
        return _replay(replay)
    if phi is None:
        _refuse(about_phi, "needs a function PHI")
    elif xi is None and method is None:
        raise InputError("PHI needs --xi, the left end of the domain of f")
    r, start = read_count(RANK if rank is None else rank, "--rank", 1, MAX_AUDIT_RANK), read_seed(seed)
    if method is not None:
        _refuse({"--L1": L1, "--L2": L2, "--unchecked": unchecked or None}, "does not go with --method")
        if method not in tuple(OF_METHOD):
            raise InputError(f"--method must be one of {', '.join(OF_METHOD)}, not {str(method)[:40]!r}")
        direction, chosen = read_direction(phi, kernel, form, set), Choices.read(tau, theta)
        found = replace(interval(direction, read_proximity(proximity, set)), direction=direction)
        some = (read_kappa(kappa),) if kappa is not None else KAPPAS[:1] if chosen.flags else KAPPAS
        return _of_method(read_method(method, chosen), found, r, some, start)
    _refuse({"--proximity": proximity}, "needs --method")
    given = _read_step(tau, theta)
    # A given step belongs to one κ.
    kappas = (read_kappa(kappa),) if kappa is not None else KAPPAS[:1] if any(given) else KAPPAS
    functions = [
        constants_for(read_direction(formula, kernel, form, set), left, L1=L1, L2=L2, unchecked=unchecked)
        for formula, left in (PAPER_FUNCTIONS if xi is None else [(phi, xi)])
    ]
    if (largest := max(*kappas, functions[0].L1, functions[0].L2)) > MAX_AUDIT_CONSTANT:
        raise InputError(
            f"an audit takes κ, L1 and L2 up to {short(MAX_AUDIT_CONSTANT)}, not {short(largest)}"
        )
    ledger = Ledger()
    notes = list(functions[0].direction.notes)
    setting = _setting(r, kappas, start)
    for done, constants in enumerate(functions):
        if progress:
            tell(f"auditing {constants.direction.text}")
        with _keeping(ledger, functions[: done + 1], setting, notes):
            search(ledger, constants, r, _steps(constants, kappas, r, given, notes), _leads(constants), start)
    if not ledger.worst:
        raise InputError(f"there is nothing to audit: f is not defined for {functions[0].direction.text}")
    return AuditResult.of(ledger, functions, setting, notes)


def _of_method(
    method: Method, given: Admissible, rank: int, kappas: Sequence[Fraction], seed: int
) -> AuditResult:
    if max(kappas) > MAX_AUDIT_CONSTANT:
        raise InputError(f"an audit takes κ up to {short(MAX_AUDIT_CONSTANT)}, not {short(max(kappas))}")
    algorithms = {kappa: algorithm_for(method, given, kappa, rank, DPS) for kappa in kappas}
    notes = [
        *given.notes,
        *method.chosen.notes,
        *dict.fromkeys(n for a in algorithms.values() for n in a.notes),
    ]
    ledger, setting = Ledger(), f"{method.name}, {_setting(rank, kappas, seed)}"
    with _keeping(ledger, [given], setting, notes):
        search_method(ledger, given, rank, {k: with_numbers(method, a) for k, a in algorithms.items()}, seed)
    if not ledger.worst:
        raise UndecidedError(f"no step of {given.direction} could be evaluated")
    return AuditResult.of(ledger, [given], setting, notes)


def _setting(rank: int, kappas: Sequence[Fraction], seed: int) -> str:
    return f"rank {rank}, κ = {' and '.join(map(short, kappas))}, seed {seed}"


@contextmanager
def _keeping(
    ledger: Ledger, functions: Sequence[Admissible], setting: str, notes: list[str]
) -> Iterator[None]:
    """Around the search for the last of the functions, so that Ctrl-C leaves what was found."""
    try:
        yield
    except KeyboardInterrupt:
        if not ledger.worst:
            raise
        notes.append(f"The audit was interrupted in {functions[-1].direction.text}, so it is incomplete.")
        raise Interrupted(AuditResult.of(ledger, functions, f"interrupted; {setting}", notes)) from None


def _refuse(options: Mapping[str, Any], why: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} {why}")


def _read_step(tau: Number | None, theta: Number | None) -> tuple[Fraction | None, Fraction | None]:
    def read(value: Number | None, name: str, limit: int) -> Fraction | None:
        number = None if value is None else read_number(value, name)
        if number is not None and not Fraction(1, MAX_AUDIT_CONSTANT) < number < limit:
            raise InputError(f"{name} must lie between 1e-60 and {limit}, not {short(number)}")
        return number

    return read(tau, "--tau", 1000), read(theta, "--theta", 1)


def _steps(
    constants: Constants,
    kappas: Sequence[Fraction],
    rank: int,
    given: tuple[Fraction | None, Fraction | None],
    notes: list[str],
) -> dict[Fraction, dict[Edge, Tuning]]:
    """The tuned and the given step for each κ. A tuning that cannot be proved is added to `notes`."""
    steps: dict[Fraction, dict[Edge, Tuning]] = {kappa: {} for kappa in kappas}
    for kappa, found in steps.items():
        tau, theta = given
        try:
            tuned = found["tuned"] = proved_tuning(constants.direction, constants.xi, rank, kappa)
            tau, theta = tau or tuned.tau, theta or tuned.theta
        except UndecidedError as error:
            if bool(tau) != bool(theta):
                raise
            notes.append(f"The tuned theorem was left out for κ = {short(kappa)}: {error}.")
        if any(given) and tau and theta:
            found["given"] = assume_tuning(constants.direction, constants.xi, rank, kappa, tau, theta)
    return steps


def _leads(constants: Constants) -> list[Fraction]:
    """Where the certifier sees h or −g peak, or a condition fail. No sampling finds every peak."""
    points = []
    for given in [{}] if constants.proved else [{"L1": constants.L1}, {"L2": constants.L2}]:
        question = Question(constants.direction, constants.xi, given=given, seconds=_LEAD_SECONDS)
        if found := decide(question).certificate:
            points += [place.t for place in (found.L1, found.L2, found.failure) if place and place.t]
    return points


def _replay(given: FilePath | Mapping[str, Any]) -> AuditResult:
    if isinstance(given, Mapping):
        source, data = "the audit", given
    else:
        source, data = str(given), read_json(given, MAX_CERTIFICATE_BYTES)
    ledger, cases = Ledger(), read_witnesses(data, source)
    for statement, case in cases:
        if not ledger.enter(case, [statement]) and statement not in ledger.counterexample:
            raise InputError(f"{source}: a witness of {statement.name} does not meet its hypothesis")
    functions = list(dict.fromkeys(case.constants for _, case in cases))
    return AuditResult.of(ledger, functions, "stored witnesses only, with no search", [])
