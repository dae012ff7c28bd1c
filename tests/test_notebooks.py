"""The stored notebooks against their sources. `pytest --nbmake notebooks` executes them."""

import ast
import json
import re
from pathlib import Path

import jupytext
import nbformat
import pytest

import aetcheck

FOLDER = Path(__file__).parents[1] / "notebooks"
NAMES = sorted(path.stem for path in FOLDER.glob("source/*.md"))
each = pytest.mark.parametrize("name", NAMES)


def stored(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


def code_cells(name):
    return [cell for cell in stored(name).cells if cell.cell_type == "code"]


def test_each_lemma_has_a_notebook_and_each_notebook_a_source():
    assert sorted(path.stem for path in FOLDER.glob("*.ipynb")) == NAMES
    assert re.findall(r"lemma-5\.(\d+)", " ".join(NAMES)) == list(map(str, range(3, 11)))


@each
def test_it_matches_its_source(name):
    def content(notebook):
        return [(cell.cell_type, cell.source) for cell in notebook.cells]

    source = jupytext.read(FOLDER / "source" / f"{name}.md")
    assert content(stored(name)) == content(source), f"run: python notebooks/build.py {name}"


@each
def test_it_was_run_in_order_with_no_error_or_warning(name):
    cells = code_cells(name)
    outputs = [output for cell in cells for output in cell.outputs]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    assert {"image/png", "text/latex"} <= {kind for o in outputs for kind in o.get("data", ())}


@each
def test_it_is_small_and_names_no_folder_of_a_machine(name):
    notebook = stored(name)
    assert (FOLDER / f"{name}.ipynb").stat().st_size < 400_000
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        output.get("data", {}).pop("image/png", None)
    assert not re.search(r"/(home|Users|root|tmp|work)/|site-packages| at 0x", json.dumps(notebook))


@each
def test_the_first_cell_has_the_parameters(name):
    statements = ast.parse(code_cells(name)[0].source).body
    names = [statement.targets[0].id for statement in statements]
    # The first eleven notebooks follow the paper, and share its parameters.
    assert names == ["phi", "xi", "kappa", "cones"] if name < "11" else {"phi", "psi"} & set(names)


@each
def test_it_uses_only_public_names(name):
    for node in (node for cell in code_cells(name) for node in ast.walk(ast.parse(cell.source))):
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert getattr(node.value, "id", None) != "aetcheck" or node.attr in aetcheck.__all__
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("aetcheck"):
            assert node.module == "aetcheck" and {alias.name for alias in node.names} <= set(aetcheck.__all__)


@each
def test_its_links_lead_somewhere(name):
    text = "\n".join(cell.source for cell in stored(name).cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\(([^)]+)\)", text)
    assert links and [link for link in links if not (FOLDER / link).exists()] == []
