from fractions import Fraction
from pathlib import Path

import pytest

from aetcheck.core.files import read_json
from aetcheck.directions.catalogue import catalogue
from aetcheck.theorems.kernel.certificate import kernel_from
from aetcheck.theorems.kernel.checker import check_kernel
from aetcheck.theorems.large_update.certificate import order_from
from aetcheck.theorems.large_update.checker import check_order
from aetcheck.theorems.membership.checker import check
from proofs.catalogue.generate import HERE, LISTS, order_at, page, rows, stored_at
from tests.certified import stored

LITERATURE = {HERE / stored_at(k): entry for k, entry in enumerate(catalogue(), 1)}
ORDERS = {path: HERE / order_at(k) for k, path in enumerate(LITERATURE, 1)}
ROWS = {HERE / kind / f"{row['name']}.json": row for kind in LISTS for row in rows(kind)}


@pytest.mark.parametrize("path", ROWS, ids=lambda path: path.stem)
def test_each_certificate_is_valid_and_is_about_its_row(path):
    certificate, row = stored(path), ROWS[path]
    check(certificate)
    assert (certificate.direction.text, certificate.xi) == (row["formula"], Fraction(row["xi"]))
    assert certificate.direction.kernel == (path.parent.name == "kernels")


@pytest.mark.parametrize("path", LITERATURE, ids=lambda path: path.stem)
def test_each_certificate_of_the_literature_is_valid_and_is_about_its_entry(path):
    check_kernel(certificate := kernel_from(read_json(path)))
    assert certificate.direction == LITERATURE[path].direction
    assert ORDERS[path].exists() == (certificate.verdict == "eligible")
    if ORDERS[path].exists():
        check_order(order := order_from(read_json(ORDERS[path])))
        assert order.direction == certificate.direction


def test_the_table_is_that_of_the_certificates_and_lists_them_all():
    assert (HERE / "README.md").read_text(encoding="utf-8") == page()
    assert set(HERE.rglob("*.json")) == {*ROWS, *LITERATURE, *filter(Path.exists, ORDERS.values())}
