"""Witnesses as JSON, and back. docs/audit.md describes the keys."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from aetcheck.core.arguments import read_xi
from aetcheck.core.errors import InputError
from aetcheck.core.exact import exact_text, json_of, ratio_text, read_count, read_number, short
from aetcheck.core.limits import MAX_AUDIT_DPS, MAX_AUDIT_RANK, MAX_REPLAY_DIMENSION
from aetcheck.directions.read import read_direction, read_proximity
from aetcheck.methods.audit.adversary import MethodCase
from aetcheck.methods.audit.case import DPS, StepCase
from aetcheck.methods.audit.runs import RunCase
from aetcheck.methods.audit.statements import OF_METHOD, STATEMENTS, Statement
from aetcheck.methods.audit.witness import Case, Witness
from aetcheck.methods.catalogue import read_method
from aetcheck.methods.choices import Choices
from aetcheck.problems.formats.values import read_cones, read_vector
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.tuned.certificate import Tuning

FORMAT = 1
_TUNED = ("tau", "w1", "w2", "G", "E")


def constants_json(given: Admissible) -> dict[str, Any]:
    return {"L1": None, "L2": None} | json_of(given, "xi L1 L2" if isinstance(given, Constants) else "xi")


def witness_json(witness: Witness | None) -> dict[str, Any] | None:
    if witness is None:
        return None
    case, constants = witness.case, witness.case.constants
    return {
        "conclusion": witness.conclusion,
        "left": short(witness.left, DPS),
        "right": short(witness.right, DPS),
        "ratio": ratio_text(witness.ratio, DPS),
        **constants.direction.to_json(),
        **constants_json(constants),
        **json_of(case, "kappa dps"),
        **(_step_json(case) if isinstance(case, StepCase) else json_of(case, "rank slope eps")),
    }


def _step_json(case: StepCase) -> dict[str, Any]:
    vectors = {"v": case.v, "q_v": case.q_v, "root": case.root}
    return {
        "cones": ",".join(map(str, case.cones)),
        **{key: list(map(exact_text, vector)) for key, vector in vectors.items() if vector is not None},
        **({} if case.theta is None else {"theta": exact_text(case.theta)}),
        **({} if case.tuning is None else {key: exact_text(getattr(case.tuning, key)) for key in _TUNED}),
        **(_method_json(case) if isinstance(case, MethodCase) else {}),
    }


def _method_json(case: MethodCase) -> dict[str, Any]:
    pair = {"tau": case.method.chosen.tau, "theta": case.method.chosen.theta}
    return {
        "method": case.method.name,
        "proximity": case.constants.proximity.text,
        **{key: exact_text(e.value) for key, e in pair.items() if e},
        **json_of(case, "q_next length"),
    }


def read_witnesses(data: Any, source: str) -> list[tuple[Statement, Case]]:
    """The cases in the JSON of an audit. What it says about them is ignored."""
    entries = data.get("statements") if isinstance(data, Mapping) else None
    if not isinstance(entries, list) or not 0 < len(entries) <= len(STATEMENTS):
        raise InputError(f"{source}: this is not an audit; `aetcheck audit --json` prints one")
    if read_number(data.get("format"), f"{source}: format") != FORMAT:
        raise InputError(f"{source}: this is not an audit of format {FORMAT}; a later aetcheck may read it")
    found = []
    for k, entry in enumerate(entries):
        name = entry.get("name") if isinstance(entry, Mapping) else None
        statement = next((s for s in STATEMENTS if s.name == name), None)
        if statement is None:
            raise InputError(f"{source}: statements[{k}] does not have the name of a statement")
        for key in ("counterexample", "witness"):
            if entry.get(key) is not None:
                try:
                    found.append((statement, _case(entry[key])))
                except InputError as error:
                    raise InputError(f"{source}: the {key} of {name}: {error}") from None
    if not found:
        raise InputError(f"{source}: the audit has no witness")
    return found


def _case(data: Any) -> Case:
    if not isinstance(data, Mapping):
        raise InputError("it must be a JSON object")

    def item(key: str) -> Any:
        if key not in data:
            raise InputError(f"the key {key!r} is missing")
        return data[key]

    def number(key: str) -> Fraction:
        if (value := read_number(item(key), key)) < 0:
            raise InputError(f"{key} must not be negative")
        return value

    direction = read_direction(item("phi"), item("kernel") is True, data.get("form"))
    xi, common = read_xi(item("xi")), (number("kappa"), read_count(item("dps"), "dps", DPS, MAX_AUDIT_DPS))

    def constants() -> Constants:
        return Constants(direction, xi, number("L1"), number("L2"), proved=False)

    if "eps" in data:
        if not number("eps"):
            raise InputError("eps must be above 0")
        return RunCase(
            constants(),
            *common,
            read_count(item("rank"), "rank", 1, 10**MAX_AUDIT_DPS),
            number("slope"),
            number("eps"),
        )
    cones = read_cones(item("cones"), "cones")
    rank = sum(cone.rank for cone in cones)
    if rank > MAX_AUDIT_RANK or sum(cone.dimension for cone in cones) > MAX_REPLAY_DIMENSION:
        raise InputError(f"the limits are rank {MAX_AUDIT_RANK} and {MAX_REPLAY_DIMENSION} coordinates")
    v, q_v = (read_vector(item(key), cones, key) for key in ("v", "q_v"))
    if "method" in data:
        if not (isinstance(data["method"], str) and data["method"] in OF_METHOD and number("length") <= 1):
            raise InputError(f"method must be one of {', '.join(OF_METHOD)}, and length at most 1")
        given = Admissible(direction, xi, proximity=read_proximity(data.get("proximity")))
        method = read_method(data["method"], Choices.read(number("tau"), number("theta")))
        q_next = read_vector(item("q_next"), cones, "q_next")
        return MethodCase(
            given, *common, cones, v, q_v, method=method, q_next=q_next, length=number("length")
        )
    theta, tuning = number("theta") if "theta" in data or "tau" in data else None, None
    if theta is not None and not 0 < theta < 1:
        raise InputError("theta must lie between 0 and 1")
    if theta is not None and "tau" in data:
        tau, *window = map(number, _TUNED)
        tuning = Tuning(direction, xi, rank, number("kappa"), tau, theta, *window, *[Fraction(0)] * 3)
    root = read_vector(data["root"], cones, "root") if "root" in data else None
    return StepCase(constants(), *common, cones, v, q_v, root, theta, tuning)
