import os

import pytest

from aetcheck.core.errors import InputError
from aetcheck.core.isolation import isolated


def work(ending):
    print("noise on standard output")
    yield "first"
    if ending == "long call":
        import flint

        flint.fmpz(2**1277 - 1).factor()  # no factor is known, and Python cannot interrupt the call
    if ending == "crash":
        os._exit(9)
    if ending == "refusal":
        raise InputError("no")
    yield "last"


def test_everything_yielded_comes_back():
    done = isolated(300, work, "plain")
    assert (done.items, done.stopped) == (["first", "last"], None)


def test_the_time_limit_ends_a_call_into_flint():
    done = isolated(4, work, "long call")
    assert "last" not in done.items and done.stopped == "the time limit of 4 s was reached"


def test_a_crash_keeps_what_was_finished():
    done = isolated(300, work, "crash")
    assert done.items == ["first"] and "ended unexpectedly" in done.stopped


def test_a_refusal_is_raised_in_the_caller():
    with pytest.raises(InputError, match="no"):
        isolated(300, work, "refusal")
