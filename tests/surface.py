"""The public surface as a list of lines. `python -m tests.surface` prints it, to pin a new release."""

import inspect
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import aetcheck
from aetcheck import cli

EXAMPLES = Path(__file__).parents[1] / "examples"
FLAGSHIP = "t**2 - t + sqrt(t)", "0.1"


def results(folder):
    proof, tuned = folder / "proof.json", folder / "tuned.json"
    yield "certify", aetcheck.certify(*FLAGSHIP, L1=1, out=proof)
    yield "certify refuted", aetcheck.certify("(t - 1)^2/2", "0.1", kernel=True)
    yield "certify undecided", aetcheck.certify("sqrt((t - 2)^2) + 3*t", "0.1", time_limit="0.01")
    yield "verify", aetcheck.verify(proof)
    yield "export", aetcheck.export(proof, to="latex")
    yield "tune", aetcheck.tune(*FLAGSHIP, rank=4, out=tuned)
    yield "verify tuned", aetcheck.verify(tuned)
    yield "explore", aetcheck.explore(*FLAGSHIP)
    yield "explore family", aetcheck.explore("t**a", "0.5", param="a=1:2")
    yield "run", aetcheck.run(*FLAGSHIP, max_iterations=2, trace=folder / "trace")
    yield "trace", aetcheck.read_trace(folder / "trace")[0]
    yield "audit", aetcheck.audit("sqrt(t)", 0, rank=1, kappa=0)
    yield "report", aetcheck.report(*FLAGSHIP, out=folder / "report.html", max_iterations=2)
    yield "solve", aetcheck.solve(EXAMPLES / "workshop.mps")
    yield "kappa", aetcheck.kappa(EXAMPLES / "csizmadia.csv")
    yield "compare", aetcheck.compare([EXAMPLES / "workshop.mps"], ["t@0.1"], journal=folder / "journal")
    yield "iteration", next(aetcheck.iterates(*FLAGSHIP))
    yield "problem", aetcheck.csizmadia(2)


def keys(data, path):
    if isinstance(data, list):
        for item in data:
            yield from keys(item, f"{path}[]")
    elif isinstance(data, dict):
        for key, item in data.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")


def attributes(value, path, depth=2):
    if isinstance(value, Mapping | tuple | list):
        for item in list(value.values() if isinstance(value, Mapping) else value)[:1]:
            yield from attributes(item, f"{path}[]", depth)
    elif depth and type(value).__module__.startswith("aetcheck") and not isinstance(value, str):
        for name in (name for name in dir(value) if name[0] != "_"):
            yield f"{path}.{name}"
            if name != "psi":  # an integral, which takes seconds
                yield from attributes(getattr(value, name), f"{path}.{name}", depth - 1)


def arguments(function, path):
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        default = "" if p.default is p.empty else f"={p.default!r}"
        yield f"{path}({p.name}{default})" + ("" if p.kind == p.KEYWORD_ONLY else f" at {place}")


def surface():
    for name in aetcheck.__all__:
        yield f"name {name}"
        if inspect.isfunction(value := getattr(aetcheck, name)) or name == "Algebra":
            yield from arguments(value, f"argument {name}")
    for name in aetcheck.plots.__all__:
        yield from arguments(getattr(aetcheck.plots, name), f"argument plots.{name}")
    for name in cli.COMMANDS:
        for option in cli.aetcheck.get_command(None, name).params:
            if isinstance(option, click.Option):
                yield (
                    f"flag {name} {option.opts[0]}"
                    + " VALUE" * (not option.is_flag)
                    + "..." * option.multiple
                )
    with TemporaryDirectory() as folder:
        for name, result in results(Path(folder)):
            yield from attributes(result, f"attribute {name}")
            yield from keys(result.to_json(), f"key {name}") if hasattr(result, "to_json") else ()


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
