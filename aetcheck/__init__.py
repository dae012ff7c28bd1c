"""Prove or refute that φ belongs to the class of Darvay and Rigó (2022), and run their algorithm with it.

What `__all__` lists is public, and docs/python.md describes it. Every other name may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from aetcheck.core.errors import AetcheckError, InputError, RefutedError, UndecidedError

__version__ = "0.1.0"

# Each is a folder in `commands`, a function here and a command of the program.
COMMANDS = "certify prove verify explore run tune audit report export solve kappa compare".split()  # noqa: SIM905

# The module of each name that is not a command.
_MODULES = {
    "Algebra": "interactive.elements",
    "Element": "interactive.elements",
    "Iteration": "interactive.iteration",
    "csizmadia": "problems.generators",
    "edge_steps": "interactive.edges",
    "iterates": "interactive.stepping",
    "read_trace": "methods.lemmas.trace",
    "scaled_step": "interactive.stepping",
    "typeset": "interactive.equations",
}
__all__ = ["AetcheckError", "InputError", "RefutedError", "UndecidedError", "plots"]
__all__ += [*COMMANDS, *_MODULES]

if TYPE_CHECKING:
    from aetcheck import plots
    from aetcheck.commands.audit.function import audit as audit
    from aetcheck.commands.certify.function import certify as certify
    from aetcheck.commands.compare.function import compare as compare
    from aetcheck.commands.explore.function import explore as explore
    from aetcheck.commands.export.function import export as export
    from aetcheck.commands.kappa.function import kappa as kappa
    from aetcheck.commands.prove.function import prove as prove
    from aetcheck.commands.report.function import report as report
    from aetcheck.commands.run.function import run as run
    from aetcheck.commands.solve.function import solve as solve
    from aetcheck.commands.tune.function import tune as tune
    from aetcheck.commands.verify.function import verify as verify
    from aetcheck.interactive.edges import edge_steps as edge_steps
    from aetcheck.interactive.elements import Algebra as Algebra
    from aetcheck.interactive.elements import Element as Element
    from aetcheck.interactive.equations import typeset as typeset
    from aetcheck.interactive.iteration import Iteration as Iteration
    from aetcheck.interactive.stepping import iterates as iterates
    from aetcheck.interactive.stepping import scaled_step as scaled_step
    from aetcheck.methods.lemmas.trace import read_trace as read_trace
    from aetcheck.problems.generators import csizmadia as csizmadia
else:
    # Names load on first use, so that `--help` and `certify` do not pay for numpy or matplotlib. Type
    # checkers do not see this function, and so still object to a misspelt name.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'aetcheck' has no attribute {name!r}")
        if name == "plots":
            return import_module("aetcheck.plots")
        module = _MODULES.get(name, f"commands.{name}.function")
        return getattr(import_module(f"aetcheck.{module}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
