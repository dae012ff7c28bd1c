import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import aetcheck
from aetcheck.cli import COMMANDS

HIDE_MATPLOTLIB = "import sys; sys.modules['matplotlib'] = None\n"


def python(code, cwd=None):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=cwd)


def test_the_public_names_are_those_promised():
    errors = {"AetcheckError", "InputError", "RefutedError", "UndecidedError"}
    stepping = {"Algebra", "Element", "Iteration", "iterates", "scaled_step", "edge_steps"}
    others = {"plots", "typeset", "csizmadia", "read_trace"}
    assert set(aetcheck.__all__) == {*COMMANDS, *errors, *stepping, *others}
    assert set(aetcheck.__all__) <= set(dir(aetcheck))


@pytest.mark.parametrize("name", aetcheck.__all__)
def test_type_checkers_see_the_object_that_users_get(name):
    tree = ast.parse(Path(aetcheck.__file__).read_text("utf-8"))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    modules = {alias.name: node.module for node in imports for alias in node.names}
    assert getattr(aetcheck, name) is getattr(import_module(modules[name]), name)


@pytest.mark.parametrize("name", aetcheck.__all__)
def test_each_name_is_in_the_manual(name):
    assert f"`{name}" in (Path(__file__).parents[1] / "docs/python.md").read_text("utf-8")


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(aetcheck, "confirm")


def test_importing_loads_no_library():
    slow = "{'sympy', 'numpy', 'scipy', 'flint', 'mpmath', 'matplotlib', 'click'}"
    assert python(f"import sys, aetcheck; print({slow} & set(sys.modules))").stdout == "set()\n"


@pytest.mark.parametrize("name", ["workshop.mps", "nearest.qps", "eigenvalue.dat-s", "disc.cbf"])
def test_solve_loads_neither_scipy_nor_sympy(name):
    """Either import takes longer than these solves, so `components` and the triangular solve are our own."""
    code = f"import sys, aetcheck; status = aetcheck.solve('{name}').status\n"
    code += "print(status, {'scipy', 'sympy'} & set(sys.modules))"
    assert python(code, Path(__file__).parents[1] / "examples").stdout == "optimal set()\n"


def test_without_matplotlib_everything_imports_and_a_plot_says_what_to_install():
    done = python(HIDE_MATPLOTLIB + "from aetcheck import *\nplots.h(certify('t', 0.5, run=False))")
    assert "InputError: plots and reports need matplotlib" in done.stderr
    assert 'pip install ".[plot]"' in done.stderr


def test_without_matplotlib_report_says_what_to_install(tmp_path):
    call = "from aetcheck.cli import main; main(['report', 't', '--xi', '0.5', '--out', 'r.html'])"
    done = python(HIDE_MATPLOTLIB + call, tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert 'pip install ".[plot]"' in done.stderr and "Traceback" not in done.stderr
