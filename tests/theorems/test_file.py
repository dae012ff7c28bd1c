import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aetcheck.core.errors import InputError, InvalidCertificateError
from aetcheck.theorems.kinds import read_certificate
from aetcheck.theorems.membership.checker import check
from aetcheck.theorems.membership.file import certificate_json
from tests.certified import stored

STORED = sorted((Path(__file__).parent / "stored").glob("class-*.json"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_certificate_opens_whole_and_is_valid(path):
    certificate = stored(path)
    check(certificate)
    assert certificate_json(certificate) == json.loads(path.read_text(encoding="utf-8"))


def test_the_stored_certificates_use_every_part_of_the_format():
    text = "".join(path.read_text(encoding="utf-8") for path in STORED)
    for word in ("exact", "taylor", "expansion", "turns", "polynomial", "between", "constant", "limit"):
        assert f'"{word}"' in text


def places(data):
    for key in range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ():
        yield data, key
        yield from places(data[key])


odd = st.sampled_from(
    [None, True, 0, -1, 3, "inf", "0", "1", "-1", "1e2000", "1/3", "t", "", [], {}, [[]], ["1", "2"]]
)


@settings(max_examples=max(300, settings().max_examples))
@given(st.sampled_from(STORED), st.integers(0, 10**6), odd)
def test_any_field_may_hold_anything(path, index, value):
    data = json.loads(path.read_text(encoding="utf-8"))
    before, spots = read_certificate(data, "test")[1], list(places(data))
    holder, key = spots[index % len(spots)]
    holder[key] = value
    try:
        check(after := read_certificate(data, "test")[1])
    except (InputError, InvalidCertificateError) as error:
        assert str(error)
        return
    if (after.direction, after.xi) == (before.direction, before.xi):
        assert after.verdict == before.verdict
        for old, new in ((before.L1, after.L1), (before.L2, after.L2)):
            assert old is None or (new.lower <= old.upper and old.lower <= Fraction(new.upper))
