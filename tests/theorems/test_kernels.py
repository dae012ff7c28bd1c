"""The kernels of the literature. kernels.tsv comes from dense sampling, and its sources are not checked."""

import csv
import json
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from pathlib import Path

import pytest

import aetcheck
from aetcheck.theorems.kernel.certificate import CLASSES

ROWS = list(
    csv.DictReader((Path(__file__).parent / "kernels.tsv").read_text("utf-8").splitlines(), delimiter="\t")
)
LOGARITHMIC, EXPONENTIAL, FINITE, TANGENT = (ROWS[k]["psi"] for k in (0, 3, 6, 9))


@pytest.fixture(scope="module")
def explored(tmp_path_factory):
    @cache
    def call(formula, form="kernel"):
        path = tmp_path_factory.mktemp("kernel") / "kernel.json"
        return aetcheck.explore(formula, form=form, out=path, time_limit=300), path

    return call


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["psi"])
def test_a_row_of_the_table(explored, row):
    result, path = explored(row["psi"])
    assert (
        ",".join(name for name in CLASSES["eligible"] if not result.conditions[name].holds) == row["broken"]
    )
    assert "undecided" not in {claim.status for claim in result.conditions.values()}
    assert aetcheck.verify(path).verdict == ("not_eligible" if row["broken"] else "eligible")
    assert row["psi"] in [found.formula for found in result.namesakes]
    rescaled = aetcheck.certify(
        result.to_json().get("rescaled_kernel", row["psi"]), "1/2", kernel=True, run=False
    )
    assert rescaled.verdict == row["verdict"]
    for name in ("L1", "L2") if rescaled.L1 else ():
        assert abs(getattr(rescaled, name).upper - Fraction(row[name])) < 1e-11


def swapped(name, other):
    parts = ["conditions"], ["proof", "covers"]
    return lambda data: [
        (part := reduce(getitem, keys, data)).update({name: part.get(other)}) for keys in parts
    ]


@pytest.mark.parametrize(
    ("psi", "change"),
    [
        (FINITE, lambda data: data.update(verdict="eligible")),
        (FINITE, lambda data: data.update(self_regular="holds")),
        (FINITE, lambda data: data["conditions"]["E1"].update(t="0.9")),
        (FINITE, lambda data: data["conditions"]["E1"].update(t="-1")),
        (FINITE, lambda data: data["conditions"]["barrier"].update(status="holds", limit=None)),
        (FINITE, lambda data: data["proof"]["limits"].pop("barrier")),
        (FINITE, swapped("E1", "E3")),
        (FINITE, swapped("E2", "E1")),
        (FINITE, lambda data: data["conditions"].pop("domain")),
        (
            FINITE,
            lambda data: data.update(
                conditions={"domain": {"status": "fails", "t": "2"}}, self_regular="fails"
            ),
        ),
        (LOGARITHMIC, lambda data: data.update(phi=FINITE)),
        (LOGARITHMIC, lambda data: data.update(phi=LOGARITHMIC + " + 1")),
        (LOGARITHMIC, lambda data: data.update(phi=ROWS[17]["psi"])),
        (LOGARITHMIC, lambda data: data["conditions"]["SR1"].update(note="p = 1, q = 2")),
        (LOGARITHMIC, lambda data: data["proof"]["covers"]["E4"].pop()),
        (LOGARITHMIC, lambda data: data["conditions"].pop("E3")),
        (EXPONENTIAL, lambda data: data["proof"]["covers"]["convex"][0].pop(0)),
    ],
)
def test_a_changed_certificate_is_rejected(explored, tmp_path, psi, change):
    data = json.loads(explored(psi)[1].read_text("utf-8"))
    change(data)
    (tmp_path / "a.json").write_text(json.dumps(data))
    assert not aetcheck.verify(tmp_path / "a.json").valid


def test_the_lemma_compiles(explored, pdflatex):
    for case in [FINITE], [TANGENT], [ROWS[13]["psi"]], ["t - sqrt(t)", "phi"], ["1/t - t", "direction"]:
        text = aetcheck.export(explored(*case)[1], to="latex").text
        assert text.isascii() and r"\begin{lemma}" in text
        pdflatex(text)


@pytest.mark.parametrize(
    ("psi", "name", "obstacle"),
    [
        ("(t^2 - 1)/2 - log(t) + (t - 1)^2*abs(t - 2)^3/1000", "domain", "absolute value"),
        ("(t - 1)^2 + integral((x - 1)/(x*log(2 + 1/x)), x, 1, t)", "barrier", "no expansion"),
    ],
)
def test_an_undecided_condition_names_its_obstacle(explored, psi, name, obstacle):
    claims = explored(psi)[0].conditions
    assert obstacle in claims[name].note and all(c.note for c in claims.values() if c.status == "undecided")


@pytest.mark.parametrize(
    ("formula", "form", "others", "name", "factor"),
    [
        ("t^2", "new-type", {"phi": "t**2 - t"}, "Darvay and Takács", "1"),
        ("(t - t^3)/(2*t^2 - 1)", "direction", {"new-type": "t**2"}, "Darvay and Takács", "1"),
        ("t - sqrt(t)", "phi", {"new-type": "t", "direction": "2*t*(1 - t)/(2*t - 1)"}, "t − √t", "1"),
        ("(t - 1)^2", "kernel", {"phi": "sqrt(t)", "new-type": None}, "Zhang and Xu", "2"),
        ("3*(1/t - t)", "direction", {"phi": None}, "logarithmic barrier", "3"),
    ],
)
def test_a_direction_is_shown_in_its_other_forms_and_named(explored, formula, form, others, name, factor):
    result = explored(formula, form)[0]
    assert others.items() <= result.to_json()["forms"].items()
    assert [found.factor for found in result.namesakes if name in found.name] == [factor]
    assert "not been checked" in " ".join(str(result).split())
